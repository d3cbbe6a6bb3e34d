// The open file that the Run tab takes as its input, with the errors marked in it.

import * as vscode from "vscode";

export interface Problem {
  place: string;
  kind: string;
  message: string;
}

/** The page spells a place as "line,column,line,column". */
export function rangeOf(place: string): vscode.Range {
  const [line = 0, column = 0, endLine = 0, endColumn = 0] = place.split(",").map(Number);
  return new vscode.Range(line, column, endLine, endColumn);
}

export function select(editor: vscode.TextEditor, range: vscode.Range): void {
  editor.selection = new vscode.Selection(range.start, range.end);
  editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}

export class InputFile implements vscode.Disposable {
  document: vscode.TextDocument | undefined;
  private readonly problems = vscode.languages.createDiagnosticCollection("gramlens run");

  /** Takes a file only if it is open. It answers with the files to choose from, and with that one's text. */
  async choose(uri: string, grammar: vscode.TextDocument) {
    const inputs = vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.map(({ input }) => input));
    const uris = inputs.flatMap((input) => (input instanceof vscode.TabInputText ? [input.uri] : []));
    const open = new Map(uris.map((file) => [file.toString(), file]));
    open.delete(grammar.uri.toString());
    const chosen = open.get(uri);
    const document = chosen && (await vscode.workspace.openTextDocument(chosen).then(undefined, () => undefined));
    if (document !== this.document) {
      this.drop();
    }
    this.document = document;
    const files = [...open].map(([uri, file]) => ({ uri, name: vscode.workspace.asRelativePath(file) }));
    return { files, text: document?.getText() };
  }

  mark(problems: Problem[]): void {
    const { Error: error, Warning: warning } = vscode.DiagnosticSeverity;
    const diagnostics = problems.map(({ place, kind, message }) => {
      const diagnostic = new vscode.Diagnostic(rangeOf(place), message, kind === "error" ? error : warning);
      return Object.assign(diagnostic, { source: "gramlens run" });
    });
    if (this.document) {
      this.problems.set(this.document.uri, diagnostics);
    }
  }

  drop(): void {
    this.document = undefined;
    this.problems.clear();
  }

  dispose(): void {
    this.problems.dispose();
  }
}
