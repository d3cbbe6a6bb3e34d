// Runs the tests of one grammar, and reports each result as it comes.

import { randomUUID } from "node:crypto";
import { posix } from "node:path";
import * as vscode from "vscode";
import { LSPErrorCodes, ResponseError } from "vscode-languageclient/node";
import type { Server } from "./server";
import { asRange, type Coverage, type RunReport, type TestResult } from "./test-protocol";

export interface Selection {
  grammar: string;
  /** By the server's ids. */
  tests: Map<string, vscode.TestItem>;
  isWhole: boolean;
}

/** Every test gets a state, since VS Code would show an older result for one that has none. */
export async function runGrammar(
  server: Server,
  run: vscode.TestRun,
  { grammar, tests, isWhole }: Selection,
  withCoverage: boolean,
  progress: vscode.Progress<{ message: string }>,
): Promise<Coverage | undefined> {
  const options = { run: randomUUID(), coverage: withCoverage, ids: isWhole ? undefined : [...tests.keys()] };
  const name = posix.basename(vscode.Uri.parse(grammar).path);
  const pending = new Map(tests);
  const listener = server.testNotices.event((notice) => {
    if (notice.kind === "testing" && notice.run === options.run) {
      progress.report({ message: `${notice.title} (${notice.percent}%)` });
    } else if (notice.kind === "testResults" && notice.run === options.run) {
      for (const result of notice.results) {
        record(run, pending.get(result.id), result);
        pending.delete(result.id);
      }
    }
  });
  const giveUp = (reason: string) => {
    for (const test of pending.values()) {
      run.errored(test, new vscode.TestMessage(reason));
    }
  };
  try {
    const report = await server.request<RunReport>("runTests", [grammar, options], run.token);
    if (!report) {
      throw new Error("The server of gramlens is not running.");
    }
    print(run, [...report.refusals, `${name}: ${report.summary}`, report.coverage?.summary ?? ""].join("\n"));
    giveUp(report.refusals.join("\n") || "It was not run.");
    return report.coverage ?? undefined;
  } catch (error) {
    if (error instanceof ResponseError && error.code === LSPErrorCodes.RequestCancelled) {
      print(run, `${name}: the run was cancelled.`);
      for (const test of pending.values()) {
        run.skipped(test);
      }
    } else {
      const reason = error instanceof Error ? error.message : String(error);
      print(run, `${name}: ${reason}`);
      giveUp(reason);
    }
    return undefined;
  } finally {
    listener.dispose();
  }
}

export function record(run: vscode.TestRun, test: vscode.TestItem | undefined, result: TestResult): void {
  if (test && result.outcome === "passed") {
    run.passed(test);
  } else if (test && result.outcome === "failed") {
    print(run, `${test.label}: ${result.message}`);
    run.failed(test, messageOf(result));
  } else if (test) {
    print(run, `${test.label} has no verdict: ${result.message}`, test);
    run.skipped(test);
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
export function print(run: vscode.TestRun, text: string, test?: vscode.TestItem): void {
  const lines = text.trim().split("\n");
  const location = test?.uri && test.range && new vscode.Location(test.uri, test.range);
  run.appendOutput(lines.map((line) => `${line.replace(/\p{Cc}/gu, "\ufffd")}\r\n`).join(""), location, test);
}
