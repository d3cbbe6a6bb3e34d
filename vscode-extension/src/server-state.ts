// A status item for as long as the server is not running, which leads to what may help.

import * as vscode from "vscode";
import { OLDEST } from "./python";
import type { Server } from "./server";

const run =
  (command: string, ...args: unknown[]) =>
  () =>
    vscode.commands.executeCommand(command, ...args);

const WITHOUT_PYTHON = {
  "Get Python": run("vscode.open", vscode.Uri.parse("https://www.python.org/downloads/")),
  "Open Settings": run("workbench.action.openSettings", "gramlens.python"),
  "Try Again": run("gramlens.restart"),
};
const OTHERWISE = { "Show Log": run("gramlens.showLog"), "Try Again": run("gramlens.restart") };

export function showServerState(server: Server): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("server", vscode.StatusBarAlignment.Right, 201);
  item.name = "gramlens server";
  const listener = server.stateChanges.event((state) => {
    if (state.phase === "running") {
      item.hide();
      return;
    }
    if (state.phase === "down") {
      item.text = `$(error) gramlens ${state.lacksPython ? `needs Python ${OLDEST}+` : "is not running"}`;
      item.tooltip = state.reason;
      item.command = "gramlens.offerRemedies";
      item.backgroundColor = new vscode.ThemeColor("statusBarItem.errorBackground");
    } else {
      item.text = "$(loading~spin) gramlens";
      item.tooltip = "The server of gramlens is starting.";
      item.command = "gramlens.showLog";
      item.backgroundColor = undefined;
    }
    item.show();
    // The language client announces every other failure itself.
    if (state.phase === "down" && state.lacksPython) {
      void offerRemedies(server);
    }
  });
  return vscode.Disposable.from(item, listener);
}

export async function offerRemedies({ state }: Server): Promise<void> {
  if (state.phase === "down") {
    const remedies: Record<string, () => unknown> = state.lacksPython ? WITHOUT_PYTHON : OTHERWISE;
    const choice = await vscode.window.showErrorMessage(state.reason, ...Object.keys(remedies));
    await (choice && remedies[choice]?.());
  }
}
