// Finds a Python that is new enough for the server.

import { execFile } from "node:child_process";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { type ChildOptions, mayUse, programsNamed } from "./programs";

export interface Python {
  executable: string;
  version: [major: number, minor: number];
}

interface PythonExtension {
  environments: { getActiveEnvironmentPath(): { path: string } };
}

/** A program with its first arguments. */
type Invocation = [string, ...string[]];

const OLDEST_MINOR = 11;
export const OLDEST = `3.${OLDEST_MINOR}`;
const DESCRIBE = "import json, sys; print(json.dumps({'executable': sys.executable, 'version': sys.version_info[:2]}))";

export function isNewEnough({ version: [major, minor] }: Python): boolean {
  return major === 3 && minor >= OLDEST_MINOR;
}

/** Returns undefined unless the program is a Python 3 that runs. */
export async function describe([program, ...args]: Invocation, options: ChildOptions): Promise<Python | undefined> {
  const printed = await output([program, ...args, "-I", "-c", DESCRIBE], options);
  try {
    const python: Python = JSON.parse(/^\{.*\}/m.exec(printed)?.[0] ?? "");
    return mayUse(python.executable) ? python : undefined;
  } catch {
    return undefined;
  }
}

/** Yields the likeliest first. Each source is asked only once those before it have been turned down. */
export async function* candidates(options: ChildOptions): AsyncGenerator<Invocation> {
  for (const python of await ofPythonExtension()) {
    yield [python];
  }
  for (const python of await programsNamed((name) => /^python(3(\.\d+)?)?$/.test(name))) {
    yield [python];
  }
  for (const launcher of await programsNamed((name) => name === "py")) {
    // Its own default may be old. It lists each choice as the flag that selects it, such as `-V:3.13` or `-3.9-64`.
    for (const [flag] of (await output([launcher, "-0"], options)).matchAll(/(?<=^\s*)-[V\d]\S*/gm)) {
      yield [launcher, flag.replace(/\[.*\]/, "")];
    }
  }
  for (const uv of await programsNamed((name) => name === "uv")) {
    const flags = ["--no-project", "--no-config", "--no-python-downloads"];
    const python = (await output([uv, "python", "find", ...flags, `>=${OLDEST}`], options)).trim();
    if (python) {
      yield [python];
    }
  }
}

/** The Python extension's interpreter may lie in the workspace, so it is used only if that is trusted. */
async function ofPythonExtension(): Promise<string[]> {
  const extension = vscode.workspace.isTrusted && vscode.extensions.getExtension<PythonExtension>("ms-python.python");
  try {
    return extension ? [(await extension.activate()).environments.getActiveEnvironmentPath().path] : [];
  } catch {
    return [];
  }
}

/** The output is empty if the program fails, or may not be run. */
async function output([program, ...args]: Invocation, options: ChildOptions): Promise<string> {
  try {
    return mayUse(program) ? (await promisify(execFile)(program, args, { ...options, timeout: 20_000 })).stdout : "";
  } catch {
    return "";
  }
}
