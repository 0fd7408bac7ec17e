// Infinite words: the loop in the table, and the switch between the two kinds.

import assert from "node:assert/strict";
import { test } from "node:test";
import { mainTest } from "./support/browser.js";
import { analyzer, becomes, gridCell, gridRows, pressLabelled, seesTexts, texts } from "./support/page.js";
import { editorText, find, press, sees, seesAnswers } from "./support/user.js";

const lasso = (formula) => `words infinite word w { step a  step b  step  loop from 1 } check accepts(${formula}, w)`;
const loop = (tab) => tab.$$eval(".loop td", (cells) => cells.map((cell) => cell.classList.contains("looped")));
const flip = async (tab) => (await find(tab, "[role=switch]")).click();

mainTest("the table shows the loop, and the grid follows when it is moved", async (t) => {
  const { tab } = await analyzer(t, lasso("F a"));
  await becomes(() => gridRows(tab), ["●○○", "●○○"]);
  assert.deepEqual(await loop(tab), [false, true, true]);
  await sees(tab, /After step 2 comes step 1 again/);
  await pressLabelled(tab, "Loop from step 0");
  await becomes(() => gridRows(tab), ["●●●", "●○○"]);
  assert.deepEqual(await loop(tab), [true, true, true]);
  await (await gridCell(tab, 0, 2)).click();
  await sees(tab, /True at step 2: its operand is true at step 0 in the next round/);
});

test("a lasso keeps its loop when steps are removed", async (t) => {
  const { tab } = await analyzer(t, lasso("F a"));
  for (const expected of [[false, true], [true]]) {
    await press(tab, "Remove the last");
    await becomes(() => loop(tab), expected);
  }
  assert.ok(!(await texts(tab, "button")).includes("Remove the last"));
});

test("later rounds are shown until the past has settled", async (t) => {
  const { tab } = await analyzer(t, lasso("Y a"));
  await becomes(() => gridRows(tab), ["○●○○", "●○○○"]);
  await seesTexts(tab, ".loop .again", "= 1");
});

mainTest("one switch changes the kind of word, and an answer that differs says so", async (t) => {
  const source = "check equiv(G F p, F G p)\ncheck sat(F p)\n";
  const { tab } = await analyzer(t, source);
  await seesAnswers(tab, "yes", "yes");
  await flip(tab);
  await seesAnswers(tab, "no", "yes");
  assert.equal(await editorText(tab), `words infinite\n${source}`);
  await seesTexts(tab, ".other-kind", "The kind of word matters here: on finite words the answer is yes.");
  await flip(tab);
  await seesTexts(tab, ".other-kind", "The kind of word matters here: on infinite words the answer is no.");
  assert.equal(await editorText(tab), source);
});

test("a bare formula is switched by an option, which a link carries", async (t) => {
  const { tab } = await analyzer(t, "G X p", "?infinite");
  await seesAnswers(tab, "yes");
  await sees(tab, /on infinite words/);
  await flip(tab);
  await seesAnswers(tab, "no");
  assert.equal(await editorText(tab), "G X p");
});
