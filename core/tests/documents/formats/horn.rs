//! Linear Horn clauses.

use super::{is_refused, is_safe, shown};
use crate::in_dialect;
use foltl_core::Document;

const PREDICATES: &str = "(set-logic HORN) (declare-fun up (Int Int) Bool) (declare-fun down (Int Bool) Bool)
    (declare-fun done () Bool)";

fn file(clauses: &[&str]) -> String {
    let assertion = |clause: &&str| format!("(assert (forall ((i Int) (n Int) (j Int) (b Bool)) {clause}))\n");
    format!("{PREDICATES}\n{}(check-sat)", clauses.iter().map(assertion).collect::<String>())
}

const COUNTING: [&str; 2] =
    ["(=> (and (= i 0) (> n 0)) (up i n))", "(=> (and (up i n) (< i n) (= j (+ i 1))) (up j n))"];

fn counting_and(clauses: &[&str]) -> String {
    file(&[&COUNTING, clauses].concat())
}

#[test]
fn arguments_become_the_state() {
    let file = counting_and(&["(=> (up i n) (<= i n))"]);
    let document = "automaton system {\n  const i: Int\n  const n: Int\n  init i = 0\n  init n > 0\n  trans i < n\n  \
        trans i' = i + 1\n  trans n' = n\n}\n\ncheck invariant(system, i <= n)\n";
    assert_eq!(shown(&file), document);
    assert!(is_safe(&file));
    assert!(!is_safe(&counting_and(&["(=> (up i n) (< i 3))"])));
}

#[test]
fn predicates_become_locations() {
    let rules = ["(=> (up n n) (down n true))", "(=> (and (down i b) (> i 0)) (down (- i 1) (not b)))"];
    let with_query = |query| counting_and(&[rules[0], rules[1], query]);
    assert!(shown(&with_query("true")).contains("edge down -> down: "));
    assert!(is_safe(&with_query("(=> (and (down i b) (< i 0)) false)")));
    assert!(!is_safe(&with_query("(not (down 0 false))")));
    // What holds of `down` need not hold of `up`, which has the same state.
    assert!(is_safe(&counting_and(&[rules[0], "(=> (down i b) (> i 0))"])));
}

#[test]
fn a_head_variable_that_nothing_constrains_may_be_anything() {
    let clauses = ["(up 0 0)", "(=> (up i n) (down j b))"];
    assert!(!is_safe(&file(&[clauses[0], clauses[1], "(not (down 7 true))"])));
    assert!(!is_safe(&file(&[clauses[0], clauses[1], "(=> (down 1 b) done)", "(=> done (up i n))", "(not (up 2 3))"])));
    assert!(is_safe(&file(&[clauses[0], "(=> (up i n) (up j j))", "(=> (up i n) (= i n))"])));
}

#[test]
fn the_other_variables_are_each_clauses_own() {
    let even = ["(=> (= i (* 2 j)) (up i 0))", "(=> (and (up i n) (< 0 j 3)) (up i (+ n j)))"];
    assert!(!is_safe(&file(&[even[0], even[1], "(=> (and (up 4 3) (= j 9)) false)"])));
    assert!(is_safe(&file(&[even[0], "(=> (and (up i n) (= i (+ (* 2 j) 1))) false)"])));
    // One assertion that is both a fact and a query.
    assert!(!is_safe(&file(&["(and (=> (= j 1) done) (=> (and done (= j 2)) false))"])));
    assert!(!is_safe(&file(&[
        "(=> (= j 1) (exists ((j Int)) (and (= j 2) (or done (= i j)))) (up j i))",
        "(not (up 1 2))"
    ])));
}

#[test]
fn every_query_counts() {
    assert!(is_safe(&counting_and(&["(=> (up i n) (>= i 0))", "(=> (up i n) (> n 0))", "(not done)"])));
    assert!(!is_safe(&counting_and(&["(=> (up i n) (>= i 0))", "(=> (up i n) (> n 1))"])));
    assert!(!is_safe(&format!("{PREDICATES} (assert (up 1 2)) (assert (not (exists ((i Int)) (up i 2))))")));
}

#[test]
fn clauses_may_lack_facts_queries_or_predicates() {
    assert!(is_safe(&counting_and(&[])));
    let without_query = Document::read(&counting_and(&[]), &in_dialect(None)).unwrap();
    assert!(without_query.notes()[0].message.contains("query"));
    assert!(is_safe(&file(&["(=> (up i n) (down i b))", "(not (down i b))"])));
    assert!(is_safe(&file(&["(=> (> i 0) (>= i 1))"])));
    assert!(!is_safe(&file(&["(=> (> i 0) (> i 1))"])));
    assert!(!is_safe(&file(&["(=> (up i n) done)", "false"])));
    assert!(is_safe(&file(&["(up 0 1)", "(down 1 true)", "(not (up 1 1))", "(not (down 0 b))"])));
}

#[test]
fn only_linear_horn_clauses_are_read() {
    for (clause, words) in [
        ("(=> (and (up i j) (up j n)) (up i n))", "nonlinear"),
        ("(=> (not done) (up i n))", "not a Horn clause"),
        ("(= done (up i n))", "not a Horn clause"),
        ("(down 0 done)", "not a Horn clause"),
        ("(exists ((k Int)) (up k n))", "not a Horn clause"),
    ] {
        is_refused(&file(&[clause]), words, "(assert");
    }
    is_refused("(declare-const n Int)", "not a predicate", "n Int");
    is_refused("(declare-sort S 0)", "uninterpreted sort", "S 0");
}

#[test]
fn a_clause_must_rule_out_division_by_zero() {
    for clause in [
        "(up (div 1 n) n)",
        "(up (mod i 0) n)",
        "(=> (distinct (div 1 n) 0) done)",
        "(=> (or b (> n 0)) (up (div 6 n) n))",
    ] {
        is_refused(&file(&[clause]), "division by zero", "(assert");
    }
    let guarded = "(=> (< 0 n 3) (up (div 6 n) n))";
    assert!(is_safe(&file(&[guarded, "(not (up 2 n))"])));
    assert!(!is_safe(&file(&[guarded, "(not (up 3 n))"])));
}
