// What the user can start: a run, a run with coverage, and the update of a tree file.

import * as vscode from "vscode";
import type { FileWithDetails } from "./coverage-details";
import type { CoverageView } from "./coverage-view";
import type { Server } from "./server";
import { type Coverage, normalUri, type TestNotice, type TestResult } from "./test-protocol";
import { print, record, runGrammar, type Selection } from "./test-results";
import { TestTree } from "./test-tree";

const { Run, Coverage: WithCoverage } = vscode.TestRunProfileKind;
const SHOWN_FOR_MS = 10_000;

export class TestRuns {
  readonly tree: TestTree;
  private readonly profiles = new Map<vscode.TestRunProfileKind, vscode.TestRunProfile>();
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly coverage: CoverageView,
  ) {
    this.tree = new TestTree(server, (controller) => this.addProfiles(controller));
    this.listeners = vscode.Disposable.from(
      server.testNotices.event((notice) => this.heed(notice)),
      server.stateChanges.event(() => {
        this.tree.invalidate(); // a new server knows nothing of the last runs, and would not say when they are outdated
        for (const grammar of coverage.grammars) {
          coverage.outdate(grammar, "The server of gramlens has stopped since the last run.");
        }
      }),
    );
  }

  showCoverage(document: vscode.TextDocument): Promise<void> {
    return this.cover([document.uri.toString()]);
  }

  renewCoverage(): Promise<void> {
    return this.cover(this.coverage.grammars);
  }

  /** A message's menu passes an object with its test, and the menu of tests passes all that are selected. */
  async updateTree(...targets: (vscode.TestItem | { test?: vscode.TestItem })[]): Promise<void> {
    const updated: vscode.TestItem[] = [];
    for (const test of targets.map((target) => ("id" in target ? target : target.test))) {
      if (test?.parent) {
        try {
          const done = await this.server.execute<{ message: string }>(
            "updateTree",
            test.parent.id,
            this.tree.idOf(test),
          );
          vscode.window.setStatusBarMessage(done?.message ?? "", SHOWN_FOR_MS);
          updated.push(test);
        } catch (error) {
          void vscode.window.showErrorMessage(error instanceof Error ? error.message : String(error));
        }
      }
    }
    if (updated.length) {
      await this.run(this.request(Run, updated));
    }
  }

  dispose(): void {
    this.listeners.dispose();
    this.tree.dispose();
  }

  private addProfiles(controller: vscode.TestController): void {
    const run = (request: vscode.TestRunRequest) => this.run(request);
    const covering = controller.createRunProfile("Run with Coverage", WithCoverage, run, true);
    covering.loadDetailedCoverage = async (_, file) => (file as FileWithDetails).details;
    this.profiles.set(Run, controller.createRunProfile("Run", Run, run, true)).set(WithCoverage, covering);
  }

  private request(kind: vscode.TestRunProfileKind, tests: vscode.TestItem[], isQuiet = true): vscode.TestRunRequest {
    this.tree.offer();
    return new vscode.TestRunRequest(tests, [], this.profiles.get(kind), false, isQuiet);
  }

  private heed(notice: TestNotice): void {
    if (notice.kind === "testsOutdated") {
      this.tree.invalidate(notice.uri, notice.ids);
      this.coverage.outdate(notice.uri, notice.reason);
    } else if (notice.kind === "coverage") {
      void this.showRepeatedRun(notice.uri, notice.results, notice.coverage);
    }
  }

  /** The server repeats the last run when a gap has been kept. */
  private async showRepeatedRun(uri: string, results: TestResult[], coverage: Coverage): Promise<void> {
    this.coverage.expect(normalUri(uri));
    await this.tree.list(uri).catch(() => undefined);
    const tests = this.tree.testsOf(uri);
    const ran = results.flatMap(({ id }) => tests.get(id) ?? []);
    const run = this.tree.offer().createTestRun(this.request(WithCoverage, ran));
    for (const result of results) {
      record(run, tests.get(result.id), result);
    }
    print(run, coverage.summary);
    this.coverage.amend(run, normalUri(uri), coverage);
    run.end();
  }

  /** Runs all the tests of these grammars, which may have none. */
  private async cover(uris: string[]): Promise<void> {
    const grammars = await Promise.all(uris.map((uri) => this.tree.list(uri)));
    const items = grammars.flatMap((grammar) => this.tree.grammar(grammar) ?? []);
    const selections = grammars.map((grammar) => ({ grammar, tests: this.tree.testsOf(grammar), isWhole: true }));
    await this.perform(this.request(WithCoverage, items, false), selections);
  }

  private async run(request: vscode.TestRunRequest): Promise<void> {
    if (!request.include) {
      await this.tree.refresh(); // "Run All" may come before the view has been opened
    }
    const [included, excluded] = [request.include && new Set(request.include), new Set(request.exclude)];
    const selections = this.tree.grammars
      .filter((grammar) => !excluded.has(grammar))
      .map((grammar) => {
        const isWanted = (test: vscode.TestItem) =>
          !excluded.has(test) && (!included || included.has(grammar) || included.has(test));
        const tests = new Map([...this.tree.testsOf(grammar.id)].filter(([, test]) => isWanted(test)));
        return { grammar: grammar.id, tests, isWhole: tests.size === grammar.children.size };
      });
    await this.perform(
      request,
      selections.filter(({ tests }) => tests.size),
    );
  }

  private async perform(request: vscode.TestRunRequest, selections: Selection[]): Promise<void> {
    const run = this.tree.offer().createTestRun(request);
    const withCoverage = request.profile?.kind === WithCoverage;
    const coverages = new Map<string, Coverage>();
    for (const test of selections.flatMap(({ tests }) => [...tests.values()])) {
      run.enqueued(test);
    }
    try {
      await vscode.window.withProgress({ location: vscode.ProgressLocation.Window }, async (progress) => {
        for (const selection of selections) {
          this.coverage.expect(selection.grammar);
          const coverage = await runGrammar(this.server, run, selection, withCoverage, progress);
          if (coverage) {
            coverages.set(selection.grammar, coverage);
          }
        }
      });
      this.coverage.show(run, coverages);
    } finally {
      run.end();
    }
  }
}
