/**
 * Runs every check of a document in a worker, and resolves to the records that `foltl check --json` prints.
 *
 * Rejects with a {@link DocumentError} if the document has errors, with a `TypeError` for a bad option, with the
 * signal's reason if it is cancelled, and with an `Error` if the engine cannot be loaded. A time limit, a crash or a
 * missing z3 is not an error: that check's answer is `"unknown"`.
 */
export function analyze(source: string, options?: Options): Promise<Report[]>;

export interface Options {
  /** Seconds for each check. The default is 30. */
  timeout?: number;
  /** The longest word to look for. */
  bound?: number;
  /** `false` keeps to the core, so that z3 is never fetched. */
  smt?: boolean;
  /** Verify the certificate of each proof. */
  certify?: boolean;
  /** Find a minimal set of conflicting conjuncts where there is no word. */
  explain?: boolean;
  /** Whose syntax the text is written in. `smtlib`, for VMT-LIB and Horn clauses, and `tlsf` are told from the text too. */
  dialect?: "foltl" | "black" | "spot" | "smtlib" | "tlsf";
  /** The sort of every inferred symbol. */
  sort?: "Int" | "Real";
  /** Make every word infinite, as `words infinite` does. */
  infinite?: boolean;
  /** Cancels the analysis. */
  signal?: AbortSignal;
}

/** The result of one check. Later versions may add fields. */
export interface Report {
  /** The check as written, such as `sat(both)`. */
  check: string;
  /** Whether the question was asked of infinite words. */
  infinite?: boolean;
  answer: "yes" | "no" | "unknown";
  /** The answer in plain words, such as "not valid". */
  verdict: string;
  expect?: "yes" | "no";
  class: "finite-control" | "monadic" | "data-control" | "general";
  /** Whether the question lies in a fragment that foltl decides. */
  decidable: boolean;
  /** That fragment, or what takes the question out of them all. */
  fragment: string;
  /** The method that gave the answer. */
  engine: string;
  /** Whether z3 took part. */
  smt: boolean;
  seconds: number;
  /** The most elements of each sort with a `scope`. The answer says nothing of larger domains. */
  scope?: Record<string, number>;
  /** Why the answer is `"unknown"`, and what to try. */
  reason?: string;
  /** The word that shows the answer. */
  word?: Word;
  /** The same word as a `word` block. */
  word_block?: string;
  /** What goes wrong on that word, on the word of `accepts`, or in the counterexample to `inductive`. */
  cause?: { sentence: string; step?: number; elements?: string[] };
  /** What the check's automata do on the word. */
  runs?: Run[];
  /** The state and letter at which `deterministic` or `complete` fails, or the counterexample to `inductive`. */
  offence?: { role: string; values: Valuation }[];
  /** A property of every reachable state that rules out acceptance. */
  invariant?: string;
  /** For `realizable`: the winner's strategy as an automaton block, if it has passed its check. */
  strategy?: string;
  /** For one automaton block, the same as `lemma` lines with which the block passes `inductive`. */
  lemmas?: string[];
  /** With `certify`. `verified` is `null` if there was nothing to verify. */
  certificate?: { verified: boolean | null; detail: string };
  /** With `explain`. A span counts UTF-8 bytes. */
  conflict?: { text: string; span: { start: number; end: number } }[];
  notes?: string[];
}

export interface Word {
  domains: Record<string, string[]>;
  rigid: Valuation;
  steps: Valuation[];
  /** In an infinite word, the step that follows the last one. */
  loop?: number;
}

export type Valuation = Record<string, Value>;

/** A proposition; a constant; a predicate's true tuples or a function's rows; or a definition over an infinite sort. */
export type Value = boolean | string | string[][] | { params: string[]; body: string };

export interface Run {
  automaton: string;
  accepted: boolean;
  /** The step whose letter no run can read. */
  dies_at?: number;
  /** For `invariant`: whether the claim holds in the last state. */
  claim_holds?: boolean;
  states: { location?: string; values: Valuation; edge?: string; edge_index?: number }[];
  /** In an accepting run on an infinite word, the earlier state that the last one repeats. */
  loop?: number;
}

export interface DocumentError extends Error {
  name: "DocumentError";
  /** Lines and columns count characters from 1. */
  errors: { line: number; column: number; message: string; help: string }[];
}
