// The panel beside the editor. The server makes its views; this carries them to the page, and follows the editor.

import * as vscode from "vscode";
import { showHelp } from "./help";
import { isServed } from "./languages";
import { type Claim, keepSentence } from "./panel-changes";
import { InputFile, type Problem, rangeOf, select } from "./panel-input";
import { GraphLayouts } from "./panel-layout";
import { NOTICE_COMMANDS, noticePage } from "./panel-notice";
import type { Server } from "./server";
import { editorOf, openInTab, tabOf } from "./tabs";

interface View {
  html: string;
  graphs: string[];
  read_with?: string[];
}

/** What the page sends. A message with an `id` is a question. */
interface Message {
  id?: number;
  load?: string;
  slot?: string;
  layout?: string;
  input?: string;
  ready?: boolean;
  shown?: string;
  reveal?: number;
  pick?: { place: string; rule: string };
  visit?: { path: string; place: string };
  problems?: Problem[];
  save?: string;
  name?: string;
  compare?: string;
  cancel?: boolean;
  keep?: Claim;
  help?: string;
}

/** What the page leaves with VS Code, for when the window is loaded again. */
interface PageState {
  grammar?: string;
  address?: string;
  readWith?: string[];
}

const CONTENT_OPTIONS = { enableScripts: true, enableCommandUris: NOTICE_COMMANDS, localResourceRoots: [] };
const MESSAGE_MS = 10_000;
const AFTER_TYPING_MS = 300;
const LONG_FILE_LINES = 2000;
const UNREADABLE = "The file has a syntax error, or no rule yet.";

const reasonOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

