// A rule's shortest sentences, in a read-only text that closes without asking to be saved.

import * as vscode from "vscode";
import type { Server } from "./server";
import { columnOfPanel } from "./tabs";

const SCHEME = "gramlens-sentences";

export function provideSentences(): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    provideTextDocumentContent: ({ query }) => query,
  });
}

/** The address holds the text, so the tab outlives an edit and a reload of the window. */
export async function showSentences(server: Server, { document, selection }: vscode.TextEditor): Promise<void> {
  const rule = await server.ask<string>("ruleAt", document, selection.active.line, selection.active.character);
  const query = await server.ask<string>("text", document, "sentences", rule ?? "");
  const page = vscode.Uri.from({ scheme: SCHEME, path: rule ? `/Sentences of ${rule}` : "/Sentences", query });
  await vscode.window.showTextDocument(page, { viewColumn: columnOfPanel() ?? vscode.ViewColumn.Beside });
}
