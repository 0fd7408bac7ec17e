// z3.wasm, called synchronously. The package's own wrappers run z3 on a thread, which needs headers that a slide's
// host will not send.

import type { Z3Code } from "../engine/messages";
import { isStackOverflow } from "./crash";

interface Runtime {
  HEAPU8: Uint8Array;
  UTF8ToString(pointer: number): string;
  _malloc(bytes: number): number;
  _free(pointer: number): void;
  _set_noop_error_handler(context: number): void;
  _Z3_global_param_reset_all(): void;
  _Z3_mk_config(): number;
  _Z3_del_config(config: number): void;
  _Z3_mk_context(config: number): number;
  _Z3_del_context(context: number): void;
  _Z3_eval_smtlib2_string(context: number, commands: number): number;
}

declare const initZ3: (options: object) => Promise<Runtime>;
declare const importScripts: ((url: string) => void) | undefined;

/** What solver-bridge/src/browser.rs calls. `run` throws a string. */
export interface Context {
  run(commands: string): string;
  close(): void;
}

/** On hard nonlinear queries z3 falls back on tactics with a timer. */
const NEEDS_A_TIMER = "this query needs a thread, which it lacks here; try linear arithmetic, or the command line";

export class Z3 {
  /** Once z3 has thrown, its memory cannot be trusted, and every context fails with the same cause. */
  failure?: string;

  private constructor(private readonly runtime: Runtime) {}

  static start({ script, module }: Z3Code): Promise<Z3> {
    return new Promise((resolve, reject) => {
      if (typeof importScripts === "function") {
        importScripts(URL.createObjectURL(new Blob([script], { type: "text/javascript" })));
      } else {
        process.getBuiltinModule("node:vm").runInThisContext(script);
      }
      const instantiateWasm = (imports: WebAssembly.Imports, done: (...made: unknown[]) => void): object => {
        WebAssembly.instantiate(module, imports).then((instance) => done(instance, module), reject);
        return {};
      };
      const quiet = (): void => {};
      initZ3({ instantiateWasm, print: quiet, printErr: quiet }).then((runtime) => resolve(new Z3(runtime)), reject);
    });
  }

  open(): Context {
    const z3 = this.runtime;
    const context = this.guarded(() => {
      // `set-option` writes to one table for all contexts, which a new one would inherit.
      z3._Z3_global_param_reset_all();
      const config = z3._Z3_mk_config();
      const made = z3._Z3_mk_context(config);
      z3._Z3_del_config(config);
      // The default handler exits at the first `(error ...)`.
      z3._set_noop_error_handler(made);
      return made;
    });
    return {
      run: (commands) => this.guarded(() => this.evaluate(context, commands)),
      close: () => {
        try {
          this.guarded(() => z3._Z3_del_context(context));
        } catch {
          // The failure is on record, and retires this worker.
        }
      },
    };
  }

  /** The commands go on z3's heap: `ccall` would put them on its stack, which a large script overflows. */
  private evaluate(context: number, commands: string): string {
    const z3 = this.runtime;
    const bytes = new TextEncoder().encode(`${commands}\0`);
    const pointer = z3._malloc(bytes.length) >>> 0;
    if (pointer === 0) throw new Error("OOM");
    z3.HEAPU8.set(bytes, pointer);
    const reply = z3.UTF8ToString(z3._Z3_eval_smtlib2_string(context, pointer));
    z3._free(pointer);
    return reply;
  }

  private guarded<T>(call: () => T): T {
    try {
      if (this.failure === undefined) return call();
    } catch (thrown) {
      if (isStackOverflow(thrown)) this.failure = "it ran out of stack";
      else if (String(thrown).includes("OOM")) this.failure = "it ran out of memory";
      else if (String(thrown).includes("thread constructor failed")) this.failure = NEEDS_A_TIMER;
      else this.failure = `it crashed (${String(thrown).slice(0, 200)})`;
    }
    throw this.failure;
  }
}
