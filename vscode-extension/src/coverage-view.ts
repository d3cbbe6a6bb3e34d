// Keeps the coverage that VS Code shows, and says in the status bar when it is out of date.

import * as vscode from "vscode";
import { coveredFiles } from "./coverage-details";
import type { Server } from "./server";
import { type Coverage, normalUri } from "./test-protocol";

export class CoverageView {
  private readonly shown = new Map<string, Coverage>();
  /** Why a grammar's coverage no longer holds. That can be known before it is shown, while other grammars still run. */
  private readonly outdated = new Map<string, string>();
  private run: vscode.TestRun | undefined;
  private readonly item = vscode.window.createStatusBarItem("coverage", vscode.StatusBarAlignment.Left);

  constructor(private readonly server: Server) {
    this.item.name = "gramlens coverage";
    this.item.text = "$(warning) Coverage is out of date";
    this.item.command = "gramlens.renewCoverage";
    this.item.backgroundColor = new vscode.ThemeColor("statusBarItem.warningBackground");
  }

  get grammars(): string[] {
    return [...this.shown.keys()];
  }

  /** The server tells again of any change that its new coverage has not seen. */
  noteMeasured(grammar: string): void {
    this.outdated.delete(grammar);
  }

  /** Puts these in place of the last coverage. VS Code closes that at the end of any run, also of one with none. */
  show(run: vscode.TestRun, coverages: Map<string, Coverage>): void {
    this.forget(this.grammars.filter((grammar) => !coverages.has(grammar)));
    for (const [grammar, coverage] of coverages) {
      this.shown.set(grammar, coverage);
    }
    for (const file of coveredFiles([...coverages.values()])) {
      run.addCoverage(file);
    }
    this.run = run;
    run.onDidDispose(() => this.run === run && this.forget(this.grammars));
    this.update();
  }

  /** Replaces one grammar's coverage, and keeps that of the others. */
  amend(run: vscode.TestRun, grammar: string, coverage: Coverage): void {
    this.show(run, new Map(this.shown).set(grammar, coverage));
  }

  outdate(grammar: string, reason: string): void {
    this.outdated.set(normalUri(grammar), reason);
    this.update();
  }

  async close(): Promise<void> {
    this.forget(this.grammars);
    await vscode.commands.executeCommand("testing.coverage.close");
  }

  dispose(): void {
    this.item.dispose();
  }

  private forget(grammars: string[]): void {
    for (const grammar of grammars) {
      this.shown.delete(grammar);
      this.server.execute("clearCoverage", grammar).catch(() => undefined); // its file may be gone
    }
    this.update();
  }

  private update(): void {
    const reason = this.grammars.map((grammar) => this.outdated.get(grammar)).find(Boolean);
    this.item.tooltip = `${reason} Click to run the tests again.`;
    this.item[reason ? "show" : "hide"]();
    void vscode.commands.executeCommand("setContext", "gramlens.hasCoverage", this.shown.size > 0);
  }
}
