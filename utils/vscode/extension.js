// Connects VS Code to lamfork-lsp-server.
"use strict";

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = (context) => {
  const settings = vscode.workspace.getConfiguration("lamfork");
  const command = settings.get("serverPath");
  const args = settings.get("importDirectories").map((directory) => `-I${directory}`);
  // An import that is not open can still change on disk.
  const fileEvents = vscode.workspace.createFileSystemWatcher("**/*.lfk");
  context.subscriptions.push(fileEvents);
  client = new LanguageClient(
    "lamfork",
    "lamfork",
    { command, args },
    { documentSelector: [{ scheme: "file", language: "lamfork" }], synchronize: { fileEvents } },
  );
  return client.start();
};

exports.deactivate = () => client?.stop();
