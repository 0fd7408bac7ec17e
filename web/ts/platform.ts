// Files and threads, in a browser and in Node.js. Node's modules are looked up at run time, so that a bundler that
// builds for the browser never meets them.

const node = typeof document === "undefined" && globalThis.process?.versions?.node ? globalThis.process : undefined;

/** How long a download may deliver nothing before it is given up. */
const STALL_MS = 30_000;

export type Bytes = Uint8Array<ArrayBuffer>;

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

/** Remembers what `load` gives, but not a failure: the next call tries again. */
export function onceLoaded<T>(load: () => Promise<T>): () => Promise<T> {
  let loading: Promise<T> | undefined;
  return () =>
    (loading ??= load().catch((error: unknown) => {
      loading = undefined;
      throw error;
    }));
}

export function stopped(): Error {
  return new DOMException("it was stopped", "AbortError");
}

/** Settles as `promise` does, or rejects as soon as `signal` is aborted. */
export function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(stopped());
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    void promise.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });
}

export class Unreachable extends Error {}

/** Rejects with a clause that says what went wrong. `onBytes` is told the size of each piece. */
export async function download(url: URL, onBytes: (count: number) => void = () => {}): Promise<Bytes> {
  if (node && url.protocol === "file:") {
    return new Uint8Array(await node.getBuiltinModule("node:fs/promises").readFile(url));
  }
  const stalled = new AbortController();
  let timer = setTimeout(() => stalled.abort(), STALL_MS);
  try {
    const response = await fetch(url, { signal: stalled.signal }).catch(() => {
      throw new Unreachable("the site cannot be reached");
    });
    if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
    const watched = new TransformStream<Bytes, Bytes>({
      transform(piece, output) {
        clearTimeout(timer);
        timer = setTimeout(() => stalled.abort(), STALL_MS);
        onBytes(piece.length);
        output.enqueue(piece);
      },
    });
    return await collect(response.body.pipeThrough(watched)).catch(() => {
      throw new Error("the download was cut off");
    });
  } finally {
    clearTimeout(timer);
  }
}

export async function collect(stream: ReadableStream<Bytes>): Promise<Bytes> {
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

export interface Thread<Sent> {
  post(message: Sent): void;
  end(): void;
}

/** Runs `source` in a worker. Made from text, it needs neither a file of the page's own origin nor a server. */
export function spawn<Sent, Received>(
  source: string,
  onMessage: (message: Received) => void,
  onError: (cause: string) => void,
): Thread<Sent> {
  if (node) {
    const worker = new (node.getBuiltinModule("node:worker_threads").Worker)(source, { eval: true, execArgv: [] });
    // An idle worker must not keep the process alive. While it works, the timer of its deadline does.
    worker
      .on("message", onMessage)
      .on("error", (error) => onError(messageOf(error)))
      .unref();
    return {
      post: (message) => worker.postMessage(message),
      end: () => void worker.removeAllListeners("message").terminate(),
    };
  }
  const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  const worker = new Worker(url);
  worker.onmessage = (event: MessageEvent<Received>) => onMessage(event.data);
  worker.onerror = (event) => onError(event.message || "the browser would not start a worker");
  return {
    post: (message) => worker.postMessage(message),
    end() {
      worker.onmessage = worker.onerror = null;
      worker.terminate();
      URL.revokeObjectURL(url);
    },
  };
}
