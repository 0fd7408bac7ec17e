//! Classes, fragments, and the answers at the edges of the semantics.

use crate::{core_only, meets_expectations, options, report, run};
use foltl_core::{Answer, Class};

#[test]
fn each_answer_names_its_class_and_what_makes_it_undecidable() {
    let signature = "sort D  sort Mode = {idle, busy}  pred p, a(D), b(D), link(D, D)  rigid pred below(D, D)  const n: Int, mode: Mode  fun f(D): D";
    let expectations = [
        ("G F p", Class::FiniteControl, true, "propositional"),
        ("next(mode) != mode", Class::FiniteControl, true, "propositional"),
        ("G exists x . a(x)", Class::FiniteControl, true, "unary predicates"),
        ("G forall x . exists y . x != y & a(y)", Class::FiniteControl, true, "equality"),
        ("G exists x . forall y . link(x, y)", Class::FiniteControl, true, "∃*∀*"),
        ("F n > 2", Class::FiniteControl, true, "z3"),
        (
            "G forall x . exists y . link(x, y)",
            Class::FiniteControl,
            false,
            "`forall x: D . exists y: D . link(x, y)` has an existential",
        ),
        ("F n * n = 4", Class::FiniteControl, false, "`n * n` is nonlinear"),
        ("forall x . a(x) -> X b(x)", Class::Monadic, true, "without equality"),
        ("forall x, y . G (a(x) -> F b(y))", Class::Monadic, true, "without equality"),
        ("forall x, y . link(x, y) -> X a(x)", Class::Monadic, true, "∃*∀*"),
        ("forall x, y . x = y | X a(x)", Class::Monadic, false, "`x = y` uses equality"),
        ("forall x . X a(f(x))", Class::Monadic, false, "`f(x)` applies a function"),
        ("forall x, y . below(x, y) -> X a(x)", Class::Monadic, false, "`below(x, y)` is rigid"),
        ("next(n) = n", Class::DataControl, false, "`n` carries a value of `Int`"),
        ("forall x, y . link(x, y) -> !X link(x, y)", Class::General, false, "`X link(x, y)` has two free variables"),
        ("exists x, y . link(x, y) & X link(y, x)", Class::General, true, "read as rigid"),
    ];
    for (formula, class, decidable, fragment) in expectations {
        let report = report(&format!("{signature}\ncheck sat({formula})"));
        assert_eq!((report.answer, report.class, report.decidable), (Answer::Yes, class, decidable), "{formula}");
        assert!(report.fragment.contains(fragment), "{formula}: {}", report.fragment);
    }
}

#[test]
fn sentences_that_only_look_non_monodic_are_decided() {
    let source = "
        check sat((forall x, y . G (a(x) -> F b(y))) & (exists x . F a(x)) & (exists y . G !b(y))) expect no
        check sat((forall x, y . X (a(x) & b(y))) & X exists x . !a(x)) expect no
        check valid((forall x, y . a(x) & b(y) -> F (c(x) | d(y))) -> forall x . a(x) & b(x) -> F c(x) | F d(x)) expect yes
        check equiv(G exists y, x . a(x) U b(y), G exists x . a(x) U exists y . b(y)) expect yes
        check equiv((forall x, y . a(x) U b(y)), forall y . (forall x . a(x)) U b(y)) expect yes
        check sat(forall x . exists y . (a(x) U b(y)) & (G !b(x))) expect no";
    assert!(meets_expectations(source, &core_only()).iter().all(|report| report.decidable));
}

#[test]
fn the_empty_word_needs_a_letter_that_satisfies_the_axioms() {
    let source = "
        sort D  pred a(D)  rigid pred flag
        axiom flag -> (exists x . a(x)) & (exists x . !a(x))
        automaton flagged { init flag  trans false }
        word one { domain D = {d}  rigid flag }
        word two { domain D = {d, e}  rigid flag }
        check sat(flagged) expect yes
        check accepts(flagged, one) expect no
        check accepts(flagged, two) expect yes
        check valid(true) expect yes
        check valid(union(true, true)) expect no
        check implies(flagged, false) expect yes
        check implies(flagged, star(false)) expect yes
        check implies(flagged, concat(true)) expect no";
    let reports = meets_expectations(source, &core_only());
    assert_eq!(reports[0].word.as_ref().unwrap().domains["D"].len(), 2);
}

