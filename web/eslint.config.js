// Run it from the top of the repository, with --config: the patterns start there.
"use strict";

const js = require("@eslint/js");
const globals = require("globals");
const typescript = require("typescript-eslint");

module.exports = [
  { ignores: ["**/target/", "web/dist/"] },
  js.configs.recommended,
  { files: ["**/*.js"], ignores: ["derivation/**"], languageOptions: { sourceType: "commonjs", globals: globals.node } },
  { files: ["derivation/**/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
  // These hand functions to a page, to be run there.
  { files: ["web/**/*.mjs"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  ...typescript.config({ files: ["web/page/**/*.ts"], extends: [typescript.configs.recommended] }),
];
