// The playground's size, and how soon it gives a first result: `node web/tools/bench.mjs`, after `web/build`.

import { compressed, fragment, start } from "./browser.mjs";

const RUNS = 9;
const SOURCE = "(define fib (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))\n(fib 20)";

/**
 * Milliseconds from the start of loading until the page has this text. Each load is in a new browser, with nothing cached.
 * @param {string} link @param {string} text @returns {Promise<number>}
 */
async function timeUntil(link, text) {
  const { address, browser, close } = await start();
  const page = await browser.newPage();
  await page.addInitScript((wanted) => {
    const look = () => document.body?.textContent?.includes(wanted) && (document.documentElement.dataset.time ??= String(performance.now()));
    new MutationObserver(look).observe(document, { childList: true, characterData: true, subtree: true });
  }, text);
  // The browser is given time to finish starting.
  await page.waitForTimeout(1500);
  await page.goto(address + link);
  const time = Number(await page.locator("html[data-time]").getAttribute("data-time"));
  await close();
  return time;
}

/** @param {number[]} times @returns {number} */
const median = (times) => times.sort((one, other) => one - other)[times.length >> 1] ?? NaN;

const [playground, blank] = /** @type {number[][]} */ ([[], []]);
for (let run = 0; run < RUNS; run++) {
  playground.push(await timeUntil(fragment({ lang: "impcore", source: SOURCE }), "6765"));
  blank.push(await timeUntil("blank.html", "Blank"));
}
const bytes = [...compressed().values()].reduce((sum, file) => sum + file.length, 0);
console.log(`All files, under gzip: ${(bytes / 1e6).toFixed(2)} MB`);
console.log(`First result: ${median(playground).toFixed(0)} ms, or ${(median(playground) / median(blank)).toFixed(1)} times a blank page. The slowest of ${RUNS}: ${Math.max(...playground).toFixed(0)} ms`);
