// A visitor to the playground. A test fails if the page throws, breaks its own policy, or asks for anything from elsewhere.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { fragment, start } from "../tools/browser.mjs";

export const { address, browser, close } = await start();
after(close);

class Visitor {
  constructor(page) {
    this.page = page;
  }

  /** Loads the page afresh, with a link's parts or its fragment. */
  async visit(link = "") {
    await this.page.goto("about:blank");
    await this.page.goto(address + (typeof link === "string" ? link : fragment(link)));
  }

  /** From the next visit, no run ends until the result is called, however fast the machine is. */
  async holdRuns() {
    await this.page.addInitScript(() => {
      const { prototype } = globalThis.Worker;
      const post = prototype.postMessage;
      const released = new Promise((resolve) => (globalThis.releaseRuns = resolve));
      prototype.postMessage = async function (message) {
        if (message.request.action.kind === "output") await released;
        post.call(this, message);
      };
    });
    return () => this.page.evaluate(() => globalThis.releaseRuns());
  }

  async sees(selector, text) {
    await this.page.locator(selector).filter({ hasText: text }).first().waitFor();
  }

  async type(text) {
    await this.page.locator(".cm-content").focus();
    await this.page.keyboard.press("Control+a");
    for (const part of text.split(/(\t)/)) await (part === "\t" ? this.page.keyboard.press("Tab") : this.page.keyboard.type(part));
  }

  press(name) {
    return this.page.getByRole("button", { name, exact: true }).first().click();
  }

  tab(name) {
    return this.page.getByRole("tab", { name, exact: true }).click();
  }

  source() {
    return this.page.locator(".cm-line").allTextContents().then((lines) => lines.join("\n"));
  }

  async save(name) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(name)]);
    return [download.suggestedFilename(), readFileSync(await download.path(), "utf8")];
  }

  open(files) {
    return this.page.setInputFiles("#picker", Object.entries(files).map(([name, bytes]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(bytes) })));
  }
}

export function visiting(name, act, options = {}) {
  test(name, async () => {
    const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, ...options });
    const faults = [];
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    context.on("request", (request) => request.url().startsWith(address) || request.url().startsWith("blob:") || faults.push(request.url()));
    context.setDefaultTimeout(60_000);
    try {
      const visitor = async () => new Visitor(await context.newPage());
      await act(await visitor(), { faults, visitor });
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}
