// tests/programs through the WebAssembly, in a browser's worker, against the command.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { start } from "../tools/browser.mjs";

const root = fileURLToPath(new URL("../..", import.meta.url));
const command = process.env.IMPCORE ?? join(root, "target/debug/impcore");
const built = (ending) => readdirSync(join(root, "web/dist")).find((name) => ending.test(name));
const below = (folder, ending) => readdirSync(folder, { recursive: true }).filter((name) => ending.test(name));

const { address, browser, close } = await start();
after(close);
const page = await browser.newPage();
await page.goto(`${address}blank.html`);
await page.evaluate(async ([wasm, script]) => {
  const [module, worker] = [await WebAssembly.compileStreaming(fetch(wasm)), new Worker(script)];
  window.ask = (request) =>
    new Promise((resolve) => {
      const events = [];
      worker.onmessage = ({ data }) => events.push(data) && ("answer" in data || "fault" in data) && resolve(events);
      worker.postMessage({ module, request });
    });
}, [built(/\.wasm$/), built(/^worker/)]);

const programs = below(join(root, "tests/programs"), /\.(imp|ch1|jsy)$/);
assert.ok(programs.length > 50);

for (const program of programs) {
  test(program, async () => {
    const [folder, name] = [join(root, "tests/programs", dirname(program)), basename(program)];
    const text = readFileSync(join(folder, name), "utf8");
    const said = (key) => [...text.matchAll(new RegExp(`(?:;|//) ${key}:(.*)`, "g"))].map((match) => match[1].trim());
    const [words, input] = [said("args").flatMap((line) => line.split(" ")), said("input").join("\n")];
    const option = (flag, usual) => (words.includes(flag) ? Number(words[words.indexOf(flag) + 1]) : usual);
    const [kind, mostDepth] = [["check", "type"].includes(words[0]) ? words[0] : "output", option("--max-depth", 100_000)];
    const limits = kind === "output" ? ["--engine=rules", "--seed=1"] : [];
    const expected = spawnSync(command, [...words, ...limits, "--error-format=json", name], { cwd: folder, input, encoding: "utf8" });

    const used = below(folder, /\.inc$/).map((file) => [`file:${file}`, { name: file, text: readFileSync(join(folder, file), "utf8") }]);
    const events = await page.evaluate((request) => window.ask(request), {
      action: { kind },
      language: { jsy: "javascripty", ch1: "kamin" }[name.slice(-3)] ?? "impcore",
      extensions: [],
      documents: { source: { name, text }, input: { name: "input", text: input }, ...Object.fromEntries(used) },
      current: "source",
      columns: 80,
      echo: !words.includes("-qq"),
      seed: 1,
      mostSteps: option("--max-steps", 100_000_000),
      mostDepth,
    });

    const { answer, fault } = events.at(-1);
    assert.equal(fault, undefined);
    assert.equal(kind === "type" && answer ? `${answer}\n` : events.map(({ output }) => output ?? "").join(""), expected.stdout);
    const gist = ({ code, message, notes, labels }) => [code, message, notes, labels.map((label) => [label.file, label.line ?? label.place.from[0], label.message])];
    const reports = expected.stderr.split("\n").filter(Boolean).map((line) => JSON.parse(line));
    assert.deepEqual(events.flatMap(({ problem }) => problem ?? []).map(gist), reports.map(gist));
  });
}
