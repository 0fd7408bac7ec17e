// The envelope around the requests and replies of src/protocol.rs, which TypeScript never looks into.

export interface Z3Code {
  script: string;
  module: WebAssembly.Module;
}

export interface ToWorker {
  request: unknown;
  engine: WebAssembly.Module;
  /** Sent after `needs-z3`: z3 itself, or why there is none. */
  z3?: Z3Code | string;
}

export type FromWorker =
  | { kind: "started" }
  | { kind: "progress"; message: string }
  /** What to report if the check is ended now. The first comes as its clock starts. */
  | { kind: "interim"; report: unknown }
  | { kind: "needs-z3" }
  /** From the program of a first visit. */
  | { kind: "needs-full" }
  /** A worker that is `spent` gave a sound reply, but should not be asked again. */
  | { kind: "reply"; reply: unknown; spent: boolean }
  | { kind: "crashed"; cause: string };
