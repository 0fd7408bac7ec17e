//! Infinite words: how they are asked for, what is refused, and what stays `unknown`.

use crate::{core_only, meets_expectations, options, report, run, try_run};
use foltl_core::{Answer, Class, Document, Format, ReadOptions, Subject};
use foltl_solver_bridge::NativeHost;
use std::rc::Rc;

fn error(source: &str) -> String {
    let errors = Document::read(source, &ReadOptions::default()).err().unwrap_or_else(|| panic!("it reads: {source}"));
    format!("{}: {}", &source[errors[0].span.start..errors[0].span.end], errors[0].message)
}

#[test]
fn finite_words_are_the_default() {
    let mut infinite = ReadOptions::default();
    infinite.infinite = true;
    for (source, read, answer) in [
        ("G X p", &ReadOptions::default(), Answer::No),
        ("G X p", &infinite, Answer::Yes),
        ("words finite check sat(G X p)", &ReadOptions::default(), Answer::No),
        ("words finite check sat(G X p)", &infinite, Answer::Yes),
        ("check sat(G X p) words infinite", &ReadOptions::default(), Answer::Yes),
    ] {
        let report = try_run(source, read, &core_only()).unwrap().remove(0);
        assert_eq!((report.answer, report.infinite), (answer, answer == Answer::Yes), "{source}");
    }
}

#[test]
fn a_lasso_is_shrunk_and_names_its_loop() {
    let report = report("words infinite check sat(q & X G !q & G F p & G F !p)");
    let json = serde_json::to_value(&report).unwrap();
    assert_eq!((json["word"]["loop"].as_u64(), report.word.unwrap().steps.len()), (Some(1), 3));
    assert!(report.word_block.unwrap().ends_with("  loop from 1\n}\n"));
    assert!(serde_json::to_value(crate::report("F p")).unwrap()["word"].get("loop").is_none());
}

