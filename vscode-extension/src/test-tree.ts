// The items of the Testing view: each grammar, with its example comments and input files.

import { posix } from "node:path";
import * as vscode from "vscode";
import type { Server } from "./server";
import { asRange, normalUri, type Test, type TestList } from "./test-protocol";

const ICON_SYNTAX = /\$\([\w~-]+\)/g;

export class TestTree {
  readonly waiting = new WeakSet<vscode.TestItem>();
  readonly skipped = new WeakSet<vscode.TestItem>();
  private made: vscode.TestController | undefined;
  private readonly ids = new WeakMap<vscode.TestItem, string>();

  constructor(
    private readonly server: Server,
    private readonly addProfiles: (controller: vscode.TestController) => void,
  ) {}

  /** Brings up the Testing view, which VS Code has only while there is a controller. */
  offer(): vscode.TestController {
    if (!this.made) {
      this.made = vscode.tests.createTestController("gramlens", "gramlens");
      this.made.resolveHandler = this.made.refreshHandler = () => this.refresh();
      this.addProfiles(this.made);
    }
    return this.made;
  }

  get grammars(): vscode.TestItem[] {
    return [...(this.made?.items ?? [])].map(([, item]) => item);
  }

  grammar(uri: string): vscode.TestItem | undefined {
    return this.made?.items.get(normalUri(uri));
  }

  /** A grammar's tests, by the server's ids. */
  testsOf(uri: string): Map<string, vscode.TestItem> {
    return new Map([...(this.grammar(uri)?.children ?? [])].map(([, item]) => [this.idOf(item), item]));
  }

  idOf(test: vscode.TestItem): string {
    return this.ids.get(test) ?? "";
  }

  async refresh(): Promise<void> {
    const uris = (await this.server.execute<string[]>("testedGrammars").catch(() => undefined))?.map(normalUri);
    if (uris) {
      for (const { id } of this.grammars.filter(({ id }) => !uris.includes(id))) {
        this.made?.items.delete(id);
      }
      await Promise.all(uris.map((uri) => this.list(uri).catch((error: Error) => this.show(uri, [], [error.message]))));
    }
  }

  /** Renews one grammar's tests, and gives its URI. A scanner stands for its grammar. */
  async list(uri: string): Promise<string> {
    const list = await this.server.execute<TestList>("tests", uri);
    const grammar = normalUri(list?.uri ?? uri);
    if (list) {
      this.show(grammar, list.tests, list.refusals);
    }
    return grammar;
  }

  /**
   * Without `ids`, it takes all the grammar's tests. Those that wait for a run are left out: the run sees the change,
   * and VS Code would dim its results too.
   */
  invalidate(uri: string, ids: string[] | null): void {
    const [grammar, tests] = [this.grammar(uri), this.testsOf(uri)];
    const named = ids?.flatMap((id) => tests.get(id) ?? []) ?? [...tests.values()];
    const idle = named.filter((test) => !this.waiting.has(test));
    this.made?.invalidateTestResults(grammar && idle.length === tests.size ? grammar : idle);
  }

  /** VS Code marks a grammar as passed even if most of its tests were skipped, so those are counted beside its name. */
  describe(uri: string): void {
    const grammar = this.grammar(uri);
    if (grammar) {
      const count = [...grammar.children].filter(([, test]) => this.skipped.has(test)).length;
      const folder = posix.dirname(vscode.workspace.asRelativePath(vscode.Uri.parse(uri)));
      grammar.description = count ? `${count} without a verdict` : folder.replace(/^\.$/, "");
    }
  }

  dispose(): void {
    this.made?.dispose();
  }

  private show(uri: string, tests: Test[], refusals: string[]): void {
    if (!tests.length && !refusals.length) {
      this.made?.items.delete(uri);
      return;
    }
    const grammar = this.grammar(uri) ?? this.addGrammar(vscode.Uri.parse(uri));
    grammar.error = refusals.join(" ") || undefined;
    grammar.children.replace(tests.map((test, place) => this.item(grammar, test, place)));
    this.describe(uri);
  }

  private addGrammar(uri: vscode.Uri): vscode.TestItem {
    const item = this.offer().createTestItem(uri.toString(), asLabel(posix.basename(uri.path)), uri);
    this.offer().items.add(item);
    return item;
  }

  private item(grammar: vscode.TestItem, test: Test, place: number): vscode.TestItem {
    // The manifest's menus match on the first word. JSON escapes NUL, which VS Code refuses in an id.
    const id = `${test.accepts ? "accepted" : "rejected"}-${test.kind} ${JSON.stringify(test.id)}`;
    const item = grammar.children.get(id) ?? this.offer().createTestItem(id, "", vscode.Uri.parse(test.uri));
    item.label = asLabel(test.label);
    item.description = test.kind === "file" && !test.accepts ? "must be rejected" : undefined;
    item.range = asRange(test.range);
    item.sortText = String(place).padStart(9, "0");
    this.ids.set(item, test.id);
    return item;
  }
}

/** VS Code would draw an input such as `$(x)` as an icon. */
function asLabel(text: string): string {
  return text.replace(ICON_SYNTAX, "\\$&");
}
