// No work is lost: named documents, drafts, edited words, two tabs, and what release 0.1 stored.

import assert from "node:assert/strict";
import { test } from "node:test";
import { mainTest, newTab, prepare } from "./support/browser.js";
import { analyzer, becomes, gallery, pressLabelled, saved, seesTexts } from "./support/page.js";
import { openFramed, serveSite } from "./support/site.js";
import { editorText, find, press, sees, write } from "./support/user.js";

const UNTIL = "check sat(false)\ncheck sat(a U b & !b & X !b)";
const holds = (tab, text) => becomes(() => editorText(tab), text);

async function beside(tab, address) {
  const other = await prepare(tab.browserContext().newPage());
  await other.goto(address);
  return other;
}

/** Closes the tab, and with it its `sessionStorage`. */
async function reopen(tab, address) {
  const next = await beside(tab, address);
  await tab.close();
  return next;
}

async function choose(tab, title) {
  await press(tab, "Documents");
  await (await find(tab, ".documents a", title)).click();
}

mainTest("documents have names, and the last one opens again", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(site.url);
  await write(tab, "# Week 1\np");
  await press(tab, "Documents");
  await press(tab, "New");
  await write(tab, "q");
  await press(tab, "Documents");
  await (await find(tab, "[aria-label=Name]")).click();
  await tab.keyboard.type("<b>week 2");
  await press(tab, "Close");
  await choose(tab, "Week 1");
  await holds(tab, "# Week 1\np");
  await choose(tab, "<b>week 2");
  await holds(tab, "q");
  await tab.goto(`${site.url}notices.txt`);
  await tab.goto(site.url);
  await holds(tab, "q");
  assert.deepEqual(await saved(tab, () => press(tab, "Save")), ["<b>week 2.foltl", "q"]);
});

test("where nothing can be stored, the documents last as long as the page", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.evaluateOnNewDocument(() => (Storage.prototype.setItem = () => JSON.parse("")));
  await tab.goto(site.url);
  await write(tab, "mine");
  await press(tab, "Documents");
  await press(tab, "New");
  await write(tab, "more");
  await choose(tab, "mine");
  await holds(tab, "mine");
  await sees(tab, /storage is full or switched off/);
  await choose(tab, "more");
  await holds(tab, "more");
});

test("a deleted document can be brought back while the list is open", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(site.url);
  await write(tab, "mine");
  await tab.goto(site.link("theirs"));
  await press(tab, "Documents");
  await press(tab, "Delete");
  await press(tab, "Undo");
  await tab.reload();
  await press(tab, "Documents");
  await seesTexts(tab, ".documents a", "mine");
  await press(tab, "Delete");
  await tab.reload();
  await press(tab, "Documents");
  await sees(tab, /no other document/);
});

test("edits to a link or an example outlast the tab, and the original can be had", async (t) => {
  const { star } = await gallery();
  const { site, tab: first } = await analyzer(t, "theirs");
  await write(first, "theirs & mine");
  await first.goto(site.link(star));
  await sees(first, /Kleene star/);
  await write(first, "my_star");

  const tab = await reopen(first, site.link("theirs"));
  await holds(tab, "theirs & mine");
  await press(tab, "Show the original");
  await holds(tab, "theirs");
  await press(tab, "Undo that");
  await holds(tab, "theirs & mine");
  await choose(tab, "Kleene star");
  await holds(tab, "my_star");
  await press(tab, "Reset");
  await holds(tab, star);
  await choose(tab, "theirs & mine");
  await press(tab, "Documents");
  await sees(tab, /no other document/);
});

test("the first lesson keeps its Next when it is edited", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(site.url);
  await (await find(tab, ".cm-content")).click();
  await tab.keyboard.type(" ");
  await find(tab, "button", "Reset");
  await find(tab, "a", "Next");
  await tab.reload();
  await press(tab, "Next");
  await sees(tab, /The last step/);
});

test("two tabs that edit one document keep both versions", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(site.url);
  await write(tab, "start");
  const other = await beside(tab, site.url);
  await holds(other, "start");
  await write(other, "second");
  await tab.bringToFront();
  await sees(tab, /Another tab has changed this document/);
  await tab.reload();
  await holds(tab, "start");
  await write(tab, "first");
  await sees(tab, /yours is now a copy/);
  await write(tab, "first & more");
  await other.close();

  const later = await reopen(tab, site.url);
  await holds(later, "first & more");
  await choose(later, "second");
  await holds(later, "second");
  await press(later, "Documents");
  await seesTexts(later, ".documents a", "first (copy)");
});

test("a tab can take over another's version, and then makes no copy", async (t) => {
  const { site, tab } = await analyzer(t, "theirs");
  await write(await beside(tab, site.link("theirs")), "second");
  await tab.bringToFront();
  await press(tab, "Show that version");
  await holds(tab, "second");
  await write(tab, "third");
  await press(tab, "Documents");
  await sees(tab, /no other document/);
});

test("an edited word outlasts the tab, and goes into a link and a frame", async (t) => {
  const { site, tab: first } = await analyzer(t, UNTIL);
  await (await find(first, ".check-head[aria-expanded]", "sat(a U b")).click();
  await pressLabelled(first, "a at step 1");
  await find(first, ".membership", "✗");
  const tab = await reopen(first, site.link(UNTIL));
  await find(tab, ".membership", "✗");
  await press(tab, "Share");
  const link = await (await find(tab, "input[aria-label=Link]")).evaluate((input) => input.value);

  const visitor = await newTab(t);
  await visitor.goto(link);
  await find(visitor, ".membership", "✗");
  await visitor.goto(link.slice(0, -3));
  await sees(visitor, /cut off/);
  await find(await openFramed(t, visitor, link.replace("#", "embed.html#")), ".membership", "✗");
});

test("the address of a document says that it is no link", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(`${site.url}#work=123abc`);
  await sees(tab, /not kept in this browser/);
  await find(tab, "[data-answer]");
});

/** As release 0.1 left them after work of one's own, an edit of `#src=p`, and an edit of that link's word. */
const RELEASED = {
  local: { "foltl.work.1": '{"source":"False & x > 0 -> q","options":{"dialect":"black"}}', "foltl.theme.1": "dark" },
  session: {
    "foltl.work.1": '{"source":"False & x > 0 -> q","options":{"dialect":"black"}}',
    "foltl.work.1.99e5b4dd5caa3c92": '{"source":"p & X p","options":{}}',
    "foltl.word.1.625fa7744471b2c6": "word w {\n  step p\n  step !p\n}\n",
  },
};

mainTest("all that release 0.1 stored is carried over, and outlasts the tab from then on", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(`${site.url}notices.txt`);
  const store = ({ local, session }) =>
    void (Object.assign(localStorage, local), Object.assign(sessionStorage, session));
  await tab.evaluate(store, RELEASED);
  await tab.goto(site.url);
  await holds(tab, "False & x > 0 -> q");
  await sees(tab, /dialect of BLACK/);
  await find(tab, "[data-theme=dark]");
  await press(tab, "Documents");
  await seesTexts(tab, ".documents a", "p & X p");
  await press(tab, "Close");
  await tab.goto(site.link("p"));
  await find(tab, ".membership", "✗");

  await tab.evaluate(() => sessionStorage.clear());
  await tab.reload();
  await holds(tab, "p & X p");
  await find(tab, ".membership", "✗");
});
