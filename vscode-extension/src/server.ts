// The running server: started, and started again when that is asked for or its settings change.

import * as vscode from "vscode";
import { type ClientCapabilities, ExecuteCommandRequest, LanguageClient, State } from "vscode-languageclient/node";
import { findCommand, NoPython } from "./command";
import { LostCompletions } from "./completions";
import { SERVED } from "./language-lists";
import { isMisread, isServed } from "./languages";
import { withFewNotes } from "./notes";
import { TEST_NOTICES, type TestNotice } from "./test-protocol";
import { tellIfUnseen } from "./unseen-edits";

export interface Verdict {
  uri: string;
  verdict: string;
  /** A scanner has no parsing method to pick. */
  isScanner?: boolean;
}

export interface ComparisonProgress {
  uri: string;
  title: string;
  percent: number;
}

export type ServerState =
  | { phase: "starting" | "running" }
  /** `reason` says what to do, too. */
  | { phase: "down"; reason: string; lacksPython: boolean };

export class Server {
  state: ServerState = { phase: "starting" };
  readonly stateChanges = new vscode.EventEmitter<ServerState>();
  readonly verdicts = new vscode.EventEmitter<Verdict>();
  readonly comparisons = new vscode.EventEmitter<ComparisonProgress>();
  /** It gives the URI of a file whose views are out of date through no edit, as after a commit. */
  readonly outdated = new vscode.EventEmitter<string>();
  readonly testNotices = new vscode.EventEmitter<TestNotice>();
  private readonly completions = new LostCompletions();
  /** The edit that keeps a test is no fix, and the server itself says where it lands. */
  private isKeeping = false;
  private client: LanguageClient | undefined;
  private starting: Promise<void> | undefined;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly log: vscode.LogOutputChannel,
  ) {
    context.subscriptions.push(this.completions);
  }

  /** One of the server's commands that are about a document. */
  ask<T>(command: string, document: vscode.TextDocument, ...more: (string | number)[]): Promise<T | undefined> {
    return this.execute(command, document.uri.toString(), ...more);
  }

  execute<T>(command: string, ...args: (string | number)[]): Promise<T | undefined> {
    return this.request(command, args);
  }

  /** Starts the server if need be. It gives nothing if the server does not start. */
  async request<T>(command: string, args: unknown[], token?: vscode.CancellationToken): Promise<T | undefined> {
    await (this.starting ?? this.restart());
    const params = { command: `gramlens.server.${command}`, arguments: args };
    return this.client?.sendRequest(ExecuteCommandRequest.type, params, token);
  }

  /** The server starts only when needed: the extension also wakes for files that may prove to be no grammars. */
  startFor(document: vscode.TextDocument): void {
    if (!this.starting && isServed(document)) {
      void this.restart();
    }
  }

  restartIfStarted(): void {
    if (this.starting) {
      void this.restart();
    }
  }

  restart(): Promise<void> {
    this.starting = Promise.resolve(this.starting)
      .then(() => this.stop())
      .then(() => this.start());
    return this.starting;
  }

  async stop(): Promise<void> {
    const running = this.client;
    this.client = undefined;
    await running?.dispose().catch(() => undefined); // a server that has died cannot be stopped
  }

  /** The server reads a file from disk if it is open in a language that is not ours. */
  private refuseUnseenChanges(uris: string[]): void {
    for (const document of vscode.workspace.textDocuments) {
      if (document.isDirty && !isServed(document) && uris.includes(document.uri.toString())) {
        throw new Error(`Not renamed: save ${vscode.workspace.asRelativePath(document.uri)} first.`);
      }
    }
  }

  private enter(state: ServerState): void {
    this.state = state;
    this.stateChanges.fire(state);
  }

  /** The client starts a server that has died again by itself, a few times. */
  private follow(client: LanguageClient): void {
    client.onDidChangeState(({ newState }) => {
      if (client !== this.client) {
        return;
      }
      if (newState === State.Running || newState === State.Starting) {
        this.enter({ phase: newState === State.Running ? "running" : "starting" });
      } else {
        const reason = "The server of gramlens has stopped. Its log may say why.";
        this.enter({ phase: "down", reason, lacksPython: false });
      }
    });
  }

  private async start(): Promise<void> {
    this.enter({ phase: "starting" });
    try {
      const program = await findCommand(this.context, this.log);
      this.log.info(`Starting ${[program.command, ...program.args].join(" ")}`);
      this.client = new Client("gramlens", "gramlens", program, {
        documentSelector: SERVED.map((language) => ({ language })),
        initializationOptions: () => vscode.workspace.getConfiguration("gramlens"),
        synchronize: { configurationSection: "gramlens" },
        outputChannel: this.log,
        markdown: {
          isTrusted: { enabledCommands: ["gramlens.showConflict", "gramlens.showHelp", "gramlens.keepGap"] },
        },
        middleware: {
          executeCommand: async (command, args, next) => {
            this.isKeeping = command === "gramlens.server.keepGap";
            try {
              return await next(command, args);
            } finally {
              this.isKeeping = false;
            }
          },
          workspace: {
            handleApplyEdit: async (params, next) => {
              const result = await next(params, new vscode.CancellationTokenSource().token);
              if ("applied" in result && result.applied && !this.isKeeping) {
                tellIfUnseen(params.edit);
              }
              return result;
            },
          },
          handleDiagnostics: (uri, diagnostics, next) =>
            next(uri, isMisread(uri, diagnostics) ? [] : diagnostics.map(withFewNotes)),
          provideCompletionItem: (document, position, context, token, next) => {
            const ask = (at: vscode.Position, how: vscode.CompletionContext) =>
              next(document, at, how, new vscode.CancellationTokenSource().token);
            const { triggerCharacters = [] } = this.client?.initializeResult?.capabilities.completionProvider ?? {};
            this.completions.noteRequest({ document, position, triggerCharacters, ask });
            return next(document, position, context, token);
          },
          provideRenameEdits: async (document, position, name, token, next) => {
            const edit = await next(document, position, name, token);
            this.refuseUnseenChanges(edit?.entries().map(([uri]) => uri.toString()) ?? []);
            return edit;
          },
        },
      });
      this.client.onNotification("gramlens/verdict", (verdict: Verdict) => this.verdicts.fire(verdict));
      this.client.onNotification("gramlens/comparing", (step: ComparisonProgress) => this.comparisons.fire(step));
      this.client.onNotification("gramlens/outdated", ({ uri }: { uri: string }) => this.outdated.fire(uri));
      for (const kind of TEST_NOTICES) {
        this.client.onNotification(`gramlens/${kind}`, (fields) => this.testNotices.fire({ ...fields, kind }));
      }
      this.follow(this.client);
      await this.client.start();
    } catch (error) {
      await this.stop();
      const message = error instanceof Error ? error.message : String(error);
      const lacksPython = error instanceof NoPython;
      const reason = lacksPython ? message : `The server of gramlens did not start. ${message}`;
      this.log.error(reason);
      this.enter({ phase: "down", reason, lacksPython });
    }
  }
}

class Client extends LanguageClient {
  protected override fillInitializeParams(params: { capabilities: ClientCapabilities }): void {
    super.fillInitializeParams(params as never);
    // VS Code ignores the version in a code action's edit, but checks it in an edit that a command sends.
    params.capabilities.experimental = {
      gramlens: true,
      gramlensFixCommands: true,
      gramlensHelpCommand: true,
      gramlensOutdated: true,
      gramlensTests: true,
    };
  }
}
