// The timeline, the truth grid and editing a word.

import assert from "node:assert/strict";
import { test } from "node:test";
import { mainTest } from "./support/browser.js";
import { analyzer, becomes, gallery, gridCell, gridRows, pressLabelled, seesTexts, texts } from "./support/page.js";
import { find, press, sees, seesAnswers, write } from "./support/user.js";

const examples = await gallery();
const UNTIL = "word w { step a  step a  step b } check accepts(a U b, w)";
const focused = (tab) => tab.evaluate(() => document.activeElement.ariaLabel);

mainTest("a cell lights up the cells that explain it", async (t) => {
  const { tab } = await analyzer(t, UNTIL);
  await becomes(() => gridRows(tab), ["●●●", "●●○", "○○●"]);
  await (await gridCell(tab, 0, 1)).click();
  await sees(tab, /True at step 1: the right operand is true at step 2, and the left is true on the way/);
  const causes = await tab.$$eval(".cause", (cells) => cells.map((cell) => cell.ariaLabel));
  assert.deepEqual(causes, ["true at step 1, a cause", "true at step 2, a cause"]);
  await (await find(tab, ".subformula .pointer", "b")).hover();
  await seesTexts(tab, ".lit", "b");
});

mainTest("the word can be edited by keyboard alone, and the grid follows", async (t) => {
  const { tab } = await analyzer(t, UNTIL);
  await becomes(() => gridRows(tab), ["●●●", "●●○", "○○●"]);
  await tab.focus(".word .scrolls");
  for (const key of ["ArrowDown", "ArrowRight", "Space"]) await tab.keyboard.press(key);
  await becomes(() => gridRows(tab), ["○○●", "●○○", "○○●"]);
  await seesTexts(tab, ".membership", "✗ is not in a U b");
  assert.equal(await focused(tab), "a at step 1");
  await seesAnswers(tab, "yes");
  await press(tab, "Remove the last");
  await becomes(() => gridRows(tab), ["○○", "●○", "○○"]);
  await press(tab, "Undo my changes");
  await becomes(() => gridRows(tab), ["●●●", "●●○", "○○●"]);
});

mainTest("an edited word outlasts a reload, until the changes are undone", async (t) => {
  const { tab } = await analyzer(t, UNTIL);
  await pressLabelled(tab, "a at step 1");
  await becomes(() => gridRows(tab), ["○○●", "●○○", "○○●"]);
  await tab.reload();
  await seesTexts(tab, ".membership", "✗ is not in a U b");
  await press(tab, "Undo my changes");
  await becomes(() => gridRows(tab), ["●●●", "●●○", "○○●"]);
  await tab.reload();
  await becomes(() => gridRows(tab), ["●●●", "●●○", "○○●"]);
  assert.equal(await tab.evaluate(() => JSON.stringify(localStorage).includes("word w")), false);
});

test("the grid shows the element at fault, or the one that is picked", async (t) => {
  const { tab } = await analyzer(t, examples.elements);
  const requests = async () => (await gridRows(tab))[3];
  await becomes(requests, "●○●");
  await (await find(tab, ".choice select")).select("ann");
  await becomes(requests, "●○○");
  await (await gridCell(tab, 1, 2)).click();
  await becomes(requests, "●○●");
  await sees(tab, /False at step 2: the body is false for p = bob/);
});

test("a relation is a table of switches, and a broken axiom is named", async (t) => {
  const { tab } = await analyzer(t, examples.relations);
  await pressLabelled(tab, "link(b, b) at step 2");
  await sees(tab, /step 2 breaks the axiom/);
});

test("numbers are plotted and can be typed over, and the run follows", async (t) => {
  const { tab } = await analyzer(t, examples.average.replace(/check sat.*/, ""));
  await sees(tab, /zero_average accepts[^]*5\/2/);
  assert.equal((await tab.$$("tbody:first-of-type .plot circle")).length, 4);
  const type = async (text) => {
    await pressLabelled(tab, "c at step 3");
    await find(tab, "input.number");
    await tab.keyboard.type(`${text}\n`);
  };
  await type("many");
  await sees(tab, /“many” is not a number/);
  await type("4");
  await sees(tab, /no run ends in an accepting state[^]*7\/4/);
  assert.equal(await focused(tab), "c at step 3: 4");
});

test("a run shows its locations and edges, and where it dies", async (t) => {
  const source = "pred go automaton a { start s  edge s -> t on go } word w { step go  step go } check accepts(a, w)";
  const { tab } = await analyzer(t, source);
  await sees(tab, /a rejects: every run dies at step 1/);
  assert.deepEqual((await texts(tab, ".run .value, .death")).filter(Boolean), ["s", "t", "s → t", "on go", "✗ dies"]);
});

test("a word can be typed, even where the check has none, and a slip loses nothing", async (t) => {
  const { tab } = await analyzer(t, "F p & G !p");
  await press(tab, "Try a word");
  await press(tab, "Edit as text");
  const box = await find(tab, "textarea");
  await box.evaluate((box) => (box.focus(), box.select()));
  await tab.keyboard.type("word w { step step pp }");
  await sees(tab, /line 1: pp is not declared/);
  for (const key of ["ArrowLeft", "ArrowLeft", "Backspace"]) await tab.keyboard.press(key);
  await becomes(async () => (await gridRows(tab)).slice(0, 3), ["○○", "●●", "○●"]);
});

test("a quantifier over the numbers stays open until z3 is asked", async (t) => {
  const source = "const c: Real word w { step c = 1  step c = -1 } check accepts(true | exists v: Real . v * v < c, w)";
  const { site, tab } = await analyzer(t, source);
  await becomes(() => gridRows(tab), ["●●", "●●", "??", "○○"]);
  assert.ok(!site.requests.some((path) => /z3/.test(path)));
  await press(tab, "Ask z3");
  await becomes(() => gridRows(tab), ["●●", "●●", "●○", "○○"]);
});

test("a word of thousands of steps is shown a page at a time", async (t) => {
  const { tab } = await analyzer(t, `word w { ${"step a ".repeat(4999)} step b } check accepts(a U b, w)`);
  await sees(tab, /Steps 0 to 24 of 5000/);
  await (await gridCell(tab, 0, 0)).click();
  await sees(tab, /the right operand is true at step 4999/);
  await tab.focus(".pager input");
  await tab.keyboard.press("End");
  await sees(tab, /Steps 4975 to 4999 of 5000/);
  assert.equal((await tab.$$(".cause")).length, 25);
});

test("an edited word outlasts another view, which shows the run on it, and an edit of the formula", async (t) => {
  const { tab } = await analyzer(t, UNTIL);
  await pressLabelled(tab, "b at step 2");
  await press(tab, "Automaton");
  await find(tab, ".canvas svg");
  await tab.focus(".canvas");
  await tab.keyboard.press("End");
  await sees(tab, /on your word[^]*(none accepts|No run starts)/);
  await press(tab, "Word");
  await write(tab, UNTIL.replace("a U b", "F a"));
  await seesTexts(tab, ".membership", "✓ is in F a");
  assert.equal(await (await find(tab, "[aria-label='b at step 2']")).evaluate((cell) => cell.ariaPressed), "false");
});
