//! VMT-LIB, and the extensions of Ivy's exports.

use super::{is_refused, is_safe, shown};
use crate::in_dialect;
use foltl_core::Document;

const TURNSTILE: &str = include_str!("turnstile.vmt");

/// A system over the state `x` and `y`, and `i`, `f` and `d`. Each part is a term with its annotation.
fn system(parts: &[&str]) -> String {
    let definition = |(index, part)| format!("(define-fun .{index} () Bool (! {part}))\n");
    format!(
        "(declare-fun x () Int) (declare-fun x1 () Int) (define-fun .x () Int (! x :next x1))
         (declare-fun y () Int) (declare-fun y1 () Int) (define-fun .y () Int (! y :next y1))
         (declare-fun i () Int) (declare-fun f (Int) Int) (declare-fun d () Bool)\n{}(assert true)",
        parts.iter().enumerate().map(definition).collect::<String>()
    )
}

const ZERO: &str = "(= x y 0) :init true";

#[test]
fn a_transition_keeps_only_what_it_says() {
    let counting = "(= x1 (+ x 1)) :trans true";
    assert!(is_safe(&system(&[ZERO, counting, "(>= x 0) :invar-property 0"])));
    assert!(!is_safe(&system(&[ZERO, counting, "(= y 0) :invar-property 0"])));
    assert!(is_safe(&system(&[ZERO, counting, "(= y1 y) :trans true", "(= y 0) :invar-property 0"])));
    assert!(!is_safe(&system(&[ZERO, counting, "(>= x 0) :invar-property 0", "(< x 3) :invar-property 1"])));
}

#[test]
fn a_state_without_a_successor_is_reached() {
    assert!(!is_safe(&system(&[ZERO, "(and (= x 0) (= x1 1)) :trans true", "(= x 0) :invar-property 0"])));
}

#[test]
fn constants_are_inputs_and_functions_are_rigid() {
    let remembering =
        |term| [format!("(= x y {term}) :init true"), format!("(and (= x1 {term}) (= y1 x)) :trans true")];
    let [init, trans] = remembering("i");
    assert!(!is_safe(&system(&[&init, &trans, "(= x y) :invar-property 0"])));
    let [init, trans] = remembering("(f 0)");
    assert!(is_safe(&system(&[&init, &trans, "(= x y) :invar-property 0"])));
    // Ivy marks what is rigid.
    assert!(!is_safe(&system(&[&init, &trans, "true :axiom true", "(= x y) :invar-property 0"])));
}

#[test]
fn a_state_has_one_input() {
    let first_step = "(and (= y 0) (= y1 1) (= x1 i)) :trans true";
    assert!(is_safe(&system(&["(= x y i 0) :init true", first_step, "(= x 0) :invar-property 0"])));
    assert!(!is_safe(&system(&["(= x y i 0) :init true", first_step, "(= i 0) :invar-property 0"])));
    // Ivy's temporaries belong to one action.
    assert!(!is_safe(&system(&["(= x y i 0) :init true", "(= x1 i) :action a", "(= x 0) :invar-property 0"])));
}

#[test]
fn an_action_keeps_what_it_does_not_mention() {
    let y_stays = |action| is_safe(&system(&[ZERO, action, "(= y 0) :invar-property 0"]));
    assert!(y_stays("(= x1 (+ x 1)) :action a"));
    assert!(y_stays("(exists ((y1 Int)) (= x1 y1)) :action a"));
    assert!(y_stays("(and (= y1 x) (= y1 0) (> x1 x)) :action a"));
    assert!(!y_stays("(= y1 y1) :action a"));
    assert!(!y_stays("(= y1 i) :action a"));
    assert!(!y_stays("(and (= y1 x1) (= x1 1)) :action a"));
    let through_a_call = system(&[ZERO, "(= y 0) :invar-property 0"])
        + "(define-fun touch ((b Bool)) Bool (or b (> y1 0))) (define-fun .a () Bool (! (touch true) :action a))";
    assert!(!is_safe(&through_a_call));
}

