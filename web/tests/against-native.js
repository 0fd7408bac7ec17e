// Times the core in Chromium beside target/release/foltl, on one of the benchmark's sets. It is no test: times depend
// on the machine. Usage: node web/tests/against-native.js ltlf|protocols CHECKOUTS [FOLTL]

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { test } from "node:test";
import { root } from "../build/files.js";
import { newTab } from "./support/browser.js";
import { allowOtherOrigins, serveForeignPage, serveSite } from "./support/site.js";

const [set, checkouts, foltl = "target/release/foltl"] = process.argv.slice(2);
const TIMEOUT = 20;

async function rows(list) {
  const text = await readFile(join(root, `cli/examples/bench/lists/${list}.tsv`), "utf8");
  return text.split("\n").map((line) => line.split("\t"));
}

const SETS = {
  ltlf: async () =>
    (await rows("tuned"))
      .filter(([own]) => own === "ltlf")
      .map(([, , file, , answer]) => ({ file: join("black/benchmarks/formulas", file), answer, dialect: "black" })),
  protocols: async () =>
    (await rows("protocols"))
      .filter(([, , answer]) => answer === "yes")
      .map(([repository, file, answer]) => ({ file: join(basename(repository), file), answer, dialect: "smtlib" })),
};

/** The most memory that any of the browser's renderers has had, in MB. Only Linux tells. */
async function peakMemory(browser) {
  const session = await browser.target().createCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  const peak = async ({ id }) => {
    const status = await readFile(`/proc/${id}/status`, "utf8").catch(() => "");
    return Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? 0) / 1024;
  };
  return Math.max(...(await Promise.all(processInfo.filter(({ type }) => type === "renderer").map(peak))));
}

test("the seconds that the reports give, in the browser and natively", async (t) => {
  const [site, tab] = [await serveSite(t, { intercept: allowOtherOrigins }), await newTab(t)];
  const script = `<script type="module">import { analyze } from "${site.url}foltl.js"; window.analyze = analyze;</script>`;
  await tab.goto(await serveForeignPage(t, script));
  const analyze = async (source, options) => {
    const [{ answer, seconds }] = await window.analyze(source, options);
    return { answer, seconds };
  };
  const totals = { browser: 0, native: 0 };
  const ratios = [];
  for (const { file, answer, dialect } of await SETS[set]()) {
    const path = join(checkouts, file);
    const flags = ["--json", "--no-smt", "--timeout", `${TIMEOUT / 2}`];
    const native = JSON.parse(spawnSync(foltl, ["check", path, ...flags], { maxBuffer: 1 << 28 }).stdout);
    if (native.answer === "unknown") {
      console.log(`${file}: left out, unknown natively`);
      continue;
    }
    const browser = await tab.evaluate(analyze, await readFile(path, "utf8"), {
      dialect,
      smt: false,
      timeout: TIMEOUT,
    });
    assert.equal(native.answer, answer, file);
    assert.ok([answer, "unknown"].includes(browser.answer), file);
    if (browser.seconds > 1) {
      console.log(
        `${file}: ${browser.answer} in ${browser.seconds.toFixed(1)} s, natively ${native.seconds.toFixed(1)} s`,
      );
    }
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
  console.log(`peak memory of a renderer: ${(await peakMemory(tab.browser())).toFixed(0)} MB`);
});
