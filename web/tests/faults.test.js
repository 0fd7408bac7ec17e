// Downloads that fail, memory that runs out, storage that is full. None may cost an answer's truth or the text.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { wasmStreams } from "../build/wasm.js";
import { newTab } from "./support/browser.js";
import { ARITHMETIC, CORE } from "./support/documents.js";
import { dist, serveSite } from "./support/site.js";
import { answersNow, editorText, find, press, run, sees, seesAnswers, write } from "./support/user.js";

const half = (file) => file.subarray(0, file.length >> 1);
const FAULTS = {
  "is refused": [(_, response) => response.writeHead(503).end(), /server answered 503/],
  "breaks off": [
    (file, response) =>
      response.writeHead(200, { "content-length": file.length }).write(half(file), () => response.destroy()),
    /cut off|cannot be reached/,
  ],
  "ends early": [(file, response) => response.end(half(file)), /cut off|damaged/],
  "is another page": [(_, response) => response.end("<html>Please log in</html>"), /damaged/],
};

/** Serves the site with `fault(file, response)` for the files that match. */
function serveFaulty(t, pattern, fault) {
  const intercept = (path, response) => pattern.test(path) && (fault(readFileSync(join(dist, path)), response), true);
  return serveSite(t, { intercept });
}

for (const [name, [fault, message]] of Object.entries(FAULTS)) {
  test(`a download of z3 that ${name} gives unknown, and the next run tries again`, async (t) => {
    const [site, tab] = [await serveFaulty(t, /z3.*wasm/, fault), await newTab(t)];
    await tab.goto(site.link(ARITHMETIC));
    await seesAnswers(tab, "unknown");
    await sees(tab, message);
    site.intercept = () => false;
    await press(tab, "Run");
    await seesAnswers(tab, "yes");
  });

  test(`a download of the engine that ${name} is reported, and the next run tries again`, async (t) => {
    const [site, tab] = [await serveFaulty(t, /engine.*wasm/, fault), await newTab(t)];
    await tab.goto(site.link(CORE));
    await sees(tab, /engine could not be loaded/);
    await sees(tab, message);
    assert.deepEqual([await answersNow(tab), await editorText(tab)], [[], CORE]);
    site.intercept = () => false;
    await press(tab, "Run");
    await seesAnswers(tab, "yes", "no");
  });
}

test("a page whose own files do not arrive says so", async (t) => {
  const tab = await newTab(t);
  for (const pattern of [/page.*wasm/, /index-.*js/]) {
    await tab.goto((await serveFaulty(t, pattern, FAULTS["is refused"][0])).url);
    await sees(tab, /foltl could not be loaded/);
  }
});

test("z3's download shows its progress and can be stopped", async (t) => {
  const stall = (file, response) => response.writeHead(200, { "content-length": file.length }).write(half(file));
  const [site, tab] = [await serveFaulty(t, /z3.*wasm/, stall), await newTab(t)];
  await tab.goto(site.link(ARITHMETIC));
  await sees(tab, /Downloading z3/);
  await tab.waitForFunction(() => document.querySelector("progress")?.position > 0.4);
  await press(tab, "Stop");
  await seesAnswers(tab, "unknown");
  await run(tab, CORE);
  await seesAnswers(tab, "yes", "no");
});

test("a host that unpacks z3 on the way is no fault", async (t) => {
  const unpacking = (file, response) => response.writeHead(200, { "content-encoding": "gzip" }).end(file);
  const [site, tab] = [await serveFaulty(t, /z3.*wasm/, unpacking), await newTab(t)];
  await tab.goto(site.link(ARITHMETIC));
  await seesAnswers(tab, "yes");
});

/** Serves a z3 whose every call runs the JavaScript `body`, in which `z3` is its runtime and `evaluate` the call. */
function serveBrokenZ3(t, body) {
  const patch = `{
    const start = initZ3;
    initZ3 = async (options) => {
      const z3 = await start(options);
      const evaluate = z3._Z3_eval_smtlib2_string;
      z3._Z3_eval_smtlib2_string = (context, commands) => { ${body} };
      return z3;
    };
  } // The page takes a script for whole if it ends in: initZ3();`;
  return serveFaulty(t, /z3.*js/, (file, response) => response.end(file + patch));
}

const REPLY = `const text = new TextEncoder().encode('(error "broken")\\nunsat\\n\\0');
  const pointer = z3._malloc(text.length);
  z3.HEAPU8.set(text, pointer);
  return pointer;`;
