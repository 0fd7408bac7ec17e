//! Whether the verdict can still change.

use crate::{follow, host, monitor};
use foltl_core::Verdict::{self, Open, SatisfiedForGood, Unknown, ViolatedForGood};
use foltl_core::{MonitorOptions, Outcome, RunOptions};

fn outcome(formula: &str, log: &str, options: &RunOptions) -> Outcome {
    let mut monitor = monitor(&format!("formula it = {formula}"), &MonitorOptions::default());
    follow(&mut monitor, log.as_bytes(), 1 << 16).unwrap();
    monitor.outcome(options, host())
}

fn check(formula: &str, log: &str, expected: Verdict) {
    let outcome = outcome(formula, log, &RunOptions::default());
    assert_eq!(outcome.verdict, expected, "{formula}: {outcome}");
}

#[test]
fn pure_past() {
    check("O done", "done\nother", SatisfiedForGood);
    check("O done", "other", Open);
    check("H !bad", "bad\nother", ViolatedForGood);
    check("!bad", "bad", Open);
    check("forall x . O q(x)", "q,1", ViolatedForGood);
    check("exists x . O q(x)", "q,1", SatisfiedForGood);
    check("exists x, y . O r(x, y)", "r,1,2", SatisfiedForGood);
    check("forall f . close(f) -> O open(f)", "open,a\nclose,a", Open);
    check("exists x . O (b(x) & H !a(x))", "a,1\nb,2", SatisfiedForGood);
    check("forall x . O a(x) -> O (b(x) & H !a(x))", "b,1\na,1\na,2", ViolatedForGood);
    check("forall x . O a(x) -> O (b(x) & H !a(x))", "b,1\na,1", Open);
}

#[test]
fn the_engines_find_continuations_that_chance_would_not() {
    let secret: String =
        "abbacaddcbab".chars().fold("true".into(), |earlier, event| format!("{event} & Y ({earlier})"));
    check(&format!("!({secret})"), "a", Open);
    check("forall x . p(x) -> x * 7 != 86415", "p,1", Open);
}

#[test]
fn numbers() {
    check("forall x . p(x) -> x > 3 | x < 5", "p,1", SatisfiedForGood);
    check("H c > wprev(c)", "c,2\nc,1", ViolatedForGood);
    check("c > wprev(c)", "c,1\nc,2", Open);
}

#[test]
fn with_future_operators() {
    check("G !bad", "bad\nother", ViolatedForGood);
    check("G !bad", "other", Open);
    check("G (bad -> O excuse)", "excuse", SatisfiedForGood);
    check("F done", &("other\n".repeat(5000) + "done"), SatisfiedForGood);
    check("G forall p . req(p) -> F grant(p)", "req,a\nreq,b", Open);
    check("G (a -> F (b & !O c))", "a\nc", ViolatedForGood);
    check("G (exists x . p(x)) | F exists x . q(x) & O p(x)", "p,1\nq,1", SatisfiedForGood);
}

#[test]
fn says_when_it_cannot_tell() {
    let mut options = RunOptions::default();
    options.smt = false;
    let undecided = outcome("forall x . p(x) -> x > 3 | x < 5", "p,1", &options);
    assert!(undecided.verdict == Unknown && undecided.to_string().contains("needs z3"), "{undecided}");
    let long = outcome("G (a -> F (b & !O c))", &"a\nc\n".repeat(2000), &options);
    assert!(long.verdict == Unknown && long.to_string().contains("too long"), "{long}");
    assert_eq!(outcome("p", "", &options).to_string(), "0 violations in 0 steps; there is no verdict on an empty log");
}
