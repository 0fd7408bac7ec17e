//! What comes with a `no`.

use crate::{options, report, run};
use serde_json::json;

fn explained(source: &str) -> Vec<String> {
    let report = run(source, &options(|options| options.explain = true)).remove(0);
    assert!(report.conflict.iter().all(|conjunct| source[conjunct.span.start..conjunct.span.end] == conjunct.text));
    report.conflict.into_iter().map(|conjunct| conjunct.text).collect()
}

#[test]
fn a_conflict_is_a_minimal_set_of_conjuncts() {
    assert_eq!(explained("F a & G (p -> X q) & b & F p & (c U d) & G !q"), ["G (p -> X q)", "F p", "G !q"]);
    assert_eq!(
        explained("formula rules = G x > 0 & F p  formula late = F x < 0  check sat(q & rules & late)"),
        ["G x > 0", "late"]
    );
    assert_eq!(
        explained("pred p, q  automaton all_p { trans p }  check sat(inter(all_p, F q & F !p))"),
        ["all_p", "F !p"]
    );
    assert_eq!(explained("check implies(p & G (p -> X q) & G r, F q)"), ["p", "G (p -> X q)"]);
    assert!(explained("p & q").is_empty());
}

#[test]
fn vacuous_answers_come_with_a_warning() {
    let notes = |source| report(source).notes;
    assert_eq!(
        notes("pred p  axiom p  axiom !p  check valid(false)"),
        ["The axioms contradict each other, so there are no words at all."]
    );
    assert_eq!(
        notes("check implies(G p & F !p, q)"),
        ["This holds only because the left side has no word to compare."]
    );
    assert!(notes("pred p  axiom p & !p  automaton a { pred s }  check deterministic(a)")[0].contains("contradict"));
    assert!(notes("const x: Int  pred p  axiom x > 0  axiom x < 0  check implies(G p, p)")[0].contains("contradict"));
    assert!(notes("check implies(x > 0 & x < 0, F x > 0)")[0].contains("left side"));
    assert!(notes("check implies(G p, p)").is_empty());
}

#[test]
fn a_formula_that_fails_only_at_the_last_step_gets_a_hint() {
    let has_hint =
        |source, cure| report(source).notes.iter().any(|note| note.contains("last step") && note.contains(cure));
    assert!(has_hint("G(p -> X q) & G p", "`wX`"));
    assert!(has_hint("x = 0 & G next(x) = x + 1", "`wnext`"));
    assert!(has_hint("check implies(G X p, q)", "`wX`"));
    for other_cause in ["X p & X !p", "G(p -> X q) & G p & F !p", "G(p -> wX q) & G p"] {
        assert!(report(other_cause).notes.is_empty(), "{other_cause}");
    }
}

#[test]
fn integers_among_reals_under_a_quantifier_are_not_called_decidable() {
    let report = run("check valid(forall z: Real . exists v: Int . v > z)", &crate::core_only()).remove(0);
    assert!(!report.decidable && report.fragment.contains("mixes integers and reals"), "{report:?}");
    assert!(crate::report("const a: Int  check valid(exists v: Int . a = v div -3)").decidable);
}

#[test]
fn engines_can_be_chosen_and_report_their_work() {
    let with = |engines: &[&str], source| {
        let engines = engines.iter().map(|name| name.to_string()).collect();
        crate::try_run(source, &Default::default(), &options(|it| (it.engines, it.stats) = (engines, true)))
    };
    for (engine, method) in [("bmc", "bounded search"), ("pdr", "IC3")] {
        let report = with(&[engine], "F p & X X q").unwrap().remove(0);
        assert!(report.engine.starts_with(method) && report.stats.len() == 1 && report.stats[0].sat_calls > 0);
    }
    assert!(with(&["chc"], "F p").unwrap()[0].reason.as_ref().unwrap().contains("does not apply"));
    assert!(with(&["magic"], "F p").unwrap_err()[0].help.contains("`pdr`"));
    assert!(report("F p").stats.is_empty());
}

/// No induction is deep enough without the sign of `d`, and `x >= 3` alone is not kept by a step.
#[test]
fn a_lemma_of_one_engine_lets_another_finish() {
    let source = "automaton a { const x, y, d: Int  init x = 3 & y = 3 & d = 0  trans x' = y + d & y' = x & d' = d + 1
        accept x < 3 }  check sat(a)";
    let engines = ["houdini", "k-induction"].map(String::from).to_vec();
    let report = run(source, &options(|it| (it.engines, it.stats, it.certify) = (engines, true, true))).remove(0);
    assert!(report.engine.contains("k-induction") && report.stats.iter().any(|it| it.lemmas == 1), "{report:?}");
    assert_eq!(report.certificate.unwrap().verified, Some(true));
}

