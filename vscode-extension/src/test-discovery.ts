// Decides when to ask the server for tests. A workspace that names no inputs does not start it.

import * as vscode from "vscode";
import { isServed } from "./languages";
import type { Server } from "./server";
import type { TestTree } from "./test-tree";

const SETTINGS_FILE = "gramlens.toml";
const MENTIONS_INPUTS = /^[\s[]*["']?inputs\b/m;
const MOST_SETTINGS_FILES = 200;
const LARGEST_SETTINGS_FILE = 1_000_000;
const AFTER_CHANGES_MS = 300;

export function discoverTests(server: Server, tree: TestTree, extension: vscode.Extension<unknown>): vscode.Disposable {
  let timer: NodeJS.Timeout | undefined;
  const look = async () => {
    if (server.state.phase === "running") {
      await tree.refresh();
    } else if (!vscode.workspace.textDocuments.some(isServed) && (await namesInputs())) {
      tree.offer();
    }
  };
  const lookSoon = () => {
    clearTimeout(timer);
    timer = setTimeout(look, AFTER_CHANGES_MS);
  };
  const languages: { extensions: string[] }[] = extension.packageJSON.contributes.languages;
  const grammars = languages.flatMap(({ extensions }) => extensions.map((ending) => `*${ending}`));
  const watcher = vscode.workspace.createFileSystemWatcher(`**/{${[SETTINGS_FILE, ...grammars]}}`);
  // The server itself follows the open files and the grammars that it has listed.
  const onDisk = (uri: vscode.Uri) => {
    const isOpen = vscode.workspace.textDocuments.some((open) => open.uri.toString() === uri.toString());
    if (uri.path.endsWith(`/${SETTINGS_FILE}`) || (server.state.phase === "running" && !isOpen)) {
      lookSoon();
    }
  };
  void look();
  return vscode.Disposable.from(
    watcher,
    watcher.onDidCreate(onDisk),
    watcher.onDidChange(onDisk),
    watcher.onDidDelete(onDisk),
    vscode.workspace.onDidChangeWorkspaceFolders(lookSoon),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("gramlens.inputs") && lookSoon()),
    server.stateChanges.event(({ phase }) => phase === "running" && lookSoon()),
    server.testNotices.event((notice) => {
      if (notice.kind === "testsChanged") {
        void (notice.uri ? tree.list(notice.uri).catch(lookSoon) : lookSoon());
      }
    }),
    new vscode.Disposable(() => clearTimeout(timer)),
  );
}

/** A folder's own settings come first, since they need no search. */
async function namesInputs(): Promise<boolean> {
  for (const { uri } of vscode.workspace.workspaceFolders ?? []) {
    const inputs = vscode.workspace.getConfiguration("gramlens", uri).get<unknown[]>("inputs");
    if (inputs?.length || (await mentionsInputs(vscode.Uri.joinPath(uri, SETTINGS_FILE)))) {
      return true;
    }
  }
  const search = vscode.workspace.findFiles(`**/${SETTINGS_FILE}`, undefined, MOST_SETTINGS_FILES);
  const found = await search.then(undefined, (): vscode.Uri[] => []);
  return (await Promise.all(found.map(mentionsInputs))).includes(true);
}

/** A link is not followed, since it could lead out of an untrusted workspace. */
async function mentionsInputs(uri: vscode.Uri): Promise<boolean> {
  try {
    const { type, size } = await vscode.workspace.fs.stat(uri);
    const isPlain = type === vscode.FileType.File && size <= LARGEST_SETTINGS_FILE;
    return isPlain && MENTIONS_INPUTS.test(new TextDecoder().decode(await vscode.workspace.fs.readFile(uri)));
  } catch {
    return false;
  }
}
