// Prints the figures of docs/page.md for dist/ as it stands. It is no test: times depend on the machine.

import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { newTab } from "./support/browser.js";
import { gallery } from "./support/page.js";
import { dist, serveSite } from "./support/site.js";
import { find } from "./support/user.js";

const RUNS = 7;

test("what a first visit fetches up to its first answer", async (t) => {
  const [site, tab] = [await serveSite(t, { offline: true }), await newTab(t)];
  await tab.goto(site.url);
  await tab.waitForSelector("[data-answer]");
  const files = await Promise.all(site.requests.map((path) => readFile(join(dist, path || "index.html"))));
  const bytes = files.reduce((sum, file) => sum + gzipSync(file).length, 0);
  console.log(`${Math.round(bytes / 1000)} KB gzipped in ${files.length} files`);
});

/** Presses Run, and resolves to the milliseconds until every check has its answer on the page. */
function timeOneRun() {
  const started = performance.now();
  return new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (!document.querySelector(".check") || document.querySelector(".check:not([data-answer])")) return;
      observer.disconnect();
      resolve(performance.now() - started);
    });
    observer.observe(document.body, { subtree: true, childList: true, attributes: true });
    document.querySelector("button.primary").click();
  });
}

test("the time from Run to the last answer of each example", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  const idle = () => tab.waitForFunction(() => !document.querySelector("[aria-busy=true], progress, .outdated"));
  for (const [name, source] of Object.entries(await gallery())) {
    await tab.goto(site.link(source));
    await find(tab, "[data-answer]");
    const times = [];
    while (times.length < RUNS) times.push(Math.round(await idle().then(() => tab.evaluate(timeOneRun))));
    await tab.$$eval(".check-head[aria-expanded=false]", (folded) => folded.forEach((head) => head.click()));
    await idle();
    const usesZ3 = await tab.$$eval(".method", (all) => all.some((method) => method.textContent.includes("z3")));
    times.sort((a, b) => a - b);
    console.log(
      `${name.padEnd(20)}${usesZ3 ? "z3  " : "core"}  median ${times[RUNS >> 1]} ms, worst ${times.at(-1)} ms`,
    );
  }
});
