// The installed site: without a server, and from one build to the next.

import assert from "node:assert/strict";
import { appendFile, cp, readFile, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { filesIn } from "../build/files.js";
import { writeServiceWorker } from "../build/service-worker.js";
import { newTab, prepare } from "./support/browser.js";
import { ARITHMETIC, CORE, MACHINE } from "./support/documents.js";
import { dist, scratchFolder, serveSite } from "./support/site.js";
import { editorText, find, press, run, sees, seesAnswers, until } from "./support/user.js";

async function visit(t, browser, source) {
  const [site, tab] = [await serveSite(t, { offline: true }), await newTab(t, browser)];
  await tab.goto(site.link(source));
  await press(tab, "Offline");
  await sees(tab, /The site works offline/);
  return { site, tab };
}

async function reopen(tab, address) {
  const next = await prepare(tab.browserContext().newPage());
  await tab.close();
  await next.goto(address);
  return next;
}

for (const browser of ["chromium", "firefox"]) {
  test(`core and z3 checks run after the server is stopped, in ${browser}`, async (t) => {
    const { site, tab } = await visit(t, browser, ARITHMETIC);
    await sees(tab, /z3 works offline/);
    site.stop();
    const later = await reopen(tab, site.link(CORE));
    await seesAnswers(later, "yes", "no");
    await later.goto(site.link(ARITHMETIC, "embed.html?theme=dark"));
    await seesAnswers(later, "yes");
  });
}

test("one visit keeps every file but z3, and a check that needs z3 says what is missing", async (t) => {
  const { site, tab } = await visit(t, "chromium", CORE);
  site.stop();
  const later = await reopen(tab, site.link(ARITHMETIC));
  await seesAnswers(later, "unknown");
  await sees(later, /needs z3, but the site is offline and z3 has not been downloaded/);
  const assets = (await filesIn(dist)).filter((name) => name.startsWith("assets/"));
  const missing = (names) =>
    Promise.all(
      names.map((name) =>
        fetch(name).then(
          () => [],
          () => [name],
        ),
      ),
    );
  assert.deepEqual(
    (await later.evaluate(missing, assets)).flat(),
    assets.filter((name) => name.includes("/z3-")),
  );
  await later.goto(site.link(MACHINE, "?view=automaton"));
  await find(later, "svg text", "working");
  await later.goto(`${site.url}deck.html#/1`);
  await seesAnswers(later, "yes");
});

test("a button shows z3's size and keeps it", async (t) => {
  const { site, tab } = await visit(t, "chromium", CORE);
  await sees(tab, /z3 is not downloaded/);
  await press(tab, "Keep z3 offline (8 MB)");
  await sees(tab, /z3 works offline/);
  site.stop();
  await seesAnswers(await reopen(tab, site.link(ARITHMETIC)), "yes");
});

test("the site can be installed", async (t) => {
  const { tab } = await visit(t, "chromium", CORE);
  const { installabilityErrors } = await (await tab.createCDPSession()).send("Page.getInstallabilityErrors");
  assert.deepEqual(
    installabilityErrors.map(({ errorId }) => errorId).filter((id) => id !== "in-incognito"),
    [],
  );
});

/** A copy of the site whose page and script both say "next", under a new name for the script as a build would give. */
async function nextBuild(t) {
  const folder = await scratchFolder(t);
  await cp(dist, folder, { recursive: true });
  const html = await readFile(join(folder, "index.html"), "utf8");
  const [oldScript] = html.match(/assets\/index-\w+\.js/);
  await rename(join(folder, oldScript), join(folder, "assets/index-NEXT.js"));
  await appendFile(join(folder, "assets/index-NEXT.js"), "window.script = 'next';");
  await writeFile(
    join(folder, "index.html"),
    html.replace(oldScript, "assets/index-NEXT.js").replace("<html", '<html id="next"'),
  );
  await writeServiceWorker(folder);
  return { folder, oldScript };
}

const versions = (tab) => tab.evaluate(() => [document.documentElement.id || "old", window.script ?? "old"]);

test("an update waits until it is asked for, mixes nothing, and leaves z3 alone", async (t) => {
  const { site, tab: lecture } = await visit(t, "chromium", ARITHMETIC);
  await sees(lecture, /z3 works offline/);
  await press(lecture, "Close");
  await lecture.evaluate(() => (window.neverReloaded = true));
  const { folder, oldScript } = await nextBuild(t);
  Object.assign(site, { folder, requests: [] });

  const tab = await prepare(lecture.browserContext().newPage());
  await tab.goto(site.url);
  await run(tab, CORE);
  await find(tab, "button", "Reload to update");
  await tab.reload();
  assert.deepEqual(await versions(tab), ["old", "old"]);
  await Promise.all([tab.waitForNavigation(), press(tab, "Reload to update")]);
  assert.deepEqual(await versions(tab), ["next", "next"]);
  assert.equal(await editorText(tab), CORE);
  assert.deepEqual(
    site.requests.filter((path) => path.startsWith("assets/")),
    ["assets/index-NEXT.js"],
  );

  site.stop();
  await run(tab, ARITHMETIC);
  await seesAnswers(tab, "yes");
  assert.deepEqual(await lecture.evaluate(async (old) => [window.neverReloaded, (await fetch(old)).ok], oldScript), [
    true,
    true,
  ]);
});

test("an update that is only half uploaded is not taken", async (t) => {
  const { site, tab } = await visit(t, "chromium", CORE);
  const { folder } = await nextBuild(t);
  await writeFile(join(folder, "assets/index-NEXT.js"), "/* cut off");
  site.folder = folder;
  await tab.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  const state = () =>
    tab.evaluate(() => navigator.serviceWorker.ready.then((kept) => !kept.installing && [Boolean(kept.waiting)]));
  assert.deepEqual(await until(state, () => "the end of the update"), [false]);
  assert.ok(site.requests.includes("assets/index-NEXT.js"));
  site.stop();
  const later = await reopen(tab, site.link(CORE));
  await seesAnswers(later, "yes", "no");
  assert.deepEqual(await versions(later), ["old", "old"]);
});
