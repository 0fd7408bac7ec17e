// Links, the frame snippet, the saved file, and the user's own work beside them.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { rename } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { deflateSync } from "node:zlib";
import { mainTest, newTab, prepare } from "./support/browser.js";
import { ARITHMETIC, CORE, HOSTILE, HOSTILE_NAME, MACHINE } from "./support/documents.js";
import { onlyFrame, scratchFolder, serveForeignPage, serveSite } from "./support/site.js";
import { editorText, find, press, run, sees, seesAnswers, shownText, until, write } from "./support/user.js";

const field = async (tab, label) => (await find(tab, `input[aria-label=${label}]`)).evaluate((input) => input.value);
const holds = (tab, text) =>
  until(
    async () => (await editorText(tab)) === text,
    () => `the text ${text}`,
  );

async function assertHostileStayedText(place) {
  await seesAnswers(place, "yes");
  assert.equal(await editorText(place), HOSTILE);
  assert.ok((await shownText(place)).includes(HOSTILE_NAME));
  assert.equal(await place.evaluate(() => "hacked" in window || document.querySelector("img[src=x]") !== null), false);
}

test("Share gives a link with the document, its dialect and the view", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.browserContext().overridePermissions(site.url, ["clipboard-read", "clipboard-sanitized-write"]);
  await tab.goto(site.link("G X p", "?view=automaton&dialect=spot"));
  await press(tab, "Share");
  await press(tab, "Copy");
  await find(tab, "button", "Copied");
  const link = await tab.evaluate(() => navigator.clipboard.readText());
  assert.match(link, /\/some\/course\/\?view=automaton&dialect=spot#doc=1\.[\w-]+$/);

  const visitor = await newTab(t);
  await visitor.goto(link);
  await seesAnswers(visitor, "yes");
  assert.equal(await editorText(visitor), "G X p");
});

test("the frame snippet carries its options, and hostile names stay text", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(site.link(HOSTILE));
  await assertHostileStayedText(tab);
  await press(tab, "Share");
  await (await find(tab, "dialog [name=theme]")).select("dark");
  await (await find(tab, "dialog [name=readonly]")).click();
  const snippet = await field(tab, "Frame");
  assert.match(snippet, /^<iframe src="[^"]+embed\.html\?theme=dark&amp;readonly#doc=1\.[\w-]+"[^<]*><\/iframe>$/);
  await tab.goto(await serveForeignPage(t, snippet));
  await assertHostileStayedText(await onlyFrame(tab));
});

test("opening and editing a link never overwrites saved work", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(site.url);
  await write(tab, "# mine");
  await tab.goto(site.link("# theirs"));
  await holds(tab, "# theirs");
  await write(tab, "# theirs, edited");
  await tab.reload();
  await holds(tab, "# theirs, edited");

  const other = await prepare(tab.browserContext().newPage());
  await other.goto(site.url);
  await holds(other, "# mine");
  await other.close();
  await Promise.all([tab.waitForNavigation(), press(tab, "Back to your own work")]);
  await holds(tab, "# mine");
});

mainTest("a link that is cut off, too new or too large says so and destroys nothing", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(site.url);
  await write(tab, "# mine");
  const packed = (text) => `doc=1.${deflateSync(text).toString("base64url")}`;
  const links = [
    [packed(CORE).slice(0, -3), /cut off/],
    ["doc=2.abc", /newer version/],
    [packed(Buffer.alloc(200 << 20)), /more than 8 MB/],
  ];
  for (const [fragment, message] of links) {
    await tab.goto(`${site.url}#${fragment}`);
    await sees(tab, message);
    await tab.reload();
    await sees(tab, message);
    assert.equal(await editorText(tab), "# mine");
  }
});

async function save(tab, folder, name) {
  await press(tab, "Share");
  await press(tab, "Save as HTML");
  await until(
    () => existsSync(join(folder, "foltl.html")),
    () => "the saved file",
  );
  await rename(join(folder, "foltl.html"), join(folder, name));
  return pathToFileURL(join(folder, name)).href;
}

test("the saved file runs from disk with no server", async (t) => {
  const folder = await scratchFolder(t);
  const site = await serveSite(t);
  const tab = await newTab(t, "chromium", { downloadBehavior: { policy: "allow", downloadPath: folder } });
  await tab.goto(site.link(HOSTILE));
  const file = await save(tab, folder, "first.html");
  site.stop();

  const requests = [];
  tab.on("request", (request) => requests.push(request.url().slice(0, 200)));
  await tab.goto(file);
  await assertHostileStayedText(tab);
  await run(tab, ARITHMETIC);
  await seesAnswers(tab, "unknown");
  await sees(tab, /needs z3, but a page saved as one file does not include it/);
  await tab.goto(`${file}?view=automaton#src=${encodeURIComponent(MACHINE)}`);
  await find(tab, "svg text", "working");
  await write(tab, CORE);
  const savedAgain = await save(tab, folder, "second.html");
  const isElsewhere = (url) => !["data:", "blob:", file].some((start) => url.startsWith(start));
  assert.deepEqual(requests.filter(isElsewhere), []);

  const firefox = await newTab(t, "firefox");
  await firefox.goto(savedAgain);
  await seesAnswers(firefox, "yes", "no");
});
