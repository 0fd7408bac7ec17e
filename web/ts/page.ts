// Loads the page's wasm.

import { pageWasm } from "@build/assets";
import init, * as page from "@wasm/page";
import { compile } from "./compile";
import { loadEngine } from "./engine/lane";
import { download, messageOf, onceLoaded } from "./platform";

export const loadPage = onceLoaded(async () => {
  // Begun now so that the two downloads overlap. The first request reports a failure.
  loadEngine().catch(() => {});
  try {
    await init({ module_or_path: await compile(await download(pageWasm)) });
  } catch (error) {
    throw new Error(`foltl could not be loaded (${messageOf(error)}). Check the connection and reload.`, {
      cause: error,
    });
  }
  return page;
});

/** Fills `root` with one sentence in place of the page. */
export function showFailure(root: Element, thrown: unknown): void {
  const notice = Object.assign(document.createElement("p"), { className: "foltl notice problem", role: "alert" });
  notice.textContent = messageOf(thrown);
  root.replaceChildren(notice);
}
