// Run it from the top of the repository, with --config: the patterns start there.
"use strict";

const js = require("@eslint/js");
const globals = require("globals");

module.exports = [
  { ignores: ["**/target/"] },
  js.configs.recommended,
  { ignores: ["derivation/**"], languageOptions: { sourceType: "commonjs", globals: globals.node } },
  { files: ["derivation/**/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
];