#[test]
fn an_explanation_that_needs_no_conjunct_says_so() {
    let report = run("check implies(p & q, q | !q)", &options(|options| options.explain = true)).remove(0);
    assert!(report.conflict.is_empty() && report.notes[0].contains("without any of the conjuncts"));
}

#[test]
fn an_invariant_tells_namesakes_apart() {
    let automata = |body: &str, a: &str, b: &str| {
        let source = format!("pred p automaton A {{ {body} {a} }} automaton B {{ {body} {b} }} check sat(inter(A, B))");
        report(&source).invariant.unwrap()
    };
    let by_state = automata("pred s init !s trans s'", "accept !s", "accept s");
    assert!(by_state.contains("{A.s}") && by_state.contains("{B.s}"), "{by_state}");
    let by_location = automata("start a edge a -> b edge b -> a", "final a", "final b");
    assert!(by_location.contains("{A.at}") && by_location.contains("{B.at}"), "{by_location}");
}

/// By one engine, since k-induction may be quicker, and has no invariant to show.
fn invariant_by(engine: &str, source: &str) -> String {
    run(source, &options(|options| options.engines = vec![engine.into()])).remove(0).invariant.unwrap()
}

#[test]
fn a_proof_over_the_numbers_shows_its_invariant() {
    let counter = "automaton counter { const n: Int  init n = 0  trans n' = n + 1  accept n < 0 }  check sat(counter)";
    for engine in ["houdini", "polyhedra", "chc"] {
        assert!(invariant_by(engine, counter).contains("n >"), "{engine}");
        assert!(invariant_by(engine, "x = 0 & G wnext(x) = x + 1 & F x < 0").contains("x >"), "{engine}");
    }
    assert!(invariant_by("houdini", "x = 1 & G wnext(x) = x / 2.0 & F x <= 0").contains("x > 0"));
}

#[test]
fn an_invariant_may_speak_of_elements() {
    let source = "
        sort User  rigid pred admin(User)  pred hand_over, tick  const to, shown: User
        automaton token {
          const holder: User, time: Int
          init admin(holder)  start s
          edge s -> s on hand_over: admin(to) & holder' = to
          edge s -> s on tick: time' = time + 1
          trans hand_over -> shown = holder
        }
        check implies(token, G (hand_over -> admin(shown)))";
    assert!(invariant_by("chc", source).contains("admin(holder)"));
}

#[test]
fn certificates_are_checked_on_request() {
    let certified = |source: &str| run(source, &options(|options| options.certify = true)).remove(0).certificate;
    assert_eq!(certified("G F p & G F !p").unwrap().verified, Some(true));
    assert_eq!(certified("G F p"), None);
    for question in ["deterministic", "complete"] {
        let source = format!("check {question}(atend(forall x . a(x) -> Y O exists y . b(y) & y != x))");
        assert_eq!(certified(&source).unwrap().verified, Some(true));
    }
    assert!(certified("word w { step q }  check accepts(p, w)").unwrap().detail.ends_with("yields no certificate"));
    assert_eq!(report("G F p & G F !p").certificate, None);
}

#[test]
fn an_offence_shows_the_state_and_the_letter() {
    let automaton =
        "const c: Int  automaton a { start s  edge s -> s: c >= 0  edge s -> t: c <= 0  edge t -> t: c != 7 }";
    let offence = |question| serde_json::to_value(report(&format!("{automaton} check {question}(a)")).offence).unwrap();
    assert_eq!(
        offence("complete"),
        json!([{"role": "state", "values": {"at": "t"}}, {"role": "letter", "values": {"c": "7"}}])
    );
    let twice = offence("deterministic");
    assert_eq!((&twice[0]["values"], &twice[1]["values"]), (&json!({"at": "s"}), &json!({"c": "0"})));
    assert_ne!(twice[2]["values"], twice[3]["values"]);
}

#[test]
fn the_explored_abstract_states_are_kept_on_request() {
    let source = "(exists x . a(x)) & G (forall x . a(x) -> X b(x))";
    let exploration = run(source, &options(|options| options.explore = true)).remove(0).exploration.unwrap();
    let path: Vec<_> = exploration.path.iter().map(|&state| &exploration.states[state]).collect();
    assert!(path[0].initial && path[path.len() - 1].accepting);
    assert!(
        path.iter().any(|state| state.witnesses.iter().any(|witness| witness.contains("b(x)"))),
        "{exploration:#?}"
    );
    assert!(exploration.path.windows(2).all(|pair| exploration.steps.iter().any(|step| [step.from, step.to] == pair)));
    assert_eq!(report(source).exploration, None);
}
