// The worker's line to the page, in a browser or in Node.js.

import type { FromWorker, ToWorker } from "../engine/messages";

interface Port {
  onmessage: ((event: { data: ToWorker }) => void) | null;
  postMessage(message: FromWorker): void;
}

export const port = (globalThis.process?.getBuiltinModule("node:worker_threads").parentPort ??
  globalThis) as unknown as Port;

/** Called by the engine's wasm whenever it knows more of the check under way. */
export function postInterim(report: unknown): void {
  port.postMessage({ kind: "interim", report });
}
