// Finds the program that runs the server.

import * as vscode from "vscode";
import { type ChildOptions, Inapplicable, optionsOfChild, programOfSetting } from "./programs";
import { candidates, describe, isNewEnough, OLDEST, type Python } from "./python";

export interface Command {
  command: string;
  args: string[];
  options: ChildOptions;
}

/** A setting's text, and the program that it names if there is one. */
interface Choice {
  setting: string;
  program: string | undefined;
}

/** The message tells the user what to do. */
export class NoPython extends Error {}

const NEED = `gramlens needs Python ${OLDEST} or later`;

/** Throws `NoPython`, or an `Error` for an executable that is not found. */
export async function findCommand(context: vscode.ExtensionContext, log: vscode.LogOutputChannel): Promise<Command> {
  const options = optionsOfChild(context);
  const args = vscode.workspace.isTrusted ? ["serve"] : ["serve", "--restricted"];
  const executable = await choiceOf("executable", log);
  if (executable) {
    if (!executable.program) {
      throw new Error(`The setting gramlens.executable names ${executable.setting}, which is not on PATH.`);
    }
    return { command: executable.program, args, options };
  }
  const chosen = await choiceOf("python", log);
  const python = await (chosen ? checked(chosen, options) : search(options));
  return { command: python.executable, args: ["-I", context.asAbsolutePath("launch.py"), ...args], options };
}

/** A setting that cannot hold here counts as empty, since one in the user's settings is meant for many windows. */
async function choiceOf(key: string, log: vscode.LogOutputChannel): Promise<Choice | undefined> {
  const setting = vscode.workspace.getConfiguration("gramlens").get<string>(key);
  try {
    return setting ? { setting, program: await programOfSetting(setting) } : undefined;
  } catch (error) {
    if (!(error instanceof Inapplicable)) {
      throw error;
    }
    log.warn(`The setting gramlens.${key} is passed over, because ${error.message}.`);
    return undefined;
  }
}

async function checked({ setting, program }: Choice, options: ChildOptions): Promise<Python> {
  const python = program && (await describe([program], options));
  if (python && isNewEnough(python)) {
    return python;
  }
  const fault = python ? `is Python ${python.version.join(".")}` : "does not run";
  const named = program ?? setting;
  throw new NoPython(`${NEED}. The setting gramlens.python names ${named}, which ${fault}. Change it, or clear it.`);
}

async function search(options: ChildOptions): Promise<Python> {
  const older = new Set<string>();
  for await (const candidate of candidates(options)) {
    const python = await describe(candidate, options);
    if (python && isNewEnough(python)) {
      return python;
    }
    if (python) {
      older.add(python.version.join("."));
    }
  }
  const found = older.size ? `only ${[...older].join(", ")}` : "none";
  const where = vscode.workspace.isTrusted ? "" : " outside this untrusted workspace";
  const advice = "Install one from python.org or with “uv python install”, or name it in the setting gramlens.python.";
  throw new NoPython(`${NEED}, and found ${found}${where}. ${advice}`);
}