#[test]
fn an_axiom_holds_in_every_state() {
    for steps in ["(= x1 (- x 1)) :action a", "(and (= x1 (- x 1)) (= y1 y)) :trans true"] {
        let with_claim = |claim| system(&["(= y 0) :init true", "(>= x y) :axiom true", steps, claim]);
        assert!(is_safe(&with_claim("(>= x 0) :invar-property 0")));
        assert!(!is_safe(&with_claim("(> x 0) :invar-property 0")));
    }
    let bounded_input = |claim| system(&[ZERO, "(<= 0 i 1) :axiom true", "(= x1 (+ (* 2 x) i)) :action a", claim]);
    assert!(is_safe(&bounded_input("(>= x 0) :invar-property 0")));
    assert!(!is_safe(&bounded_input("(distinct x 2) :invar-property 0")));
}

#[test]
fn a_definition_is_a_macro_in_both_states() {
    let (double, counting) = ("(= y (* 2 x)) :definition y", "(and (= x1 (+ x 1)) (< y1 5)) :action a");
    assert!(is_safe(&system(&["(= y 0) :init true", double, counting, "(<= x 2) :invar-property 0"])));
    assert!(!is_safe(&system(&["(= y 0) :init true", double, counting, "(<= y 2) :invar-property 0"])));
    let small = "(= d (< y 3)) :definition d";
    assert!(is_safe(&system(&[ZERO, small, double, "d :axiom true", counting, "(<= x 1) :invar-property 0"])));
    let recursive = ["(= d (> i 0)) :definition d", "(= i (ite d 1 0)) :definition i", "d :invar-property 0"];
    is_refused(&system(&recursive), "recursive", ":definition d");
}

#[test]
fn a_protocol_is_shown_with_its_actions() {
    let document = shown(TURNSTILE);
    for lines in [
        "rigid const host: guest\n",
        "formula idle = forall g: guest . !inside(g)\n",
        "  action pass(a: guest, b: guest) {\n    require invited(b)\n    require holds(a)\n    holds(b) := true\n  }\n",
        "    require idle\n    inside(g) := true\n",
    ] {
        assert!(document.contains(lines), "{lines} is not in\n{document}");
    }
}

#[test]
fn a_protocol_is_safe_until_it_loses_a_guard() {
    assert!(is_safe(TURNSTILE));
    // The second needs two guests, whatever `:sort` says.
    for (guard, without) in
        [("       __ts0_a\n", ""), (" __idle))\n :action", "))\n :action"), ("(invited host)", "true")]
    {
        assert!(!is_safe(&TURNSTILE.replace(guard, without)), "{guard}");
    }
}

#[test]
fn only_invariants_are_checked() {
    is_refused(&system(&[ZERO]), "no `:invar-property`", "(assert");
    is_refused(&system(&[ZERO, "(> x 0) :live-property 0"]), "liveness", ":live-property");
    let both = system(&[ZERO, "(> x 0) :live-property 0", "true :invar-property 1"]);
    assert!(Document::read(&both, &in_dialect(None)).unwrap().notes()[0].message.contains("is not checked"));
}

#[test]
fn what_is_unclear_is_refused() {
    for (part, words, place) in [
        ("(= x1 0) :init true", "next state", ":init"),
        ("(= x 0) :init false", "`false`", ":init"),
        ("(> x 0) :fairness 0", "not an annotation", ":fairness"),
        ("d :next i", "different sorts", ":next i"),
        ("d :next d", "second role", ":next d"),
        ("(> x 0) :next d", "not on a declared symbol", ":next d"),
        ("d :next e", "not followed by a declared symbol", ":next e"),
        ("(forall ((z Int)) (! (> z x) :init true)) :named n", "not on a sentence", ":init"),
        ("(> x 0) :definition x", "not on an equation", ":definition"),
        ("true :trans true :action a", "beside", ":trans"),
        ("true :axiom true", "no `:action`", ""),
    ] {
        is_refused(&system(&[part, "true :invar-property 0"]), words, place);
    }
    is_refused(&(system(&["true :invar-property 0"]) + "(assert (> x 0))"), "is asserted", "(> x 0)");
}