#[test]
fn edges_keep_what_they_do_not_write() {
    let source = "
        sort D  pred set, rest  const c: D
        automaton memory {
          pred seen(D)
          init forall x . !seen(x)
          start s
          edge s -> s on set: forall x . seen'(x) <-> seen(x) | x = c
          edge s -> s on rest
          accept exists x . seen(x)
        }
        check implies(memory, F set) expect yes
        check implies(memory, G (set <-> !rest)) expect yes
        check sat(inter(memory, set & X G rest)) expect yes
        check deterministic(memory) expect yes
        check complete(memory) expect no
        check equiv(complement(memory), G !set | F (set <-> rest)) expect yes";
    meets_expectations(source, &options(|_| {}));
}

#[test]
fn an_automaton_without_a_complement_says_why() {
    let cut_off = "sort V  pred R(V, V)  const s, d: V
        automaton cut_off { pred P(V)  trans P(s) & (forall x, y . P(x) & R(x, y) -> P(y)) & !P(d) }";
    let refused = report(&format!("{cut_off} check valid(cut_off)"));
    assert_eq!(refused.answer, Answer::Unknown);
    assert!(
        refused
            .reason
            .unwrap()
            .contains("no complement of `cut_off` here: it is not finite-control, and it is not deterministic")
    );
    assert_eq!(report(&format!("{cut_off} check equiv(cut_off, G s = d)")).answer, Answer::No);
    assert_eq!(report(&format!("{cut_off} check equiv(cut_off, G s != d)")).answer, Answer::Unknown);
}

