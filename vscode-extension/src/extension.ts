// Puts the parts together.

import * as vscode from "vscode";
import { provideHelp, showHelp } from "./help";
import { recogniseScanners } from "./languages";
import { offerOtherLanguages } from "./other-tools";
import { Panel } from "./panel";
import { Server } from "./server";
import { offerRemedies, showServerState } from "./server-state";
import { pickMethod, showVerdicts } from "./status";

const EXAMPLE = `# Ambiguous: neither operator is said to bind tighter.
# gramlens: method=lalr
# gramlens: accepts a + a * a
E → E + E | E * E | ( E ) | a
`;

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("gramlens", { log: true });
  const own = new Server(context, log);
  const panel = new Panel(own);
  server = own;

  const onGrammar = (action: (editor: vscode.TextEditor) => unknown) => () => {
    const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
    const editor = editors.find((each) => each && own.reads(each.document));
    return editor ? action(editor) : vscode.window.showInformationMessage("Open a grammar first.");
  };
  const commands = {
    restart: () => own.restart(),
    offerRemedies: () => offerRemedies(own),
    showLog: () => log.show(),
    showHelp,
    showPanel: onGrammar((editor) => panel.show(editor)),
    compareWithSaved: onGrammar((editor) => panel.compare(editor, "saved")),
    compareWithHead: onGrammar((editor) => panel.compare(editor, "HEAD")),
    showConflict: async (uri: string, group: string) => {
      const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
      const visible = vscode.window.visibleTextEditors.find((each) => each.document === document);
      const editor = visible ?? (await vscode.window.showTextDocument(document));
      await panel.show(editor, `conflict/${encodeURIComponent(group)}`);
    },
    pickMethod: onGrammar((editor) => pickMethod(own, editor.document)),
    sentences: onGrammar((editor) => showSentences(own, editor)),
    openExample: () => open("bnf", EXAMPLE),
  };
  context.subscriptions.push(
    log,
    panel,
    vscode.window.registerWebviewPanelSerializer("gramlens", panel),
    showVerdicts(own),
    showServerState(own),
    provideHelp(own),
    recogniseScanners(),
    offerOtherLanguages(),
    ...Object.entries(commands).map(([name, run]) => vscode.commands.registerCommand(`gramlens.${name}`, run)),
    vscode.workspace.onDidOpenTextDocument((document) => own.startFor(document)),
    vscode.workspace.onDidGrantWorkspaceTrust(() => own.restartIfStarted()),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (["python", "executable"].some((key) => change.affectsConfiguration(`gramlens.${key}`))) {
        own.restartIfStarted();
      }
    }),
  );
  for (const document of vscode.workspace.textDocuments) {
    own.startFor(document);
  }
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}

async function showSentences(own: Server, { document, selection }: vscode.TextEditor): Promise<void> {
  const rule = await own.ask<string>("ruleAt", document, selection.active.line, selection.active.character);
  await open("plaintext", (await own.ask<string>("text", document, "sentences", rule ?? "")) ?? "");
}

async function open(language: string, content: string): Promise<void> {
  const document = await vscode.workspace.openTextDocument({ language, content });
  await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
}
