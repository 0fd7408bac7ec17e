// A sheet of exercises: as its author shares it, and as a student works through it.

import assert from "node:assert/strict";
import { readFile, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../build/files.js";
import { mainTest, newTab, prepare } from "./support/browser.js";
import { HOSTILE_NAME } from "./support/documents.js";
import { becomes, saved } from "./support/page.js";
import { allowOtherOrigins, openFramed, scratchFolder, serveForeignPage, serveSite } from "./support/site.js";
import { editorText, find, press, sees, shownText, write } from "./support/user.js";

/** Only the solutions have `R` and `zz`. */
const SHEET = `# Two rules.
sort Process
pred req(Process), grant(Process), jam
exercise calm "There is never a jam." = false R !jam
# Hint for tutors: zz.
exercise served "Every request is granted, then or later." = G (forall zz . req(zz) -> F grant(zz))
check sat(served)`;
const SERVED = "forall p . G (req(p) -> F grant(p))";

const field = (number) => `.task:nth-child(${number}) .cm-content`;
const grades = (place) => place.$$eval("pierce/.task", (tasks) => tasks.map((task) => task.dataset.grade ?? ""));
const seesGrades = (place, ...expected) => becomes(() => grades(place), expected);

async function answer(place, number, text) {
  await write(place, text, field(number));
  await (await find(place, `.task:nth-child(${number}) .task-answer > button`, "Check")).click();
}

async function assertNoSolution(place) {
  const markup = () => (document.querySelector("foltl-check")?.shadowRoot ?? document.body).innerHTML;
  const withoutLinks = (await place.evaluate(markup)).replace(/href="[^"]*"/g, "");
  assert.doesNotMatch(withoutLinks, /zz|the sheet's/);
}

async function student(t, sheet = SHEET) {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(site.link(sheet));
  await find(tab, ".task");
  return { site, tab };
}

mainTest("a student sees the tasks, and is told what is wrong with a word that shows it", async (t) => {
  const { site, tab } = await student(t);
  await sees(tab, /Two rules[^]*pred req\(Process\)[^]*0 of 2 right[^]*hidden, not secret[^]*Every request is granted/);
  const attempts = [
    ["forall p . req(p) -> F grant(p)", "too weak", /Too weak[^]*allows this word, but the task forbids it/],
    ["G (forall p . req(p) -> grant(p))", "too strong", /Too strong[^]*forbids this word, but the task allows it/],
    ["jam", "both", /allows this word[^]*forbids this word/],
  ];
  for (const [text, grade, sentence] of attempts) {
    await answer(tab, 2, text);
    await seesGrades(tab, "", grade);
    await sees(tab, sentence);
    await find(tab, ".witness .word:not(.outdated) table");
    await assertNoSolution(tab);
  }
  await answer(tab, 2, "G grnt");
  await seesGrades(tab, "", "error");
  await find(tab, ".task .cm-lintRange", "grnt");
  await answer(tab, 2, SERVED);
  await seesGrades(tab, "", "right");
  await sees(tab, /1 of 2 right/);
  await write(tab, "true", field(2));
  await sees(tab, /0 of 2 right[^]*your earlier answer/);
  assert.ok(!site.requests.some((path) => /z3|full/.test(path)));
});

mainTest("progress outlasts a reload and a mended sheet", async (t) => {
  const { site, tab } = await student(t);
  await answer(tab, 1, "G !jam");
  await write(tab, "true", field(2));
  await tab.reload();
  await seesGrades(tab, "right", "too weak");
  await press(tab, "Your own work");
  await press(tab, "Documents");
  await (await find(tab, ".documents a", "Two rules")).click();
  await seesGrades(tab, "right", "too weak");
  await tab.goto(site.link(`${SHEET}\nexercise more "A jam." = F jam`));
  await seesGrades(tab, "right", "too weak", "");
  await press(tab, "Show why");
  await find(tab, ".witness table");
});

test("two tabs share their answers", async (t) => {
  const { site, tab } = await student(t);
  const other = await prepare(tab.browserContext().newPage());
  await other.goto(site.link(SHEET));
  await write(other, "G !jam", field(1));
  await tab.bringToFront();
  await write(tab, SERVED, field(2));
  await becomes(() => editorText(tab, field(1)), "G !jam");
  await tab.reload();
  await seesGrades(tab, "right", "right");
});

test("the answers are saved as one file, which another browser opens", async (t) => {
  const [{ site, tab }, folder] = [await student(t), await scratchFolder(t)];
  await write(tab, "G (", field(1));
  await write(tab, SERVED, field(2));
  const [name, text] = await saved(tab, () => press(tab, "Save answers"));
  const second = `# Every request is granted, then or later.\nformula served = ${SERVED}\n\n`;
  assert.deepEqual([name, text], ["answers.foltl", `# There is never a jam.\nformula calm = G (\n\n${second}`]);

  await writeFile(join(folder, name), text);
  const other = await newTab(t);
  await other.goto(site.link(SHEET));
  await write(other, "G !jam", field(1));
  await (await other.$(".handing-in input")).uploadFile(join(folder, name));
  await seesGrades(other, "error", "right");
  assert.deepEqual([await editorText(other, field(1)), await editorText(other, field(2))], ["G (", SERVED]);
  await press(other, "Bring back my answers");
  await seesGrades(other, "right", "right");
});

test("the author edits a sheet, tries it, and is told what a link cannot hide", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(site.url);
  await write(tab, SHEET);
  await press(tab, "Try it as a student");
  await seesGrades(tab, "", "");
  await press(tab, "Edit the sheet");
  assert.equal(await editorText(tab), SHEET);
  await press(tab, "Share");
  await sees(tab, /can hide them, not keep them secret/);
  const link = await (await find(tab, "input[aria-label=Link]")).evaluate((input) => input.value);

  const visitor = await newTab(t);
  await visitor.goto(link);
  await seesGrades(visitor, "", "");
  await assertNoSolution(visitor);
  await visitor.goto(link.replace("#", "?show-source#"));
  assert.equal(await editorText(visitor), SHEET);
});

test("a sheet works in a frame on another site", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  const frame = await openFramed(t, tab, site.link(SHEET, "embed.html"));
  await answer(frame, 1, "!jam");
  await seesGrades(frame, "too weak", "");
  await find(frame, ".witness table");
  await assertNoSolution(frame);
});

