// Finds the program that runs the server.

import { execFile } from "node:child_process";
import { promisify } from "node:util";
import * as vscode from "vscode";

export interface Command {
  command: string;
  args: string[];
}

interface PythonApi {
  environments: { getActiveEnvironmentPath(): { path: string } };
}

const VERSION_TEST = "import sys; sys.exit(sys.version_info < (3, 11))";
const ON_PATH = ["python3", "python", "python3.14", "python3.13", "python3.12", "python3.11", "py"];

/** Throws an error whose message tells the user what to do. */
export async function findCommand(context: vscode.ExtensionContext): Promise<Command> {
  const settings = vscode.workspace.getConfiguration("gramlens");
  const executable = settings.get<string>("executable");
  if (executable) {
    return { command: executable, args: ["serve"] };
  }
  const chosen = settings.get<string>("python");
  for (const python of chosen ? [chosen] : [...(await pythonOfExtension()), ...ON_PATH]) {
    if (await isRecent(python, context.extensionPath)) {
      return { command: python, args: ["-I", context.asAbsolutePath("launch.py"), "serve"] };
    }
  }
  throw new Error(
    chosen
      ? `gramlens needs Python 3.11 or later, and the setting gramlens.python names something else: ${chosen}`
      : "gramlens needs Python 3.11 or later, and found none. Install it, or name it in the setting gramlens.python.",
  );
}

/** It may lie in the workspace, so it is used only where that is trusted. */
async function pythonOfExtension(): Promise<string[]> {
  const extension = vscode.workspace.isTrusted && vscode.extensions.getExtension<PythonApi>("ms-python.python");
  try {
    return extension ? [(await extension.activate()).environments.getActiveEnvironmentPath().path] : [];
  } catch {
    return [];
  }
}

async function isRecent(python: string, cwd: string): Promise<boolean> {
  try {
    await promisify(execFile)(python, ["-I", "-c", VERSION_TEST], { cwd, timeout: 20_000 });
    return true;
  } catch {
    return false;
  }
}
