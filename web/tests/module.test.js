// foltl.js, imported from another origin: `analyze` and <foltl-check>.

import assert from "node:assert/strict";
import { test } from "node:test";
import { mainTest, newTab } from "./support/browser.js";
import { ARITHMETIC, CORE, ENDLESS, HOSTILE, HOSTILE_NAME } from "./support/documents.js";
import { allowOtherOrigins, serveForeignPage, serveSite } from "./support/site.js";
import { answersNow, editorText, EDITOR, find, run, sees, seesAnswers, until } from "./support/user.js";

async function importOn(t, body = "") {
  const [site, tab] = [await serveSite(t, { intercept: allowOtherOrigins }), await newTab(t)];
  const script = `<script type="module">import { analyze } from "${site.url}foltl.js"; window.analyze = analyze;</script>`;
  await tab.goto(await serveForeignPage(t, script + body));
  return { site, tab };
}

/** The reports, or the error. They cross as JSON, which keeps a key named `__proto__`. */
async function analyze(tab, ...given) {
  const call = (...given) =>
    window
      .analyze(...given)
      .then(JSON.stringify, (error) => JSON.stringify({ ...error, name: error.name, message: error.message }));
  return JSON.parse(await tab.evaluate(call, ...given));
}

mainTest("analyze gives the records of check --json", async (t) => {
  const { tab } = await importOn(t);
  const [satisfiable, invalid] = await analyze(tab, CORE);
  assert.deepEqual(
    [satisfiable.check, satisfiable.answer, satisfiable.class, satisfiable.smt, invalid.answer],
    ["sat(p & X !p)", "yes", "finite-control", false, "no"],
  );
  assert.deepEqual(satisfiable.word.steps.slice(0, 2), [{ p: true }, { p: false }]);
  const [numbers] = await analyze(tab, ARITHMETIC);
  assert.deepEqual([numbers.smt, numbers.word.steps[0]], [true, { x: "14" }]);
  const [names] = await analyze(tab, HOSTILE);
  assert.deepEqual(Object.keys(names.word.steps[0]).sort(), [HOSTILE_NAME, "__proto__"]);
});

test("analyze takes options and refuses bad ones", async (t) => {
  const { site, tab } = await importOn(t);
  assert.equal((await analyze(tab, ARITHMETIC, { smt: false }))[0].answer, "unknown");
  assert.ok(!site.requests.some((path) => path.includes("z3")));
  assert.equal((await analyze(tab, "X X X p", { bound: 2 }))[0].answer, "unknown");
  assert.equal((await analyze(tab, "G X p", { dialect: "spot" }))[0].answer, "yes");
  const refusal = async (...given) => Object.values(await analyze(tab, ...given)).join(": ");
  assert.equal(await refusal("p", { timout: 1 }), "TypeError: analyze: there is no option timout");
  assert.equal(await refusal("p", { timeout: -1 }), "TypeError: analyze: timeout must be a positive number of seconds");
  assert.match(await refusal("p", { dialect: "nusmv" }), /^TypeError: analyze: dialect must be foltl, black, spot or/);
  assert.equal(await refusal(7), "TypeError: analyze: the source must be a string");
});

test("analyze rejects a faulty document with the place of the fault", async (t) => {
  const { tab } = await importOn(t);
  const { name, errors } = await analyze(tab, "pred é\ncheck sat(é & missing)");
  assert.deepEqual([name, errors[0].line, errors[0].column], ["DocumentError", 2, 15]);
});

test("analyze can be cancelled without harm to the call behind it", async (t) => {
  const { tab } = await importOn(t);
  await analyze(tab, ARITHMETIC);
  const cancel = async (endless) => {
    const cancelled = window.analyze(endless, { timeout: 3600, signal: AbortSignal.timeout(500) });
    const next = window.analyze("p");
    return [await cancelled.catch((error) => error.name), (await next)[0].answer];
  };
  assert.deepEqual(await tab.evaluate(cancel, ENDLESS), ["TimeoutError", "yes"]);
});

test("twenty elements start only when seen, and share one engine", async (t) => {
  const element = (index) => `<div style="height: 200vh"><foltl-check view="answer">F p${index}</foltl-check></div>`;
  const { site, tab } = await importOn(
    t,
    `<div style="height: 200vh"></div>${[...Array(20).keys()].map(element).join("")}`,
  );
  await sees(tab, /F p19/);
  assert.ok(!site.requests.some((path) => path.includes("wasm")));

  for (const [index, host] of (await tab.$$("foltl-check")).entries()) {
    await host.scrollIntoView();
    await seesAnswers(tab, ...Array(index + 1).fill("yes"));
  }
  assert.equal(site.requests.filter((path) => /engine.*wasm/.test(path)).length, 1);
  assert.equal(tab.workers().length, 1);
});

test("an element's styles neither leak nor inherit", async (t) => {
  const trouble =
    "* { color: red !important; letter-spacing: 9px; text-transform: uppercase } html { font-size: 90px }";
  const { tab } = await importOn(t, `<style>${trouble}</style><button class="primary foltl">x</button>`);
  const looks = (element) => {
    const { color, letterSpacing, textTransform, fontSize, backgroundColor } = getComputedStyle(element);
    return { color, letterSpacing, textTransform, fontSize, backgroundColor };
  };
  const outside = await tab.$eval("button", looks);
  await tab.evaluate(() => document.body.insertAdjacentHTML("beforeend", "<foltl-check>p</foltl-check>"));
  await seesAnswers(tab, "yes");
  const inside = () =>
    Promise.all(["[data-answer]", EDITOR].map(async (part) => (await find(tab, part)).evaluate(looks)));
  const troubled = await inside();
  assert.deepEqual(await tab.$eval("button", looks), outside);
  await tab.$eval("style", (style) => style.remove());
  assert.deepEqual(troubled, await inside());
});

test("an element follows its text, and keeps an edit when it is moved", async (t) => {
  const { tab } = await importOn(t, "<foltl-check>\n    check sat(p &amp;\n      q)\n  </foltl-check>");
  await seesAnswers(tab, "yes");
  assert.equal(await editorText(tab), "check sat(p &\n  q)");
  await tab.$eval("foltl-check", (host) => void (host.textContent = "false"));
  await seesAnswers(tab, "no");
  await run(tab, CORE);
  await seesAnswers(tab, "yes", "no");
  await tab.$eval("foltl-check", (host) => document.body.prepend(host));
  assert.equal(await editorText(tab), CORE);
});

test("a < that HTML took for a tag is reported, not checked", async (t) => {
  const guarded = '<foltl-check><script type="text/plain">x>0 & x<y</script></foltl-check>';
  const { tab } = await importOn(t, `${guarded}<foltl-check>p | x<y & y>x</foltl-check>`);
  await sees(tab, /as the tag <y>/);
  await until(
    async () => (await answersNow(tab)).length > 0,
    () => "an answer",
  );
  assert.deepEqual([await answersNow(tab), await editorText(tab)], [["yes"], "x>0 & x<y"]);
});
