// Finds the program that runs the server.

import * as vscode from "vscode";
import { candidates, describe, isNewEnough, OLDEST, type Python } from "./python";

export interface Command {
  command: string;
  args: string[];
}

/** Its message tells the user what to do. */
export class NoPython extends Error {}

const NEED = `gramlens needs Python ${OLDEST} or later`;

/** Throws `NoPython`. */
export async function findCommand(context: vscode.ExtensionContext): Promise<Command> {
  const settings = vscode.workspace.getConfiguration("gramlens");
  const executable = settings.get<string>("executable");
  if (executable) {
    return { command: executable, args: ["serve"] };
  }
  const chosen = settings.get<string>("python");
  const python = await (chosen ? checked(chosen, context.extensionPath) : search(context.extensionPath));
  return { command: python.executable, args: ["-I", context.asAbsolutePath("launch.py"), "serve"] };
}

async function checked(chosen: string, cwd: string): Promise<Python> {
  const python = await describe([chosen], cwd);
  if (python && isNewEnough(python)) {
    return python;
  }
  const fault = python ? `is Python ${python.version.join(".")}` : "does not run";
  throw new NoPython(`${NEED}. The setting gramlens.python names ${chosen}, which ${fault}. Change it, or clear it.`);
}

async function search(cwd: string): Promise<Python> {
  const older = new Set<string>();
  for await (const candidate of candidates(cwd)) {
    const python = await describe(candidate, cwd);
    if (python && isNewEnough(python)) {
      return python;
    }
    if (python) {
      older.add(python.version.join("."));
    }
  }
  const found = older.size ? `only ${[...older].join(", ")}` : "none";
  const advice = "Install one from python.org or with “uv python install”, or name it in the setting gramlens.python.";
  throw new NoPython(`${NEED}, and found ${found}. ${advice}`);
}
