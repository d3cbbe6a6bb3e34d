// The verdict in the status bar, and the choice of a method.

import * as vscode from "vscode";
import type { Server, Verdict } from "./server";

const METHODS = {
  auto: "The file's own",
  ll1: "LL(1)",
  lr0: "LR(0)",
  slr: "SLR(1)",
  lalr: "LALR(1)",
  ielr: "IELR(1)",
  lr1: "Canonical LR(1)",
  operator: "Operator precedence",
};

export function showVerdicts(server: Server, grammarInSight: () => vscode.TextEditor | undefined): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("verdict", vscode.StatusBarAlignment.Right, 200);
  item.name = "gramlens";
  const verdicts = new Map<string, Verdict>();
  const update = () => {
    const editor = vscode.window.activeTextEditor ?? grammarInSight(); // none is active while the panel has the focus
    const { verdict, isScanner } = verdicts.get(editor?.document.uri.toString() ?? "") ?? {};
    item.text = `$(type-hierarchy) ${verdict}`;
    item.command = isScanner ? "gramlens.showPanel" : "gramlens.pickMethod";
    item.tooltip = isScanner ? "gramlens: show tables and diagrams" : "gramlens: pick the parsing method";
    item[verdict ? "show" : "hide"]();
  };
  return vscode.Disposable.from(
    item,
    server.verdicts.event((verdict) => {
      verdicts.set(verdict.uri, verdict);
      update();
    }),
    server.stateChanges.event(() => {
      verdicts.clear();
      update();
    }),
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.window.onDidChangeVisibleTextEditors(update),
    vscode.workspace.onDidCloseTextDocument((document) => verdicts.delete(document.uri.toString())),
  );
}

export async function pickMethod(server: Server, document: vscode.TextDocument): Promise<void> {
  const choices = Object.entries(METHODS).map(([description, label]) => ({ label, description }));
  const placeHolder = "Until the file is closed. To keep it, add a comment such as “gramlens: method=slr”.";
  const choice = await vscode.window.showQuickPick(choices, { title: "Judge this file by", placeHolder });
  if (choice) {
    await server.ask("setMethod", document, choice.description);
  }
}
