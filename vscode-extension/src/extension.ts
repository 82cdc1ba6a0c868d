// Starts the language server and keeps the previews. Nothing is run until the workspace is trusted.

import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { locate } from "./locate";
import { Preview } from "./preview";

const previews = new Map<string, Preview>();
let client: LanguageClient | undefined;
let restarts = Promise.resolve();
let log: vscode.LogOutputChannel;

function program(): string | undefined {
  if (!vscode.workspace.isTrusted) {
    return undefined;
  }
  const setting = vscode.workspace.getConfiguration("mdspec").get("path", "");
  const found = locate(setting, vscode.workspace.workspaceFolders?.map((folder) => folder.uri.fsPath) ?? []);
  if (!found) {
    void sayHowToInstall(setting);
  }
  return found;
}

async function sayHowToInstall(setting: string): Promise<void> {
  const missing = setting ? `The setting mdspec.path, "${setting}", names no program.` : "mdspec was not found.";
  const advice = 'To install it, run "pip install ." in its repository, into this workspace\'s .venv or onto PATH.';
  const choice = await vscode.window.showWarningMessage(`${missing} ${advice}`, "Set its path", "Try again");
  if (choice === "Set its path") {
    await vscode.commands.executeCommand("workbench.action.openSettings", "mdspec.path");
  } else if (choice) {
    await restart();
  }
}

function restart(): Promise<void> {
  restarts = restarts
    .then(async () => {
      await deactivate();
      const command = program();
      if (command) {
        const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "mds" }));
        client = new LanguageClient("mdspec", { command, args: ["lsp"] }, { documentSelector, outputChannel: log });
        await client.start();
      }
    })
    .catch((error) => log.error(error));
  return restarts;
}

async function showPreview(uri = vscode.window.activeTextEditor?.document.uri): Promise<void> {
  if (!vscode.workspace.isTrusted) {
    void vscode.window.showInformationMessage("The preview runs mdspec, so it needs a workspace that you trust.");
    return;
  }
  if (uri?.scheme !== "file") {
    void vscode.window.showInformationMessage("Save the spec as a file, to see its report.");
    return;
  }
  const command = program();
  if (!command) {
    return;
  }
  await (await vscode.workspace.openTextDocument(uri)).save();
  const file = uri.fsPath;
  let preview = previews.get(file);
  if (preview) {
    preview.panel.reveal(undefined, true);
  } else {
    previews.set(file, (preview = new Preview(file)));
    preview.panel.onDidDispose(() => previews.delete(file));
  }
  await preview.refresh(command);
}

/** Any spec or table may be one that a previewed spec uses. */
function saved(document: vscode.TextDocument): void {
  const command = previews.size && (document.languageId === "mds" || /\.[ct]sv$/i.test(document.fileName)) && program();
  if (command) {
    previews.forEach((preview) => void preview.refresh(command));
  }
}

export function activate(context: vscode.ExtensionContext): void {
  log = vscode.window.createOutputChannel("mdspec", { log: true });
  context.subscriptions.push(
    log,
    vscode.commands.registerCommand("mdspec.preview", showPreview),
    vscode.commands.registerCommand("mdspec.restart", restart),
    vscode.workspace.onDidSaveTextDocument(saved),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("mdspec.path") && restart()),
  );
  void restart();
}

export async function deactivate(): Promise<void> {
  const running = client;
  client = undefined;
  if (running?.isRunning()) {
    await running.dispose();
  }
}
