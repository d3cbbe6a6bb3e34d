// Starts the server, and starts it again when that is asked for or its settings change.

import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { findCommand } from "./command";

let client: LanguageClient | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel("gramlens", { log: true });
  let restarting = Promise.resolve();
  const restart = () => {
    restarting = restarting.then(deactivate).then(() => start(context, log));
    return restarting;
  };
  context.subscriptions.push(
    log,
    vscode.commands.registerCommand("gramlens.restart", restart),
    vscode.commands.registerCommand("gramlens.showLog", () => log.show()),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (["python", "executable"].some((key) => change.affectsConfiguration(`gramlens.${key}`))) {
        void restart();
      }
    }),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  const running = client;
  client = undefined;
  await running?.dispose().catch(() => undefined); // a server that has died cannot be stopped
}

async function start(context: vscode.ExtensionContext, log: vscode.LogOutputChannel): Promise<void> {
  const languages: { id: string }[] = context.extension.packageJSON.contributes.languages;
  try {
    // Run from the extension's folder: on Windows, a program in the working directory comes before PATH.
    const server = { ...(await findCommand(context)), options: { cwd: context.extensionPath } };
    client = new LanguageClient("gramlens", "gramlens", server, {
      documentSelector: languages.map(({ id }) => ({ language: id })),
      initializationOptions: () => vscode.workspace.getConfiguration("gramlens"),
      synchronize: { configurationSection: "gramlens" },
      outputChannel: log,
    });
    await client.start();
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    void vscode.window.showErrorMessage(message, "Open Settings").then((choice) => {
      if (choice) {
        void vscode.commands.executeCommand("workbench.action.openSettings", "gramlens.python");
      }
    });
  }
}
