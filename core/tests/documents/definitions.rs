//! Definitions with parameters, `let`, `exists!`, `distinct` and `ite`.

use crate::errors::check as refused;
use crate::{core_only, meets_expectations, options, report};
use foltl_core::{Answer, Document, Format, ReadOptions, RunOptions, Subject};
use foltl_solver_bridge::NativeHost;
use std::rc::Rc;

const SIGNATURE: &str = "sort D  pred p, q, a(D), b(D), r(D, D)  const c, d: D  const n: Int  rigid fun f(D), g(D): D";

/// Each pair of formulas is equivalent, after `definitions`.
fn equivalent(definitions: &str, pairs: &[(&str, &str)]) {
    let checks = pairs.iter().map(|(written, meant)| format!("check equiv({written}, {meant}) expect yes\n"));
    meets_expectations(&format!("{SIGNATURE}\n{definitions}\n{}", checks.collect::<String>()), &options(|_| {}));
}

#[test]
fn an_argument_is_not_captured() {
    equivalent(
        "formula has_next(x) = exists y . r(x, y)
         formula flipped(x, y) = r(y, x)
         formula follows(x, y) = X r(x, y)",
        &[
            ("forall y . has_next(y)", "forall x . exists y . r(x, y)"),
            ("exists x, y . a(x) & b(y) & flipped(y, x)", "exists x, y . a(x) & b(y) & r(x, y)"),
            ("exists x . a(x) & follows(c, x)", "exists x, z . a(x) & z = c & X r(z, x)"),
            ("exists y . a(y) & let x = y in exists y . r(x, y)", "exists x, y . a(x) & r(x, y)"),
            ("exists x . a(x) & let x = f(x) in b(x)", "exists x . a(x) & b(f(x))"),
            ("let x = c, y = f(x) in r(x, y)", "r(c, f(c))"),
        ],
    );
}

#[test]
fn an_argument_is_read_once_at_the_step_of_use() {
    let source = "
        const n: Int
        formula stays(v) = G n = v
        formula same(v: Int) = next(v) = v
        word up { step n = 1  step n = 2 }
        word flat { step n = 1  step n = 1 }
        check accepts(stays(n), up) expect no
        check accepts(stays(n), flat) expect yes
        check accepts(X stays(n), up) expect yes
        check accepts(same(n + 1), up) expect yes
        check accepts(let old = n in X n = old + 1, up) expect yes
        check accepts(let half = n / 2 in X half < 1 & half > 0, up) expect yes
        check accepts(let new = next(n) in n < new & X n = new, up) expect yes
        check accepts(X let new = next(n) in true, up) expect no
        check accepts(X let new = wnext(n) in false, up) expect yes
        check accepts(let new = wnext(n) in false, up) expect no";
    meets_expectations(source, &options(|_| {}));
}

#[test]
fn exactly_one_and_pairwise_different() {
    equivalent(
        "",
        &[
            ("exists! x in a . b(x)", "exists x . forall y . a(y) & b(y) <-> y = x"),
            ("∃! x, y . r(x, y)", "exists x, y . forall u, v . r(u, v) <-> u = x & v = y"),
            ("forall x_2 . exists! x . r(x_2, x)", "forall z . exists x . forall y . r(z, y) <-> y = x"),
            ("distinct(n, 1, 2)", "n != 1 & n != 2"),
        ],
    );
    assert_eq!(report("distinct(a, b, c) & a = c").answer, Answer::No);
    assert_eq!(report("sort D  check sat(distinct(a, a))  pred distinct(D, D)  const a: D").answer, Answer::Yes);
}

#[test]
fn ite_has_every_sort_and_any_condition() {
    equivalent(
        "formula busy = exists x . a(x)",
        &[
            ("a(ite(p, c, d))", "p & a(c) | !p & a(d)"),
            ("ite(p, F q, G q)", "(p -> F q) & (!p -> G q)"),
            ("n = ite(busy, 1, ite(X p, 2, 3))", "busy & n = 1 | !busy & (X p & n = 2 | !X p & n = 3)"),
            ("b(ite(next(n) > n, c, d))", "ite(next(n) > n, b(c), b(d))"),
            ("let x = ite(X p, c, d) in X b(x)", "ite(X p, let x = c in X b(x), let x = d in X b(x))"),
        ],
    );
    assert_eq!(report("ite(p, q, r) & p & !q").answer, Answer::No);
}

