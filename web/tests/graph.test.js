// Relations as a graph for each step.

import assert from "node:assert/strict";
import { test } from "node:test";
import { mainTest } from "./support/browser.js";
import { RING } from "./support/documents.js";
import { analyzer, becomes, pressLabelled, seesTexts, texts } from "./support/page.js";
import { find, press, sees } from "./support/user.js";

const LINKS = `sort N  pred link(N, N), up(N)
word w { domain N = {a, b, c}  step link(a, b), up(a)  step link(a, b), link(b, c)  step link(b, c), link(c, c) }
check accepts(G (forall x . !link(x, x) | up(x)), w)`;

const lettering = (tab) =>
  tab.$$eval(".scene", (scenes) =>
    scenes.map((scene) =>
      [...scene.querySelectorAll("text")]
        .map((text) => text.textContent)
        .sort()
        .join(" "),
    ),
  );

mainTest("nodes stay in place from step to step, and changes are marked", async (t) => {
  const { tab } = await analyzer(t, LINKS);
  await press(tab, "Graph");
  await becomes(() => lettering(tab), ["a b c link up", "+ link a b c link − up", "+ link a b c link − link"]);
  const places = await tab.$$eval(".scene > svg", (graphs) =>
    graphs.map((graph) => {
      const { x, y } = graph.getBoundingClientRect();
      const boxes = [...graph.querySelectorAll(".node > path")].map((node) => node.getBoundingClientRect());
      return boxes.map((box) => [box.x + box.width / 2 - x, box.y + box.height / 2 - y]).flat();
    }),
  );
  for (const own of places)
    assert.ok(own.length === 6 && own.every((at, index) => Math.abs(at - places[0][index]) < 2));
  assert.deepEqual([(await tab.$$(".edge.added")).length, (await tab.$$(".edge.removed")).length], [2, 1]);
  assert.deepEqual(await texts(tab, ".at-fault figcaption strong, .blamed text"), ["Step 2", "c"]);
  await (await find(tab, ".scenes button", "link")).click();
  await becomes(() => lettering(tab), ["a b c up", "a b c − up", "a b c"]);
});

test("the graph follows an edited word", async (t) => {
  const { tab } = await analyzer(t, LINKS);
  await pressLabelled(tab, "up(c) at step 2");
  await press(tab, "Graph");
  await becomes(async () => (await lettering(tab))[2], "+ link + up a b c link − link");
  assert.deepEqual(await texts(tab, ".at-fault"), []);
});

test("a run is drawn state by state, and so is a counterexample to induction", async (t) => {
  const run = await analyzer(t, `${RING} check invariant(ring, alone)`, "?view=graph");
  await find(run.tab, ".at-fault .blamed");
  assert.match((await texts(run.tab, ".at-fault figcaption"))[0], /^End.*after take\(/);
  const { tab } = await analyzer(t, `${RING} check inductive(ring, alone)`);
  await seesTexts(tab, "figcaption strong", "Some state", "Next state");
  await becomes(
    async () => (await texts(tab, ".at-fault :is(text.added, text.removed)")).sort(),
    ["+ token", "− sent"],
  );
  await sees(tab, /The claim fails after take\(/);
});