export class Panel implements vscode.Disposable, vscode.WebviewPanelSerializer {
  private webview: vscode.WebviewPanel | undefined;
  private grammar: vscode.TextDocument | undefined;
  /** The paths of its scanner and its imports. */
  private readWith: string[] = [];
  /** The view that is shown, or that is to be opened once the page is ready. */
  private address: string | undefined;
  /** A comparison waits here for the page, since a server that is starting has not been sent the file. */
  private wishedComparison: { document: vscode.TextDocument; base: string } | undefined;
  private isReady = false;
  private hasFailed = false;
  private timer: NodeJS.Timeout | undefined;
  /** The last request for each slot of the page, until it is answered. */
  private readonly awaited = new Map<string, object>();
  private readonly layouts = new GraphLayouts();
  private readonly input = new InputFile();
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly icon: vscode.Uri,
  ) {
    this.listeners = vscode.Disposable.from(
      this.input,
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        // Another grammar file may be this one's scanner, or be imported by it.
        if (contentChanges.length && (isServed(document) || document === this.input.document)) {
          this.refresh();
        }
      }),
      server.verdicts.event(({ uri }) => uri === this.grammar?.uri.toString() && this.takeVerdict()),
      server.outdated.event((uri) => uri === this.grammar?.uri.toString() && this.refresh()),
      server.comparisons.event((progress) => {
        if (progress.uri === this.grammar?.uri.toString()) {
          this.post({ progress });
        }
      }),
      vscode.workspace.onDidCloseTextDocument((document) => this.keepOpen(document)),
      server.stateChanges.event(() => this.loadPage()),
      vscode.window.tabGroups.onDidChangeTabs(({ opened, closed }) => {
        if (this.address === "run" && opened.length + closed.length) {
          this.refresh();
          void this.follow(vscode.window.activeTextEditor);
        }
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.follow(textEditor)),
      vscode.window.onDidChangeVisibleTextEditors((editors) => {
        // As a window is restored, editors come and go while none of them is active.
        const isInSight = editors.some(({ document }) => document === this.grammar || this.isPartOfRun(document));
        const editor = editors.find((visible) => isServed(visible.document));
        if (this.webview && editor && !isInSight && !(this.grammar && vscode.window.activeTextEditor)) {
          void this.turnTo(editor.document);
        }
      }),
      vscode.window.onDidChangeActiveTextEditor((editor) => this.follow(editor)),
    );
  }

  /** The editor of the grammar that the panel shows, if it is in sight. */
  get editor(): vscode.TextEditor | undefined {
    return this.webview && editorOf(this.grammar);
  }

  /** Shows the grammar again, for a command that is given in the panel while a run's input hides it. */
  async revealGrammar(): Promise<vscode.TextEditor | undefined> {
    return this.webview?.active && this.grammar && !this.grammar.isClosed ? this.reveal(this.grammar) : undefined;
  }

  async show({ document }: vscode.TextEditor, address?: string): Promise<void> {
    this.take(document, address);
    if (this.webview) {
      this.webview.reveal(undefined, true);
      return this.isReady ? this.open() : this.loadPage();
    }
    const options = { ...CONTENT_OPTIONS, retainContextWhenHidden: true, enableFindWidget: true };
    const column = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    await this.adopt(vscode.window.createWebviewPanel("gramlens", "gramlens", column, options));
  }

  async compare(editor: vscode.TextEditor, base: string): Promise<void> {
    this.wishedComparison = { document: editor.document, base };
    await this.show(editor, "changes");
  }

  /** A run comes back even if its input or its scanner hides the grammar. Other views follow what is in sight. */
  async deserializeWebviewPanel(panel: vscode.WebviewPanel, state: PageState | undefined): Promise<void> {
    const own = await openInTab(state?.grammar);
    if (this.webview) {
      panel.dispose();
      return;
    }
    const inSight = vscode.window.visibleTextEditors.map(({ document }) => document).filter(isServed);
    this.take(own ?? inSight[0], own && state?.address);
    this.readWith = (own && state?.readWith) || [];
    if (inSight[0] && !inSight.some((document) => document === own || this.isPartOfRun(document))) {
      this.take(inSight[0]);
    }
    panel.webview.options = CONTENT_OPTIONS;
    panel.webview.html = noticePage("Click in a grammar to see it here.", false);
    void this.adopt(panel);
  }

  private take(grammar: vscode.TextDocument | undefined, address?: string): void {
    if (grammar !== this.grammar) {
      this.readWith = [];
    }
    this.grammar = grammar;
    this.address = address;
  }

  /** After a few minutes VS Code closes a document that only an extension has opened, although it has a tab. */
  private async keepOpen(closed: vscode.TextDocument): Promise<void> {
    const again = this.webview && closed === this.grammar && (await openInTab(closed.uri.toString()));
    if (again && closed === this.grammar) {
      this.grammar = again;
    } else if (closed === this.grammar) {
      this.refresh();
    }
  }

  private turnTo(grammar: vscode.TextDocument): Promise<void> {
    this.take(grammar);
    return this.isReady ? this.open() : this.loadPage();
  }

  private async adopt(panel: vscode.WebviewPanel): Promise<void> {
    this.webview = panel;
    panel.iconPath = this.icon;
    this.isReady = false;
    this.webview.onDidDispose(() => {
      this.webview = undefined;
      this.abandonViews();
      this.layouts.stop();
      this.input.drop();
    });
    this.webview.webview.onDidReceiveMessage((message: Message) => this.receive(message));
    void this.layouts.start();
    await this.loadPage();
  }

  dispose(): void {
    this.webview?.dispose();
    this.listeners.dispose();
  }

  private post(message: object): void {
    void this.webview?.webview.postMessage(message);
  }

  /** The page comes from the server. Until it does, the panel says what it is waiting for. */
  private async loadPage(): Promise<void> {
    const { webview: panel, grammar } = this;
    const { state } = this.server;
    if (!panel || !grammar) {
      return;
    }
    this.isReady = false;
    this.hasFailed = false;
    this.input.drop();
    if (state.phase === "down") {
      panel.webview.html = noticePage(state.reason, true);
    } else if (state.phase === "starting") {
      panel.webview.html = noticePage("The server of gramlens is starting…", false);
    } else {
      panel.webview.html = noticePage("Reading the grammar…", false);
      const page = await this.server.ask<View>("view", grammar, "").then(
        (view) => view?.html,
        (error) => {
          this.hasFailed = true;
          return noticePage(`The panel could not be opened. ${reasonOf(error)}`, true);
        },
      );
      if (page && panel === this.webview && state === this.server.state) {
        panel.webview.html = page;
      }
    }
  }

  private async ruleAtCursor(): Promise<string | undefined> {
    const at = editorOf(this.grammar)?.selection.active;
    const rule = this.grammar && at && this.server.ask<string>("ruleAt", this.grammar, at.line, at.character);
    return rule?.catch(() => undefined);
  }

  /** A long file opens at the rule under the cursor, which is ready at once. */
  private async open(): Promise<void> {
    const isLong = (this.grammar?.lineCount ?? 0) > LONG_FILE_LINES;
    const rule = isLong && !this.address && (await this.ruleAtCursor());
    const otherwise = rule ? `rule/${encodeURIComponent(rule)}` : "overview";
    this.post({ open: { grammar: this.grammar?.uri.toString(), address: this.address, otherwise } });
    const wish = this.wishedComparison;
    this.wishedComparison = undefined;
    if (wish) {
      void this.runComparison(wish.document, wish.base);
    }
  }

  /** A server that has just started again may be asked for the page before it is sent the file. */
  private takeVerdict(): void {
    if (this.hasFailed) {
      void this.loadPage();
    } else {
      this.refresh();
    }
  }

  private refresh(): void {
    if (this.webview && this.isReady) {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.post({ refresh: true }), AFTER_TYPING_MS);
    }
  }

  private async follow(editor: vscode.TextEditor | undefined): Promise<void> {
    if (!this.webview || !editor || editor !== vscode.window.activeTextEditor || !isServed(editor.document)) {
      return;
    }
    if (editor.document === this.grammar) {
      this.post({ follow: this.isReady && (await this.ruleAtCursor()) });
    } else if (!this.isPartOfRun(editor.document)) {
      await this.turnTo(editor.document);
    }
  }

  /** A run stays in sight while its input, its scanner or an import is edited, whatever state that is in. */
  private isPartOfRun(document: vscode.TextDocument): boolean {
    const isRead = this.readWith.some((path) => vscode.Uri.file(path).fsPath === document.uri.fsPath);
    const isOpen = tabOf(this.grammar?.uri.toString()) !== undefined;
    return this.address === "run" && isOpen && (isRead || document === this.input.document);
  }

  private async receive(message: Message): Promise<void> {
    const { id, ready, shown, reveal, pick, visit, problems, save, name, compare, cancel, keep, help } = message;
    const { grammar } = this;
    if (!grammar) {
      return;
    }
    if (id) {
      this.post({ id, answer: await this.answer(grammar, message) });
    } else if (ready) {
      this.isReady = true;
      await this.open();
    } else if (shown) {
      this.address = shown;
      if (shown !== "run") {
        this.input.drop();
      }
    } else if (reveal) {
      await this.reveal(grammar, new vscode.Range(reveal - 1, 0, reveal - 1, 0));
    } else if (pick) {
      await this.pick(grammar, pick.place, pick.rule);
    } else if (visit) {
      await vscode.workspace.openTextDocument(vscode.Uri.file(visit.path)).then(
        (input) => this.reveal(input, rangeOf(visit.place)),
        (error) => this.post({ notice: reasonOf(error) }),
      );
    } else if (problems) {
      this.input.mark(problems);
    } else if (compare) {
      await this.runComparison(grammar, compare);
    } else if (help) {
      await showHelp(help);
    } else if (cancel) {
      await this.server.ask("cancelDiff", grammar);
    } else if (keep) {
      await keepSentence(this.server, grammar, keep).then(
        (outcome) => vscode.window.setStatusBarMessage(outcome, MESSAGE_MS),
        (error) => this.post({ notice: reasonOf(error) }),
      );
    } else if (save) {
      const defaultUri = vscode.Uri.joinPath(grammar.uri, "..", name ?? "diagram.svg");
      const target = await vscode.window.showSaveDialog({ defaultUri, filters: { SVG: ["svg"] } });
      await (target && vscode.workspace.fs.writeFile(target, Buffer.from(save)));
    }
  }

  /** The server keeps the state of a comparison, and why one failed, so the page need only ask for its view again. */
  private async runComparison(document: vscode.TextDocument, base: string): Promise<void> {
    const showState = () => this.address === "changes" && this.post({ refresh: true });
    const comparison = this.server.ask("diff", document, base).catch(() => undefined);
    showState();
    await comparison;
    showState();
  }

  private answer(grammar: vscode.TextDocument, { load, slot, layout, input }: Message): Promise<object> {
    if (load) {
      return this.view(grammar, load, slot);
    }
    return layout ? this.layouts.of(layout) : this.input.choose(input ?? "", grammar);
  }

  private async view(
    document: vscode.TextDocument,
    address: string,
    slot = "",
  ): Promise<Partial<View> & { notice?: string }> {
    if (document.isClosed) {
      return { notice: "The grammar is closed. Open it, or another one." };
    }
    const request = {};
    this.awaited.set(slot, request);
    try {
      const view = await this.server.ask<View>("view", document, address, slot);
      if (view?.read_with && document === this.grammar) {
        this.readWith = view.read_with;
      }
      return view ?? { notice: UNREADABLE };
    } catch (error) {
      return { notice: reasonOf(error) };
    } finally {
      if (this.awaited.get(slot) === request) {
        this.awaited.delete(slot);
      }
    }
  }

  /** A view can take minutes, and the server drops one only for a later request in its slot. */
  private abandonViews(): void {
    for (const slot of this.awaited.keys()) {
      if (slot && this.grammar) {
        this.server.ask("view", this.grammar, "", slot).catch(() => undefined);
      }
    }
  }

  private async reveal(document: vscode.TextDocument, selection?: vscode.Range): Promise<vscode.TextEditor> {
    const column = editorOf(document)?.viewColumn ?? tabOf(document.uri.toString())?.group.viewColumn;
    return vscode.window.showTextDocument(document, {
      viewColumn: column ?? vscode.ViewColumn.One,
      selection,
      preserveFocus: true,
    });
  }

  /** An input file that is in sight stays there, even if it hides the grammar. */
  private async pick(grammar: vscode.TextDocument, place: string, rule: string): Promise<void> {
    const input = editorOf(this.input.document);
    if (input) {
      select(input, rangeOf(place));
    }
    if (rule && (!input || editorOf(grammar))) {
      await this.reveal(grammar, rangeOf(rule));
    }
  }
}
