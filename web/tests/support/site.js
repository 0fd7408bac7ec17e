// Servers for the tests: plain, static, and on this machine only.

import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "../../build/files.js";
import { sendFile } from "../../build/server.js";
import { until } from "./user.js";

export const dist = join(root, "dist");
const SUB_PATH = "/some/course/";

async function listen(t, handle) {
  const server = createServer(handle).listen(0, "127.0.0.1");
  await once(server, "listening");
  const stop = () => {
    server.close();
    server.closeAllConnections();
  };
  t.after(stop);
  return { port: server.address().port, stop };
}

/**
 * Serves dist/ under a sub-path until the test `t` ends.
 *
 * `requests` lists the paths asked for. A test may change `folder`, and set `intercept(path, response)`, which returns
 * true for a request that it has answered. The service worker is withheld unless `offline` is set: it fetches the
 * whole site in the background.
 */
export async function serveSite(t, { folder = dist, offline = false, intercept = () => false } = {}) {
  const site = { folder, intercept, requests: [] };
  const { port, stop } = await listen(t, (request, response) => {
    const path = request.url.split("?")[0].slice(SUB_PATH.length);
    if (!request.url.startsWith(SUB_PATH) || (path === "sw.js" && !offline)) return response.writeHead(404).end();
    site.requests.push(path);
    if (!site.intercept(path, response)) void sendFile(site.folder, path, response);
  });
  const url = `http://localhost:${port}${SUB_PATH}`;
  /** The address at which `page` opens `source`. */
  const link = (source, page = "") => `${url}${page}#src=${encodeURIComponent(source)}`;
  return Object.assign(site, { url, link, stop });
}

/** Serves one page from another site than the one above, and returns its address. */
export async function serveForeignPage(t, body) {
  const { port } = await listen(t, (_, response) => {
    response.writeHead(200, { "content-type": "text/html; charset=utf-8" }).end(`<!doctype html>${body}`);
  });
  return `http://127.0.0.1:${port}/`;
}

/** Opens `address` in a frame on a foreign page, and returns the frame. */
export async function openFramed(t, tab, address, attributes = "") {
  await tab.goto(
    await serveForeignPage(t, `<iframe src="${address}" width="900" height="700" ${attributes}></iframe>`),
  );
  return onlyFrame(tab);
}

export function onlyFrame(tab) {
  if (tab.enterFrame) return tab.enterFrame();
  return until(
    () => tab.frames().find((frame) => frame.url().includes("embed.html")),
    () => "a frame",
  );
}

/** Lets other origins import the site's modules, as GitHub Pages does. For `intercept`. */
export function allowOtherOrigins(_, response) {
  response.setHeader("access-control-allow-origin", "*");
}

/** An empty folder outside the checkout, removed when the test `t` ends. */
export async function scratchFolder(t) {
  const folder = await mkdtemp(join(tmpdir(), "foltl-test-"));
  t.after(() => rm(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}
