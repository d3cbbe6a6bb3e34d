// Opens the list of completions where VS Code loses it.
//
// A busy window may take up the answer for one word only when the next word, or a trigger character such as `$`, has
// been typed. It then filters that old answer by the new text, finds nothing, and does not ask again until another key
// comes.

import * as vscode from "vscode";

type Completions = vscode.CompletionItem[] | vscode.CompletionList;

/** A question of VS Code's. `ask` puts it again for another place. */
interface Request {
  document: vscode.TextDocument;
  position: vscode.Position;
  triggerCharacters: string[];
  ask: (position: vscode.Position, context: vscode.CompletionContext) => vscode.ProviderResult<Completions>;
}

/** The delay exceeds the gap between two keys, since the list opens wherever the cursor is by then. */
const AFTER_TYPING_MS = 350;
const WORD_CHARACTER = /^[\p{L}\d_]$/u;

export class LostCompletions implements vscode.Disposable {
  private last: Request | undefined;
  private timer: NodeJS.Timeout | undefined;
  private readonly listener = vscode.workspace.onDidChangeTextDocument((change) => this.takeChange(change));

  noteRequest(request: Request): void {
    this.last = request;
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
    const trigger = this.last.triggerCharacters.find((character) => character === change.text);
    if (!reason && (trigger || WORD_CHARACTER.test(change.text))) {
      const typedTo = change.range.start.translate(0, change.text.length);
      this.timer = setTimeout(() => this.reopen(typedTo, trigger).catch(() => undefined), AFTER_TYPING_MS);
    }
  }

  /** Reopens the list only if the server has a match, since in a comment VS Code is right to show none. */
  private async reopen(cursor: vscode.Position, triggerCharacter: string | undefined): Promise<void> {
    const { last } = this;
    if (last?.position.line !== cursor.line || !opensByItself(last.document, triggerCharacter)) {
      return;
    }
    const typed = triggerCharacter ? "" : laterWord(last, cursor)?.toLowerCase();
    if (typed === undefined) {
      return;
    }
    const { version } = last.document;
    const { Invoke, TriggerCharacter } = vscode.CompletionTriggerKind;
    const triggerKind = triggerCharacter ? TriggerCharacter : Invoke;
    const answer = await last.ask(cursor, { triggerKind, triggerCharacter });
    const items = Array.isArray(answer) ? answer : (answer?.items ?? []);
    const editor = vscode.window.activeTextEditor;
    const isStill = this.last === last && editor?.document === last.document && last.document.version === version;
    const fits = (item: vscode.CompletionItem) => item.filterText?.toLowerCase().includes(typed);
    if (isStill && editor.selection.active.isEqual(cursor) && items.some(fits)) {
      await vscode.commands.executeCommand("editor.action.triggerSuggest", { auto: true });
    }
  }
}

/** The word that ends at the cursor, if it was begun after the request. */
function laterWord({ document, position }: Request, cursor: vscode.Position): string | undefined {
  const word = document.getWordRangeAtPosition(cursor);
  return word?.end.isEqual(cursor) && position.isBefore(word.start) ? document.getText(word) : undefined;
}

function opensByItself(document: vscode.TextDocument, triggerCharacter: string | undefined): boolean {
  const name = triggerCharacter ? "suggestOnTriggerCharacters" : "quickSuggestions";
  const setting = vscode.workspace.getConfiguration("editor", document).get<unknown>(name);
  const value = typeof setting === "object" && setting && "other" in setting ? setting.other : setting;
  return value === true || value === "on";
}
