// Serves web/dist on this machine and starts Chromium, for the tests, the benchmark and the picture.

import { execSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import { extname } from "node:path";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";

const DIST = new URL("../dist/", import.meta.url);
/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".wasm": "application/wasm" };

/** Each file, compressed as a host would send it. @returns {Map<string, Buffer>} */
export function compressed() {
  return new Map(readdirSync(DIST).map((name) => [name, gzipSync(readFileSync(new URL(name, DIST)))]));
}

/**
 * The playground is in a folder, as it would be on a course's site. Beside it is `blank.html`.
 * @returns {Promise<{address: string, browser: import("playwright-core").Browser, close: () => Promise<void>}>}
 */
export async function start() {
  const files = compressed().set("blank.html", gzipSync("<!doctype html><title>Blank</title><p>Blank"));
  const server = createServer((request, response) => {
    const name = request.url?.replace(/^\/course\/playground\//, "") || "index.html";
    const file = files.get(name);
    response.writeHead(file ? 200 : 404, file && { "Content-Type": TYPES[extname(name)] ?? "text/plain", "Content-Encoding": "gzip" }).end(file);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(undefined)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim() });
  const close = async () => {
    await browser.close();
    server.close();
  };
  return { address: `http://127.0.0.1:${port}/course/playground/`, browser, close };
}

/** @param {Record<string, string>} parts @returns {string} */
export function fragment(parts) {
  return `#${Object.entries(parts).map((pair) => pair.map(encodeURIComponent).join("=")).join("&")}`;
}
