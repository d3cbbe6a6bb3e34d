// Which documents are served, where other extensions have their own ids for a notation or share a file's ending.

import * as vscode from "vscode";
import { BY_TEXT, SERVED } from "./language-lists";

export function isServed(document: vscode.TextDocument): boolean {
  return SERVED.includes(document.languageId);
}

export function codeOf({ code }: vscode.Diagnostic): string | number | undefined {
  return typeof code === "object" ? code.value : code;
}

/** Jison allows more than Bison does, so what is said of a Jison file holds only if Bison would take it too. */
export function isMisread(uri: vscode.Uri, diagnostics: vscode.Diagnostic[]): boolean {
  const document = vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri.toString());
  return (
    document?.languageId === "jison" &&
    diagnostics.some((found) => found.severity === vscode.DiagnosticSeverity.Error || codeOf(found) === "other-tool")
  );
}

/** The manifest claims no extension that is often another language's, as `.ll` is LLVM's. There the text decides. */
export function recogniseByText(): vscode.Disposable {
  // A change of language closes and opens a document. One that the user then changes back must stay so.
  const recognised = new WeakSet<vscode.TextDocument>();
  const recognise = (document: vscode.TextDocument) => {
    if (isServed(document)) {
      recognised.add(document);
    } else if (!recognised.has(document)) {
      const language = languageByText(document);
      if (language) {
        recognised.add(document);
        void vscode.languages.setTextDocumentLanguage(document, language);
      }
    }
  };
  vscode.workspace.textDocuments.forEach(recognise);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(recognise),
    vscode.workspace.onDidSaveTextDocument(recognise),
  );
}

/** As in the server, the later of two signatures wins. */
function languageByText(document: vscode.TextDocument): string | undefined {
  const path = document.uri.path.toLowerCase();
  const found = BY_TEXT.filter(
    ({ extensions, signature }) =>
      extensions.some((extension) => path.endsWith(extension)) &&
      new RegExp(`^(?:${signature})`, "m").test(document.getText()),
  ).at(-1);
  return found && !isAssociatedByUser(document) ? found.language : undefined;
}

function isAssociatedByUser(document: vscode.TextDocument): boolean {
  const associations = vscode.workspace.getConfiguration("files", document).get<object>("associations", {});
  return Object.keys(associations).some((glob) =>
    vscode.languages.match({ pattern: glob.includes("/") ? glob : `**/${glob}` }, document),
  );
}
