// Quick-fixes for the note that a file is another tool's: they change its language.

import * as vscode from "vscode";
import { SERVED } from "./language-lists";
import { codeOf } from "./languages";

/** The language client leaves the server's `data` on the diagnostics that it makes. */
interface Note extends vscode.Diagnostic {
  data?: { languages?: string[] };
}

export function offerOtherLanguages(): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.languages.registerCodeActionsProvider(
      SERVED,
      { provideCodeActions: (document, _, { diagnostics }) => switches(document, diagnostics) },
      { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
    ),
    vscode.commands.registerCommand("gramlens.setLanguage", vscode.languages.setTextDocumentLanguage),
  );
}

async function switches(document: vscode.TextDocument, diagnostics: readonly Note[]): Promise<vscode.CodeAction[]> {
  const note = diagnostics.find((found) => found.source === "gramlens" && codeOf(found) === "other-tool");
  if (!note) {
    return [];
  }
  const installed = await vscode.languages.getLanguages();
  const language = note.data?.languages?.find((id) => installed.includes(id)) ?? "plaintext";
  const commands: vscode.Command[] = [
    {
      title: `Switch this file's language to ${language === "plaintext" ? "plain text" : language}`,
      command: "gramlens.setLanguage",
      arguments: [document, language],
    },
    { title: "Pick another language…", command: "workbench.action.editor.changeLanguageMode" },
  ];
  return commands.map((command, place) => {
    const action = new vscode.CodeAction(command.title, vscode.CodeActionKind.QuickFix);
    action.command = command;
    action.diagnostics = [note];
    action.isPreferred = place === 0;
    return action;
  });
}
