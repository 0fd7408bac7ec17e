// The TextMate grammar, run by the tokenizer of VS Code.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { root, web } from "../../build/files.js";

const folder = join(root, "tools/editor");
const [{ scopeName, path }] = JSON.parse(readFileSync(join(folder, "package.json"))).contributes.grammars;
await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => textmate.parseRawGrammar(readFileSync(join(folder, path), "utf8"), path),
}).loadGrammar(scopeName);

/** The pieces of `source` that have a scope starting with `scope`, with blanks between them. */
function marked(source, scope) {
  const pieces = [];
  let stack = textmate.INITIAL;
  for (const line of source.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    const wanted = tokens.filter(({ scopes }) => scopes.at(-1).startsWith(scope));
    pieces.push(...wanted.map(({ startIndex, endIndex }) => line.slice(startIndex, endIndex)));
    stack = ruleStack;
  }
  return pieces.join(" ");
}

test("a system's keywords and definitions are marked", () => {
  const source = `sort Client  sort Mode = {idle, busy}  scope Client = 3  clock t: Real
    formula waits(c: Client) = let d = c in req(d)
    automaton lock {
      pred holds(Client)  init true
      action take(c: Client) { require !holds(c)  holds(c) := true }
      action rest { }
      lemma one: forall a, b in holds . a = b
    }
    word w { step req(ann) }
    check invariant(lock, true) expect yes  check inductive(lock, true)`;
  assert.equal(
    marked(source, "keyword.other"),
    "sort sort scope clock formula let in automaton pred init action require action lemma in word step check expect check",
  );
  assert.equal(marked(source, "entity.name.function"), "waits lock take rest one w");
  assert.equal(marked(source, "support"), "Real invariant inductive");
});

test("operators are marked in signs, in letters and in words", () => {
  const temporal = "keyword.control.temporal";
  assert.equal(marked("GF p U wX (q S[1,*] Y[2] r) & X[!] s R(t)", temporal), "GF U wX S Y X[!] R");
  const words = "always eventually next p until q release once historically r since s";
  assert.equal(marked(words, temporal), "always eventually next until release once historically since");
  assert.equal(marked("ALWAYS p UNTIL Once", temporal), "ALWAYS UNTIL");
  assert.equal(
    marked("exists! x . not a and b OR c implies d iff ∀y ∈ P . e <-> !f -> x != y", "keyword.operator.logical"),
    "exists! not and OR implies iff ∀ ∈ <-> ! ->",
  );
  assert.equal(marked("distinct(next(c), ite(p, 1, 2))", "support.function"), "distinct next ite");
});

test("a keyword is a name where an operand is due", () => {
  const source = "start & F final & R(x, init) -> FOO | release & {G p # q} | größe1 | (step)";
  assert.equal(marked(source, "variable"), "start final R x init FOO release {G p # q} größe1 step");
});

test("comments, numbers and truth values are marked", () => {
  const source = "x1 = 1.5e3 | TRUE # check 2\ny // G p";
  assert.deepEqual([marked(source, "constant"), marked(source, "comment")], ["1.5e3 TRUE", "# check 2 // G p"]);
});

test("every check of the gallery is marked", () => {
  for (const file of readdirSync(join(web, "gallery"))) {
    const source = readFileSync(join(web, "gallery", file), "utf8");
    assert.deepEqual(marked(source, "keyword.other").match(/\bcheck\b/g), source.match(/^check\b/gm), file);
  }
});
