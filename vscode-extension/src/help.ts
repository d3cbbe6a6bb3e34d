// A diagnostic's page of the manual, in VS Code's Markdown preview.

import * as vscode from "vscode";
import type { Server } from "./server";

const SCHEME = "gramlens-help";

export function provideHelp(server: Server): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    provideTextDocumentContent: async ({ path }) =>
      (await server.execute<string>("help", path.slice(1))) ?? "The server of gramlens is not running.",
  });
}

export async function showHelp(code: string): Promise<void> {
  const page = vscode.Uri.from({ scheme: SCHEME, path: `/${code}` });
  await vscode.commands.executeCommand("markdown.showPreviewToSide", page);
}
