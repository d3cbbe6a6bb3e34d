// Puts the parts together.

import * as vscode from "vscode";
import { CoverageView } from "./coverage-view";
import { provideHelp, showHelp } from "./help";
import { isServed, recogniseByText } from "./languages";
import { offerOtherLanguages } from "./other-tools";
import { Panel } from "./panel";
import { provideSentences, showSentences } from "./sentences";
import { Server } from "./server";
import { offerRemedies, showServerState } from "./server-state";
import { pickMethod, showVerdicts } from "./status";
import { columnOfPanel } from "./tabs";
import { discoverTests } from "./test-discovery";
import { TestRuns } from "./test-runs";

const EXAMPLE = `# Ambiguous: neither operator is said to bind tighter.
# gramlens: method=lalr
# gramlens: accepts a + a * a
E → E + E | E * E | ( E ) | a
`;

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("gramlens", { log: true });
  const own = new Server(context, log);
  const panel = new Panel(own, vscode.Uri.joinPath(context.extensionUri, "icon.png"));
  const coverage = new CoverageView(own);
  const runs = new TestRuns(own, coverage);
  server = own;

  const grammarInSight = () => {
    const editors = [vscode.window.activeTextEditor, panel.editor, ...vscode.window.visibleTextEditors];
    return editors.find((editor) => editor && isServed(editor.document));
  };
  const onGrammar = (action: (editor: vscode.TextEditor) => unknown) => async () => {
    const editor = grammarInSight() ?? (await panel.revealGrammar());
    return editor ? action(editor) : vscode.window.showInformationMessage("Open a grammar first.");
  };
  const commands = {
    restart: () => own.restart(),
    offerRemedies: () => offerRemedies(own),
    showLog: () => log.show(),
    showHelp: (code: string) => hideHover().then(() => showHelp(code)),
    showPanel: onGrammar((editor) => panel.show(editor)),
    compareWithSaved: onGrammar((editor) => panel.compare(editor, "saved")),
    compareWithHead: onGrammar((editor) => panel.compare(editor, "HEAD")),
    showConflict: async (uri: string, group: string) => {
      await hideHover();
      const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
      const visible = vscode.window.visibleTextEditors.find((shown) => shown.document === document);
      const editor = visible ?? (await vscode.window.showTextDocument(document));
      await panel.show(editor, `conflict/${encodeURIComponent(group)}`);
    },
    pickMethod: onGrammar((editor) => pickMethod(own, editor.document)),
    sentences: onGrammar((editor) => showSentences(own, editor)),
    showCoverage: onGrammar((editor) => runs.showCoverage(editor.document)),
    hideCoverage: () => coverage.close(),
    renewCoverage: () => runs.renewCoverage(),
    keepGap: (grammar: string, gap: string) =>
      hideHover().then(() => vscode.commands.executeCommand("gramlens.server.keepGap", grammar, gap)),
    updateTree: runs.updateTree.bind(runs),
    openExample,
  };
  context.subscriptions.push(
    log,
    panel,
    coverage,
    runs,
    discoverTests(own, runs.tree, context.extension),
    vscode.window.registerWebviewPanelSerializer("gramlens", panel),
    showVerdicts(own, grammarInSight),
    showServerState(own),
    provideHelp(own),
    provideSentences(own),
    recogniseByText(),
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

/** A hover stays open when a link in it is followed, and would cover what the link shows. */
async function hideHover(): Promise<void> {
  await vscode.commands.executeCommand("editor.action.hideHover");
}

async function openExample(): Promise<void> {
  const document = await vscode.workspace.openTextDocument({ language: "bnf", content: EXAMPLE });
  await vscode.window.showTextDocument(document, columnOfPanel() ? vscode.ViewColumn.Active : vscode.ViewColumn.Beside);
}
