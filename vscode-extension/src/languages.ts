// Which documents are served, where other extensions have their own ids for a notation or share a file's ending.

import * as vscode from "vscode";

const OWN = ["yacc", "bnf", "ebnf", "lex", "lexspec", "antlr", "lark"];
const OF_OTHER_EXTENSIONS = ["bison", "flex", "antlr4", "jison"];
export const SERVED = [...OWN, ...OF_OTHER_EXTENSIONS];

const SIGN_OF_FLEX = /^%(%|\{|top *\{|option +\w)/m;

export function isServed(document: vscode.TextDocument): boolean {
  return SERVED.includes(document.languageId);
}

export function codeOf({ code }: vscode.Diagnostic): string | number | undefined {
  return typeof code === "object" ? code.value : code;
}

/** Jison allows more than Bison does, so what is said of a Jison file holds only if Bison would take it too. */
export function isMisread(uri: vscode.Uri, diagnostics: vscode.Diagnostic[]): boolean {
  const document = vscode.workspace.textDocuments.find((each) => each.uri.toString() === uri.toString());
  return (
    document?.languageId === "jison" &&
    diagnostics.some((each) => each.severity === vscode.DiagnosticSeverity.Error || codeOf(each) === "other-tool")
  );
}

/** Most `.ll` files are LLVM's, so the manifest leaves that ending alone, and the text decides. */
export function recogniseScanners(): vscode.Disposable {
  // A change of language closes and opens a document. One that the user then changes back must stay so.
  const recognised = new WeakSet<vscode.TextDocument>();
  const recognise = (document: vscode.TextDocument) => {
    if (isServed(document)) {
      recognised.add(document);
    } else if (!recognised.has(document) && isScanner(document)) {
      recognised.add(document);
      void vscode.languages.setTextDocumentLanguage(document, "lex");
    }
  };
  vscode.workspace.textDocuments.forEach(recognise);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(recognise),
    vscode.workspace.onDidSaveTextDocument(recognise),
  );
}

function isScanner(document: vscode.TextDocument): boolean {
  if (!/\.ll$/i.test(document.uri.path)) {
    return false;
  }
  const associations = vscode.workspace.getConfiguration("files", document).get<object>("associations", {});
  const isChosen = Object.keys(associations).some((glob) =>
    vscode.languages.match({ pattern: glob.includes("/") ? glob : `**/${glob}` }, document),
  );
  return !isChosen && SIGN_OF_FLEX.test(document.getText());
}
