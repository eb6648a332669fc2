const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;
// Starts and stops take turns, so that quick changes of the setting leave one server.
let queue = Promise.resolve();

function isProgram(file) {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

// Only full paths count: left to itself, Windows would first look in the mod's folder, which may be a stranger's.
function findProgram(setting) {
  const name = setting.replace(/^~(?=[\\/])/, () => os.homedir());
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const files = path.isAbsolute(name) ? [name] : folders.map((folder) => path.join(folder, name));
  return files
    .flatMap((file) => (process.platform === "win32" ? [`${file}.exe`, file] : [file]))
    .find((file) => path.isAbsolute(file) && isProgram(file));
}

// Rust projects have RON files of their own.
function isRustProject() {
  const folder = vscode.workspace.workspaceFolders?.[0];
  const holds = (name) => fs.existsSync(path.join(folder.uri.fsPath, name));
  return folder !== undefined && holds("Cargo.toml") && !holds("mod.ron");
}

async function reportMissing(setting) {
  const message = `Cannot find the program "${setting}". Put Emberwick on PATH, or set emberwick.path to its full path.`;
  if (await vscode.window.showErrorMessage(message, "Open Settings")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "emberwick.path");
  }
}

function start() {
  if (isRustProject()) return;
  const setting = vscode.workspace.getConfiguration("emberwick").get("path") || "emberwick";
  const command = findProgram(setting);
  if (!command) {
    // Not awaited: an unanswered message must not hold up the next start.
    reportMissing(setting);
    return;
  }
  // By file name, because another extension may have claimed RON under a different language id.
  const documentSelector = [{ scheme: "file", pattern: "**/*.{ron,ew}" }];
  client = new LanguageClient("emberwick", "Emberwick", { command, args: ["lsp"] }, { documentSelector });
  // The client shows its own failures. Not awaited, because a wrong program may never answer.
  client.start().catch(() => {});
}

async function stop() {
  // A client that never started refuses to stop.
  await client?.dispose().catch(() => {});
  client = undefined;
}

exports.activate = (context) => {
  context.subscriptions.push(
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("emberwick.path")) queue = queue.then(stop).then(start);
    }),
  );
  return (queue = queue.then(start));
};

exports.deactivate = () => queue.then(stop);
