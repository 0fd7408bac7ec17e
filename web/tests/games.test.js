// Minimal automata, and playing against a strategy.

import assert from "node:assert/strict";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { mainTest } from "./support/browser.js";
import { analyzer, becomes, gallery, pressLabelled, seesTexts, texts } from "./support/page.js";
import { scratchFolder } from "./support/site.js";
import { editorText, find, press, sees, seesAnswers } from "./support/user.js";

const examples = await gallery();
const ECHO = "pred req, grant  input req  check realizable(X (grant <-> Y req)) first system";

test("the default picture is the minimal automaton, whole in its canvas", async (t) => {
  const { tab } = await analyzer(t, examples.minimal, "?view=automaton");
  await seesTexts(tab, ".canvas .node text", "q0", "q1", "q2", "q3", "q4", "q5", "q6");
  const overflows = (box) => box.scrollWidth > box.clientWidth || box.scrollHeight > box.clientHeight;
  assert.equal(await tab.$eval(".canvas", overflows), false);
  await press(tab, "the paper’s");
  await sees(tab, /Nodes are the states of the finite control/);
});

mainTest("the user plays the loser, and the strategy answers", async (t) => {
  const { tab } = await analyzer(t, ECHO);
  await sees(tab, /Play the environment against the system’s strategy[^]*does not end the word yet/);
  await pressLabelled(tab, "req at step 0");
  await find(tab, ".play[aria-busy=false]");
  await press(tab, "Next step");
  await sees(tab, /The system ends the word here/);
  await seesTexts(tab, ".locked .truth", "○", "●");
  await pressLabelled(tab, "req at step 0");
  await seesTexts(tab, ".locked .truth", "○", "○");
  await press(tab, "Start again");
  await seesTexts(tab, ".locked .truth", "○");
});

test("a strategy is exported as a document, as HOA and as a circuit", async (t) => {
  const { tab } = await analyzer(t, ECHO);
  await press(tab, "Export");
  for (const [caption, pattern] of [
    ["foltl", /automaton strategy \{/],
    ["HOA", /controllable-AP: 1/],
    ["AIGER", /^aag [^]*o0 grant/],
  ]) {
    await (await find(tab, "dialog button", caption)).click();
    await becomes(async () => pattern.test(await texts(tab, "dialog .preview")), true);
  }
});

test("a TLSF file opens as a game", async (t) => {
  const [{ tab }, folder] = [await analyzer(t, "p"), await scratchFolder(t)];
  const main = "MAIN { INPUTS { r; } OUTPUTS { g; } GUARANTEE { G (r <-> g); } }";
  await writeFile(join(folder, "copy.tlsf"), `INFO { SEMANTICS: Finite,Moore } ${main}`);
  await (await tab.$("input[type=file]")).uploadFile(join(folder, "copy.tlsf"));
  await seesAnswers(tab, "no");
  assert.match(await editorText(tab), /check realizable\(specification\) first system/);
});
