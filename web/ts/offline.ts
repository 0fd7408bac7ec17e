// The page's side of the service worker. src/page/sharing/offline.rs shows what is reported here.

import { site, z3 } from "@build/assets";
import { isBusy } from "./engine/lane";
import { fetchZ3, watchZ3, type Z3State } from "./engine/z3-store";

interface Status {
  site: "unavailable" | "saving" | "failed" | "kept" | "outdated";
  z3: Z3State;
  z3Bytes: number;
}

/** The site is fetched in the background once the first checks have ended, or after this many looks at them. */
const PATIENCE = 20;
const LOOK_EVERY_MS = 500;

const status: Status = { site: "saving", z3: "absent", z3Bytes: z3?.bytes ?? 0 };
const listeners = new Set<(status: Status) => void>();
let registration: ServiceWorkerRegistration | undefined;
let started = false;

function update(change: Partial<Status>): void {
  Object.assign(status, change);
  listeners.forEach((listener) => listener(status));
}

/** Also starts keeping the site. Returns a function that ends the watch. */
export function watchOffline(listener: (status: Status) => void): () => void {
  listeners.add(listener);
  listener(status);
  keepSiteOffline();
  return () => listeners.delete(listener);
}

export function keepSiteOffline(): void {
  if (started) return;
  started = true;
  watchZ3((state) => update({ z3: state }));
  void register();
  addEventListener("online", () => void register());
}

async function register(): Promise<void> {
  let container: ServiceWorkerContainer;
  try {
    // Missing over plain http, and throws in a frame that is denied storage.
    container = navigator.serviceWorker;
    follow(await container.getRegistration(site).then((found) => (found?.scope === site.href ? found : undefined)));
  } catch {
    return update({ site: "unavailable" });
  }
  for (let looks = 0; looks === 0 || (isBusy() && looks < PATIENCE); looks += 1) {
    await new Promise((resolve) => setTimeout(resolve, LOOK_EVERY_MS));
  }
  try {
    follow(await container.register(new URL("sw.js", site), { updateViaCache: "none" }));
    await registration?.update();
  } catch {
    if (!registration?.active && !registration?.installing) update({ site: "failed" });
  }
}

function follow(found: ServiceWorkerRegistration | undefined): void {
  if (!found) return;
  registration = found;
  const note = (): void => {
    for (const worker of [found.installing, found.waiting, found.active]) if (worker) worker.onstatechange = note;
    if (found.active) update({ site: found.waiting ? "outdated" : "kept" });
    else update({ site: found.installing || found.waiting ? "saving" : "failed" });
  };
  found.onupdatefound = note;
  note();
}

/** The only reload there is, and only of this tab. */
export function switchToUpdate(): void {
  const next = registration?.waiting;
  if (!next) return location.reload();
  next.addEventListener("statechange", () => next.state === "activated" && location.reload());
  next.postMessage("activate");
}

export function keepZ3(): void {
  // Asks the browser not to clear this site's storage when the disk runs low.
  navigator.storage?.persist?.().catch(() => {});
  // A failure shows in the status.
  fetchZ3().catch(() => {});
}
