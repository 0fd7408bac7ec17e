// A worker and the requests that wait for it. Wasm cannot be interrupted, so to stop a request is to end its worker;
// the modules are compiled once, here, which makes the next worker quick to start.

import { engineWasm, fullWasm } from "@build/assets";
import fullSource from "@build/full-worker";
import engineSource from "@build/worker";
import { compile } from "../compile";
import { download, messageOf, onceLoaded, spawn, stopped, type Thread, unlessAborted } from "../platform";
import type { FromWorker, ToWorker } from "./messages";
import { loadZ3, watchZ3 } from "./z3-store";

/** The core keeps its own time limit, except inside z3. This is how far past it a worker may go. */
const OVERRUN_MS = 1500;
/** The same for a check, which tells when its own clock starts and loses nothing by being ended. */
const CHECK_OVERRUN_MS = 300;
/** For a worker to start, z3 included, on a slow and busy machine. */
const STARTUP_MS = 120_000;
/** A cancelled request that ends this soon spares its worker, which may have z3 running. */
const LINGER_MS = 100;
/** `setTimeout` takes anything longer for zero. */
const LONGEST_DELAY_MS = 2 ** 31 - 1;

function loader(name: string, file: URL): () => Promise<WebAssembly.Module> {
  return onceLoaded(() =>
    download(file)
      .then(compile)
      .catch((error: unknown) => {
        throw new Error(`the ${name} could not be loaded (${messageOf(error)}); check the connection and run again`);
      }),
  );
}

export const loadEngine = loader("engine", engineWasm);

/** A wasm module, and the worker's script for it. */
interface Program {
  load: () => Promise<WebAssembly.Module>;
  source: string;
}

const BASIC: Program = { load: loadEngine, source: engineSource };
const FULL: Program = { load: loader("rest of the engine", fullWasm), source: fullSource };

let pending = 0;

/** Whether any lane has a request to answer. */
export function isBusy(): boolean {
  return pending > 0;
}

type OnProgress = (message: string, fraction?: number) => void;
/** `started` is when the check began, as `Date.now` gives it. */
type OnInterim = (report: unknown, started: number) => void;
type Ending = Extract<FromWorker, { kind: "reply" | "needs-z3" | "needs-full" }>;

interface Job {
  request: unknown;
  seconds: number;
  signal: AbortSignal;
  onProgress: OnProgress;
  onInterim: OnInterim;
}

export class Lane {
  private worker?: Thread<ToWorker>;
  private listener?: (message: FromWorker) => void;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private program = BASIC) {}

  static forLogs(): Lane {
    return new Lane(FULL);
  }

  /** Rejects with an `AbortError`, or with a clause that says what went wrong. Progress ends when it settles. */
  ask(
    request: unknown,
    seconds: number,
    signal: AbortSignal | undefined,
    onProgress: OnProgress,
    onInterim: OnInterim,
  ): Promise<unknown> {
    const stop = signal ?? new AbortController().signal;
    const job: Job = {
      request,
      seconds,
      signal: stop,
      onProgress: (...progress) => stop.aborted || onProgress(...progress),
      onInterim: (...interim) => stop.aborted || onInterim(...interim),
    };
    const reply = this.queue.then(() => this.serve(job));
    pending += 1;
    this.queue = reply.catch(() => {}).then(() => (pending -= 1));
    return unlessAborted(reply, stop);
  }

  private async serve(job: Job): Promise<unknown> {
    let z3: ToWorker["z3"];
    for (;;) {
      const engine = await unlessAborted(this.program.load(), job.signal);
      const ending = await this.exchange({ request: job.request, engine, z3 }, job);
      if (ending.kind === "reply") return ending.reply;
      if (ending.kind === "needs-z3") z3 = await z3OrCause(job);
      else await this.turnToFull(job);
    }
  }

  /** If the download fails, the lane goes on with what it has. */
  private async turnToFull({ signal, onProgress }: Job): Promise<void> {
    onProgress("Loading more engines");
    await unlessAborted(FULL.load(), signal);
    this.worker?.end();
    this.worker = undefined;
    this.program = FULL;
  }

  private exchange(message: ToWorker, { seconds, signal, onProgress, onInterim }: Job): Promise<Ending> {
    return new Promise((resolve, reject) => {
      if (signal.aborted) return reject(stopped());
      let timer: ReturnType<typeof setTimeout> | undefined;
      const finish = (result: Ending | Error): void => {
        clearTimeout(timer);
        signal.removeEventListener("abort", linger);
        this.listener = undefined;
        if (result instanceof Error || (result.kind === "reply" && result.spent)) {
          this.worker?.end();
          this.worker = undefined;
        }
        if (result instanceof Error) reject(result);
        else resolve(result);
      };
      const giveUpAfter = (milliseconds: number, error: Error): void => {
        clearTimeout(timer);
        timer = setTimeout(() => finish(error), Math.min(milliseconds, LONGEST_DELAY_MS));
      };
      const linger = (): void => giveUpAfter(LINGER_MS, stopped());
      let checkStarted: number | undefined;
      const keep = (report: unknown): void => {
        if (checkStarted === undefined && !signal.aborted)
          giveUpAfter(seconds * 1000 + CHECK_OVERRUN_MS, overrun(seconds));
        checkStarted ??= Date.now();
        onInterim(report, checkStarted);
      };

      this.worker ??= spawn<ToWorker, FromWorker>(
        this.program.source,
        (received) => this.listener?.(received),
        (cause) => this.listener?.({ kind: "crashed", cause: `the engine could not run: ${cause}` }),
      );
      this.listener = (received) => {
        if (received.kind === "progress") onProgress(received.message);
        else if (received.kind === "interim") keep(received.report);
        else if (received.kind === "crashed") finish(new Error(received.cause));
        else if (received.kind !== "started") finish(received);
        else if (!signal.aborted) giveUpAfter(seconds * 1000 + OVERRUN_MS, overrun(seconds));
      };
      signal.addEventListener("abort", linger);
      giveUpAfter(STARTUP_MS, new Error("the engine did not start; reload the page"));
      this.worker.post(message);
    });
  }
}

async function z3OrCause({ signal, onProgress }: Job): Promise<ToWorker["z3"]> {
  const unwatch = watchZ3((state) => {
    if (typeof state === "object" && "loading" in state) onProgress("Downloading z3", state.loading);
    else onProgress("Starting z3");
  });
  try {
    return await unlessAborted(loadZ3().catch(messageOf), signal);
  } finally {
    unwatch();
  }
}

function overrun(seconds: number): Error {
  return new Error(`the time limit of ${seconds} s was reached; try a longer limit or a simpler question`);
}
