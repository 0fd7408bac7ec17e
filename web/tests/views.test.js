// The evidence, the construction, the picture and the exports.

import assert from "node:assert/strict";
import { test } from "node:test";
import { mainTest } from "./support/browser.js";
import { HOSTILE_NAME } from "./support/documents.js";
import { analyzer, becomes, gallery, pressLabelled, saved, seesTexts, texts } from "./support/page.js";
import { find, press, sees, seesAnswers } from "./support/user.js";

const examples = await gallery();

mainTest("Why not? lights up the conjuncts in conflict, and the proof can be checked", async (t) => {
  const { tab } = await analyzer(t, examples.conflict);
  await press(tab, "Why not?");
  const conflict = ["G (smoke -> X alarm)", "G (alarm -> !quiet)", "F smoke", "G quiet"];
  await seesTexts(tab, ".conflict li", ...conflict);
  await seesTexts(tab, ".lit-conflict", ...conflict);
  await press(tab, "Check the proof");
  await sees(tab, /Certified: the checker verified/);
});

test("a report shows its fragment, its offence and a contradicted expectation", async (t) => {
  const source = "pred p automaton a { start s  edge s -> s  edge s -> t: p } check deterministic(a) expect yes";
  const { tab } = await analyzer(t, source);
  await (await find(tab, ".method summary")).click();
  await sees(tab, /not deterministic[^]*The document expects yes[^]*finite-control automaton[^]*Decidable/);
  assert.ok((await texts(tab, ".offence caption")).includes("letter"));
});

test("a lock server goes from a counterexample to induction to a proof that can be checked", async (t) => {
  const failed = await analyzer(t, examples.induction);
  await sees(failed.tab, /not inductive[^]*No run need reach that state[^]*Counterexample to induction/);
  await seesTexts(failed.tab, ".offence caption", "claim", "action", "domains", "state before", "state after");
  const inferred = await analyzer(t, examples.induction.replace("check inductive", "check invariant"));
  await sees(inferred.tab, /lemma inferred1: forall/);
  const [lemma] = await texts(inferred.tab, "p.listing");
  const proved = await analyzer(t, examples.induction.replace("action connect", `${lemma} action connect`));
  await sees(proved.tab, /every step keeps them/);
  await press(proved.tab, "Check the proof");
  await sees(proved.tab, /Certified: the checker verified/);
});

mainTest("the construction shows every stage, and a surrogate points to its subformula", async (t) => {
  const { tab } = await analyzer(t, "(exists x . a(x)) & !F (exists x . a(x) & G !b(x))", "?view=construction");
  const stages = ["Negation normal form", "Stepped normal form", "Closure", "Surrogates", "Initial condition"];
  await seesTexts(
    tab,
    ".stage h3",
    ...stages,
    "Transition relation",
    "Acceptance condition",
    "Types",
    "Abstract states",
  );
  await (await find(tab, ".surrogates .pointer", "xs1(x)")).hover();
  await seesTexts(tab, ".lit", "G !b(x)");
  await (await find(tab, ".conjuncts .pointer", "ws2")).hover();
  await seesTexts(tab, ".lit", "!F (exists x . a(x) & G !b(x))");
});

test("the picture is fetched on demand, zooms, pans, and steps through the run by keyboard", async (t) => {
  const { site, tab } = await analyzer(t, examples.intersection);
  assert.ok(!site.requests.some((path) => /layout/.test(path)));
  await press(tab, "Automaton");
  await seesTexts(tab, ".canvas .current text", "idle", "coin");
  assert.ok(site.requests.some((path) => /layout/.test(path)));
  await tab.focus(".canvas");
  await tab.keyboard.press("ArrowRight");
  await seesTexts(tab, ".canvas .node.current text", "paid");
  await tab.keyboard.press("End");
  await sees(tab, /the run accepts/);

  const overflows = () => tab.$eval(".canvas", (box) => box.scrollWidth > box.clientWidth);
  await tab.keyboard.type("+".repeat(8));
  assert.equal(await overflows(), true);
  const before = await tab.$eval(".canvas", (box) => box.scrollLeft);
  await tab.keyboard.down("Shift");
  await tab.keyboard.press("ArrowLeft");
  assert.ok((await tab.$eval(".canvas", (box) => box.scrollLeft)) < before);
  await pressLabelled(tab, "Fit");
  await becomes(overflows, false);
});

test("abstract states are drawn, and a graph too large to read says what is left out", async (t) => {
  const { site, tab } = await analyzer(t, examples.monodic, "?view=automaton");
  await find(tab, ".canvas .node.current");
  await sees(tab, /Nodes are the abstract states/);
  const edges = Array.from({ length: 200 }, (_, index) => `edge s${index} -> s${index + 1}`).join(" ");
  await tab.goto(site.link(`automaton a { start s0 final s3 ${edges} } check sat(a)`, "?view=automaton"));
  await sees(tab, /Only the part around the run is shown: \d+ of 201 nodes/);
});

test("a picture whose library does not arrive says so, and costs no answer", async (t) => {
  const { site, tab } = await analyzer(t, "F p");
  site.intercept = (path, response) => /layout/.test(path) && (response.writeHead(503).end(), true);
  await press(tab, "Automaton");
  await sees(tab, /Graphviz could not be loaded/);
  await seesAnswers(tab, "yes");
});

mainTest("every export is a file of its kind", async (t) => {
  const { tab } = await analyzer(t, "check sat(p U (q & X p))");
  await press(tab, "Export");
  const kinds = {
    SVG: /<svg[^]*<\/svg>/,
    DOT: /^digraph/,
    TikZ: /\\begin\{tikzpicture\}/,
    LaTeX: /\\documentclass[^]*\\phi_/,
    "SMT-LIB": /\(check-sat\)/,
    "VMT-LIB": /:trans/,
    foltl: /automaton A \{/,
    JSON: /"answer": "yes"[^]*"q": true/,
    Word: /^word w \{\n {2}step q/,
  };
  for (const [caption, pattern] of Object.entries(kinds)) {
    await (await find(tab, "dialog button", caption)).click();
    await becomes(async () => pattern.test(await texts(tab, ".preview")), true);
    assert.match((await saved(tab, () => press(tab, "Download")))[1], pattern);
  }
});

mainTest("a hostile name stays text in every view and in the SVG", async (t) => {
  const name = `{${HOSTILE_NAME}}`;
  const { tab } = await analyzer(
    t,
    `automaton a { start ${name}  final t  edge ${name} -> t on ${name} } check sat(a)`,
  );
  const parts = { Word: ".timeline th", Automaton: ".canvas text", Construction: ".conjuncts var" };
  for (const [view, part] of Object.entries(parts)) {
    await (await find(tab, ".tabs button", view)).click();
    await becomes(async () => (await texts(tab, part)).some((text) => text.includes("</script><img src=x")), true);
    assert.deepEqual(await tab.evaluate(() => [window.hacked, document.querySelector("img[src=x]")]), [null, null]);
  }
  await press(tab, "Export");
  await (await find(tab, "dialog button", "SVG")).click();
  await becomes(async () => /Graphviz|graphviz/.test(await texts(tab, ".preview")), true);
  const [, svg] = await saved(tab, () => press(tab, "Download"));
  const strays = (svg) =>
    new DOMParser().parseFromString(svg, "image/svg+xml").querySelectorAll("img, parsererror").length;
  assert.equal(await tab.evaluate(strays, svg), 0);
});
