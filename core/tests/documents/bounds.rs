//! Bounds on temporal operators, and the clock.

use crate::errors::check;
use crate::{core_only, meets_expectations, options, report};

#[test]
fn bounds_are_read_as_other_tools_write_them() {
    let pairs = [
        ("F[1,3) p", "F[1,2] p"),
        ("F(0,2] p", "F[1,2] p"),
        ("F [1:2] p", "F[1,2] p"),
        ("F[<=2] p & G[>2] q", "F[0,2] p & G[3,*] q"),
        ("G[:2] p & F[1:] q", "G[0,2] p & F[1,∞) q"),
        ("GF[0,1] p", "G (p | X p)"),
        ("always[0,1] (p until[1,1] q)", "G[0,1] (p & X q)"),
        ("◇[1,1] p", "next[1] p"),
        ("X[0] p & wX[2] q", "p & wX wX q"),
        ("X[2,3] p", "false"),
    ];
    let checks = pairs.map(|(left, right)| format!("check equiv({left}, {right}) expect yes\n")).concat();
    meets_expectations(&checks, &core_only());
}

#[test]
fn clock_is_still_a_name() {
    let source = "pred clock, p  check sat(clock & X !clock) expect yes  check valid(p U clock -> F clock) expect yes";
    meets_expectations(source, &core_only());
    assert_eq!(report("clock U p").verdict, "satisfiable");
}

#[test]
fn a_clock_measures_distances_and_never_goes_back() {
    let source = "sort D  pred p, q, a(D), b(D)  clock t
        check equiv(F[1m,1h] p, F[60,3600] p) expect yes
        check sat(t = 5 & F t = 3) expect no
        check implies(X[2] p, X X p) expect yes
        check implies(G (p -> F[3,5] q), G (p -> F[0,5] q)) expect yes
        check implies(G (forall x . a(x) -> F[0,5m] b(x)), G (forall x . a(x) -> F[0,1h] b(x))) expect yes
        check sat(G (p -> F[100,200] q) & p & !q) expect yes
        word back { step p, t = 1  step t = 0 }
        check accepts(p, back) expect no";
    let reports = meets_expectations(source, &options(|_| {}));
    assert!(reports[6].notes[0].contains("the clock `t` goes back at step 1"));
    meets_expectations("clock t  check sat(X(0,1) true) expect no", &options(|_| {}));
    meets_expectations("clock t: Real  check sat(X(0,1) true) expect yes", &options(|_| {}));
}

#[test]
fn bounds_too_large_to_unfold_are_counted() {
    let source = "check sat(F[0,1000000] p & !p) expect yes  check sat(F[0,1e9] p & G[0,2e9] !p) expect no";
    meets_expectations(source, &options(|_| {}));
}

#[test]
fn bounds_count_the_steps_of_an_infinite_word() {
    let source = "words infinite  word w { step p  step  step  loop from 0 }
        check accepts(X[3000000000000000000000] p & G F[0,2] p & !G F[0,1] p, w) expect yes
        check accepts(G (p -> Z[3] p) & F G O[4,6] p, w) expect yes
        check implies(G F[0,3] p, G F p) expect yes
        check implies(G F p, G F[0,3] p) expect no";
    meets_expectations(source, &core_only());
}

#[test]
fn errors() {
    check("F«[5,1]» p", "no distance", "smaller bound first");
    check("F«[3]» p", "two bounds", "`F[0,n]`");
    check("X«[1.5]» p", "counts steps", "whole number");
    check("p W«[0,1]» q", "takes no bounds", "`U` or `R`");
    check("F[«-»1,2] p", "a distance", "not negative");
    check("F[0,«n»] p", "a distance", "number");
    check("F[0,2«y»] p", "a unit", "`s`, `m`, `h` and `d`");
    check("F[0,«1e100»] p", "too many digits", "`*`");
    check("F[0,5«m»] p", "needs a clock", "`clock t`");
    check("clock t  clock «u»", "a clock already", "`const`");
    check("sort D  clock «t»: D", "is a number", "`clock t: Real`");
    check("words infinite  clock «t»", "time would stand still", "count steps");
    check("pred p  axiom «F[0,1] p»", "another step", "one letter");
    check("sort D  pred link(from: D, «from»: D)", "two parameters", "name of its own");
}
