// @ts-check
// Starts `mool2rust lsp` for Mool files.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/** @returns {Promise<void>} */
async function activate() {
  /** @type {string} */
  const command = vscode.workspace.getConfiguration("mool").get("serverPath") || "mool2rust";
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "mool" }));
  client = new LanguageClient("mool", "Mool", { command, args: ["lsp"] }, { documentSelector });
  try {
    await client.start();
  } catch {
    client = undefined;
    vscode.window.showErrorMessage(
      `Cannot start "${command} lsp". Install mool2rust, or set mool.serverPath.`,
    );
  }
}

/** @returns {Promise<void>} */
async function deactivate() {
  await client?.stop();
}

module.exports = { activate, deactivate };
