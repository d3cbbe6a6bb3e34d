// The panel beside the editor. The server makes its views; this lays out their graphs, and follows the editor.

import * as vscode from "vscode";
import type { Server } from "./server";

interface View {
  html: string;
  graphs: string[];
}

/** What the page sends. */
interface Message {
  ready?: boolean;
  load?: string;
  id?: number;
  reveal?: number;
  save?: string;
  name?: string;
}

const AFTER_TYPING_MS = 300;
const LONG_FILE_LINES = 2000;

const startGraphviz = async () => (await import("@viz-js/viz")).instance();

export class Panel implements vscode.Disposable {
  private webview: vscode.WebviewPanel | undefined;
  private editor: vscode.TextEditor | undefined;
  private graphviz: ReturnType<typeof startGraphviz> | undefined;
  /** The view to open once the page is ready. */
  private wanted: string | undefined;
  private timer: NodeJS.Timeout | undefined;
  private readonly listeners: vscode.Disposable;

  constructor(private readonly server: Server) {
    this.listeners = vscode.Disposable.from(
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.refresh(document.uri.toString())),
      server.verdicts.event(({ uri }) => this.refresh(uri)),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.follow(textEditor)),
      vscode.window.onDidChangeActiveTextEditor((editor) => this.follow(editor)),
    );
  }

  async show(editor: vscode.TextEditor, address?: string): Promise<void> {
    this.editor = editor;
    this.wanted = address;
    if (this.webview) {
      this.webview.reveal(undefined, true);
      return this.open();
    }
    const options = {
      enableScripts: true,
      localResourceRoots: [],
      retainContextWhenHidden: true,
      enableFindWidget: true,
    };
    const column = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const panel = vscode.window.createWebviewPanel("gramlens", "gramlens", column, options);
    this.webview = panel;
    panel.onDidDispose(() => {
      this.webview = undefined;
    });
    panel.webview.onDidReceiveMessage((message: Message) => this.receive(message));
    this.graphviz ??= startGraphviz();
    panel.webview.html = (await this.server.ask<View>("view", editor.document, ""))?.html ?? "";
  }

  dispose(): void {
    this.listeners.dispose();
    this.webview?.dispose();
  }

  private post(message: object): void {
    void this.webview?.webview.postMessage(message);
  }

  private async ruleAtCursor(): Promise<string | undefined> {
    const at = this.editor?.selection.active;
    return this.editor && at && this.server.ask<string>("ruleAt", this.editor.document, at.line, at.character);
  }

  /** A long file opens at the rule under the cursor, which is ready at once. */
  private async open(): Promise<void> {
    if (this.wanted) {
      this.post({ open: this.wanted });
      this.wanted = undefined;
      return;
    }
    const isLong = (this.editor?.document.lineCount ?? 0) > LONG_FILE_LINES;
    const rule = isLong && (await this.ruleAtCursor());
    this.post({ open: rule ? `rule/${encodeURIComponent(rule)}` : "overview" });
  }

  private refresh(uri: string): void {
    if (this.webview && uri === this.editor?.document.uri.toString()) {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.post({ refresh: true }), AFTER_TYPING_MS);
    }
  }

  private async follow(editor: vscode.TextEditor | undefined): Promise<void> {
    if (this.webview && editor && editor === vscode.window.activeTextEditor && this.server.reads(editor.document)) {
      const isSame = editor.document === this.editor?.document;
      this.editor = editor;
      await (isSame ? this.ruleAtCursor().then((follow) => this.post({ follow })) : this.open()).catch(() => undefined);
    }
  }

  private async receive({ ready, load, id, reveal, save, name }: Message): Promise<void> {
    const editor = this.editor;
    if (!editor) {
      return;
    }
    if (ready) {
      await this.open();
    } else if (load) {
      this.post({ id, html: await this.view(editor.document, load).catch(() => null) });
    } else if (reveal) {
      const selection = new vscode.Range(reveal - 1, 0, reveal - 1, 0);
      await vscode.window.showTextDocument(editor.document, {
        viewColumn: editor.viewColumn,
        selection,
        preserveFocus: true,
      });
    } else if (save) {
      const defaultUri = vscode.Uri.joinPath(editor.document.uri, "..", name ?? "diagram.svg");
      const target = await vscode.window.showSaveDialog({ defaultUri, filters: { SVG: ["svg"] } });
      await (target && vscode.workspace.fs.writeFile(target, Buffer.from(save)));
    }
  }

  private async view(document: vscode.TextDocument, address: string): Promise<string | null> {
    const view = await this.server.ask<View>("view", document, address);
    const graphviz = view?.graphs.length ? await this.graphviz : undefined;
    const drawn = (_: string, index: string) => {
      const svg = graphviz?.renderString(view?.graphs[Number(index)] ?? "", { format: "svg" }) ?? "";
      return svg.slice(svg.indexOf("<svg"));
    };
    return view?.html.replace(/<!--graph (\d+)-->/g, drawn) ?? null;
  }
}
