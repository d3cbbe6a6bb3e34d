// A diagnostic's page of the manual, in VS Code's Markdown preview.

import * as vscode from "vscode";
import type { Server } from "./server";
import { columnOfPanel } from "./tabs";

const SCHEME = "gramlens-help";

export function provideHelp(server: Server): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    provideTextDocumentContent: async ({ path }) =>
      (await server.execute<string>("help", path.slice(1))) ?? "The server of gramlens is not running.",
  });
}

export async function showHelp(code: string): Promise<void> {
  const page = vscode.Uri.from({ scheme: SCHEME, path: `/${code}` });
  const column = columnOfPanel() ?? vscode.ViewColumn.Beside;
  await vscode.commands.executeCommand("vscode.openWith", page, "vscode.markdown.preview.editor", column);
}
