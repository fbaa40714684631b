// Starts `arkrule lsp` for profiles, and again when its settings change.

import { commands, type ExtensionContext, type FileSystemWatcher, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client: LanguageClient | undefined;
/** Restarts take turns, so that no server is left behind. */
let lastRestart = Promise.resolve();

export async function activate(context: ExtensionContext): Promise<void> {
  // Profiles also read code lists and Schematron schemas.
  const watcher = workspace.createFileSystemWatcher("**/*.{rules,txt,sch}");
  const restart = () => {
    lastRestart = lastRestart.then(deactivate).then(() => start(watcher));
    return lastRestart;
  };
  context.subscriptions.push(
    watcher,
    commands.registerCommand("arkrule.restart", restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("arkrule") && restart()),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  // A server that never started, or has ended, cannot be stopped.
  await client?.dispose().catch(() => undefined);
  client = undefined;
}

async function start(watcher: FileSystemWatcher): Promise<void> {
  const settings = workspace.getConfiguration("arkrule");
  const command = settings.get<string>("path") || "arkrule";
  const folders = settings.get<string[]>("profileDirs", []);
  client = new LanguageClient(
    "arkrule",
    { command, args: ["lsp", ...folders.map((folder) => `--profile-dir=${folder}`)] },
    {
      documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "arkrule" })),
      synchronize: { fileEvents: watcher },
    },
  );
  await client.start().catch(() => void offerSettings(command));
}

async function offerSettings(command: string): Promise<void> {
  const message = `Cannot run "${command} lsp". Install arkrule, or set its path.`;
  if (await window.showErrorMessage(message, "Open the setting")) {
    await commands.executeCommand("workbench.action.openSettings", "arkrule.path");
  }
}
