// Starts `impcore lsp`. The highlighting is declared in package.json.
"use strict";

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/** @returns {Promise<void>} */
exports.activate = async () => {
  const settings = vscode.workspace.getConfiguration("impcore");
  /** @type {string[]} */
  const options = settings.get("arguments", []);
  const server = { command: settings.get("path", "impcore"), args: ["lsp", ...options] };
  const documentSelector = ["impcore", "kamin", "javascripty", "impcore-proof", "impcore-rules"];
  client = new LanguageClient("impcore", "Impcore", server, { documentSelector });
  await client.start();
};

/** @returns {Promise<void>} */
exports.deactivate = async () => client?.stop();
