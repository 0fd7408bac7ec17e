// From DOT to SVG. Graphviz is fetched on first use, and runs in a worker that can be ended.

import { spawn, type Thread, unlessAborted } from "../platform";
import type { Laid } from "./layout-worker";

const LIMIT_MS = 30_000;

/** Rejects with a clause that says what went wrong. */
export async function layOut(dot: string, signal: AbortSignal): Promise<string> {
  const { default: source } = await import("@build/layout-worker").catch(() => {
    throw new Error("Graphviz could not be loaded; check the connection and reload the page");
  });
  let worker: Thread<string> | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const laying = new Promise<string>((resolve, reject) => {
    const fail = (cause: string): void => reject(new Error(`Graphviz failed: ${cause}`));
    timer = setTimeout(() => fail("the graph is too tangled to lay out here; export it as DOT"), LIMIT_MS);
    worker = spawn<string, Laid>(source, (laid) => ("svg" in laid ? resolve(laid.svg) : fail(laid.failure)), fail);
    worker.post(dot);
  });
  try {
    return await unlessAborted(laying, signal);
  } finally {
    clearTimeout(timer);
    worker?.end();
  }
}
