// Real browsers for the tests.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import puppeteer from "puppeteer-core";
import { webkitTab } from "./webkit.js";

/** For any one wait. It only ends a test that has failed, so the default is far longer than any wait needs. */
export const PATIENCE_MS = Number(process.env.FOLTL_PATIENCE ?? 120) * 1000;

const LAUNCH = {
  chromium: {
    executablePath: process.env.FOLTL_CHROMIUM,
    // Chromium will not start as root with its sandbox.
    args: ["--disable-gpu", "--disable-component-update", ...(process.getuid?.() === 0 ? ["--no-sandbox"] : [])],
  },
  firefox: { browser: "firefox", executablePath: process.env.FOLTL_FIREFOX },
};

export function launch(name, options = {}) {
  assert.ok(LAUNCH[name].executablePath, "run the tests with tools/test, which finds the browsers");
  return puppeteer.launch({ ...LAUNCH[name], timeout: PATIENCE_MS, protocolTimeout: 5 * PATIENCE_MS, ...options });
}

const running = new Map();
after(() => Promise.all([...running.values()].map(async (browser) => (await browser).close())));

/** The tests that are being run in WebKit. */
const inWebKit = new WeakSet();

/** A test that runs in Chromium and again in WebKit, where a tab has only the methods of `webkit.js`. */
export function mainTest(title, body) {
  test(title, body);
  const skip = process.platform !== "linux" && !process.env.FOLTL_WEBKIT && "WebKit's driver needs Linux";
  test(`${title}, in webkit`, { skip }, (t) => {
    assert.ok(process.env.FOLTL_WEBKIT, "run the tests with tools/test, which finds the browsers");
    inWebKit.add(t);
    return body(t);
  });
}

/** A tab with storage of its own, closed when the test `t` ends. `tab.browserContext()` opens more beside it. */
export async function newTab(t, name = "chromium", contextOptions = {}) {
  if (inWebKit.has(t)) return webkitTab(t, PATIENCE_MS);
  if (!running.has(name)) running.set(name, launch(name));
  const context = await (await running.get(name)).createBrowserContext(contextOptions);
  const tab = await prepare(context.newPage());
  const uncaught = [];
  tab.on("pageerror", (error) => uncaught.push(error?.message));
  t.after(async () => {
    await context.close();
    assert.deepEqual(uncaught, [], "the page threw");
  });
  return tab;
}

export async function prepare(opening) {
  const tab = await opening;
  tab.setDefaultTimeout(PATIENCE_MS);
  await tab.setViewport({ width: 1280, height: 800 });
  return tab;
}
