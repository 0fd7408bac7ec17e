// The reveal.js deck, and examples among slides.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { web } from "../build/files.js";
import { newTab } from "./support/browser.js";
import { onlyFrame, serveForeignPage, serveSite } from "./support/site.js";
import { editorText, EDITOR, find, press, seesAnswers, until, write } from "./support/user.js";

const ANSWERS = ["yes", "yes", "no", "yes", "no", "no", "no", "yes", "yes", "yes", "unknown"];
/** Each of these is a command to reveal.js. */
const TYPED = "n p f b o s l h ?.";

const slide = (tab) => tab.$$eval(".slides > section", (all) => all.findIndex((one) => one.matches(".present")));
const reaches = (tab, index) =>
  until(
    async () => (await slide(tab)) === index,
    () => `slide ${index}`,
  );

async function typeCommands(tab, place) {
  await write(place, "# ");
  await tab.keyboard.type(TYPED);
  for (const key of ["Home", "End", "ArrowLeft", "ArrowRight"]) await tab.keyboard.press(key);
  assert.equal(await editorText(place), `# ${TYPED}`);
  assert.equal(await tab.$(".reveal.paused, .reveal.overview"), null);
}

test("typing in an example never turns the slide, and a clicker always does", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(`${site.url}deck.html`);
  await find(tab, ".reveal.ready");
  assert.equal((await tab.$$(".slides > section")).length, 11);
  await tab.keyboard.press("PageDown");
  await seesAnswers(tab, "yes");
  await typeCommands(tab, tab);
  assert.equal(await slide(tab), 1);

  await tab.keyboard.press("PageUp");
  await reaches(tab, 0);
  await tab.keyboard.press("ArrowRight");
  await reaches(tab, 1);
  await (await find(tab, EDITOR)).click();
  await tab.keyboard.press("Escape");
  await tab.keyboard.press("ArrowLeft");
  await reaches(tab, 0);
  await tab.keyboard.press("Space");
  await reaches(tab, 1);
  await press(tab, "Run");
  await tab.keyboard.press("ArrowRight");
  await reaches(tab, 2);
});

test("the same holds for a frame in a deck on another site", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  const [css, js] = await Promise.all(
    ["css", "js"].map((type) => readFile(join(web, `node_modules/reveal.js/dist/reveal.${type}`))),
  );
  const example = `<iframe src="${site.link("p", "embed.html")}" width="800" height="500"></iframe>`;
  const slides = `<div class="reveal"><div class="slides"><section>${example}</section><section>2</section><section>3</section></div></div>`;
  const script = `<script src="data:text/javascript;base64,${js.toString("base64")}"></script>`;
  await tab.goto(
    await serveForeignPage(t, `<style>${css}</style>${slides}${script}<script>Reveal.initialize()</script>`),
  );
  const frame = await onlyFrame(tab);
  await seesAnswers(frame, "yes");
  await typeCommands(tab, frame);
  assert.equal(await slide(tab), 0);
  await tab.keyboard.press("PageDown");
  await reaches(tab, 1);
  await until(
    () => tab.evaluate(() => document.activeElement === document.body),
    () => "the deck in focus",
  );
  await tab.keyboard.press("PageDown");
  await reaches(tab, 2);
});

for (const [width, height] of [
  [800, 500],
  [1920, 1080],
]) {
  test(`a click lands on the character beneath it in a ${width} px window`, async (t) => {
    const [site, tab] = [await serveSite(t), await newTab(t)];
    await tab.setViewport({ width, height });
    await tab.goto(`${site.url}deck.html#/1`);
    await write(tab, "# one\n# two\n# three, four, five and six");
    const { x, y } = await (
      await find(tab, EDITOR)
    ).evaluate((editor) => {
      const texts = document.createTreeWalker(editor, NodeFilter.SHOW_TEXT);
      while (texts.nextNode() && !texts.currentNode.data.includes("six"));
      const range = new Range();
      range.setStart(texts.currentNode, texts.currentNode.data.indexOf("six"));
      range.collapse(true);
      const { left, top, bottom } = range.getBoundingClientRect();
      return { x: left + 1, y: (top + bottom) / 2 };
    });
    await tab.mouse.click(x, y);
    await tab.keyboard.type("^");
    assert.equal(await editorText(tab), "# one\n# two\n# three, four, five and ^six");
  });
}

test("every example of the deck gives its answer, and prints with it", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(`${site.url}deck.html?print-pdf`);
  await seesAnswers(tab, ...ANSWERS);
  await find(tab, ".pdf-page");
  const pdf = await tab.pdf({ preferCSSPageSize: true, printBackground: true });
  const pages = execFileSync("pdftotext", ["-", "-"], { input: pdf, encoding: "utf8" }).split("\f").slice(0, -1);
  assert.equal(pages.length, 11);
  assert.match(pages[2], /unsatisfiable|not satisfiable/i, "an answer that waits for a click is printed too");
  assert.match(pages[6], /\bsatisfiable/i);
  assert.match(pages[6], /\b23\b/, "the word is printed");
});

test("an example that grows stays within its slide", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(`${site.url}deck.html#/4`);
  await press(tab, "Subformulas");
  await find(tab, ".explanation");
  const fits = (example) =>
    example.scrollHeight <= example.clientHeight + 1 &&
    example.getBoundingClientRect().bottom <= example.closest("section").getBoundingClientRect().bottom;
  await until(
    () => tab.$eval(".present foltl-check", fits),
    () => "the whole example",
  );
});
