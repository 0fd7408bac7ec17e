// The page, its worker and z3.wasm.

import assert from "node:assert/strict";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../build/files.js";
import { mainTest, newTab } from "./support/browser.js";
import { ARITHMETIC, CORE, ENDLESS } from "./support/documents.js";
import { serveSite } from "./support/site.js";
import { answersNow, find, press, run, sees, seesAnswers } from "./support/user.js";

const fetchesOf = (site, pattern) => site.requests.filter((path) => pattern.test(path)).length;

mainTest("the core answers without z3, which is fetched once when a check needs it", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(site.link(CORE));
  await seesAnswers(tab, "yes", "no");
  await sees(tab, /satisfiable[^]*not valid/i);
  assert.equal(fetchesOf(site, /z3|full/), 0);

  await run(tab, `${ARITHMETIC}\ncheck sat(x > 0 & x < 1)\ncheck sat(x > 5)`);
  await seesAnswers(tab, "yes", "no", "yes");
  await sees(tab, /14/);
  assert.deepEqual([fetchesOf(site, /full.*wasm/), fetchesOf(site, /z3.*wasm/)], [1, 1]);
  assert.equal(await tab.evaluate(() => crossOriginIsolated), false);
});

mainTest("a protocol is proved without z3", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(site.link(await readFile(join(root, "core/tests/cases/mutex.foltl"), "utf8")));
  await seesAnswers(tab, "no");
  assert.equal(fetchesOf(site, /z3/), 0);
});

mainTest("Stop ends a check that would not end, and the next one runs without another download", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(site.link(`${ENDLESS.replace("check", "check sat(x > 0) check")} check sat(x < 0)`, "?timeout=3600"));
  await seesAnswers(tab, "yes");
  await find(tab, "progress");
  await press(tab, "Stop");
  await seesAnswers(tab, "yes", "unknown", "unknown");
  await sees(tab, /stopped/);

  await run(tab, ARITHMETIC);
  await seesAnswers(tab, "yes");
  assert.deepEqual([fetchesOf(site, /engine.*wasm/), fetchesOf(site, /z3.*wasm/)], [1, 1]);
});

test("a query for which z3 would start a thread is unknown, with what to try", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(site.link("const x, y, z: Int\ncheck sat(x * x * x + y * y * y + z * z * z = 33)", "?timeout=3600"));
  await seesAnswers(tab, "unknown");
  await sees(tab, /try linear arithmetic, or the command line/);
});

for (const browser of ["chromium", "firefox"]) {
  test(`thousands of nested operators overflow no stack in ${browser}`, async (t) => {
    const [site, tab] = [await serveSite(t), await newTab(t, browser)];
    const nested = (opening, closing) => `check sat(${opening.repeat(3000)}p${closing.repeat(3000)})`;
    const source = [nested("(", ")"), nested("!F !", ""), nested("(q U ", ")"), nested("(q <-> ", ")")].join("\n");
    await tab.goto(site.link(source, "?timeout=600"));
    await seesAnswers(tab, "yes", "yes", "yes", "yes");
  });
}

mainTest("a document with an error gets its message and no answer", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(site.link("pred ready\ncheck sat(raedy)"));
  await find(tab, ".problem");
  assert.deepEqual(await answersNow(tab), []);
});

const cases = join(root, "core/tests/cases");
for (const name of (await readdir(cases)).filter((file) => file.endsWith(".foltl"))) {
  test(`every check of ${name} is right in the browser`, async (t) => {
    const [site, tab] = [await serveSite(t), await newTab(t)];
    await tab.goto(`${site.url}notices.txt`);
    const analyze = async (module, source) => (await import(module)).analyze(source, { timeout: 60 });
    const reports = await tab.evaluate(analyze, `${site.url}foltl.js`, await readFile(join(cases, name), "utf8"));
    assert.ok(reports.length > 0);
    const missed = reports.filter((report) => report.answer !== report.expect);
    assert.deepEqual(
      missed.map(({ check, answer, reason }) => `${check}: ${answer} (${reason})`),
      [],
    );
  });
}
