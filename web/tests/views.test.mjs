// Typing, running and proving, as a student would.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { visiting } from "./visitor.mjs";

const SUM = "(define sum (n) (if (= n 0) 0 (+ n (sum (- n 1)))))";

visiting("types, is told of a mistake, reads its lesson, fixes it and runs", async (user) => {
  await user.visit();
  await user.sees("#view", "Both tests passed.");
  await user.type("(define double (n)\n(n + n))\n(check-expect (double 21) 42)");
  await user.sees("#problems", "infix");
  await user.page.locator(".cm-lintRange-error").first().waitFor();
  await user.sees(".tok-keyword", "define");
  assert.ok((await user.page.locator(".cm-matchingBracket").count()) === 2);
  await user.press("error E203");
  await user.sees("#lesson-title", "E203");
  await user.page.keyboard.press("Escape");
  await user.press("Fix");
  assert.equal(await user.source(), "(define double (n)\n  (+ n n))\n(check-expect (double 21) 42)");
  await user.page.locator("#problems").waitFor({ state: "hidden" });
  await user.press("Run");
  await user.sees(".tests .right", "(double 21)");
  await user.tab("Calls");
  await user.sees(".calls", "(double 21) ⇓ 42");
  await user.tab("Parse tree");
  await user.sees(".drawing", "define double");
});

visiting("derives, plays the derivation and saves it", async (user) => {
  await user.visit({ lang: "impcore", source: "(define square (n) (* n n))" });
  await user.tab("Derivation");
  await user.page.fill("#derive", "(square x)");
  await user.page.fill("#rho", "x=7");
  await user.page.keyboard.press("Enter");
  await user.sees(".drawing", "⟨49,");
  assert.match((await user.save("Save SVG")).join(), /^derivation\.svg,<svg[^]*ApplyUser/);
  assert.match((await user.save("Save LaTeX")).join(), /^derivation\.tex,\\documentclass[^]*ApplyMul/);
  await user.press("Player");
  const player = user.page.frameLocator("iframe");
  await player.locator("#last").click();
  assert.match(await player.locator(".current > .judgment .answer").innerText(), /49/);
});

visiting("answers an exercise that was set as a link", async (user) => {
  await user.visit({ goal: "given x in dom rho\n<(set x 3), xi, phi, rho> => ?" });
  await user.sees(".goal", "(set x 3)");
  await user.press("Start from the goal");
  await user.sees(".drawing .hole", "⟨(set x 3), ξ, φ, ρ⟩ ⇓ ?");
  await user.type("<(set x 3), xi, phi, rho> => <3, xi, phi, rho{x -> 3}> by FormalAssign\n\t<3, xi, phi, rho> => <3, xi, phi, rho> by ?");
  await user.sees(".verdict", "Right so far");
  await user.page.keyboard.press("Backspace");
  await user.page.keyboard.type("FormalVar");
  await user.sees(".drawing .wrong", "FormalVar ✗");
  for (let letter = 0; letter < "FormalVar".length; letter++) await user.page.keyboard.press("Backspace");
  await user.page.keyboard.type("Literal");
  await user.sees(".verdict", "Verified: 2 judgments. Mark 1 of 1");
});

visiting("chooses a language and an extension from the menus", async (user) => {
  await user.visit({ source: "(/ 1 4.0)" });
  await user.sees("#view", "floats");
  await user.page.click("#extensions");
  await user.page.getByLabel("floats").check();
  await user.sees(".printed", "0.25");
  await user.page.keyboard.press("Escape");
  await user.page.selectOption("#language", "javascripty");
  await user.type("const x = 2; x * 3");
  await user.tab("Steps");
  await user.sees(".steps mark", "2 * 3");
  await user.tab("Type");
  await user.sees(".printed", "number");
  await user.tab("Rules");
  await user.sees(".grammar", "toNumber(true)");
});

visiting("writes a grammar, and sees its parse trees", async (user) => {
  await user.visit({ source: "1 - 2 - 3" });
  await user.tab("Rule file");
  await user.type("e ::= INTEGER | e - e");
  await user.sees("#problems", "ambiguous");
  await user.sees("#view", "2 parse trees");
  await user.sees(".columns", "⇒ 1 - e");
});

visiting("stops a run that would not end, and runs another", async (user) => {
  await user.visit({ source: `(print 7)\n${"(while 1 0)\n".repeat(500)}` });
  await user.sees(".printed", "7");
  await user.type("(+ 1 2)");
  await user.sees("#status", "Running");
  await user.press("Stop");
  await user.sees("#view", "E303");
  await user.sees(".printed", "7");
  await user.press("Run");
  await user.sees(".printed", "3");
});

