// Bundles the page around the WebAssembly: `node bundle.mjs WASM FOLDER`. See ../build.

import { build } from "esbuild";
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

const [wasmFile = "", folder = ""] = process.argv.slice(2);
const web = fileURLToPath(new URL("..", import.meta.url));
/** @type {Set<string>} The folders of the packages that are bundled. */
const packages = new Set();

/** @param {string[]} path From this package. @returns {string} */
const read = (...path) => readFileSync(join(web, ...path), "utf8").replace(/\r\n/g, "\n");

/**
 * A file is named for its contents, so that no cache can mix two releases.
 * @param {string} name @param {string} ending @param {string | Uint8Array} contents @returns {string}
 */
function publish(name, ending, contents) {
  const file = `${name}-${createHash("sha256").update(contents).digest("hex").slice(0, 10)}.${ending}`;
  writeFileSync(join(folder, file), contents);
  return file;
}

/** @param {string} entry @param {Record<string, unknown>} constants @returns {Promise<string>} */
async function bundled(entry, constants = {}) {
  const define = Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]));
  const { outputFiles, metafile } = await build({ absWorkingDir: web, entryPoints: [entry], define, bundle: true, minify: true, write: false, metafile: true, target: "es2022" });
  for (const input of Object.keys(metafile.inputs)) for (const found of /^node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []) packages.add(found);
  return outputFiles[0]?.text ?? "";
}

/** @returns {object[]} */
function examples() {
  /** @type {{files?: Record<string, string>, texts?: Record<string, string>}[]} */
  const listed = JSON.parse(read("examples.json"));
  return listed.map(({ files = {}, texts, ...rest }) => {
    /** @param {(file: string) => string} change @returns {Record<string, string>} */
    const each = (change) => Object.fromEntries(Object.entries(files).map(([key, file]) => [key, change(file)]));
    return { ...rest, texts: { ...texts, ...each((file) => read("../examples", file)) }, names: each((file) => basename(file)) };
  });
}

/** The player's page has its script and its style inside it, each after a line break. @param {string} file @returns {string} */
const hashOfPlayer = (file) => `'sha256-${createHash("sha256").update(`\n${read("../derivation/src/html", file)}`).digest("base64")}'`;

/** @param {string} bundledPackage @returns {string} */
function licence(bundledPackage) {
  const file = readdirSync(join(web, bundledPackage)).find((name) => /^licen[cs]e/i.test(name));
  if (!file) throw new Error(`${bundledPackage} has no licence to pass on`);
  return `${bundledPackage.replace("node_modules/", "")}\n\n${read(bundledPackage, file)}`;
}

const POLICY = [
  "default-src 'none'",
  `script-src 'self' 'wasm-unsafe-eval' ${hashOfPlayer("player.js")}`,
  `style-src 'self' ${hashOfPlayer("page.css")}`,
  // CodeMirror's underlines and gutter marks are pictures in its style sheet.
  "img-src 'self' data:",
  "connect-src 'self'",
  "worker-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "require-trusted-types-for 'script'",
  "trusted-types playground",
];

rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
const wasm = publish("impcore", "wasm", readFileSync(wasmFile));
const worker = publish("worker", "js", await bundled("page/worker.ts"));
/** @type {Record<string, string>} */
const blanks = {
  wasm,
  policy: POLICY.join("; "),
  icon: publish("icon", "svg", read("page/icon.svg")),
  style: publish("page", "css", await bundled("page/styles/main.css")),
  script: publish("page", "js", await bundled("page/main.ts", { WASM_FILE: wasm, WORKER_FILE: worker, EXAMPLES: examples() })),
};
writeFileSync(join(folder, "index.html"), read("page/index.html").replace(/"\{(\w+)\}"/g, (_, name) => `"${blanks[name]}"`));
const licences = [`impcore\n\n${read("../LICENSE-MIT")}`, ...[...packages].sort().map(licence)];
writeFileSync(join(folder, "licences.txt"), licences.join(`\n${"-".repeat(80)}\n`));
