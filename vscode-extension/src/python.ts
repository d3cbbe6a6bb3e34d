// Finds a Python that is new enough for the server.

import { execFile } from "node:child_process";
import { readdir } from "node:fs/promises";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";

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

/** Undefined if it is no Python 3 that runs. */
export async function describe([program, ...args]: Invocation, cwd: string): Promise<Python | undefined> {
  const printed = await output([program, ...args, "-I", "-c", DESCRIBE], cwd);
  try {
    return JSON.parse(/^\{.*\}/m.exec(printed)?.[0] ?? "");
  } catch {
    return undefined;
  }
}

/** The likeliest first. Each source is asked only once those before it have been turned down. */
export async function* candidates(cwd: string): AsyncGenerator<Invocation> {
  for (const python of await ofPythonExtension()) {
    yield [python];
  }
  for (const python of await programsNamed(/^python(3(\.\d+)?)?$/)) {
    yield [python];
  }
  for (const launcher of await programsNamed(/^py$/)) {
    // Its own default may be old. It lists each choice as the flag that selects it, such as `-V:3.13` or `-3.9-64`.
    for (const [flag] of (await output([launcher, "-0"], cwd)).matchAll(/(?<=^\s*)-[V\d]\S*/gm)) {
      yield [launcher, flag.replace(/\[.*\]/, "")];
    }
  }
  for (const uv of await programsNamed(/^uv$/)) {
    const options = ["--no-project", "--no-config", "--no-python-downloads"];
    const python = (await output([uv, "python", "find", ...options, `>=${OLDEST}`], cwd)).trim();
    if (python) {
      yield [python];
    }
  }
}

/** It may lie in the workspace, so it is used only where that is trusted. */
async function ofPythonExtension(): Promise<string[]> {
  const extension = vscode.workspace.isTrusted && vscode.extensions.getExtension<PythonExtension>("ms-python.python");
  try {
    return extension ? [(await extension.activate()).environments.getActiveEnvironmentPath().path] : [];
  } catch {
    return [];
  }
}

/** On PATH, or where uv installs: VS Code keeps the PATH that it was started with. */
async function programsNamed(pattern: RegExp): Promise<string[]> {
  const folders = [...(process.env.PATH ?? "").split(path.delimiter), path.join(homedir(), ".local", "bin")];
  const found: string[] = [];
  for (const folder of new Set(folders.filter((each) => path.isAbsolute(each)))) {
    const files = await readdir(folder).catch(() => []);
    const named = files.filter((file) => pattern.test(file.replace(/\.exe$/i, "")));
    found.push(...named.map((file) => path.join(folder, file)));
  }
  return found;
}

/** Empty if the program fails. */
async function output([program, ...args]: Invocation, cwd: string): Promise<string> {
  try {
    return (await promisify(execFile)(program, args, { cwd, timeout: 20_000 })).stdout;
  } catch {
    return "";
  }
}
