// The gallery, and the page as a whole: accessibility, narrow screens and where its requests go.

import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { test } from "node:test";
import { newTab } from "./support/browser.js";
import { analyzer, gallery, gridCell } from "./support/page.js";
import { serveSite } from "./support/site.js";
import { editorText, find, press, sees, seesAnswers, until, write } from "./support/user.js";

const examples = await gallery();
const expectations = (source) => [...source.replace(/#.*/g, "").matchAll(/expect (yes|no)/g)].map((match) => match[1]);

test("Next leads through the whole course, every expectation is met, and no request leaves the site", async (t) => {
  const [site, tab, requests] = [await serveSite(t), await newTab(t), []];
  tab.on("request", (request) => requests.push(request.url()));
  await tab.goto(site.url);
  const unseen = new Set(Object.values(examples));
  assert.ok(unseen.size >= 20);
  for (let place = 1; ; place += 1) {
    await sees(tab, new RegExp(` ${place} of ${Object.keys(examples).length}`));
    const source = place === 1 ? examples.requests : decodeURIComponent(tab.url().split("#src=")[1]);
    assert.ok(unseen.delete(source), source);
    await seesAnswers(tab, ...expectations(source));
    await until(
      async () => !(await tab.$("progress, [aria-busy=true], .problem")),
      () => `the end of all work on ${source}`,
    );
    if (unseen.size === 0) break;
    await press(tab, "Next");
  }
  await press(tab, "Automaton");
  await find(tab, ".canvas svg");
  assert.deepEqual(
    requests.filter((url) => !url.replace(/^blob:/, "").startsWith(new URL(site.url).origin) && !/^data:/.test(url)),
    [],
  );
});

test("an example never replaces the user's work, even where nothing can be stored", async (t) => {
  for (const canStore of [true, false]) {
    const [site, tab] = [await serveSite(t), await newTab(t)];
    if (!canStore) await tab.evaluateOnNewDocument(() => (Storage.prototype.setItem = () => JSON.parse("")));
    await tab.goto(site.url);
    await write(tab, "mine & !mine");
    await press(tab, "Examples");
    await press(tab, "Kleene star");
    await seesAnswers(tab, ...expectations(examples.star));
    await write(tab, "changed");
    await press(tab, "Reset");
    await seesAnswers(tab, ...expectations(examples.star));
    await press(tab, "Your own work");
    await seesAnswers(tab, "no");
    assert.equal(await editorText(tab), "mine & !mine");
  }
});

/** Calls `look` at each view and each dialog of the page. */
async function tour(t, prepare, look) {
  const { site, tab } = await analyzer(t, examples.elements);
  await prepare(tab);
  await (await gridCell(tab, 0, 0)).click();
  await look(tab, "the grid");
  for (const dialog of ["Examples", "Syntax", "Options", "Export"]) {
    await press(tab, dialog);
    await find(tab, dialog === "Export" ? ".preview" : "dialog h2, .reference h2");
    await look(tab, dialog);
    await tab.keyboard.press("Escape");
  }
  const stops = [
    ["relations", "Word", ".matrix"],
    ["relations", "Graph", ".scene svg"],
    ["induction", "Evidence", ".scene svg"],
    ["counterexamples", "Find", ".cm-search"],
    ["intersection", "Word", ".run"],
    ["conflict", "Why not?", ".lit-conflict"],
    ["monodic", "Construction", ".abstract-states"],
    ["complement", "Automaton", ".canvas .current"],
  ];
  for (const [name, button, part] of stops) {
    await tab.goto(site.link(examples[name]));
    await seesAnswers(tab, ...expectations(examples[name]));
    await press(tab, button);
    await find(tab, part);
    await look(tab, `${name}: ${button}`);
  }
  await tab.goto(site.link("pred p check sat(q)"));
  await find(tab, ".problem");
  await look(tab, "an error");
}

for (const scheme of ["light", "dark"]) {
  test(`axe-core finds nothing serious in the ${scheme} theme`, async (t) => {
    const prepare = async (tab) => {
      await tab.emulateMediaFeatures([{ name: "prefers-color-scheme", value: scheme }]);
      await tab.addScriptTag({ path: createRequire(import.meta.url).resolve("axe-core/axe.min.js") });
    };
    await tour(t, prepare, async (tab, place) => {
      await tab.waitForFunction(() => !document.querySelector("[aria-busy=true], .outdated"));
      const { violations } = await tab.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
      const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
      const found = serious.flatMap(({ id, nodes }) =>
        nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
      );
      assert.deepEqual(found, [], place);
    });
  });
}

test("nothing is wider than a phone", async (t) => {
  const prepare = (tab) => tab.setViewport({ width: 360, height: 740 });
  await tour(t, prepare, async (tab, place) => {
    const overflows = (boxes) => boxes.filter((box) => box.scrollWidth > box.clientWidth).map((box) => box.localName);
    assert.deepEqual(await tab.$$eval("html, dialog[open]", overflows), [], place);
  });
});

test("the chosen theme outlasts a reload", async (t) => {
  const { tab } = await analyzer(t, "p");
  await press(tab, "Options");
  await (await find(tab, "[aria-label=Theme]")).select("dark");
  await find(tab, ".analyzer[data-theme=dark]");
  await tab.reload();
  await find(tab, ".analyzer[data-theme=dark]");
});

test("the monitor is fetched only when it is opened", async (t) => {
  const { site, tab } = await analyzer(t, "G p");
  const isFetched = () => site.requests.some((path) => /full.*wasm/.test(path));
  assert.equal(isFetched(), false);
  await press(tab, "Monitor");
  await until(isFetched, () => "a request for the monitor");
});
