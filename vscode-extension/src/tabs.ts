// Finds where a file is open.

import * as vscode from "vscode";

/** A visible editor of the document: the active one, if the file has several. */
export function editorOf(document: vscode.TextDocument | undefined): vscode.TextEditor | undefined {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  return editors.find((editor) => editor && editor.document === document);
}

export function tabOf(uri: string | undefined): vscode.Tab | undefined {
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  return tabs.find(({ input }) => input instanceof vscode.TabInputText && input.uri.toString() === uri);
}

/** A tab that has not been in front since the window was loaded has no document until one is asked for. */
export async function openInTab(uri: string | undefined): Promise<vscode.TextDocument | undefined> {
  const input = tabOf(uri)?.input;
  const opening = input instanceof vscode.TabInputText ? vscode.workspace.openTextDocument(input.uri) : undefined;
  return opening?.then(undefined, () => undefined);
}

/** The panel's group is locked, so whatever opens "beside" would squeeze a third group in between. */
export function columnOfPanel(): vscode.ViewColumn | undefined {
  const isPanel = ({ input }: vscode.Tab) =>
    input instanceof vscode.TabInputWebview && input.viewType.endsWith("-gramlens");
  return vscode.window.tabGroups.all.find(({ tabs }) => tabs.some(isPanel))?.viewColumn;
}
