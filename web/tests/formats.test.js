// VMT-LIB systems and Horn clauses, by Open and through `analyze`.

import assert from "node:assert/strict";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { newTab } from "./support/browser.js";
import { analyzer } from "./support/page.js";
import { allowOtherOrigins, scratchFolder, serveForeignPage, serveSite } from "./support/site.js";
import { editorText, sees, seesAnswers } from "./support/user.js";

const LAMP = `; A lamp that is switched at every step.
(declare-fun lit () Bool) (declare-fun lit.next () Bool)
(define-fun .lit () Bool (! lit :next lit.next))
(define-fun .init () Bool (! (not lit) :init true))
(define-fun .trans () Bool (! (xor lit lit.next) :trans true))
(define-fun .dark () Bool (! (not lit) :invar-property 0))`;

const CLAUSES = `(set-logic HORN)
(declare-fun same (Bool Bool) Bool)
(assert (same true true))
(assert (forall ((a Bool) (b Bool)) (=> (same a b) (same (not a) (not b)))))
(assert (forall ((a Bool) (b Bool)) (=> (same a b) (= a b))))`;

test("a standard file opens as the document that is checked", async (t) => {
  const [{ tab }, folder] = [await analyzer(t, "p"), await scratchFolder(t)];
  const open = async (name, text) => {
    await writeFile(join(folder, name), text);
    await (await tab.$("input[type=file]")).uploadFile(join(folder, name));
  };
  await open("lamp.vmt", LAMP);
  await seesAnswers(tab, "no");
  assert.match(await editorText(tab), /check invariant\(system, !lit\)/);
  await open("same.smt2", CLAUSES);
  await seesAnswers(tab, "yes");
  await open("bytes.smt2", "(set-logic HORN)\n(declare-fun p ((_ BitVec 8)) Bool)");
  await sees(tab, /needs bit-vectors/);
  assert.match(await editorText(tab), /BitVec/);
});

test("analyze tells a standard file by its text", async (t) => {
  const [site, tab] = [await serveSite(t, { intercept: allowOtherOrigins }), await newTab(t)];
  const script = `<script type="module">import { analyze } from "${site.url}foltl.js"; window.analyze = analyze;</script>`;
  await tab.goto(await serveForeignPage(t, script));
  const outcome = (...given) =>
    window.analyze(...given).then(
      ([report]) => report.answer,
      ({ errors: [{ line, column }] }) => `${line}:${column}`,
    );
  assert.equal(await tab.evaluate(outcome, LAMP), "no");
  assert.equal(await tab.evaluate(outcome, CLAUSES, { dialect: "smtlib" }), "yes");
  assert.equal(await tab.evaluate(outcome, `${CLAUSES}\n(assert (same 1 true))`), "6:15");
});
