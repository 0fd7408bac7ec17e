// The script of embed.html.

import { site } from "@build/assets";
import type { Example } from "@wasm/page";
import { keepSiteOffline } from "../offline";
import { loadPage, showFailure } from "../page";
import { shareKeysWithParent } from "../slides/keys";

let example: Example | undefined;

async function show(): Promise<void> {
  try {
    const page = await loadPage();
    example?.free();
    example = undefined;
    example = new page.Example(
      document.body,
      page.readLink(location.hash) ?? "",
      location.search + location.hash,
      site.href,
    );
  } catch (error) {
    showFailure(document.body, error);
  }
}

if (parent !== window) shareKeysWithParent();
void show().then(() => {
  addEventListener("hashchange", () => void show());
  keepSiteOffline();
});
