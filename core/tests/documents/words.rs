//! Words that are given, and words that are found.

use crate::{core_only, meets_expectations, options, report};
use serde_json::json;

#[test]
fn a_found_word_has_the_form_of_the_contract() {
    let source = "
        sort Process  sort Mode = {idle, busy}
        pred ready, req(Process)  const x: Real, mode: Mode  rigid const leader: Process  rigid fun boss(Process): Process
        axiom forall p . boss(p) != p
        check sat(req(leader) & mode = busy & x = -1 / 3 & wX false)";
    let word = serde_json::to_value(report(source).word).unwrap();
    let leader = &word["rigid"]["leader"];
    assert_eq!(word["domains"], json!({"Process": ["p1", "p2"]}));
    assert_eq!(word["rigid"]["boss"], json!([["p1", "p2"], ["p2", "p1"]]));
    assert_eq!(word["steps"], json!([{"ready": false, "req": [[leader]], "x": "-1/3", "mode": "busy"}]));
}

#[test]
fn found_words_are_small() {
    let word = report("G (forall x . req(x) -> X F grant(x)) & F (exists x, y . req(x) & !req(y)) & (p | q | r)")
        .word
        .unwrap();
    assert_eq!((word.steps.len(), word.domains["D"].len()), (2, 2));
}

#[test]
fn symbols_over_the_numbers_are_tables_or_definitions() {
    let word = |formula| serde_json::to_value(report(formula).word).unwrap()["steps"][0].clone();
    assert_eq!(word("f(1) > 6 & f(1) < 8 & p(2)"), json!({"f": [["1", "7"]], "p": [["2"]]}));
    assert_eq!(word("forall v . p(v) <-> v > 3")["p"]["params"], json!(["x"]));
}

#[test]
fn quantifiers_over_the_numbers_are_decided_on_given_words() {
    let source = "
        pred p(Int)  fun f(Int): Int  const limit: Int
        word w { step limit = 3, p(x) := x > limit, f(x) := 2 * x  step p(x) := x > 5, f(0) = 1 }
        check accepts(forall v: Int . X p(v) -> p(v), w) expect yes
        check accepts(forall v: Int . p(v) -> X p(v), w) expect no
        check accepts(exists v: Int . f(v) = 7, w) expect no
        check accepts(X forall v: Int . v = 0 -> f(v) = 1, w) expect yes
        check accepts(forall v: Int . exists u: Int . u > v & G p(u), w) expect yes";
    assert!(meets_expectations(source, &options(|_| {})).iter().any(|report| report.smt));
}

#[test]
fn only_the_values_that_matter_must_be_given() {
    let source = "
        pred p  const x, y: Int
        automaton guarded { start s  edge s -> s: p | x > 0 }
        word w { step x = 1  step p }
        check accepts(x = 1 & X (p | y = 2), w) expect yes
        check accepts(G x = 0, w) expect no
        check accepts(guarded, w) expect yes";
    meets_expectations(source, &core_only());
}

#[test]
fn a_word_that_breaks_an_axiom_is_in_no_language() {
    let reports = meets_expectations(
        "pred p, q  axiom p -> q  word w { step q  step p }  check accepts(true, w) expect no",
        &core_only(),
    );
    assert_eq!(reports[0].notes, ["The word is in no language: step 1 breaks the axiom `p -> q`."]);
}

const ACCOUNT: &str = "
    pred deposit, close  const amount: Int
    automaton account {
      const balance: Int  init balance = 0  start open  final closed
      edge open -> open on deposit: amount > 0 & balance' = balance + amount
      edge open -> closed on close: balance > 0
    }";

#[test]
fn membership_shows_the_run_or_where_it_dies() {
    let run = |steps| {
        serde_json::to_value(&report(&format!("{ACCOUNT} word w {{ {steps} }} check accepts(account, w)")).runs)
            .unwrap()
    };
    let states = json!([
        {"location": "open", "values": {"balance": "0"}, "edge": "open -> open on deposit", "edge_index": 0},
        {"location": "open", "values": {"balance": "5"}, "edge": "open -> closed on close", "edge_index": 1},
        {"location": "closed", "values": {"balance": "5"}},
    ]);
    assert_eq!(
        run("step deposit, amount = 5  step close"),
        json!([{"automaton": "account", "accepted": true, "states": states}])
    );
    assert_eq!(
        run("step deposit, amount = 5  step close  step close"),
        json!([{"automaton": "account", "accepted": false, "dies_at": 2, "states": states}])
    );
    assert_eq!(run("step deposit, amount = 5")[0].get("dies_at"), None);
}

#[test]
fn a_counterexample_shows_the_edges_taken() {
    let report = report(&format!("{ACCOUNT} check implies(account, G (deposit -> amount < 10))"));
    let edges: Vec<Option<usize>> = report.runs[0].states.iter().map(|state| state.edge_index).collect();
    assert_eq!(edges, [Some(0), Some(1), None]);
}
