// Finds and starts programs in such a way that the open folder cannot supply one.
//
// A program is always started by its absolute path, and in the extension's folder. Given only a name, Windows would
// look in the working directory first, and any system would if PATH has `.` or an empty entry.

import { realpathSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

export interface ChildOptions {
  cwd: string;
  env: NodeJS.ProcessEnv;
}

/** Each of these is a list of folders from which a child process takes programs or modules. */
const SEARCH_PATHS = /^(PATH|PYTHONPATH|VIRTUAL_ENV|CONDA_PREFIX)$/i;
const WORKSPACE_FOLDER = /\$\{workspaceFolder(?::([^}]*))?\}/g;
const IS_WINDOWS = process.platform === "win32";

function realPath(file: string): string {
  try {
    return realpathSync.native(file);
  } catch {
    return file;
  }
}

function isInside(file: string, folder: string): boolean {
  const way = path.relative(folder, file);
  return way.split(path.sep)[0] !== ".." && !path.isAbsolute(way);
}

/** False for a relative path, and for one that lies in an untrusted workspace or is a link that leads there. */
export function mayUse(file: string): boolean {
  if (!path.isAbsolute(file)) {
    return false;
  }
  const untrusted = vscode.workspace.isTrusted ? [] : (vscode.workspace.workspaceFolders ?? []);
  const folders = untrusted.flatMap(({ uri }) => [uri.fsPath, realPath(uri.fsPath)]);
  // The place of a link counts as well as its target: a virtual environment's Python runs the `.pth` files near it.
  const places = [file, path.join(realPath(path.dirname(file)), path.basename(file)), realPath(file)];
  return !folders.some((folder) => places.some((place) => isInside(place, folder)));
}

function usableFolders(list = ""): string[] {
  const folders = list.split(path.delimiter).map((folder) => (IS_WINDOWS ? folder.replaceAll('"', "") : folder));
  return folders.filter(mayUse);
}

/** A child may search for programs too, as `uv` and a version manager's shim do. */
export function optionsOfChild({ extensionPath }: vscode.ExtensionContext): ChildOptions {
  const variables = Object.entries(process.env).flatMap(([name, value]) => {
    const kept = SEARCH_PATHS.test(name) ? usableFolders(value).join(path.delimiter) || undefined : value;
    return kept === undefined ? [] : [[name, kept]];
  });
  return { cwd: extensionPath, env: Object.fromEntries(variables) };
}

/** Searches PATH and uv's folder, since VS Code keeps the PATH that it started with. Names are without `.exe`. */
export async function programsNamed(isWanted: (name: string) => boolean): Promise<string[]> {
  const found: string[] = [];
  for (const folder of new Set([...usableFolders(process.env.PATH), path.join(homedir(), ".local", "bin")])) {
    const files = await readdir(folder).catch(() => []);
    found.push(...files.filter((file) => isWanted(plainName(file))).map((file) => path.join(folder, file)));
  }
  return found.filter(mayUse);
}

function plainName(file: string): string {
  return IS_WINDOWS ? file.toLowerCase().replace(/\.exe$/, "") : file;
}

/** The setting cannot hold in this window. The message says why. */
export class Inapplicable extends Error {}

/** The program that a setting names, or undefined for a name that is not on PATH. Throws `Inapplicable`. */
export async function programOfSetting(setting: string): Promise<string | undefined> {
  const expanded = setting
    .replace(/^~(?=$|[\\/])|\$\{userHome\}/g, homedir)
    .replace(WORKSPACE_FOLDER, (_, name?: string) => trustedFolder(name));
  if (expanded === path.basename(expanded)) {
    return (await programsNamed((name) => name === plainName(expanded)))[0];
  }
  const program = path.isAbsolute(expanded) ? path.normalize(expanded) : path.resolve(trustedFolder(), expanded);
  if (!mayUse(program)) {
    throw new Inapplicable("it names a program of the workspace, which is not trusted");
  }
  return program;
}

/** The path of the workspace folder with this name, or of the first one. Throws `Inapplicable`. */
function trustedFolder(name?: string): string {
  const folder = vscode.workspace.workspaceFolders?.find((open) => name === undefined || open.name === name);
  if (!folder) {
    throw new Inapplicable("its path starts from a workspace folder that is not open");
  }
  if (!vscode.workspace.isTrusted) {
    throw new Inapplicable("its path starts from the workspace, which is not trusted");
  }
  return folder.uri.fsPath;
}
