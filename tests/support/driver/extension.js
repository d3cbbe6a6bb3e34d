// Opens and saves files, runs commands, and resets the window for the tests. It listens on a socket beside the open folder.
// A request is `[action, ...arguments]`, and its answer is `{ result }` or `{ error }`. Each is one line of JSON.

const { rmSync } = require("node:fs");
const { createServer } = require("node:net");
const { createInterface } = require("node:readline");
const vscode = require("vscode");

const run = vscode.commands.executeCommand;

const actions = {
  async open(path) {
    await run("vscode.open", vscode.Uri.file(path), { preview: false });
  },

  async save() {
    await run("workbench.action.files.save");
  },

  async execute(...commands) {
    for (const command of commands) {
      await run(command);
    }
  },

  async reset(folder) {
    await run("workbench.action.closeQuickOpen");
    await vscode.workspace.saveAll();
    await run("workbench.action.closeAllGroups");
    await run("workbench.action.unlockEditorGroup");
    // VS Code keeps a document that an extension has opened for minutes, unless an edit deletes its file.
    const deletion = new vscode.WorkspaceEdit();
    deletion.deleteFile(vscode.Uri.file(folder), { recursive: true });
    await vscode.workspace.applyEdit(deletion);
    await run("notifications.clearAll");
  },

  leftovers() {
    const problems = vscode.languages.getDiagnostics().filter(([, diagnostics]) => diagnostics.length);
    return [
      ...vscode.window.tabGroups.all.slice(1).map(({ viewColumn }) => `group ${viewColumn}`),
      ...vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.map(({ label }) => `tab ${label}`)),
      ...vscode.workspace.textDocuments.filter(({ uri }) => uri.scheme === "file").map(({ uri }) => `document ${uri}`),
      ...problems.map(([uri]) => `problems in ${uri}`),
    ];
  },
};

async function answer([action, ...args]) {
  try {
    return { result: (await actions[action](...args)) ?? null };
  } catch (error) {
    return { error: String(error) };
  }
}

exports.activate = () => {
  const path = `${vscode.workspace.workspaceFolders[0].uri.fsPath}.socket`;
  rmSync(path, { force: true });
  createServer((socket) => {
    createInterface(socket).once("line", async (line) => {
      socket.end(`${JSON.stringify(await answer(JSON.parse(line)))}\n`);
    });
  }).listen(path);
};
