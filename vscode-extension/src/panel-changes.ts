// Puts a sentence of the Changes tab into the grammar, as a comment.

import * as vscode from "vscode";
import type { TextDocumentEdit } from "vscode-languageclient/node";
import type { Server } from "./server";

export interface Claim {
  claim: string;
  sentence: string;
}

interface Kept {
  edit: { documentChanges: TextDocumentEdit[] };
  message: string;
}

/** Gives what to tell the user. It throws if the comment is not added. */
export async function keepSentence(server: Server, document: vscode.TextDocument, wish: Claim): Promise<string> {
  const kept = await server.ask<Kept>("keep", document, wish.claim, wish.sentence);
  const change = kept?.edit.documentChanges[0];
  const edit = new vscode.WorkspaceEdit();
  for (const insertion of change?.edits ?? []) {
    const { line, character } = insertion.range.start;
    edit.insert(document.uri, new vscode.Position(line, character), "newText" in insertion ? insertion.newText : "");
  }
  const isCurrent = !document.isClosed && change?.textDocument.version === document.version;
  if (!kept || !isCurrent || !(await vscode.workspace.applyEdit(edit))) {
    throw new Error("Not kept: the text has changed meanwhile, or cannot be edited.");
  }
  return kept.message;
}
