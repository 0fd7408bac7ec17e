// embed.html in a frame on someone else's page.

import assert from "node:assert/strict";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../build/files.js";
import { launch, mainTest, newTab, prepare } from "./support/browser.js";
import { ARITHMETIC, CORE, MACHINE } from "./support/documents.js";
import { openFramed, scratchFolder, serveSite } from "./support/site.js";
import { editorText, EDITOR, find, press, run, sees, seesAnswers, shownText, write } from "./support/user.js";

for (const browser of ["chromium", "firefox"]) {
  test(`z3 answers in a cross-origin frame in ${browser}`, async (t) => {
    const [site, tab] = [await serveSite(t), await newTab(t, browser)];
    const frame = await openFramed(t, tab, site.link(ARITHMETIC, "embed.html"));
    await seesAnswers(frame, "yes");
    await sees(frame, /14/);
    assert.ok(site.requests.some((path) => /z3.*wasm/.test(path)));
    assert.deepEqual(await frame.evaluate(() => [crossOriginIsolated, typeof SharedArrayBuffer]), [false, "undefined"]);
  });
}

mainTest("a frame on another site answers with z3, and can be edited", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  const frame = await openFramed(t, tab, site.link(ARITHMETIC, "embed.html"));
  await seesAnswers(frame, "yes");
  await run(frame, CORE);
  await seesAnswers(frame, "yes", "no");
});

test("the frame works where the browser denies it storage and service workers", async (t) => {
  const profile = await scratchFolder(t);
  await mkdir(join(profile, "Default"));
  const blockAllSiteData = { profile: { default_content_setting_values: { cookies: 2 } } };
  await writeFile(join(profile, "Default/Preferences"), JSON.stringify(blockAllSiteData));
  const site = await serveSite(t, { offline: true });
  const browser = await launch("chromium", { userDataDir: profile });
  try {
    const tab = await prepare(browser.newPage());
    const frame = await openFramed(t, tab, site.link(ARITHMETIC, "embed.html"));
    await seesAnswers(frame, "yes");
    await assert.rejects(
      frame.evaluate(() => localStorage.length),
      /denied/,
    );

    await tab.goto(site.url);
    await run(tab, CORE);
    await seesAnswers(tab, "yes", "no");
    await sees(tab, /storage is full or switched off/);
  } finally {
    await browser.close();
  }
});

test("the frame can be edited, reset, and opened in the full page", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  const frame = await openFramed(t, tab, site.link("p & F q", "embed.html?view=answer"));
  await seesAnswers(frame, "yes");
  await run(frame, "p & G !p");
  await seesAnswers(frame, "no");
  const fullPage = await (await find(frame, "a", "Open in foltl")).evaluate((link) => link.href);
  await press(frame, "Reset");
  await seesAnswers(frame, "yes");
  assert.equal(await editorText(frame), "p & F q");

  assert.ok(fullPage.startsWith(`${site.url}?view=answer#doc=1.`), fullPage);
  await tab.goto(fullPage);
  await seesAnswers(tab, "no");
  assert.equal(await editorText(tab), "p & G !p");
});

test("the options choose theme, font size, read-only and a hidden answer", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(site.link("p", "embed.html?theme=dark&font-size=24&readonly&hide-answer&view=nothing"));
  await seesAnswers(tab, "yes");
  await sees(tab, /view="nothing" was ignored/);
  assert.doesNotMatch(await shownText(tab), /satisfiable/i);
  const style = await tab.$eval(".embed", (box) => [getComputedStyle(box).colorScheme, getComputedStyle(box).fontSize]);
  assert.deepEqual(style, ["dark", "24px"]);
  await (await find(tab, EDITOR)).click();
  await tab.keyboard.type("q");
  assert.equal(await editorText(tab), "p");
  await press(tab, "Show the answer");
  await sees(tab, /satisfiable/i);
});

test("the view option chooses what is shown beneath the answer", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(site.link(MACHINE, "embed.html?view=automaton"));
  await find(tab, "svg text", "working");
  await tab.goto(site.link("F p", "embed.html?view=construction"));
  await sees(tab, /negation normal form/i);
  await tab.goto(site.link("F p", "embed.html?view=word"));
  await find(tab, "[data-answer] table");
  await tab.goto(site.link("F p", "embed.html?view=answer"));
  await seesAnswers(tab, "yes");
  assert.equal(await tab.$("[data-answer] table"), null);
});

mainTest("results that the text has left behind are marked", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(site.link("p", "embed.html"));
  await seesAnswers(tab, "yes");
  await write(tab, "p & !p");
  await sees(tab, /Edited since the last run/);
});

test("the Content Security Policy of the publishing guide is enough", async (t) => {
  const guide = await readFile(join(root, "docs/publishing.md"), "utf8");
  const policy = guide.match(/default-src[^`]+/)[0].replaceAll("\n", " ");
  const intercept = (_, response) => void response.setHeader("content-security-policy", policy);
  const [site, tab] = [await serveSite(t, { intercept }), await newTab(t)];
  await tab.goto(site.link(ARITHMETIC, "embed.html"));
  await seesAnswers(tab, "yes");
});

test("a frame whose link was cut off says so", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(`${site.url}embed.html#doc=1.eJxzV9Ao`);
  await sees(tab, /cut off/);
});

test("a sandbox that keeps the frame from its own files is named as the cause", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await sees(await openFramed(t, tab, site.link("p", "embed.html"), 'sandbox="allow-scripts"'), /allow-same-origin/);
});
