// The worker: takes one request at a time to the engine's wasm, and lends it a clock and z3.

import init, { Engine } from "@wasm/engine";
import type { FromWorker, ToWorker } from "../engine/messages";
import { explainCrash } from "./crash";
import { port } from "./port";
import { type Context, Z3 } from "./z3";

/** Wasm memory never shrinks, so a worker that has grown this far is replaced. */
const SPENT_BYTES = 256 << 20;

let running: { engine: Engine; memory: WebAssembly.Memory } | undefined;
/** z3, or why the present request must do without. */
let z3: Z3 | string | undefined;
let z3Wanted = false;

const services = {
  seconds: (): number => performance.now() / 1000,
  progress: (message: string): void => port.postMessage({ kind: "progress", message }),
  openZ3(): Context | undefined {
    if (typeof z3 === "string") throw z3;
    z3Wanted = !z3;
    return z3?.open();
  },
};

async function answer(message: ToWorker): Promise<FromWorker> {
  if (!running) {
    const { memory } = await init({ module_or_path: message.engine });
    running = { engine: new Engine(services), memory };
  }
  if (typeof message.z3 === "object") {
    z3 = await Z3.start(message.z3).catch(
      (error: unknown) => `it could not start in this browser (${String(error)}); it reserves 2 GB of address space`,
    );
  } else if (!(z3 instanceof Z3)) {
    z3 = message.z3;
  }
  z3Wanted = false;
  port.postMessage({ kind: "started" });
  const reply = running.engine.answer(message.request);
  if (reply === undefined) return { kind: "needs-full" };
  if (z3Wanted) return { kind: "needs-z3" };
  const z3Broke = z3 instanceof Z3 && z3.failure !== undefined;
  return { kind: "reply", reply, spent: z3Broke || running.memory.buffer.byteLength > SPENT_BYTES };
}

port.onmessage = ({ data }) => {
  answer(data)
    .then((message) => port.postMessage(message))
    .catch((thrown: unknown) => port.postMessage({ kind: "crashed", cause: explainCrash(thrown) }));
};
