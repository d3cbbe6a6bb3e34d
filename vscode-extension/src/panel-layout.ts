// Lays graphs out on a thread of its own, so that the extension host, which all extensions share, never waits.

import { once } from "node:events";
import { Worker } from "node:worker_threads";

export type Layout = { svg: string } | { fault: string };

const MOST_SECONDS = 10;
const MOST_KEPT = 200;

const THREAD = `
const { parentPort } = require("node:worker_threads");
const graphviz = exports.instance();
parentPort.on("message", async (dot) => parentPort.postMessage((await graphviz).renderString(dot, { format: "svg" })));
`;

/** Graphviz is bundled as text, because a thread cannot load the extension's own file, which needs VS Code. */
async function startThread(): Promise<Worker> {
  // @ts-expect-error: TypeScript does not know what an import as text gives.
  const library = await import("../node_modules/@viz-js/viz/dist/viz.cjs", { with: { type: "text" } });
  return new Worker(`((exports) => {${library.default}\n;${THREAD}})({});`, { eval: true });
}

export class GraphLayouts {
  private thread: Promise<Worker> | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private readonly kept = new Map<string, Layout>();

  /** Graphs are laid out one at a time, so that each has the whole time limit. */
  of(dot: string): Promise<Layout> {
    const layout = this.queue.then(() => this.kept.get(dot) ?? this.layOut(dot));
    this.queue = layout;
    return layout;
  }

  start(): Promise<Worker> {
    this.thread ??= startThread();
    return this.thread;
  }

  stop(): void {
    void this.thread?.then((thread) => thread.terminate());
    this.thread = undefined;
  }

  private async layOut(dot: string): Promise<Layout> {
    const signal = AbortSignal.timeout(MOST_SECONDS * 1000);
    try {
      const thread = await this.start();
      thread.postMessage(dot);
      const [document] = (await once(thread, "message", { signal })) as [string];
      const layout = { svg: document.slice(document.indexOf("<svg")) };
      if (this.kept.size >= MOST_KEPT) {
        this.kept.clear();
      }
      this.kept.set(dot, layout);
      return layout;
    } catch (error) {
      this.stop();
      const reason = signal.aborted ? `it takes more than ${MOST_SECONDS} seconds` : String(error);
      return { fault: `Graphviz could not lay this graph out: ${reason}.` };
    }
  }
}