#[test]
fn definitions_serve_in_automata_and_axioms() {
    let source = "
        sort D  pred a(D), b(D)
        formula both(x) = a(x) & b(x)
        axiom forall x . !both(x)
        automaton some { pred seen  init !seen  trans seen' <-> exists x in both . true  accept seen }
        check sat(some) expect no";
    meets_expectations(source, &core_only());
}

#[test]
fn errors_name_the_use() {
    refused("sort D pred a(D) formula f(x) = a(x) check sat(«f»)", "has 0 arguments, but takes 1", "declared");
    refused("sort D pred a(D) formula f(x) = a(x) check sat(f(«1»))", "has sort `Int`", "sort");
    refused("pred p formula f = p check sat(X «f»(1))", "takes no arguments", "formula f(x)");
    refused("sort D pred a(D) formula f(x) = X «f»(x)", "before its definition", "recursive");
    refused("sort D pred a(D) formula f(x) = X a(x) axiom forall y . «f(y)»", "another step", "axiom");
    refused("formula f(x, «x») = a(x)", "two parameters", "another name");
    refused("let x = c «a»(x)", "`in`", "let x = c in");
    refused("let x: Int = «0.5» in x > 0", "has sort `Real`", "to_int");
    refused("x = «ite(p, next(x), 0)»", "looks at another step", "split the cases");
    refused("sort D const c: D check sat(c = ite(c = c, c, «1»))", "has sort `Int`", "sort");
    let many: Vec<String> = (0..9).map(|index| format!("ite(F p{index}, 1, 0)")).collect();
    refused(&format!("«x = {}»", many.join(" + ")), "more than 8 conditions", "`let`");
}

/// `count` definitions, each of which uses the one before it twice as `uses` says, with `#` for its name.
fn doubling(params: &str, first: &str, uses: &str, count: usize) -> String {
    let line =
        |index: usize| format!("formula d{index}({params}) = {}\n", uses.replace('#', &format!("d{}", index - 1)));
    format!("{SIGNATURE}\nformula d0({params}) = {first}\n{}", (1..=count).map(line).collect::<String>())
}

#[test]
fn definitions_that_double_stay_shared() {
    for (params, first, uses, last) in [
        ("x", "a(x)", "#(x) & X #(x)", "c"),
        ("x", "a(x)", "#(f(x)) & #(g(x))", "c"),
        ("x, y", "r(x, y)", "#(y, f(x)) | Y #(g(y), x)", "c, d"),
        ("x", "a(x)", "let y = f(x) in #(y) & #(x)", "c"),
    ] {
        let size = |count: usize| {
            let source = format!("{}formula it = d{count}({last})", doubling(params, first, uses, count));
            let document = Document::read(&source, &ReadOptions::default()).unwrap();
            let (subject, host) = (Subject::Named("it".into()), Rc::new(NativeHost::from_env()));
            document.show(&subject, Format::Vmt, &RunOptions::default(), host).unwrap().len()
        };
        let (half, whole) = (size(30), size(60));
        assert!(whole < 4 * half && whole < 4 << 20, "{uses}: {half} and {whole} bytes");
    }
}

#[test]
fn a_shared_definition_means_what_its_unfolding_does() {
    // `f` is the identity and `g` swaps the two elements, so each definition says `r(x, y)` of different ones.
    let source = format!(
        "{}word w {{ domain D = {{u, v}}  rigid f(u) = u, f(v) = v, g(u) = v, g(v) = u  step c = u, d = v, r(u, v) }}
         check accepts(d40(c, d), w) expect yes
         check accepts(d41(c, d), w) expect yes
         check accepts(d41(d, c), w) expect no
         check accepts(d41(c, c), w) expect no",
        doubling("x, y", "r(x, y)", "#(g(y), g(x)) & #(f(x), f(y))", 41)
    );
    meets_expectations(&source, &core_only());
}

#[test]
fn definitions_cannot_nest_variables_without_end() {
    let source = doubling("x", "a(x)", "exists y . r(x, y) & #(y)", 150);
    let errors = Document::read(&source, &ReadOptions::default()).err().unwrap();
    assert!(errors[0].message.contains("nests more than 100 variables"), "{errors:?}");
}
