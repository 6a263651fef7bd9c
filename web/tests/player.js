// Plays small.html, loop.html and large.html, which are in the working directory. See tests/suite/drawings.rs.
"use strict";

const assert = require("node:assert/strict");
const { execSync } = require("node:child_process");
const { pathToFileURL } = require("node:url");
const { chromium } = require("playwright-core");

async function playSmall(page, awkwardName) {
  const text = (selector) => page.locator(selector).first().innerText();
  assert.match(await text("#status"), /^Step 1 of 14: up the left/);
  await page.click("#forward");
  assert.equal(await text("#source mark"), "(+ 10 1)");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  assert.match(await text("#status"), /across/);
  assert.match(await text("#rule"), /Literal/);
  await page.keyboard.press("ArrowLeft");
  await page.click("#back");
  assert.match(await text("#status"), /^Step 2 /);
  assert.match(await text("#environments"), /i ↦ 0/);

  await page.keyboard.press("End");
  assert.match(await text("#status"), /down the right/);
  assert.match(await text(".current > .judgment .answer"), /99/);
  assert.ok((await text("#source")).includes(awkwardName));
  assert.equal(await page.locator("img").count(), 0);
  assert.equal(await page.locator("#tree .node").count(), 7);
  await page.click("#tree > .node > .bar");
  assert.equal(await page.locator("#tree .node").count(), 1);
}

async function playLoop(page) {
  await page.setViewportSize({ width: 1280, height: 720 });
  for (let step = Number(await page.getAttribute("#slider", "max")); step >= 0; step--) {
    const [hidden, pixels] = await page.locator("#stage").evaluate((stage) => [
      stage.scrollWidth - stage.clientWidth + stage.scrollHeight - stage.clientHeight,
      parseInt(stage.firstElementChild.style.fontSize),
    ]);
    assert.ok(hidden === 0 && pixels >= 14, `${hidden} pixels are hidden, with letters of ${pixels}`);
    await page.keyboard.press("ArrowRight");
  }
}

// A step is quick at the node limit because only a few nodes are ever on the page.
async function playLarge(page) {
  const last = Number(await page.getAttribute("#slider", "max"));
  assert.ok(last > 10000);
  for (const step of [1, Math.floor(last / 2), last]) {
    await page.fill("#slider", String(step));
    assert.match(await page.innerText("#status"), new RegExp(`^Step ${step + 1} `));
    assert.ok((await page.locator("#tree .node").count()) < 50);
  }
}

async function main() {
  const executablePath = process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim();
  const browser = await chromium.launch({ executablePath });
  try {
    const page = await browser.newPage({ offline: true });
    const faults = [];
    page.on("pageerror", (error) => faults.push(error));
    page.on("request", (request) => request.isNavigationRequest() || faults.push(request.url()));
    await page.goto(pathToFileURL("small.html").href);
    await playSmall(page, process.argv[2]);
    await page.goto(pathToFileURL("loop.html").href);
    await playLoop(page);
    await page.goto(pathToFileURL("large.html").href);
    await playLarge(page);
    assert.deepEqual(faults, []);
  } finally {
    await browser.close();
  }
}

main();
