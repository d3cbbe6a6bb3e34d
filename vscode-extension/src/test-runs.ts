// What the user can start: a run, a run with coverage, and the update of a tree file.

import * as vscode from "vscode";
import type { FileWithDetails } from "./coverage-details";
import type { CoverageView } from "./coverage-view";
import type { Server } from "./server";
import { type Coverage, normalUri, type TestNotice, type TestResult } from "./test-protocol";
import { GrammarRun } from "./test-results";
import { TestTree } from "./test-tree";

/** By the URIs of grammars, and then by the server's ids. */
type Selection = Map<string, Map<string, vscode.TestItem>>;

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
      // A new server knows nothing of the last runs, and would not say when they are out of date.
      server.stateChanges.event(() => {
        const reason = "The server of gramlens has stopped since the last run.";
        for (const uri of new Set([...this.tree.grammars.map(({ id }) => id), ...coverage.grammars])) {
          this.heed({ kind: "testsOutdated", uri, reason, ids: null });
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
      void this.showRepeatedRun(normalUri(notice.uri), notice.results, notice.coverage);
    }
  }

  /** The server repeats the last run when a gap has been kept. */
  private async showRepeatedRun(grammar: string, results: TestResult[], coverage: Coverage): Promise<void> {
    this.coverage.noteMeasured(grammar);
    await this.tree.list(grammar).catch(() => undefined);
    const ids = new Set(results.map(({ id }) => id));
    const tests = new Map([...this.tree.testsOf(grammar)].filter(([id]) => ids.has(id)));
    const run = this.tree.offer().createTestRun(this.request(WithCoverage, [...tests.values()]));
    const share = new GrammarRun(run, this.tree, grammar, tests);
    share.record(results);
    share.end(coverage.summary);
    this.coverage.amend(run, grammar, coverage);
    run.end();
  }

  /** Runs all the tests of these grammars, which may have none. */
  private async cover(uris: string[]): Promise<void> {
    const grammars = await Promise.all(uris.map((uri) => this.tree.list(uri)));
    const items = grammars.flatMap((grammar) => this.tree.grammar(grammar) ?? []);
    const selection = new Map(grammars.map((grammar) => [grammar, this.tree.testsOf(grammar)]));
    await this.perform(this.request(WithCoverage, items, false), selection);
  }

  private async run(request: vscode.TestRunRequest): Promise<void> {
    if (!request.include) {
      await this.tree.refresh(); // "Run All" may come before the view has been opened
    }
    const [included, excluded] = [request.include && new Set(request.include), new Set(request.exclude)];
    const selection: Selection = new Map();
    for (const grammar of this.tree.grammars.filter((grammar) => !excluded.has(grammar))) {
      const isWanted = (test: vscode.TestItem) => !included || included.has(grammar) || included.has(test);
      const tests = [...this.tree.testsOf(grammar.id)].filter(([, test]) => isWanted(test) && !excluded.has(test));
      if (tests.length) {
        selection.set(grammar.id, new Map(tests));
      }
    }
    await this.perform(request, selection);
  }

  private async perform(request: vscode.TestRunRequest, selection: Selection): Promise<void> {
    const run = this.tree.offer().createTestRun(request);
    const withCoverage = request.profile?.kind === WithCoverage;
    const coverages = new Map<string, Coverage>();
    const shares = [...selection].map(([grammar, tests]) => new GrammarRun(run, this.tree, grammar, tests));
    try {
      await vscode.window.withProgress({ location: vscode.ProgressLocation.Window }, async (progress) => {
        for (const share of shares) {
          const coverage = await share.ask(this.server, withCoverage, (message) => progress.report({ message }));
          if (coverage) {
            this.coverage.noteMeasured(share.grammar);
            coverages.set(share.grammar, coverage);
          }
        }
      });
      this.coverage.show(run, coverages);
    } finally {
      run.end();
    }
  }
}
