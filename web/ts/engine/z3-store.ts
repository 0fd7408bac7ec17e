// Gets z3 when it is first needed, and keeps it for offline use. Its files are named by their content and have a
// cache of their own, so an update of the site leaves them alone.

import { site, z3 } from "@build/assets";
import { Z3_CACHE } from "../cache-names";
import { compile } from "../compile";
import { type Bytes, download, messageOf, onceLoaded, Unreachable } from "../platform";
import type { Z3Code } from "./messages";

const urls = z3 ? [z3.script, z3.wasm] : [];

/** `loading` goes from 0 to 1. `failed` says why the last download is not kept. */
export type Z3State = "absent" | "kept" | { loading: number } | { failed: string };

const watchers = new Set<(state: Z3State) => void>();
let state: Z3State | undefined;
let fetching: Promise<Z3Code> | undefined;

/** Follows z3's state until the function that it returns is called. */
export function watchZ3(watcher: (state: Z3State) => void): () => void {
  watchers.add(watcher);
  if (state) watcher(state);
  else
    void findKept()
      .then(Boolean, () => false)
      .then((kept) => announce(state ?? (kept ? "kept" : "absent")));
  return () => watchers.delete(watcher);
}

function announce(next: Z3State): void {
  state = next;
  watchers.forEach((watcher) => watcher(next));
}

/** Rejects with a clause that completes "this check needs z3, but …". */
export const loadZ3 = onceLoaded(async (): Promise<Z3Code> => {
  if (!z3) throw new Error(`a page saved as one file does not include it; open the document at ${site.href}`);
  try {
    // A copy that has gone bad in storage is simply fetched again.
    return await readKept().then(prepare).catch(fetchZ3);
  } catch (error) {
    const cause =
      error instanceof Unreachable
        ? "the site is offline and z3 has not been downloaded yet; connect once and run this check again"
        : `it could not be loaded (${messageOf(error)}); run this check again to retry`;
    throw new Error(cause, { cause: error });
  }
});

/** Downloads z3 and keeps it if it can. Callers at the same time share one download. */
export function fetchZ3(): Promise<Z3Code> {
  return (fetching ??= fetchAndKeep().finally(() => (fetching = undefined)));
}

async function fetchAndKeep(): Promise<Z3Code> {
  try {
    const files = await downloadAll();
    const code = await prepare(files);
    // Without storage z3 works all the same, and is downloaded again on the next visit.
    const refused = { failed: "the browser's storage is full or switched off" };
    announce(
      await keep(files).then(
        (): Z3State => "kept",
        () => refused,
      ),
    );
    return code;
  } catch (error) {
    announce({ failed: messageOf(error) });
    throw error;
  }
}

/** Waits for both files even if one fails, so that no progress is announced after the failure. */
async function downloadAll(): Promise<Bytes[]> {
  let [received, percent] = [0, 0];
  announce({ loading: 0 });
  const count = (bytes: number): void => {
    received += bytes;
    const reached = Math.min(100, Math.floor((100 * received) / (z3?.bytes ?? 1)));
    if (reached > percent) announce({ loading: (percent = reached) / 100 });
  };
  const downloads = urls.map((url) => download(url, count));
  await Promise.allSettled(downloads);
  return Promise.all(downloads);
}

async function prepare([script, wasm]: Bytes[]): Promise<Z3Code> {
  const text = new TextDecoder().decode(script);
  if (!wasm || !text.trimEnd().endsWith("initZ3();")) throw new Error("the download was cut off");
  return { script: text, module: await compile(wasm) };
}

async function findKept(): Promise<Response[]> {
  const found = await Promise.all(urls.map((url) => caches.match(url, { cacheName: Z3_CACHE })));
  if (!found.every((response) => response !== undefined)) throw new Error("z3 is not kept");
  return found;
}

async function readKept(): Promise<Bytes[]> {
  return Promise.all((await findKept()).map(async (response) => new Uint8Array(await response.arrayBuffer())));
}

async function keep(files: Bytes[]): Promise<void> {
  const cache = await caches.open(Z3_CACHE);
  await Promise.all(urls.map((url, index) => cache.put(url, new Response(files[index]))));
}