const BROKEN_Z3 = {
  "never returns": ["for (;;);", /time limit of 10 s/i, 10],
  "runs out of memory": ["z3._malloc(2 ** 31 - 99);", /z3.*ran out of memory/i, 600],
  "prints an error and then an answer": [REPLY, /z3 failed.*broken/i, 600],
};

for (const [name, [body, message, seconds]] of Object.entries(BROKEN_Z3)) {
  test(`a z3 that ${name} gives unknown, and the next check runs`, async (t) => {
    const [site, tab] = [await serveBrokenZ3(t, body), await newTab(t)];
    await tab.goto(site.link(`${ARITHMETIC} check sat(true)`, `?timeout=${seconds}`));
    await seesAnswers(tab, "unknown", "yes");
    await sees(tab, message);
  });
}

/** Its shortest word has 1,000 steps, so the search refutes one length after another. */
const COUNTING = "const x: Int\ncheck sat(x = 0 & G (wnext(x) >= x & wnext(x) <= x + 1) & F (x = 999))";
/** Works until the worker has told the page of a refuted length, however fast the machine is. */
const HANGS_LATER = `const post = (globalThis.post ??= postMessage);
  globalThis.postMessage = (message) => {
    globalThis.hangs ||= /no word/.test(message.report?.reason);
    post(message);
  };
  while (globalThis.hangs);
  return evaluate(context, commands);`;

test("a check that is ended inside z3 keeps its class and how far it came", async (t) => {
  const [site, tab] = [await serveBrokenZ3(t, HANGS_LATER), await newTab(t)];
  await tab.goto(site.link(COUNTING, "?timeout=10"));
  await seesAnswers(tab, "unknown");
  await sees(tab, /time limit of 10 s was reached \(.*no word.*\); try[^]*data-control automaton/i);

  const analyze = async (module, source) => (await import(module)).analyze(source, { timeout: 10 });
  const [report] = await tab.evaluate(analyze, `${site.url}foltl.js`, COUNTING);
  assert.deepEqual([report.answer, report.class, report.smt, report.engine], ["unknown", "data-control", true, ""]);
  assert.match(report.reason, /^the time limit of 10 s was reached \(.*no word.*\); try/);
  assert.ok(report.fragment !== "" && report.seconds >= 10);
  t.diagnostic(`ended after ${report.seconds} s: ${report.reason}`);
});

test("an engine that runs out of memory says so, and the next check runs", async (t) => {
  // The module's largest memory, in pages, as its header encodes it: 1536 MB becomes 12 MB.
  const [limit, smaller] = [Buffer.from([0x80, 0xc0, 0x01]), Buffer.from([0xc0, 0x81, 0x00])];
  const { fromStreams } = await wasmStreams();
  const shrink = (file, response) => {
    const unpack = () => execFileSync("xz", ["--decompress", "--stdout"], { input: file, maxBuffer: 1 << 28 });
    const wasm = file[0] === 0 ? file : Buffer.from(fromStreams(unpack()));
    response.end(wasm.fill(smaller, wasm.indexOf(limit), wasm.indexOf(limit) + limit.length));
  };
  const [site, tab] = [await serveFaulty(t, /engine.*wasm/, shrink), await newTab(t)];
  const chain = [...Array(400).keys()].map((step) => `G (p${step} -> X p${step + 1})`).join(" & ");
  const source = `check sat(p0 & G (p400 -> X p0 | q) & ${chain})\ncheck sat(p0)`;
  await tab.goto(site.link(source));
  await seesAnswers(tab, "unknown", "yes");
  await sees(tab, /ran out of memory/);
});

test("full storage is reported, and costs neither the text nor the answer", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(site.url);
  await (
    await tab.createCDPSession()
  ).send("Storage.overrideQuotaForOrigin", { origin: new URL(site.url).origin, quotaSize: 1 });
  await tab.evaluate(() => {
    for (let size = 1 << 23, key = 0; size > 0; key += 1) {
      try {
        localStorage.setItem(key, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
  await run(tab, ARITHMETIC);
  await seesAnswers(tab, "yes");
  await sees(tab, /storage is full or switched off, so a reload would lose/);
  assert.equal(await editorText(tab), ARITHMETIC);
  await press(tab, "Offline");
  await sees(tab, /z3 is not kept: the browser's storage is full/);
});

test("stored work that cannot be read does not keep the page from starting", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(`${site.url}notices.txt`);
  await tab.evaluate(() => localStorage.setItem("foltl.work.1", '{"source": 7'));
  await tab.goto(site.url);
  await find(tab, "[data-answer]");
  await write(tab, "# mine");
  await tab.reload();
  assert.equal(await editorText(tab), "# mine");
});
