// A rule's shortest sentences, in a read-only text that follows the grammar and closes without asking to be saved.

import * as vscode from "vscode";
import { isServed } from "./languages";
import type { Server } from "./server";
import { columnOfPanel, openInTab } from "./tabs";

const SCHEME = "gramlens-sentences";
const AFTER_TYPING_MS = 300;

export function provideSentences(server: Server): vscode.Disposable {
  const changes = new vscode.EventEmitter<vscode.Uri>();
  let timer: NodeJS.Timeout | undefined;
  const refresh = () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      for (const { uri } of vscode.workspace.textDocuments.filter(({ uri }) => uri.scheme === SCHEME)) {
        changes.fire(uri);
      }
    }, AFTER_TYPING_MS);
  };
  return vscode.Disposable.from(
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: changes.event,
      provideTextDocumentContent: ({ query }) => sentences(server, new URLSearchParams(query)),
    }),
    vscode.workspace.onDidChangeTextDocument(({ document }) => isServed(document) && refresh()),
    vscode.workspace.onDidCloseTextDocument((document) => isServed(document) && refresh()),
    server.verdicts.event(refresh),
    server.outdated.event(refresh),
    server.stateChanges.event(refresh),
  );
}

async function sentences(server: Server, query: URLSearchParams): Promise<string> {
  const uri = query.get("grammar") ?? "";
  const grammar = vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri) ?? (await openInTab(uri));
  if (!grammar || server.state.phase !== "running") {
    return grammar ? "The server of gramlens is not running." : "The grammar is closed.";
  }
  const answer = server.ask<string>("text", grammar, "sentences", query.get("rule") ?? "");
  return (await answer.catch((error: Error) => error.message)) ?? "";
}

/** The address names the grammar and the rule, so the tab outlives a reload of the window. */
export async function showSentences(server: Server, { document, selection }: vscode.TextEditor): Promise<void> {
  const rule = await server.ask<string>("ruleAt", document, selection.active.line, selection.active.character);
  const query = new URLSearchParams({ grammar: document.uri.toString(), rule: rule ?? "" }).toString();
  const page = vscode.Uri.from({ scheme: SCHEME, path: rule ? `/Sentences of ${rule}` : "/Sentences", query });
  await vscode.window.showTextDocument(page, { viewColumn: columnOfPanel() ?? vscode.ViewColumn.Beside });
}
