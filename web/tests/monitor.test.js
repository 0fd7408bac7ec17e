// The Monitor view.

import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { analyzer, seesTexts, texts } from "./support/page.js";
import { editorText, find, press, sees, write } from "./support/user.js";

const SOURCE = `formula safe = forall f . close(f) -> Y (!close(f) S open(f))
formula opened = G forall f . open(f) -> F close(f)
check sat(safe)`;

async function monitor(t, source = SOURCE) {
  const { tab, site } = await analyzer(t, source);
  await press(tab, "Monitor");
  await find(tab, ".monitor select");
  return { tab, site };
}

/** Drops a file whose text is `parts`, each repeated as often as it says. */
function drop(tab, ...parts) {
  const dropFile = (zone, parts) => {
    const dataTransfer = new DataTransfer();
    const pieces = parts.map((part) => (Array.isArray(part) ? part[0].repeat(part[1]) : part));
    dataTransfer.items.add(new File(pieces, "events.csv"));
    zone.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  };
  return tab.$eval(".drop-zone", dropFile, parts);
}

test("a dropped log gives its violations, the verdict and the state at a step", async (t) => {
  const { tab } = await monitor(t);
  const requests = [];
  tab.on("request", (request) => /^https?:/.test(request.url()) && requests.push(request.method()));
  await drop(tab, "open,a\nopen,b\n\nclose,a\nclose,a\n");
  await sees(tab, /1 violation in 4 steps; open/);
  await seesTexts(tab, ".violations tr:nth-child(2) > *", "step 3", "5", "close,a", "f = a");
  await press(tab, "step 3");
  await seesTexts(tab, ".relations dd", "for f = b", "for f = b");
  const field = await find(tab, ".monitor .row input[type=number]");
  await field.click({ count: 3 });
  await field.type("1\n");
  await seesTexts(tab, ".relations dd", "for f = a b", "for f = a");
  await tab.addScriptTag({ path: createRequire(import.meta.url).resolve("axe-core/axe.min.js") });
  const { violations } = await tab.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
  assert.deepEqual(
    violations.filter(({ impact }) => impact === "serious" || impact === "critical"),
    [],
  );

  await tab.select(".monitor select", "opened");
  await seesTexts(tab, ".violations tr:nth-child(2) > *", "step 1", "2", "open,b", "f = b");
  assert.ok(requests.every((method) => method === "GET"));
  await press(tab, "Close");
  assert.equal(await editorText(tab), SOURCE);
});

test("a long log is read in chunks, with progress, and its list is cut", async (t) => {
  const { tab } = await monitor(t);
  await tab.evaluate(() => {
    window.shares = new Set();
    const note = () => window.shares.add(document.querySelector(".monitor progress")?.value);
    new MutationObserver(note).observe(document.body, { subtree: true, attributes: true, childList: true });
  });
  await drop(tab, ["open,é\nclose,é\n", 60_000], ["close,b\n", 700]);
  await sees(tab, /700 violations in 120700 steps[^]*200 more are left out/);
  assert.ok(await tab.evaluate(() => [...window.shares].some((share) => share > 0 && share < 100)));
});

test("values stay text, and a malformed line is named after the violations before it", async (t) => {
  const { tab } = await monitor(t);
  await drop(tab, 'close,"<img src=x onerror=""window.ran=1"">"\nopen,a,b\n');
  await sees(tab, /not read to its end: line 2: open takes 1 value/);
  assert.deepEqual(await texts(tab, ".violations td:last-child"), ['f = <img src=x onerror="window.ran=1">']);
  assert.equal(await tab.$(".monitor img"), null);
});

test("a header in doubt stops the log until its rows are given", async (t) => {
  const { tab } = await monitor(t);
  await drop(tab, "what happened,file\nclose,a\n");
  await sees(tab, /line 1: what happened looks like a title or a header/);
  await (await find(tab, ".monitor .sheet-options input")).type("1\n");
  await sees(tab, /1 violation in 1 step/);
});

