// What the server says of tests and coverage. docs/editors.md describes each field.

import * as vscode from "vscode";
import type { Location, Range } from "vscode-languageclient/node";

export interface Test extends Location {
  id: string;
  label: string;
  kind: "file" | "comment";
  accepts: boolean;
}

export interface TestList {
  uri: string;
  tests: Test[];
  refusals: string[];
}

export interface TestResult {
  id: string;
  outcome: "passed" | "failed" | "skipped";
  message: string;
  location: Location | null;
  expected: string | null;
  actual: string | null;
}

export interface Part {
  range: Range;
  kind: "alternative" | "choice" | "present" | "absent" | "repeated" | "scanner-rule";
  rule: string;
  label: string;
  count: number;
}

export interface Coverage {
  summary: string;
  files: { uri: string; parts: Part[] }[];
}

export interface RunReport {
  summary: string;
  refusals: string[];
  coverage: Coverage | null;
}

export const TEST_NOTICES = ["testResults", "testing", "testsChanged", "testsOutdated", "coverage"] as const;

export type TestNotice =
  | { kind: "testResults"; uri: string; run: string; results: TestResult[] }
  | { kind: "testing"; uri: string; run: string; title: string; percent: number }
  | { kind: "testsChanged"; uri: string | null }
  | { kind: "testsOutdated"; uri: string; reason: string; ids: string[] | null }
  | { kind: "coverage"; uri: string; coverage: Coverage; results: TestResult[] };

export function asRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** The server and VS Code escape different characters of a path. */
export function normalUri(uri: string): string {
  return vscode.Uri.parse(uri).toString();
}