mainTest("<foltl-check> shows a sheet's tasks, and no solution while it waits", async (t) => {
  const [site, tab] = [await serveSite(t, { intercept: allowOtherOrigins }), await newTab(t)];
  const element = `<foltl-check><script type="text/plain">${SHEET}</script></foltl-check>`;
  const script = `<script type="module" src="${site.url}foltl.js"></script>`;
  await tab.goto(await serveForeignPage(t, `${script}<div style="height: 300vh"></div>${element}`));
  await find(tab, ".unstarted");
  await assertNoSolution(tab);
  await tab.$eval("foltl-check", (host) => host.scrollIntoView());
  await answer(tab, 1, "!F jam");
  await seesGrades(tab, "right", "");
  await assertNoSolution(tab);
});

test("an exercise with numbers fetches z3, and one that would not end can be stopped", async (t) => {
  const { tab } = await student(t, `const x, y, z: Int\nexercise e "${HOSTILE_NAME.replaceAll('"', "")}" = G (x > 0)`);
  await answer(tab, 1, "G (2 * x >= 1)");
  await seesGrades(tab, "right");
  await answer(tab, 1, "G (x > 0) | x * x * x + y * y * y + z * z * z = 33");
  await press(tab, "Stop");
  await answer(tab, 1, "G (x > 1)");
  await seesGrades(tab, "too strong");
  assert.ok((await shownText(tab)).includes("</script><img src=x"));
});

test("a sheet on infinite words shows a word that loops", async (t) => {
  const { tab } = await student(t, 'words infinite\nexercise e "Again and again." = G F p');
  await answer(tab, 1, "F G p");
  await seesGrades(tab, "too strong");
  await find(tab, ".witness .word:not(.outdated) table");
  await press(tab, "Edit as text");
  assert.match(await (await find(tab, ".witness textarea")).evaluate((area) => area.value), /loop from/);
});

test("a faulty sheet does not give its solutions away", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.goto(site.link(SHEET.replace("req(zz)", "zz")));
  await sees(tab, /has an error in line 6/);
  await assertNoSolution(tab);
});

test("the shipped sheet can be solved on a phone, and axe-core finds nothing serious", async (t) => {
  const [site, tab] = [await serveSite(t), await newTab(t)];
  await tab.setViewport({ width: 360, height: 700 });
  await tab.goto(site.url);
  await press(tab, "Examples");
  await press(tab, "The print room");
  await find(tab, ".task");
  await (await tab.$(".handing-in input")).uploadFile(join(root, "cli/tests/print-room-answers.foltl"));
  await sees(tab, /20 of 20 right/);
  await answer(tab, 15, "G (forall j . send(j) -> X print(j))");
  await find(tab, ".witness .word:not(.outdated) table");
  assert.equal(await tab.evaluate(() => document.documentElement.scrollWidth), 360);
  await tab.evaluate(await readFile(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8"));
  const { violations } = await tab.evaluate(() => window.axe.run());
  const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  assert.deepEqual(
    serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    [],
  );
});
