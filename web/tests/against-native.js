// Times the core in Chromium beside target/release/foltl, on the `ltlf` set of the benchmark's `tuned` list.
// It is no test: times depend on the machine. Usage: node web/tests/against-native.js BLACK_CHECKOUT [FOLTL]

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../build/files.js";
import { newTab } from "./support/browser.js";
import { allowOtherOrigins, serveForeignPage, serveSite } from "./support/site.js";

const [checkout, foltl = "target/release/foltl"] = process.argv.slice(2);
const folder = join(checkout, "benchmarks/formulas");
const list = join(root, "cli/examples/bench/lists/tuned.tsv");

test("the seconds that the reports give, in the browser and natively", async (t) => {
  const [site, tab] = [await serveSite(t, { intercept: allowOtherOrigins }), await newTab(t)];
  const script = `<script type="module">import { analyze } from "${site.url}foltl.js"; window.analyze = analyze;</script>`;
  await tab.goto(await serveForeignPage(t, script));
  const rows = (await readFile(list, "utf8")).split("\n").map((line) => line.split("\t"));
  const totals = { browser: 0, native: 0 };
  const ratios = [];
  for (const [, , file, , answer] of rows.filter(([set]) => set === "ltlf")) {
    const analyze = async (source) => {
      const [{ answer, seconds }] = await window.analyze(source, { dialect: "black" });
      return { answer, seconds };
    };
    const browser = await tab.evaluate(analyze, await readFile(join(folder, file), "utf8"));
    const native = JSON.parse(execFileSync(foltl, ["check", join(folder, file), "--json"], { maxBuffer: 1 << 28 }));
    assert.deepEqual([browser.answer, native.answer], [answer, answer], file);
    totals.browser += browser.seconds;
    totals.native += native.seconds;
    ratios.push(browser.seconds / native.seconds);
  }
  ratios.sort((a, b) => a - b);
  console.log(
    `${ratios.length} files: ${totals.browser.toFixed(2)} s in Chromium, ${totals.native.toFixed(2)} s natively`,
  );
  console.log(
    `ratio ${(totals.browser / totals.native).toFixed(2)}, median by file ${ratios[ratios.length >> 1].toFixed(2)}`,
  );
});
