// The manual that is published with the site.

import assert from "node:assert/strict";
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../build/files.js";
import { mainTest, newTab } from "./support/browser.js";
import { dist, serveSite } from "./support/site.js";
import { find, press, sees } from "./support/user.js";

mainTest("the page links the paper and the manual, which works offline and opens its examples", async (t) => {
  const [site, tab] = [await serveSite(t, { offline: true }), await newTab(t)];
  await tab.goto(site.url);
  const target = async (caption) => (await find(tab, "a", caption)).evaluate((link) => link.href);
  assert.equal(await target("Paper"), "https://arxiv.org/abs/2405.20057");
  const manual = await target("Manual");
  await press(tab, "Offline");
  await sees(tab, /The site works offline/);
  site.stop();
  await tab.goto(manual);
  await tab.goto(await target("Tutorial"));
  await tab.goto(await target("Open in foltl"));
  await find(tab, "[data-answer]");
});

test("every page of docs/ is there, fits a phone, and links only to what exists", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.setViewport({ width: 360, height: 700 });
  const files = await readdir(join(dist, "manual"));
  const docs = (await readdir(join(root, "docs"))).filter((name) => name.endsWith(".md"));
  const places = new Set([site.url, ...files.map((name) => `${site.url}manual/${name}`)]);
  const links = docs.map((name) => `${site.url}manual/${name.replace(".md", ".html")}`);
  for (const name of files.filter((name) => name.endsWith(".html"))) {
    await tab.goto(`${site.url}manual/${name}`);
    assert.equal(await tab.evaluate(() => document.documentElement.scrollWidth), 360, name);
    for (const id of await tab.$$eval("[id]", (all) => all.map((it) => it.id))) places.add(`${tab.url()}#${id}`);
    links.push(...(await tab.$$eval("a:not(.try a), img", (all) => all.map((it) => it.href ?? it.src))));
  }
  assert.deepEqual(
    links.filter((link) => link.startsWith(site.url) && !places.has(decodeURI(link))),
    [],
  );
});
