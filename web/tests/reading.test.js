// Words of models of ordinary size: names and folds, what went wrong, other words, and the table as a file.

import assert from "node:assert/strict";
import { test } from "node:test";
import { mainTest } from "./support/browser.js";
import { HOSTILE_NAME, RING } from "./support/documents.js";
import { analyzer, becomes, gridRows, lockService, pressLabelled, saved, seesTexts, texts } from "./support/page.js";
import { find, press, sees, seesAnswers, shownText } from "./support/user.js";

const OVERTAKING = await lockService(`word w {
  domain Client = {ann, bob}  rigid admin = ann
  step request(ann), mode = idle
  step waiting(ann), request(bob), mode = idle
  step waiting(ann), waiting(bob), mode = draining, recover
  step waiting(ann), waiting(bob), grant(bob), mode = serving
}
check accepts(system & fifo, w)`);

mainTest("formulas keep their names and fold, and the way to the cause is open", async (t) => {
  const { tab } = await analyzer(t, OVERTAKING);
  await sees(
    tab,
    /The conjunct fifo of system & fifo fails at step 1 for c = ann, d = bob: .* grant\(bob\) is true at step 3/,
  );
  await seesTexts(tab, ".subformula strong", "system", "fifo");
  assert.equal((await gridRows(tab)).length, 11);
  assert.deepEqual(await texts(tab, "thead .at-fault"), ["1"]);
  assert.equal((await tab.$$(".blamed")).length, 8);
  await pressLabelled(tab, "The parts of system ∧");
  await becomes(() => gridRows(tab), ["○○○○"]);
  await pressLabelled(tab, "The parts of system ∧");
  await (await find(tab, "[aria-label='The parts of system']")).click();
  await becomes(async () => (await texts(tab, ".subformula strong")).slice(0, 3), ["system", "init_ok", "wait_rule"]);
  assert.deepEqual(await texts(tab, ".matrix"), [], "`ahead` is not read by the check");
  await press(tab, "Other symbols");
  await find(tab, ".matrix");
});

test("the steps always have room, and the one at fault is in sight", async (t) => {
  const { site, tab } = await analyzer(t, OVERTAKING);
  const measure = (box) => {
    const [{ right, width }, [label, ...steps]] = [box.getBoundingClientRect(), box.querySelectorAll("thead th")];
    const edge = label.getBoundingClientRect();
    const isInSight = (step) =>
      step.getBoundingClientRect().left >= edge.right - 1 && step.getBoundingClientRect().right <= right + 1;
    return { share: edge.width / width, steps: steps.filter(isInSight).map((step) => step.textContent) };
  };
  await find(tab, ".subformula");
  for (const [width, height, least] of [
    [1920, 1080, 4],
    [1024, 768, 4],
    [360, 740, 2],
  ]) {
    await tab.setViewport({ width, height });
    const { share, steps } = await tab.$eval(".word .scrolls", measure);
    assert.ok(share < 0.55 && steps.length >= least, `${width}: ${share}, ${steps}`);
  }
  await tab.goto(site.link(`word w { ${"step a ".repeat(70)} step ${"step a ".repeat(30)} } check accepts(G a, w)`));
  await seesAnswers(tab, "no");
  await becomes(async () => (await tab.$eval(".word .scrolls", measure)).steps.includes("70"), true);
});

test("equiv says which side holds, and a broken invariant names the action", async (t) => {
  const { tab } = await analyzer(t, `${RING} pred p check invariant(ring, alone) check equiv(G p, F p)`);
  await sees(tab, /alone fails after step \d+, take\(n\d, n\d\), for a = n\d, b = n\d/);
  await sees(tab, /Only the right side, F p, holds; G p fails at step \d/);
  await find(tab, ".run .changed");
});

mainTest("another word differs from all before it, until there is none", async (t) => {
  const { tab } = await analyzer(t, "check sat((a | b) & !X true)");
  const letters = new Set();
  for (const count of [1, 2, 3]) {
    if (count > 1) await sees(tab, new RegExp(`${count} of ${count}`));
    await becomes(async () => (await gridRows(tab))[0], "●");
    letters.add((await gridRows(tab)).join(""));
    await press(tab, "Another word");
  }
  assert.equal(letters.size, 3);
  await sees(tab, /here is no other/);
  await pressLabelled(tab, "The word before");
  await sees(tab, /2 of 3/);
  await press(tab, "A longer word");
  await sees(tab, /here is none with more than 1 step/);
});

test("a longer counterexample of the lock service has its own cause", async (t) => {
  const { tab } = await analyzer(t, await lockService("check implies(system & fair, served)"));
  const steps = async () => (await texts(tab, "thead th")).length - 1;
  await find(tab, ".subformula");
  const before = await steps();
  await press(tab, "A longer word");
  await sees(tab, /2 of 2/);
  await becomes(
    async () => (await steps()) > before && (await gridRows(tab)).slice(0, 2).map((row) => row[0]),
    ["●", "○"],
  );
  const [step] = await texts(tab, "thead .at-fault");
  assert.match(await shownText(tab), new RegExp(`served fails at step ${step} `));
});

test("the table is exported as it is folded, with a preview", async (t) => {
  const { tab } = await analyzer(t, OVERTAKING);
  await (await find(tab, "[aria-label='The parts of system']")).click();
  await press(tab, "Export");
  for (const [caption, file, pattern] of [
    ["Table as SVG", "word.svg", /^<svg[^]*>init_ok<[^]*>Client = \{ann, bob\}</],
    ["Table as LaTeX", "word.tex", /\\begin\{tabular\}\{lcccc\}[^]*\\textit\{init\\_ok\}/],
  ]) {
    await press(tab, caption);
    await becomes(async () => pattern.test(await texts(tab, ".preview")), true);
    await becomes(async () => (await find(tab, ".rendered img")).evaluate((image) => image.naturalWidth > 300), true);
    const [name, text] = await saved(tab, () => press(tab, "Download"));
    assert.ok(name === file && pattern.test(text), text);
  }
});

test("a hostile name stays text in the sentence, the graph and the exported table", async (t) => {
  const name = `{${HOSTILE_NAME}}`;
  const { tab } = await analyzer(t, `sort D pred ${name}(D, D) check valid(forall x . !${name}(x, x))`, "?view=graph");
  for (const part of [".went-wrong", ".scene text"]) {
    await becomes(async () => (await texts(tab, part)).some((text) => text.includes("</script><img src=x")), true);
  }
  await press(tab, "Export");
  await becomes(async () => (await find(tab, ".rendered img")).evaluate((image) => image.naturalWidth > 0), true);
  assert.deepEqual(await tab.evaluate(() => [window.hacked, document.querySelector("img[src=x]")]), [null, null]);
});
