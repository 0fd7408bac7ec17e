// Room to work: the divider, find, the syntax beside the editor, and advice for a forgotten `check`.

import assert from "node:assert/strict";
import { test } from "node:test";
import { mainTest } from "./support/browser.js";
import { analyzer, becomes, lockService, seesTexts } from "./support/page.js";
import { EDITOR, editorText, find, press, sees, seesAnswers, write } from "./support/user.js";

const box = (tab, selector) => tab.$eval(selector, (element) => element.getBoundingClientRect().toJSON());

test("the divider follows the pointer and the keys, and stays where it was put", async (t) => {
  const { tab } = await analyzer(t, "p");
  const share = async () => Math.round((await box(tab, ".document")).width / 12.8);
  const { x, y, height } = await box(tab, ".divider");
  await tab.mouse.move(x + 1, y + height / 2);
  await tab.mouse.down();
  await tab.mouse.move(896, y + 50, { steps: 4 });
  await tab.mouse.up();
  await tab.mouse.move(300, y + 50);
  await becomes(share, 70);
  await tab.focus(".divider");
  await tab.keyboard.press("ArrowLeft");
  await becomes(share, 67);
  await tab.reload();
  await seesAnswers(tab, "yes");
  assert.equal(await share(), 67);
});

test("find is fetched on first use, reaches text out of sight, and replaces", async (t) => {
  const { site, tab } = await analyzer(t, await lockService("check implies(system, mutex)"));
  assert.ok(!site.requests.some((path) => /find-/.test(path)));
  await (await find(tab, EDITOR)).click();
  await tab.keyboard.down("Control");
  await tab.keyboard.press("f");
  await tab.keyboard.up("Control");
  await find(tab, ".cm-search");
  await tab.keyboard.type("mutex\n");
  await seesTexts(tab, ".cm-searchMatch-selected", "mutex");
  await tab.type(".cm-search [name=replace]", "alone");
  await press(tab, "replace all");
  await seesTexts(tab, ".question", "implies(system, alone)");
  await seesAnswers(tab, "yes");
});

mainTest("the syntax stands beside the editor, which stays in use", async (t) => {
  const { tab } = await analyzer(t, "p");
  await press(tab, "Syntax");
  await sees(tab, /a until b/);
  assert.ok((await box(tab, ".reference")).left >= (await box(tab, ".editor")).right);
  await write(tab, "p U false");
  await seesAnswers(tab, "no");
  assert.equal(await editorText(tab), "p U false");
  await press(tab, "Close");
  await becomes(() => tab.evaluate(() => document.activeElement.textContent), "Syntax");
});

test("a question without check, and a formula after statements, get the advice that fits", async (t) => {
  const { tab } = await analyzer(t, "p");
  await write(tab, "sat(G p)");
  await sees(tab, /the question sat needs check before it\s+write check sat\(G p\)/);
  await write(tab, "pred p, q\nG (p -> F q)");
  await sees(tab, /cannot stand alone\s+ask about it with check sat\(G \(p -> F q\)\)/);
});