#[test]
fn second_order_symbols_are_chosen_and_not_given() {
    let source = "
        sort V  pred p, R(V, V)  const s, d: V
        automaton rises { const x: Int  init x = 0  trans exists const k: Int . k > 0 & x' = x + k }
        automaton copies { pred t  init !t  trans exists pred P . (P <-> p) & (t' <-> P)  accept exists pred Q . Q & t }
        automaton cut_off { trans exists pred P(V) . P(s) & (forall x, y . P(x) & R(x, y) -> P(y)) & !P(d) }
        check complete(rises) expect yes
        check deterministic(rises) expect no
        check complete(copies) expect yes
        check deterministic(copies) expect yes
        check complete(cut_off) expect no";
    meets_expectations(source, &options(|_| {}));
    assert_eq!(
        report(&format!("{} check valid(cut_off)", source.split("check").next().unwrap())).answer,
        Answer::Unknown
    );
}

#[test]
fn updating_one_entry_defines_the_next_state() {
    let source = "
        sort D  const u: D, amount: Int
        automaton marks {
          pred seen(D)  init forall x . !seen(x)
          trans !seen(u) & seen'(u) & forall y . y != u -> (seen'(y) <-> seen(y))
        }
        automaton bank {
          fun balance(D): Int
          trans balance'(u) = balance(u) + amount & forall x . x != u -> balance'(x) = balance(x)
        }
        automaton picks { pred one(D)  trans exists x . forall y . one'(y) <-> y = x }
        check complete(marks) expect no
        check implies(next(u) = u, complement(marks)) expect yes
        check implies(next(u) != u, complement(marks)) expect no
        check complete(bank) expect yes
        check complete(picks) expect yes";
    meets_expectations(source, &options(|_| {}));
}

#[test]
fn quantifiers_do_not_keep_invariants_from_being_found() {
    let source = "
        sort Id  pred new(Id), pay  rigid pred good(Id)  rigid fun f(Id): Id  const x, amount, shown: Int, c: Id
        axiom forall i . good(i) -> good(f(i))
        automaton bank {
          fun balance(Id): Int  init forall i . balance(i) = 0
          trans shown = balance(c) & balance(c) + amount >= 0
          trans balance'(c) = balance(c) + amount & forall i . i != c -> balance'(i) = balance(i)
        }
        check implies(x = 0 & G ((exists i . new(i)) -> wnext(x) = x + 1) & G ((forall i . !new(i)) -> wnext(x) = x), G x >= 0) expect yes
        check implies(G wnext(x) > x, forall v: Int . G (x = v -> wX G x > v)) expect yes
        check implies(good(c) & G wnext(c) = f(c), G good(c)) expect yes
        check implies(bank, forall i . G (c = i -> shown >= 0)) expect yes";
    meets_expectations(source, &options(|options| options.certify = true));
}

#[test]
fn a_nonlinear_step_can_have_a_simple_invariant() {
    let source = "
        const x: Int
        automaton average { const n, a: Real  init n = 0 & a = 0  trans n' = n + 1 & a' = (n * a + x) / (n + 1)  accept n > 0 & a = 0 }
        check sat(inter(average, G x > 0)) expect no";
    meets_expectations(source, &options(|_| {}));
}

#[test]
fn a_bound_is_never_a_no() {
    for formula in ["X X X X p", "x = 0 & G wnext(x) = x + 1 & F x = 9", "exists x . X X X X a(x)"] {
        let bounded = |steps| run(formula, &options(|options| options.bound = Some(steps))).remove(0);
        let short = bounded(3);
        assert_eq!(short.answer, Answer::Unknown, "{formula}");
        assert!(short.reason.unwrap().contains("bound of 3 steps"));
        assert_eq!(bounded(10).answer, Answer::Yes, "{formula}");
    }
}

#[test]
fn irrational_values_are_unknown() {
    let report = run("const t: Real  check sat(t * t = 2 & wX false)", &options(|_| {})).remove(0);
    assert_eq!(report.answer, Answer::Unknown);
    assert!(report.reason.unwrap().contains("irrational"));
    meets_expectations("const t: Real  check valid(t * t != 2 & t != 7) expect no", &options(|_| {}));
}

#[test]
fn without_z3_arithmetic_is_unknown_and_says_so() {
    let report = run("x > y & y > 0", &core_only()).remove(0);
    assert_eq!((report.answer, report.smt), (Answer::Unknown, false));
    assert!(report.reason.unwrap().contains("needs z3"));
}

#[test]
fn a_formula_with_only_infinite_models_is_unknown() {
    let source =
        "(forall x . exists y . r(x, y)) & (forall x . !r(x, x)) & (forall x, y, z . r(x, y) & r(y, z) -> r(x, z))";
    assert_eq!(run(source, &options(|options| options.timeout = 1.0))[0].answer, Answer::Unknown);
}

#[test]
fn names_that_z3_reserves_collide_with_nothing() {
    let source = "
        sort Tail  sort {a b|c}
        const and, ite, {x) (assert false}: Int, nil: Tail  rigid fun select(Int): Real, {|}(Tail): {a b|c}
        check sat(and > ite & ite > {x) (assert false} & select(and) > 0.5 & {|}(nil) = {|}(nil)) expect yes
        check sat(and > ite & ite > and) expect no";
    assert!(meets_expectations(source, &options(|_| {})).iter().all(|report| report.smt));
}

#[test]
fn forty_predicates_are_routine() {
    let stages = |rule: &dyn Fn(usize) -> String| (0..39).map(|i| rule(i * 7 % 39)).collect::<Vec<_>>().join(" & ");
    let chain = stages(&|i| format!("G (forall x . (a{i}(x) -> F a{}(x)) & !(a{i}(x) & a{}(x)))", i + 1, i + 1));
    let eventually = stages(&|i| format!("F (exists x . a{i}(x))"));
    let source = format!(
        "check sat({chain} & (exists x . a0(x))) expect yes
         check sat({chain} & {eventually} & G (forall x . a39(x) -> X a39(x))) expect no"
    );
    meets_expectations(&source, &core_only());
}

#[test]
fn a_constant_that_no_step_names_keeps_its_type() {
    let source = "
        sort D  pred p, a(D), link(D, D)  rigid pred r(D)  rigid const c: D  const k: D
        automaton A {
          pred s, done, m(D)
          init !done & !m(c) & exists x . m(x)
          trans done' & forall x . m(x) -> r(x)
          trans (exists x . p & link(k, x)) | !(p <-> a(k)) & s
          accept done
        }
        check sat(A)";
    let report = run(source, &options(|options| options.engines = vec!["types".into()])).remove(0);
    assert_eq!((report.answer, report.notes), (Answer::Yes, Vec::new()));
}
