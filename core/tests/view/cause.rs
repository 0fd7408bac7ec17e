//! The sentence on what went wrong.

use super::*;

fn told(source: &str, steps: &str) -> String {
    inspected(source, steps).cause.map(|cause| cause.sentence).unwrap_or_default()
}

#[test]
fn it_names_the_conjunct_the_element_and_the_step() {
    let source = "sort P  pred req(P), grant(P), up
        formula served = G (forall p . req(p) -> F grant(p))  formula spec = up & served  check valid(spec)";
    let cause = inspected(source, "domain P = {ann, bob}  step up, req(ann)  step grant(ann), req(bob)  step").cause;
    let cause = cause.unwrap();
    assert_eq!(
        cause.sentence,
        "The conjunct `served` of `spec` fails at step 1 for p = bob: `req(bob)` holds, yet `grant(bob)` is false from \
         there on."
    );
    assert_eq!((cause.step, cause.elements), (Some(1), vec!["bob".to_string()]));
    assert_eq!(
        told(&lock_service("implies(system, fifo)"), OVERTAKING),
        "`system` holds, but `fifo` fails at step 1 for c = c1, d = c2: `c1 != c2 & waiting(c1) & request(c2)` holds, \
         yet `grant(c2)` is true at step 2, and `grant(c1)` is false from step 1 to step 2."
    );
}

#[test]
fn each_operator_has_its_reason() {
    for (formula, steps, reason) in [
        ("G (a -> X b)", "step step a", "step 1: `a` holds, yet `X b` is false, since there is no next step"),
        ("G (a -> Y b)", "step step a", "step 1: `a` holds, yet `b` is false at step 0"),
        ("G (a -> O b)", "step step a", "step 1: `a` holds, yet `b` is false from there back to the start"),
        ("a U b", "step a step a", "step 0: `b` is false from there on"),
        ("a U b", "step a step step b", "step 1: `a` is false, and `b` is false from step 0 to step 1"),
        ("a R b", "step b step", "step 1: `b` is false"),
        ("!F a", "step step a", "step 1: `a` is true"),
        ("G (a <-> b)", "step step b", "step 1: `a` is false and `b` is true"),
        ("G x > 0", "step x = 1 step x = -2", "step 1: `x > 0` is false, with x = -2"),
        ("G[1,2] a", "step step a step", "step 2: `a` is false"),
        ("G (a -> F[0,1] b)", "step a step step b", "step 0: `a` holds, yet `F[0,1] b` is false"),
    ] {
        let source = format!("pred a, b  const x: Int  check valid({formula})");
        assert_eq!(told(&source, steps), format!("`{formula}` fails at {reason}."));
    }
}

#[test]
fn equiv_says_which_side_holds() {
    let source = "check equiv(F a, G b)";
    assert_eq!(told(source, "step a"), "Only the left side, `F a`, holds; `G b` fails at step 0: `b` is false.");
    assert!(told(source, "step b").starts_with("Only the right side, `G b`, holds; `F a` fails"));
    assert_eq!(told(source, "step a, b"), "");
    let found = report("check equiv(F a, G a)").cause.unwrap().sentence;
    assert!(found.starts_with("Only the left side, `F a`, holds; `G a` fails at step"), "{found}");
}

#[test]
fn a_definition_is_named_and_a_rebound_variable_is_left_alone() {
    let source = "sort D = {u}  pred a(D), b(D)  formula ok(x) = a(x) & (exists x . b(x))
        check valid(G forall y . ok(y))";
    assert_eq!(
        told(source, "step a(u)"),
        "`G forall y . ok(y)`, by way of `ok(y)`, fails at step 0 for y = u: there is no x for which `b(x)` holds."
    );
    let source = "sort D = {u, v}  pred a(D), b(D)  check valid(forall x . a(x) | (exists x . b(x)))";
    assert!(told(source, "step a(u)").contains("for x = v: `a(x) | (exists x: D . b(x))` is false"));
}

#[test]
fn an_automaton_says_where_its_runs_end() {
    let source = "pred go  automaton once { start s  final t  edge s -> t on go }  check valid(inter(F go, once))";
    assert_eq!(told(source, "step go step go"), "No run of `once` can read step 1.");
    assert_eq!(told(source, ""), "`F go` fails, as every formula does on the empty word.");
}

#[test]
fn a_claim_is_read_in_the_state_that_is_shown() {
    let found = report(&format!("{RING} check invariant(ring, alone)"));
    let (cause, run) = (found.cause.unwrap(), &found.runs[0]);
    let (last, action) = (run.states.len() - 2, run.states[run.states.len() - 2].edge.clone().unwrap());
    assert!(cause.sentence.starts_with(&format!("`alone` fails after step {last}, `{action}`, for a = ")), "{cause:?}");
    assert_eq!((cause.step, cause.elements.len()), (Some(last + 1), 2));

    let cause = report(&format!("{RING} check inductive(ring, alone)")).cause.unwrap();
    assert!(cause.sentence.starts_with("The claim fails after `take("), "{cause:?}");
    let lamp = "automaton lamp { pred on  init !on  action flip { on := !on } }  check implies(lamp, G !on)";
    assert_eq!(told(lamp, "step flip step flip"), "`lamp` holds, but `G !on` fails at step 1: `on` is true.");
}

#[test]
fn an_edited_word_gets_a_verdict_of_its_own() {
    let verdict = |source, steps| inspected(source, steps).verdict.unwrap();
    assert_eq!(verdict("word v { step } check accepts(a, v)", "step a"), "accepted");
    assert_eq!(verdict("check implies(a, b)", "step a"), "a counterexample");
    assert_eq!(verdict("check implies(a, b)", "step b"), "not a counterexample");
    assert_eq!(verdict("pred a, b  axiom b  check valid(a)", "step"), "not a counterexample");
    assert_eq!(verdict("check valid(a)", ""), "not a counterexample");
}

#[test]
fn on_a_lasso_it_counts_the_rounds() {
    let told = |formula: &str, steps| told(&format!("words infinite  pred a, b  check valid({formula})"), steps);
    assert_eq!(
        told("G (a -> F b)", "step b step a loop from 1"),
        "`G (a -> F b)` fails at step 1: `a` holds, yet `b` is false from there on, for ever."
    );
    assert_eq!(
        told("G (a -> X b)", "step step a loop from 0"),
        "`G (a -> X b)` fails at step 1: `a` holds, yet `b` is false at step 0 in round 2 of the loop."
    );
    assert_eq!(
        told("G (a -> !O b)", "step a step b loop from 0"),
        "`G (a -> !O b)` fails at step 0 in round 2 of the loop: `a` holds, yet `b` is true at step 1."
    );
}
