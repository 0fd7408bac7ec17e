// The answer before the method, many checks, and the page's own slips.

import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { test } from "node:test";
import { mainTest, newTab } from "./support/browser.js";
import { ARITHMETIC } from "./support/documents.js";
import { analyzer, becomes, gallery, lockService, pressLabelled, seesTexts, texts } from "./support/page.js";
import { serveSite } from "./support/site.js";
import { answersNow, EDITOR, find, press, sees, seesAnswers, shownText, write } from "./support/user.js";

const examples = await gallery();
const MIXED = "check sat(p) expect yes\ncheck valid(p) expect no\ncheck valid(q) expect yes\ncheck sat(p & !p)";

test("a newcomer meets the answer, and the method only on request", async (t) => {
  const { tab } = await analyzer(t, examples.conflict);
  await find(tab, "button", "Why not?");
  assert.doesNotMatch(await shownText(tab), /IC3|varisat|BLACK|surrogates/);
  await (await find(tab, ".invariant summary")).click();
  await (await find(tab, ".method summary")).click();
  await sees(tab, /Why not\?[^]*rules out acceptance[^]*finite-control automaton[^]*Decidable[^]*Answered by/);
});

mainTest("colour shows whether the expectation is met, in the answers, the summary and the gutter", async (t) => {
  const { tab } = await analyzer(t, MIXED);
  await seesAnswers(tab, "yes", "no", "no", "no");
  await seesTexts(tab, ".gutter-verdict", "✓", "✓", "✗", "○");
  await seesTexts(tab, ".summary .facts > span", "1 not as expected", "2 as expected", "1 no");
  for (const selector of [".verdict", ".summary button", ".gutter-verdict"]) {
    const [yes, no, unmet, plain] = await tab.$$eval(selector, (all) => all.map((it) => getComputedStyle(it).color));
    assert.ok(yes === no && new Set([yes, unmet, plain]).size === 3, selector);
  }
  await write(tab, `(${MIXED}`);
  await seesTexts(tab, ".gutter-verdict");
});

test("the summary leads to a check", async (t) => {
  const { tab } = await analyzer(t, await lockService());
  await sees(tab, /8 checks: 8 as expected/);
  await pressLabelled(tab, "implies(system, fifo)");
  const isInSight = () => {
    const { top } = document.activeElement.querySelector(".timeline")?.getBoundingClientRect() ?? {};
    return top < innerHeight / 2 && document.activeElement.querySelector(".question").textContent;
  };
  await becomes(() => tab.evaluate(isInSight), "implies(system, fifo)");
});

test("one check can be run alone: from its card, its sign in the gutter, or the keyboard", async (t) => {
  const { tab } = await analyzer(t, "p");
  const checks = [16, 20, 24].map((x) => `check sat(3 * x > ${3 * x - 3} & 5 * x < ${5 * x + 5})`);
  await write(tab, [ARITHMETIC, ...checks].join("\n"));
  await seesTexts(tab, ".gutter-verdict", "▷", "▷", "▷", "▷");
  await (await tab.$$("[aria-label='Run only this check']"))[1].click();
  await seesTexts(tab, ".gutter-verdict", "▷", "●", "▷", "▷");
  await (await tab.$$(".gutter-verdict"))[0].click();
  await seesTexts(tab, ".gutter-verdict", "●", "●", "▷", "▷");
  await tab.focus(EDITOR);
  for (const key of ["Control", "End", "Shift", "Enter"]) await tab.keyboard.down(key);
  await seesTexts(tab, ".gutter-verdict", "●", "●", "▷", "●");
  assert.deepEqual(await answersNow(tab), ["yes", "yes", "yes"]);
  await seesTexts(tab, "button.number", "14", "16", "24");
});

test("the abstract run of Monodic sentences shows the job being done", async (t) => {
  const { tab } = await analyzer(t, examples.monodic, "?view=automaton");
  await becomes(async () => (await texts(tab, ".edge.on-run")).some((label) => /∃.*\. done\(/.test(label)), true);
  await sees(tab, /leaves out what every step demands/);
});

test("the first lesson keeps its Next when it is edited, and the next one starts on its own tab", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(site.url);
  await press(tab, "Construction");
  await (await find(tab, EDITOR)).click();
  await tab.keyboard.type(" ");
  await press(tab, "Next");
  await sees(tab, / 2 of \d+/);
  await becomes(async () => /^(Word|Evidence)$/.test(await texts(tab, ".tabs [aria-pressed=true]")), true);
  await press(tab, "Construction");
  await find(tab, ".stage");
});

mainTest("an edited word has its own verdict, and undoing the edit keeps the focus", async (t) => {
  const { tab } = await analyzer(t, "word w { step a  step } check accepts(G a, w)");
  await sees(tab, /rejected[^]*fails at step 1/);
  await pressLabelled(tab, "a at step 1");
  await seesTexts(tab, ".verdict", "your word: accepted");
  assert.doesNotMatch(await shownText(tab), /rejected|fails at/);
  await pressLabelled(tab, "a at step 0");
  await sees(tab, /Your word is rejected[^]*fails at step 0/);
  await (await find(tab, "button", "Undo my changes")).evaluate((button) => button.focus());
  await tab.keyboard.press("Enter");
  await sees(tab, /fails at step 1/);
  assert.equal(await tab.evaluate(() => document.activeElement.className), "scrolls");
});

for (const scheme of ["light", "dark"]) {
  test(`answers for an earlier text keep their contrast in the ${scheme} theme`, async (t) => {
    const { tab } = await analyzer(t, `check valid(G (p -> X q))\n${MIXED}`, `?theme=${scheme}`);
    await find(tab, ".blamed");
    await write(tab, "p & (");
    await sees(tab, /answers are for an earlier text. Mend/);
    await tab.addScriptTag({ path: createRequire(import.meta.url).resolve("axe-core/axe.min.js") });
    await tab.evaluate(() =>
      Promise.allSettled(
        document
          .getAnimations()
          .filter((it) => it.transitionProperty)
          .map((it) => it.finished),
      ),
    );
    const { violations, passes } = await tab.evaluate(() =>
      window.axe.run(".answers", { runOnly: ["color-contrast"] }),
    );
    assert.deepEqual(
      violations.flatMap(({ nodes }) => nodes.map((node) => node.failureSummary)),
      [],
    );
    assert.ok(passes[0].nodes.length > 10);
  });
}
