// Opens the list of completions where VS Code loses it.
//
// A busy window may take up the answer for one word only when the next has been typed. It then filters that old answer
// by both words, finds nothing, and does not ask again until another key comes.

import * as vscode from "vscode";

type Completions = vscode.CompletionItem[] | vscode.CompletionList;
type Ask = (position: vscode.Position) => vscode.ProviderResult<Completions>;

/** The delay exceeds the gap between two keys, since the list opens wherever the cursor is by then. */
const AFTER_TYPING_MS = 350;
const WORD_CHARACTER = /^[\p{L}\d_]$/u;

export class LostCompletions implements vscode.Disposable {
  private last: { document: vscode.TextDocument; position: vscode.Position; ask: Ask } | undefined;
  private timer: NodeJS.Timeout | undefined;
  private readonly listener = vscode.workspace.onDidChangeTextDocument((change) => this.takeChange(change));

  /** VS Code has asked for completions. `ask` puts the question again for another place. */
  noteRequest(document: vscode.TextDocument, position: vscode.Position, ask: Ask): void {
    this.last = { document, position, ask };
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.listener.dispose();
  }

  private takeChange({ document, contentChanges: [change], reason }: vscode.TextDocumentChangeEvent): void {
    if (!change || document !== this.last?.document) {
      return;
    }
    clearTimeout(this.timer);
    if (!reason && WORD_CHARACTER.test(change.text)) {
      const typedTo = change.range.start.translate(0, change.text.length);
      this.timer = setTimeout(() => this.reopen(typedTo).catch(() => undefined), AFTER_TYPING_MS);
    }
  }

  /** Reopens the list only if the server has a match, since in a comment VS Code is right to show none. */
  private async reopen(cursor: vscode.Position): Promise<void> {
    const { last } = this;
    const word = last?.document.getWordRangeAtPosition(cursor);
    const isLaterWord = last && word && last.position.line === cursor.line && last.position.isBefore(word.start);
    if (!isLaterWord || !word.end.isEqual(cursor) || !opensByItself(last.document)) {
      return;
    }
    const { version } = last.document;
    const answer = await last.ask(cursor);
    const items = Array.isArray(answer) ? answer : (answer?.items ?? []);
    const typed = last.document.getText(word).toLowerCase();
    const editor = vscode.window.activeTextEditor;
    const isStill = this.last === last && editor?.document === last.document && last.document.version === version;
    const fits = (item: vscode.CompletionItem) => item.filterText?.toLowerCase().includes(typed);
    if (isStill && editor.selection.active.isEqual(cursor) && items.some(fits)) {
      await vscode.commands.executeCommand("editor.action.triggerSuggest", { auto: true });
    }
  }
}

function opensByItself(document: vscode.TextDocument): boolean {
  const setting = vscode.workspace.getConfiguration("editor", document).get<unknown>("quickSuggestions");
  const value = typeof setting === "object" && setting && "other" in setting ? setting.other : setting;
  return value === true || value === "on";
}