test("a refused formula is named, and the log is kept while it is mended", async (t) => {
  const { tab } = await monitor(t, "forall x: Int . x * x != 49 | O p(x)");
  await drop(tab, "p,7\np,3\n");
  await sees(tab, /x \* x != 49 cannot be monitored/);
  await press(tab, "Close");
  await write(tab, "forall x: Int . p(x) -> x * x != 49");
  await press(tab, "Monitor");
  await seesTexts(tab, ".violations td:last-child", "x = 7");
});

test("a log whose events stand elsewhere gets no verdict, and one without any a warning", async (t) => {
  const { tab } = await monitor(t);
  await drop(tab, "c1,close,b\n");
  await sees(tab, /line 1: no step has a declared event: the event close stands in column 2/);
  await drop(tab, '{"what":"close","file":"b"}\n');
  await sees(tab, /the event close stands inside the field what/);
  assert.deepEqual(await texts(tab, ".monitor .outcome"), [""]);
  await drop(tab, "login,ann\n");
  await sees(tab, /0 violations in 1 step[^]*No step has a declared event/);
});

test("a missing forall, a wildcard and a missing G are pointed out", async (t) => {
  const source = `formula unbound = close(f) -> O open(f)
formula wildcard = forall f . close(f) -> O lock(f, _)
formula first = forall f . open(f) -> F close(f)
check sat(first)`;
  const { tab } = await monitor(t, source);
  await drop(tab, "close,b\nopen,a\n");
  await sees(tab, /No quantifier binds f/);
  await tab.select(".monitor select", "wildcard");
  await sees(tab, /_ is not a wildcard here; for any value, write exists/);
  await tab.select(".monitor select", "first");
  await sees(tab, /judged at step 0 only[^]*under G/);
});

test("a sample log fits the formula, and never takes the place of the user's own text", async (t) => {
  const { tab } = await monitor(
    t,
    "clock t\nformula prompt = G forall r . request(r) -> F[0,5] grant(r)\ncheck sat(true)",
  );
  await press(tab, "Try a sample");
  await sees(tab, /1 violation in 12 steps; violated for good/);
  const box = await find(tab, ".drop-zone textarea");
  assert.match(await box.evaluate((box) => box.value), /^time,event,value1\n0,/);
  await box.evaluate((box) => box.select());
  await box.type("@0 request(a)\n@9 grant(a)");
  await seesTexts(tab, ".violations tr:nth-child(2) > *", "step 0", "1", "@0 request(a)", "r = a");
  await find(tab, ".drop-zone button:disabled");
});

test("the user picks the columns, and the violations are summed up by case", async (t) => {
  const { tab } = await monitor(t, "clock t\nformula it = G (ship -> O[0,1h] pay)\ncheck sat(true)");
  const rows = ["a,pay,2024-01-01T10:00Z", "b,ship,2024-01-01T09:00Z", "a,ship,2024-01-01T11:30+01:00"];
  await drop(tab, ["order,what,time", ...rows, "b,ship,2024-01-01T09:10Z"].join("\n"));
  await find(tab, "select[aria-label=Event]");
  await tab.select("select[aria-label=Event]", "what");
  await sees(tab, /line 3: the time runs backwards/);
  await tab.select("select[aria-label=Case]", "order");
  await sees(tab, /2 violations in 4 steps; 1 of 2 cases violated/);
  await seesTexts(tab, ".cases tr:nth-child(2) > *", "b", "2", "2");
  await seesTexts(tab, ".violations tr:nth-child(2) > *", "step 0", "b", "3", rows[1]);
  await press(tab, "step 1");
  await sees(tab, /The state of b at step[^]*The step is on line 5/);
});

test("a gzipped XES file is read", async (t) => {
  const { tab } = await monitor(t, "formula it = F pay\ncheck sat(it)");
  const trace = (name) => `<trace><event><string key="concept:name" value="${name}"/></event></trace>`;
  const dropPacked = (zone, bytes) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], "log.xes.gz"));
    zone.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  };
  await tab.$eval(".drop-zone", dropPacked, [...gzipSync(`<log>${trace("pay")}${trace("ship")}</log>`)]);
  await seesTexts(tab, ".violations tr:nth-child(2) > *", "step 0", "trace 2", "1", "concept:name=ship");
});
