// Serves one build of the site from a cache. A new build is fetched and checked as a whole, and takes over only when
// every page of the old one is closed or the user asks, so a page never gets files of two builds.

import { Z3_CACHE } from "../cache-names";

declare const self: ServiceWorkerGlobalScope;
/** Put in front of this script by build/site.js. `files` has the SHA-256 of all but z3's. */
declare const BUILD: { id: string; files: Record<string, string>; z3Files: string[] };

const { scope } = self.registration;
/** One origin may hold several copies of the site. */
const CACHE_PREFIX = `foltl-site ${scope} `;
const CACHE = CACHE_PREFIX + BUILD.id;

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(prune().then(() => self.clients.claim())));
self.addEventListener("message", (event) => event.data === "activate" && void self.skipWaiting());
self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(scope)) return;
  const path = request.url.slice(scope.length).replace(/[?#].*/s, "") || "index.html";
  // Some hosts drop the extension from a page's address.
  const name = [path, `${path}.html`, `${path}index.html`].find((candidate) => Object.hasOwn(BUILD.files, candidate));
  if (name) {
    event.respondWith(keptOrFetched(request, name, CACHE));
  } else if (path.startsWith("assets/") && !path.startsWith("assets/z3-")) {
    // For a page of the previous build that is still open.
    event.respondWith(keptOrFetched(request, path));
  }
});

async function keptOrFetched(request: Request, name: string, cacheName?: string): Promise<Response> {
  return (await caches.match(scope + name, { cacheName }).catch(() => undefined)) ?? fetch(request);
}

/** If this fails, the build in use stays, and the browser tries again on a later visit. */
async function install(): Promise<void> {
  const names = Object.keys(BUILD.files);
  const files = await Promise.all(names.map(async (name) => [scope + name, await verified(name)] as const));
  // Caches are listed by age, which `prune` relies on.
  await caches.delete(CACHE);
  const cache = await caches.open(CACHE);
  try {
    await Promise.all(files.map(([url, response]) => cache.put(url, response)));
    await renewZ3();
  } catch (error) {
    await caches.delete(CACHE);
    throw error;
  }
}

/** A file of this build, from an earlier build's cache if it has not changed. */
async function verified(name: string): Promise<Response> {
  const url = scope + name;
  const sources = [() => caches.match(url), () => fetch(url), () => fetch(url, { cache: "reload" })];
  for (const source of sources) {
    const response = await source();
    if (!response?.ok) continue;
    const body = await response.arrayBuffer();
    // A fresh response, because one that was redirected may not answer a navigation.
    const headers = { "content-type": response.headers.get("content-type") ?? "" };
    if (await belongs(name, body)) return new Response(body, { headers });
  }
  throw new Error(`${name} on the server is not of build ${BUILD.id}`);
}

/** Hosts add their own scripts to pages, so a page need only name this build and be whole. */
async function belongs(name: string, body: ArrayBuffer): Promise<boolean> {
  if (name.endsWith(".html")) {
    const html = new TextDecoder().decode(body);
    return html.includes(BUILD.id) && html.includes("</html>");
  }
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", body));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("") === BUILD.files[name];
}

async function keptZ3(): Promise<{ cache: Cache; urls: string[] }> {
  const cache = await caches.open(Z3_CACHE);
  return { cache, urls: (await cache.keys()).map(({ url }) => url).filter((url) => url.startsWith(`${scope}assets/`)) };
}

/** Whoever has kept z3 still has it after an update that changes it. */
async function renewZ3(): Promise<void> {
  const { cache, urls } = await keptZ3();
  if (urls.length > 0)
    await cache.addAll(BUILD.z3Files.map((name) => scope + name).filter((url) => !urls.includes(url)));
}

/** Spares the previous build, which other tabs may still be running. */
async function prune(): Promise<void> {
  const builds = (await caches.keys()).filter((name) => name.startsWith(CACHE_PREFIX));
  const inUse = await Promise.all(builds.map((name) => caches.match(`${scope}activated`, { cacheName: name })));
  const previous = builds.findLast((name, index) => name !== CACHE && inUse[index]);
  const older = builds.slice(0, Math.max(0, builds.indexOf(CACHE))).filter((name) => name !== previous);
  await Promise.all(older.map((name) => caches.delete(name)));
  // Tells this cache from that of a build that was fetched but overtaken before it ever ran.
  await (await caches.open(CACHE)).put(`${scope}activated`, new Response());

  const { cache, urls } = await keptZ3();
  const outdated = urls.filter((url) => !BUILD.z3Files.includes(url.slice(scope.length)));
  await Promise.all(outdated.map((url) => cache.delete(url)));
}
