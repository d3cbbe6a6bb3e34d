// Runs the tests of one grammar, and reports each result as it comes.

import { randomUUID } from "node:crypto";
import { posix } from "node:path";
import * as vscode from "vscode";
import { LSPErrorCodes, ResponseError } from "vscode-languageclient/node";
import type { Server } from "./server";
import { asRange, type Coverage, type RunReport, type TestResult } from "./test-protocol";
import type { TestTree } from "./test-tree";

/** One grammar's share of a run. Every test gets a state, since VS Code would show an older one in its place. */
export class GrammarRun {
  private readonly pending: Map<string, vscode.TestItem>;

  /** `tests` has the server's ids as its keys. */
  constructor(
    private readonly run: vscode.TestRun,
    private readonly tree: TestTree,
    readonly grammar: string,
    private readonly tests: Map<string, vscode.TestItem>,
  ) {
    this.pending = new Map(tests);
    for (const test of tests.values()) {
      run.enqueued(test);
      tree.waiting.add(test);
    }
  }

  async ask(server: Server, coverage: boolean, progress: (message: string) => void): Promise<Coverage | undefined> {
    const isWhole = this.tests.size === (this.tree.grammar(this.grammar)?.children.size ?? 0);
    const options = { run: randomUUID(), coverage, ids: isWhole ? undefined : [...this.tests.keys()] };
    const name = posix.basename(vscode.Uri.parse(this.grammar).path);
    const listener = server.testNotices.event((notice) => {
      if (notice.kind === "testing" && notice.run === options.run) {
        progress(`${notice.title} of ${name} (${notice.percent}%)`);
      } else if (notice.kind === "testResults" && notice.run === options.run) {
        this.record(notice.results);
      }
    });
    try {
      const report = await server.request<RunReport>("runTests", [this.grammar, options], this.run.token);
      if (!report) {
        throw new Error("The server of gramlens is not running.");
      }
      const lines = [...report.refusals, `${name}: ${report.summary}`, report.coverage?.summary ?? ""];
      this.end(lines.join("\n"), report.refusals.join("\n") || "It was not run.");
      return report.coverage ?? undefined;
    } catch (error) {
      const isCancelled = error instanceof ResponseError && error.code === LSPErrorCodes.RequestCancelled;
      const fault = isCancelled ? undefined : error instanceof Error ? error.message : String(error);
      this.end(`${name}: ${fault ?? "The run was cancelled."}`, fault);
      return undefined;
    } finally {
      listener.dispose();
    }
  }

  record(results: TestResult[]): void {
    for (const result of results) {
      const test = this.pending.get(result.id);
      if (!test) {
        continue;
      }
      this.pending.delete(result.id);
      this.tree.skipped[result.outcome === "skipped" ? "add" : "delete"](test);
      if (result.outcome === "passed") {
        this.run.passed(test);
      } else if (result.outcome === "failed") {
        print(this.run, `${test.label}: ${result.message}`);
        this.run.failed(test, messageOf(result));
      } else {
        print(this.run, `${test.label}: ${result.message}`, test);
        this.run.skipped(test);
      }
    }
  }

  /** The tests that have no result get the fault, or else count as skipped. */
  end(summary: string, fault?: string): void {
    print(this.run, summary);
    for (const test of this.pending.values()) {
      this.tree.skipped[fault ? "delete" : "add"](test);
      if (fault) {
        this.run.errored(test, new vscode.TestMessage(fault));
      } else {
        this.run.skipped(test);
      }
    }
    for (const test of this.tests.values()) {
      this.tree.waiting.delete(test);
    }
    this.tree.describe(this.grammar);
  }
}

function messageOf({ message, location, expected, actual }: TestResult): vscode.TestMessage {
  const shown = new vscode.TestMessage(message);
  if (location) {
    shown.location = new vscode.Location(vscode.Uri.parse(location.uri), asRange(location.range));
  }
  if (expected !== null && actual !== null) {
    Object.assign(shown, { expectedOutput: expected, actualOutput: actual, contextValue: "gramlensTree" });
  }
  return shown;
}

/** The output is a terminal, which would obey the control characters in a file's name. */
function print(run: vscode.TestRun, text: string, test?: vscode.TestItem): void {
  const lines = text.trim().split("\n");
  const location = test?.uri && test.range && new vscode.Location(test.uri, test.range);
  run.appendOutput(lines.map((line) => `${line.replace(/\p{Cc}/gu, "\ufffd")}\r\n`).join(""), location, test);
}
