// Links, files and the work that is kept.

import assert from "node:assert/strict";
import { address, visiting } from "./visitor.mjs";

// Links like these have been handed out, and work like this has been stored. They must open in every release.
visiting("opens links and stored work of the first format", async (user) => {
  await user.visit("#lang=impcore&source=(%2B%201%202)%0A(+%202%202)");
  await user.sees(".printed", /^3\s+4\s+$/);
  await user.visit("#lang=impcore-2022&ext=read,for&source=(use%20a.imp)&file%3Aa.imp=(println%20(read))&input=41&view=output");
  await user.sees(".printed", "41");
  await user.visit("#lang=rules&rules=n%20%3A%3A%3D%20z%0Ajudgment%20n%20ok%0A%0A---%20Z%0Az%20ok&goal=z%20ok&proof=z%20ok%20by%20Z");
  await user.sees(".verdict", "Mark 1 of 1");
  await user.visit("#lang=impcore&derive=(if%20x%20y%200)&rho=y%3D5&given=x%20in%20dom%20rho&view=derivation");
  await user.sees(".drawing", "IfFalse");
  await user.visit("#lang=javascripty&source=1%2B1&judgment=type&view=derivation");
  await user.sees(".drawing", ": number");
  const stored = '{"id":"1-2","edited":5,"origin":null,"work":{"language":"kamin","extensions":["wrap"],"texts":{"source":"(+ 40 2)"},"names":{},"view":"output"}}';
  await user.page.evaluate((entry) => localStorage.setItem("impcore.work.1.1-2", entry), stored);
  await user.visit();
  await user.sees(".printed", "42");
});

visiting("shares a link that gives the same work", async (user, { visitor }) => {
  const source = "(print (+ 1 2)) ; 100% λ & #= 𝑥.";
  await user.visit();
  await user.type(source);
  await user.press("Share");
  const link = await user.page.inputValue("#link");
  assert.match(link.replace(address, ""), /^#lang=impcore&source=[\w%-]+$/);
  await user.press("Copy");
  await user.sees("#copy", "Copied");
  assert.equal(await user.page.evaluate(() => navigator.clipboard.readText()), link);
  await user.page.evaluate(() => localStorage.clear());
  const friend = await visitor();
  await friend.page.goto(link);
  await friend.sees(".printed", "3");
  assert.equal(await friend.source(), source);
}, { permissions: ["clipboard-read", "clipboard-write"] });

visiting("keeps work over a reload, and never lets a link overwrite it", async (user) => {
  await user.visit();
  await user.type("(val mine 1)");
  await user.page.reload();
  assert.equal(await user.source(), "(val mine 1)");
  await user.visit({ source: "(val set-for-homework 2)" });
  await user.sees(".printed", "2");
  await user.visit();
  assert.equal(await user.source(), "(val mine 1)");

  await user.page.evaluate(() => (location.hash = "source=(val%20set-for-homework%202)"));
  await user.sees(".cm-content", "homework");
  await user.page.goBack();
  await user.sees(".cm-content", "mine");
  await user.page.goForward();
  await user.sees(".cm-content", "homework");
  await user.type("(val my-answer 3)");
  await user.page.reload();
  assert.equal(await user.source(), "(val my-answer 3)");
  await user.visit({ source: "(val set-for-homework 2)" });
  await user.press("Go on from there");
  assert.equal(await user.source(), "(val my-answer 3)");
  await user.press("Your work");
  await user.page.getByRole("button", { name: "(val mine 1)" }).click();
  assert.equal(await user.source(), "(val mine 1)");
});

visiting("keeps two tabs from undoing each other", async (user, { visitor }) => {
  await user.visit();
  await user.type("1");
  await user.page.evaluate(() => {
    const { setItem } = Storage.prototype;
    window.written = [];
    Storage.prototype.setItem = function (key, value) {
      if (this === localStorage) window.written.push(value);
      setItem.call(this, key, value);
    };
  });
  const other = await visitor();
  await other.page.clock.setFixedTime(0);
  await other.visit();
  await other.type("(val later 2)");
  await user.sees(".cm-content", "(val later 2)");
  assert.deepEqual(await user.page.evaluate(() => window.written), [], "a tab that only follows writes nothing back");
});

visiting("says what is wrong with a link", async (user) => {
  for (const [link, reason] of [["#source=(%2", "cut short"], ["#source=(&& 1 2)", "%26"], ["#lang=scheme&source=1", "no language scheme"], ["#ext=goto&source=1", "no extension goto"], ["#sauce=1", "sauce"]]) {
    await user.visit(link);
    await user.sees("#notice", reason);
  }
});

visiting("opens files as people save them, and saves one that the command reads alike", async (user) => {
  await user.visit();
  await user.type("(val mine 1)");
  await user.open({ "main.imp": Buffer.from("\uFEFF(use lib.imp)\r\n(café)", "utf16le"), "lib.imp": Buffer.from("(define café () 7)", "latin1") });
  await user.sees(".printed", "7");
  await user.page.click("#extensions");
  await user.page.getByLabel("locals").check();
  await user.page.keyboard.press("Escape");
  await user.sees("#extensions", "locals");
  assert.deepEqual(await user.save("Save"), ["main.imp", "; lang: impcore +locals\n(use lib.imp)\n(café)"]);
  await user.open({ "lab.js": "1 + '1'" });
  await user.sees(".printed", "11");
  await user.open({ "paper.pdf": "%PDF\0" });
  await user.sees("#notice", "not a text file");
  await user.press("Your work");
  assert.equal(await user.page.locator("#work-list li").count(), 3);
});

visiting("keeps what comes from a link as text", async (user, { faults }) => {
  const markup = "</script></style><img/src=x/onerror=alert`1`>";
  await user.visit({ source: `(define ${markup} (n) n) (${markup} 1) (check-expect (${markup} 1) ${markup}) (${markup} 1)`, proof: `<${markup}, xi, phi, rho> => ? by ?`, goal: "", [`file:${markup}`]: "1", view: "output" });
  for (const view of ["Output", "Calls", "Parse tree", "Verdict", "Derivation"]) {
    await user.tab(view);
    await user.sees(view === "Output" ? ".tests" : view === "Calls" ? ".calls" : ".drawing", markup);
    assert.equal(await user.page.locator("img:not(.cm-widgetBuffer), body script").count(), 0);
  }
  await user.press("Player");
  await user.page.frameLocator("iframe").locator("#source", { hasText: markup }).waitFor();
  assert.deepEqual(faults, []);

  await assert.rejects(user.page.evaluate(() => (document.body.innerHTML = "<b>")), /TrustedHTML/);
  const refused = user.page.evaluate(() => new Promise((resolve) => {
    document.addEventListener("securitypolicyviolation", (event) => event.effectiveDirective.startsWith("style") && resolve(true));
    document.head.append(Object.assign(document.createElement("style"), { textContent: "b {}" }));
  }));
  assert.ok(await refused);
  faults.length = 0;
});
