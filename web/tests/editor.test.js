// The editor, the reading beneath it, and files.

import assert from "node:assert/strict";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { mainTest } from "./support/browser.js";
import { ARITHMETIC } from "./support/documents.js";
import { analyzer, becomes, pressLabelled, saved, seesTexts } from "./support/page.js";
import { scratchFolder } from "./support/site.js";
import { answersNow, editorText, find, press, sees, seesAnswers, shownText, write } from "./support/user.js";

test("tokens are coloured, brackets matched, names completed and symbols inserted", async (t) => {
  const { tab } = await analyzer(t, "# note\npred größe check sat(G größe)");
  await seesTexts(tab, ".token-comment, .token-keyword, .token-temporal", "# note", "pred", "check", "G");
  await write(tab, "request U (");
  await pressLabelled(tab, "¬");
  await tab.keyboard.type("req");
  await find(tab, ".cm-completionLabel", "request");
  await tab.keyboard.press("ArrowDown");
  await tab.keyboard.press("Enter");
  await tab.keyboard.type(")");
  assert.equal(await editorText(tab), "request U (¬request)");
  await seesTexts(tab, ".cm-matchingBracket", "(", ")");
  await press(tab, "Syntax");
  await sees(tab, /a until b/);
});

mainTest("typing reruns what is cheap, and an earlier answer never passes for the present one", async (t) => {
  const { tab } = await analyzer(t, "p & X q");
  await write(tab, "p & !p");
  await seesAnswers(tab, "no");
  await tab.keyboard.type(" & (");
  await sees(tab, /answers are for an earlier text. Mend the error/);
  assert.deepEqual(await answersNow(tab), []);
  await find(tab, ".cm-lintRange-error, .cm-lintPoint-error");
});

test("typing never fetches z3, and Ctrl+Enter does", async (t) => {
  const { site, tab } = await analyzer(t, "p");
  await write(tab, ARITHMETIC);
  await sees(tab, /Press Run/);
  assert.deepEqual([await answersNow(tab), site.requests.filter((path) => /z3/.test(path))], [[], []]);
  await tab.keyboard.down("Control");
  await tab.keyboard.press("Enter");
  await seesAnswers(tab, "yes");
});

mainTest("an error is underlined in the right place after any script and any line ends", async (t) => {
  const { site, tab } = await analyzer(t, "p");
  await tab.goto(
    site.link("# 𝒜😀\r\npred 準備, é\r\n\r\ncheck sat({😀} | 準備 & oops)".replace("pred ", "pred {😀}, ")),
  );
  await seesTexts(tab, ".cm-lintRange-error", "oops");
  await press(tab, "Line 4, column 22");
  await becomes(() => tab.evaluate(() => getSelection().toString()), "oops");
});

test("the formula is read back with its signature, and with BLACK's grouping where that differs", async (t) => {
  const { tab } = await analyzer(t, "G (a & b -> exists x . r(x))");
  await seesTexts(tab, ".reading dd:not([class])", "G (a ∧ b → (∃x: D. r(x)))");
  await sees(tab, /r predicate on D/);
  assert.doesNotMatch(await shownText(tab), /BLACK/);
  await (await find(tab, "summary", "Other tools")).click();
  await sees(tab, /BLACK\s+would read a & \(b -> exists x . r\(x\)\)/);
});

test("the dialect can be chosen", async (t) => {
  const { tab } = await analyzer(t, "False & p -> q");
  await seesAnswers(tab, "yes");
  await press(tab, "Options");
  await (await find(tab, "[aria-label=Dialect]")).select("BLACK");
  await seesAnswers(tab, "no");
  await tab.reload();
  await seesAnswers(tab, "no");
  await sees(tab, /dialect of BLACK/);
});

test("a file is decoded, read in the dialect of its name, and can be taken back", async (t) => {
  const [{ tab }, folder] = [await analyzer(t, "mine"), await scratchFolder(t)];
  const open = async (name, bytes) => {
    await writeFile(join(folder, name), bytes);
    await (await tab.$("input[type=file]")).uploadFile(join(folder, name));
  };
  await open("picture.foltl", Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 1, 2, 3, 4]));
  await sees(tab, /picture.foltl was not opened: .*not text/);
  await open("old.pltl", Buffer.from("\ufeffFalse & é\r\n-> q", "utf16le"));
  await seesAnswers(tab, "no");
  assert.equal(await editorText(tab), "False & é\n-> q");
  await press(tab, "Bring back my text");
  await seesAnswers(tab, "yes");
  assert.deepEqual(await saved(tab, () => press(tab, "Save")), ["document.foltl", "mine"]);
});

test("a plain X in a .ltlf file gets a note", async (t) => {
  const [{ tab }, folder] = [await analyzer(t, "p"), await scratchFolder(t)];
  await writeFile(join(folder, "spec.ltlf"), "G X a");
  await (await tab.$("input[type=file]")).uploadFile(join(folder, "spec.ltlf"));
  await sees(tab, /file it is usually the weak one/);
});

mainTest("a file that is dropped on the editor is opened", async (t) => {
  const { tab } = await analyzer(t, "p");
  await tab.$eval(".cm-content", (editor) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array([0xe9, 0x26, 0x21, 0xe9])], "latin.foltl"));
    editor.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  });
  await seesAnswers(tab, "no");
  assert.equal(await editorText(tab), "é&!é");
});

test("a formula of 4 MB is answered, and the page shows only what can be read", async (t) => {
  const [{ tab }, folder] = [await analyzer(t, "false", "?timeout=3600"), await scratchFolder(t)];
  const name = (index) => `a_generated_proposition_with_a_very_long_name_as_tools_write_them_${index % 5000}`;
  const source = Array.from({ length: 30_000 }, (_, index) => `(${name(index)} | ${name(index + 1)})`).join(" & ");
  assert.ok(source.length > 4e6);
  await writeFile(join(folder, "huge.foltl"), source);
  await (await tab.$("input[type=file]")).uploadFile(join(folder, "huge.foltl"));
  await seesAnswers(tab, "yes");
  await sees(tab, /More symbols are in the word’s text/);
  assert.ok(await tab.evaluate(() => document.body.textContent.length < 200_000));
});

test("work that the first version stored still opens", async (t) => {
  const { site, tab } = await analyzer(t, "p");
  const stored = '{"source":"False & x > 0 -> q","options":{"dialect":"black","sort":"Real"}}';
  await tab.evaluate((stored) => localStorage.setItem("foltl.work.1", stored), stored);
  await tab.goto(site.url);
  await seesAnswers(tab, "no");
  await sees(tab, /x constant in Real/);
});

test("each of hundreds of checks gets its own answer", async (t) => {
  const expected = Array.from({ length: 300 }, (_, index) => (index % 7 ? "yes" : "no"));
  const { tab } = await analyzer(t, expected.map((answer) => `check sat(${answer === "yes"})`).join("\n"));
  await seesAnswers(tab, ...expected);
});
