// Says where a fix lands, if that is out of sight.

import * as vscode from "vscode";
import type { WorkspaceEdit } from "vscode-languageclient/node";

const SHOWN_FOR_MS = 10_000;

export function tellIfUnseen(edit: WorkspaceEdit): void {
  const editor = vscode.window.activeTextEditor;
  const lines = (edit.documentChanges ?? [])
    .flatMap((change) =>
      "edits" in change && change.textDocument.uri === editor?.document.uri.toString() ? change.edits : [],
    )
    .map((change) => {
      const startsBelow = "newText" in change && /^\r?\n/.test(change.newText);
      return startsBelow ? change.range.start.line + 1 : change.range.start.line;
    });
  const isInSight = (line: number) =>
    editor?.visibleRanges.some(({ start, end }) => start.line <= line && line <= end.line);
  if (lines.length && !lines.some(isInSight)) {
    vscode.window.setStatusBarMessage(`$(check) Fixed at line ${Math.min(...lines) + 1}`, SHOWN_FOR_MS);
  }
}
