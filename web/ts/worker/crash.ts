// Says why the engine's wasm stopped. A trap carries no cause of its own.

let panic: string | undefined;

/** Called by the panic hook, just before the trap. */
export function notePanic(message: string): void {
  panic = message;
}

export function isStackOverflow(thrown: unknown): boolean {
  return thrown instanceof Error && /call stack|too much recursion/i.test(thrown.message);
}

export function explainCrash(thrown: unknown): string {
  const outOfMemory = "the engine ran out of memory; try a smaller document or a bound on the word's length";
  if (isStackOverflow(thrown)) return "the engine ran out of stack; try a document that is nested less deeply";
  // Only a failed allocation reaches `unreachable` without a panic.
  if (panic ? /capacity overflow/.test(panic) : /unreachable|out of memory|allocate/i.test(String(thrown))) {
    return outOfMemory;
  }
  return `the engine crashed (${panic ?? String(thrown)}); this is a fault in foltl, please report it with the document`;
}