visiting("is never shown an old result as if it were new", async (user) => {
  const release = await user.holdRuns();
  await user.visit({ source: "(+ 1 1)" });
  await user.sees("#status", "Running");
  await user.type("3");
  await release();
  await user.sees(".printed", "2");
  await user.sees("#status", "Changed since this run");
  await user.tab("Verdict");
  await user.press("Run");
  await user.sees(".printed", "3");
});

visiting("gets the language back when a rule file is emptied", async (user) => {
  await user.visit({ lang: "javascripty", source: "1 + '1'" });
  await user.tab("Rule file");
  await user.type("x");
  await user.sees("#problems", "E70");
  await user.page.keyboard.press("Backspace");
  await user.press("Run");
  await user.sees(".printed", "11");
});

visiting("reaches the stated depth, and then gets the usual diagnostic", async (user) => {
  await user.visit({ source: `${SUM} (sum 60000) (sum 100000)` });
  await user.sees("#view", /1800030000[^]*E302[^]*limit of 100,000 unfinished calls/);
  assert.equal(await user.page.textContent("#most-depth"), "100,000");
  await user.visit({ lang: "javascripty", source: "const f = function f(n) { return 1 + f(n) }; f(0)" });
  await user.sees("#view", /E302[^]*limit of 100,000 unfinished calls/);
});

visiting("gets the same diagnostic in a browser that cannot add stacks", async (user) => {
  await user.page.context().route(/(page|worker)-\w+\.js$/, async (route) => {
    const script = readFileSync(new URL(`../dist/${route.request().url().split("/").at(-1)}`, import.meta.url));
    await route.fulfill({ body: `delete WebAssembly.promising; delete WebAssembly.Suspending; ${script}`, contentType: "text/javascript" });
  });
  await user.visit({ source: `${SUM} (sum 499) (sum 500)` });
  await user.sees("#view", /124750[^]*E302[^]*limit of 500 unfinished calls/);
  await user.visit({ source: `(define f (n) ${"(+ 1 ".repeat(20)}(f n)${")".repeat(21)} (f 0)` });
  await user.sees("#view", /E302[^]*limit of (40|100|250) unfinished calls/);
  await user.visit({ source: `${"(+ 1 ".repeat(9000)}1${")".repeat(9000)}` });
  await user.sees("#view", /E115[^]*nested too deeply/);
});

visiting("opens every example without an error, but for those that show one", async (user) => {
  await user.visit();
  for (const { title } of JSON.parse(readFileSync(new URL("../examples.json", import.meta.url)))) {
    await user.page.click("#show-examples");
    await user.press(title);
    await user.page.locator("#view[data-state=ready]:not(:empty)").waitFor();
    const errors = await user.page.locator("#view :is(.problem.error, .verdict.wrong, .fault)").count();
    assert.equal(errors > 0, ["Mistakes", "Getting stuck"].includes(title), title);
  }
});

visiting("does it all by keyboard", async (user) => {
  const { keyboard } = user.page;
  const reach = async (selector, key = "Tab") => {
    for (let presses = 0; !(await user.page.evaluate((wanted) => document.activeElement.matches(wanted), selector)); presses++) {
      assert.ok(presses < 40, `${selector} is out of reach`);
      await keyboard.press(key);
    }
  };
  await user.visit({ source: "(1 + 2)" });
  await user.sees("#problems", "infix");
  await reach(".cm-content");
  await keyboard.press("Control+.");
  await keyboard.press("Control+Enter");
  await user.sees(".printed", "3");
  await reach("#views [role=tab]");
  await keyboard.press("ArrowRight");
  await keyboard.press("ArrowRight");
  await user.sees(".drawing", "ApplyAdd");
  await reach("#show-examples", "Shift+Tab");
  await keyboard.press("Enter");
  await reach(".choice");
  await keyboard.press("Enter");
  await user.sees(".printed", "6765");
});

visiting("fits a phone, in the dark", async (user) => {
  await user.visit({ source: `${SUM} (sum 1)` });
  const paper = () => user.page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  for (const view of ["Output", "Calls", "Derivation", "Parse tree", "Verdict", "Rules"]) {
    await user.tab(view);
    await user.page.locator("#view[data-state=ready]:not(:empty)").waitFor();
    assert.equal(await user.page.evaluate(() => document.documentElement.scrollWidth), 360, view);
  }
  assert.equal(await paper(), "rgb(22, 25, 31)");
  await user.page.click("#theme");
  await user.page.reload();
  assert.equal(await paper(), "rgb(255, 255, 255)");
}, { viewport: { width: 360, height: 740 }, colorScheme: "dark" });
