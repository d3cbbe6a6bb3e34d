// Keeps a conflict's hover short.

import * as vscode from "vscode";

const MOST_NOTES = 3;

/** A hover lists every note before the parse trees. The panel, to which the code links, has all of them. */
export function withFewNotes(diagnostic: vscode.Diagnostic): vscode.Diagnostic {
  const { code, relatedInformation: notes = [] } = diagnostic;
  const linksToPanel = typeof code === "object" && code.target.path === "gramlens.showConflict";
  const next = notes[MOST_NOTES - 1];
  if (linksToPanel && next && notes.length > MOST_NOTES) {
    const rest = `This and ${notes.length - MOST_NOTES} more places are listed in the panel.`;
    const last = new vscode.DiagnosticRelatedInformation(next.location, rest);
    diagnostic.relatedInformation = [...notes.slice(0, MOST_NOTES - 1), last];
  }
  return diagnostic;
}