#[test]
fn a_loop_keeps_the_state_that_is_read_only_under_a_quantifier() {
    let source = "words infinite  sort D  pred p(D), q(D)
        automaton a { pred s  init s  trans !s' & forall x . (s & p(x) & !q(x)) | (!s & q(x)) }
        check sat(a)";
    let report = run(source, &options(|options| options.engines = vec!["cegar".into()])).remove(0);
    assert_eq!(report.answer, Answer::Yes);
}

#[test]
fn what_belongs_to_the_other_kind_is_refused_with_the_reason() {
    let needs_an_end = [
        ("automaton a { pred s  accept s }", "s: `accept`"),
        ("automaton a { start s  edge s -> t  final t }", "t: `final`"),
        ("check sat(atend(p))", "atend(p): `atend`"),
        ("check sat(concat(p, q))", "concat(p, q): `concat`"),
        ("check sat(star(p))", "star(p): `star`"),
    ];
    for (source, what) in needs_an_end {
        assert_eq!(
            error(&format!("words infinite {source}")),
            format!("{what} needs words that end, and these are infinite")
        );
    }
    for (source, message) in [
        ("automaton a { pred s  recur s }", "s: `recur` needs infinite words, and these are finite"),
        ("word w { step p  loop from 0 }", "0: `loop` needs infinite words, and these are finite"),
        ("words infinite word w { step p }", "w: the infinite word `w` has no loop"),
        ("words infinite word w { step p  loop from 1 }", "1: the word has no step 1"),
        ("words infinite word w { loop from 0 }", "0: the word has no step 0"),
        ("words infinite word w { step p  loop from 0.5 }", "0.5: the word has no step 0.5"),
        ("words infinite word w { step  loop from 0  step }", "step: this step comes after the word's loop"),
        ("words infinite word w { step  loop from 0  loop from 0 }", "loop from 0: the word has a loop already"),
        ("words infinite words finite", "words finite: the words are said to be both finite and infinite"),
        ("words infinite pred p automaton a { pred s  recur p }", "p: `p` belongs to the letter"),
    ] {
        assert_eq!(error(source), message);
    }
}

#[test]
fn the_new_keywords_are_still_names() {
    let source = "pred loop, from, words, recur, if, infinite
        automaton a { pred s  trans s' <-> recur & if }
        word w { step loop  step loop, from  step words }
        check accepts(loop & X from & F words, w) expect yes
        check sat(inter(a, words & infinite)) expect yes";
    meets_expectations(source, &core_only());
    meets_expectations(
        "words infinite word w { step loop  loop from 0 } check accepts(G loop, w) expect yes",
        &core_only(),
    );
    assert_eq!(report("words & infinite").answer, Answer::Yes);
}

#[test]
fn a_word_that_cannot_be_shown_is_never_denied() {
    let source = "words infinite sort D pred a(D) const x: Int
        check sat(x = 0 & G next(x) = x + 1)
        check sat(G exists d . a(d) & Z H !a(d))
        check implies(forall d . F G a(d), F G forall d . a(d))";
    for report in run(source, &options(|options| options.timeout = 1.5)) {
        assert_eq!(report.answer, Answer::Unknown, "{report:?}");
        assert!(report.reason.unwrap().contains("never repeats or has an infinite domain"));
    }
    let within_a_scope = "words infinite sort D pred a(D) scope D = 3
        check sat(G exists d . a(d) & Z H !a(d)) expect no
        check implies(forall d . F G a(d), F G forall d . a(d)) expect yes";
    for report in meets_expectations(within_a_scope, &options(|options| options.certify = true)) {
        assert_eq!(report.certificate.unwrap().verified, Some(true));
    }
}

#[test]
fn a_run_may_take_several_rounds_of_the_loop() {
    let source = "words infinite pred p  word w { step p  loop from 0 }
        automaton five { const n: Int  init n = 0  trans n' = (n + 1) mod 5  recur n = 4 }
        automaton tires { const n: Int  init n = 0  trans n < 6 & n' = n + 1 }
        automaton counts { const n: Int  init n = 0  trans n' = n + 1 }
        check accepts(five, w)  check accepts(tires, w)  check accepts(counts, w)";
    let reports = run(source, &options(|_| {}));
    assert_eq!(Vec::from_iter(reports.iter().map(|report| report.answer)), [Answer::Yes, Answer::No, Answer::Unknown]);
    assert_eq!((reports[0].runs[0].states.len(), reports[0].runs[0].loop_start), (6, Some(0)));
}

#[test]
fn a_conflict_is_explained() {
    let source = "words infinite check sat(G F p & G (q -> X r) & F G !p)";
    let conflict = run(source, &options(|options| options.explain = true)).remove(0).conflict;
    assert_eq!(Vec::from_iter(conflict.iter().map(|conjunct| &*conjunct.text)), ["G F p", "F G !p"]);
}

#[test]
fn a_claim_is_about_reachable_states_on_both_kinds() {
    let source = "words infinite automaton a { pred s  init !s  trans s'  recur !s } check invariant(a, !s) expect no";
    let report = meets_expectations(source, &core_only()).remove(0);
    assert_eq!((report.infinite, report.word.unwrap().loop_start), (false, None));
}

#[test]
fn the_other_kind_is_named_where_it_answers_otherwise() {
    let source = "check equiv(X p, wX p)  check equiv(G F p, F G p)  check sat(F p)";
    for (kind, expected) in [
        ("finite", [Some(Answer::Yes), Some(Answer::No), None]),
        ("infinite", [Some(Answer::No), Some(Answer::Yes), None]),
    ] {
        let document = Document::read(&format!("words {kind} {source}"), &ReadOptions::default()).unwrap();
        let options = options(|options| options.compare_kinds = true);
        let other = |index| document.run(index, &options, Rc::new(Slow::default())).unwrap().on_the_other_kind;
        assert_eq!([0, 1, 2].map(other), expected);
    }
}

/// A clock that hardly moves, so that the brief comparison ends on any machine.
#[derive(Default)]
struct Slow(std::cell::Cell<f64>);

impl foltl_core::Host for Slow {
    fn seconds(&self) -> f64 {
        self.0.replace(self.0.get() + 1e-5)
    }
}

#[test]
fn what_each_element_owes_is_exported() {
    let source = "words infinite formula served = G forall x . a(x) -> X F b(x)";
    let document = Document::read(source, &ReadOptions::default()).unwrap();
    let show = |format| {
        document.show(&Subject::Named("served".into()), format, &options(|_| {}), Rc::new(NativeHost::from_env()))
    };
    let words = "word fair { step a(u), b(v)  step a(v), b(u)  loop from 0 }
        check accepts(served, fair) expect yes  check sat(inter(served, exists x . F (a(x) & X G !b(x)))) expect no";
    meets_expectations(&(show(Format::Foltl).unwrap() + words), &options(|_| {}));
    assert!(show(Format::Dot).unwrap().contains("A run accepts if it satisfies"));
    assert!(show(Format::Vmt).unwrap_err().contains("each element has eventualities of its own"));
}

/// A search that starts phases for nothing has to refute each set of them.
#[test]
fn needless_obligations_do_not_pile_up() {
    let phases = (0..12).map(|phase| format!("G (r{phase} -> X r{} & X !q12)", (phase + 1) % 12));
    let stages = (1..12).map(|stage| format!("G (q{stage} -> F s{stage}) & G (s{stage} -> q{} | X q12)", stage + 1));
    let source =
        format!("words infinite check sat(r0 & q1 & !q12 & {})", Vec::from_iter(phases.chain(stages)).join(" & "));
    let report = run(&source, &options(|it| (it.engines, it.stats) = (vec!["rlive".into()], true))).remove(0);
    assert_eq!(report.answer, Answer::No);
    assert!(report.stats[0].sat_calls < 10_000, "{:?}", report.stats);
}

#[test]
fn an_integer_cannot_fall_for_ever() {
    let source = "words infinite const x: Int  rigid const n: Int  pred tick
        check sat(G (x >= 0 & next(x) < x)) expect no
        check implies(x >= 0 & G (x > 0 -> next(x) = x - 1), F x = 0) expect yes
        check implies(G F tick & G next(x) = ite(tick, x + 2, x), F x > n) expect yes";
    for report in meets_expectations(source, &options(|options| options.certify = true)) {
        assert_eq!(report.certificate.unwrap().verified, Some(true));
    }
    let endless = "words infinite const x: Int, u: Real
        check sat(G (u > 0 & next(u) < u))  check sat(G next(x) < x)  check sat(G (x >= 0 & next(x) > x))";
    for report in run(endless, &options(|it| (it.timeout, it.engines) = (2.0, vec!["k-liveness".into()]))) {
        assert_eq!(report.answer, Answer::Unknown, "{report:?}");
    }
}

#[test]
fn what_every_number_owes_is_owed_by_a_numeral() {
    meets_expectations(
        "words infinite pred a(Int) check implies(forall i . F a(i), F a(3)) expect yes",
        &options(|_| {}),
    );
}

#[test]
fn strong_fairness_keeps_every_client_of_a_lock_from_starving() {
    let source = "words infinite sort Client
        automaton lock {
          pred waits(Client), holds(Client)
          init forall c . !waits(c) & !holds(c)
          action ask(c: Client) { require !waits(c) & !holds(c)  waits(c) := true }
          action enter(c: Client) { require waits(c) & forall d . !holds(d)  waits(c) := false  holds(c) := true }
          action leave(c: Client) { require holds(c)  holds(c) := false }
        }
        formula leaves = forall c . G (holds(c) -> F leave(c))
        formula strong = forall c . G F (waits(c) & forall d . !holds(d)) -> G F enter(c)
        formula served = forall c . G (waits(c) -> F holds(c))
        check implies(inter(lock, leaves), served) expect no
        check implies(inter(lock, leaves & strong), served) expect yes";
    meets_expectations(source, &options(|_| {}));
    assert_eq!(report("words infinite check sat(exists x . G F a(x))").class, Class::Monadic);
}
