// foltl.js, whose public face is ../foltl.d.ts. Nothing heavy is fetched until it is needed.

import type * as api from "../foltl";
import { unlessAborted } from "../platform";
import { defineElement } from "../slides/element";

export const analyze: typeof api.analyze = async (source, options) => {
  if (typeof source !== "string") throw new TypeError("analyze: the source must be a string");
  const { signal, ...rest } = options ?? {};
  signal?.throwIfAborted();
  const given = Object.fromEntries(Object.entries(rest).filter(([, value]) => value !== undefined));
  const run = async (): Promise<unknown> => (await (await import("../page")).loadPage()).analyze(source, given, signal);
  try {
    return plain(await unlessAborted(run(), signal)) as api.Report[];
  } finally {
    signal?.throwIfAborted();
  }
};

/** Turns `Map`s into objects. `fromEntries`, unlike an assignment, keeps a key named `__proto__`. */
function plain(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(plain);
  if (typeof value !== "object" || value === null) return value ?? null;
  const entries: [string, unknown][] = value instanceof Map ? [...value] : Object.entries(value);
  return Object.fromEntries(entries.map(([key, inner]) => [key, plain(inner)]));
}

defineElement();
