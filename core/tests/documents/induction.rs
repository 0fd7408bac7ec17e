//! `inductive`, lemmas, and the invariants that are inferred.

use crate::{core_only, options, run};
use foltl_core::{Answer, Report, RunOptions};
use serde_json::{Value, json};

const MUTEX: &str = "forall a, b, s . link(a, s) & link(b, s) -> a = b";

fn lock(lemmas: &str, check: &str) -> String {
    format!(
        "sort Client  sort Server
        automaton lock {{
          pred link(Client, Server), free(Server)
          init forall c, s . free(s) & !link(c, s)
          action connect(c: Client, s: Server) {{ require free(s)  link(c, s) := true  free(s) := false }}
          action leave(c: Client, s: Server) {{ require link(c, s)  link(c, s) := false  free(s) := true }}
          {lemmas}
        }}
        check {check}"
    )
}

fn in_the_core(source: &str) -> Report {
    run(source, &core_only()).remove(0)
}

fn only(engines: &[&str]) -> RunOptions {
    options(|options| (options.engines, options.certify) = (engines.iter().map(|it| it.to_string()).collect(), true))
}

fn offence(report: &Report) -> Value {
    report.offence.iter().map(|part| (part.role.clone(), json!(part.values))).collect()
}

#[test]
fn a_counterexample_to_induction_is_the_smallest_and_is_no_run() {
    let report = in_the_core(&lock("", &format!("inductive(lock, {MUTEX})")));
    let cti = offence(&report);
    assert_eq!((report.answer, report.decidable), (Answer::No, true));
    assert_eq!(cti["domains"], json!({"Client": [["c1"], ["c2"]], "Server": [["s1"]]}));
    assert!(cti["action"]["action"].as_str().unwrap().starts_with("connect(c"), "{cti}");
    assert_eq!(cti["state before"]["free"], json!([["s1"]]));
    assert_eq!(cti["state before"]["link"].as_array().unwrap().len(), 1);
    assert_eq!(cti["state after"], json!({"link": [["c1", "s1"], ["c2", "s1"]], "free": []}));
    assert!(report.word.is_none() && report.runs.is_empty() && report.notes[0].contains("No run need reach"));
}

#[test]
fn it_names_the_lemma_that_breaks_and_where() {
    let broken = |lemmas| offence(&in_the_core(&lock(lemmas, "inductive(lock, true)")));
    let at_first = broken("lemma busy: forall s . !free(s)");
    assert!(at_first["claim"].get("busy").is_some() && at_first.get("action").is_none(), "{at_first}");
    assert_eq!(at_first["initial state"]["free"], json!([["s1"]]));
    let later = broken("lemma taken: forall c, s . link(c, s) -> !free(s)");
    assert!(later["claim"].get("taken").is_some() && later["action"]["action"].as_str().unwrap().starts_with("leave"));
}

#[test]
fn edges_and_numbers_have_counterexamples_too() {
    let source = "automaton a { const n: Int  init n = 0  start s  edge s -> t: n' = n + 2  edge t -> s: n' = n - 1 }
        check inductive(a, n >= 0)  check inductive(a, n >= 0 & (at = t -> n > 0))";
    let reports = run(source, &options(|options| options.certify = true));
    let cti = offence(&reports[0]);
    assert_eq!((&cti["action"]["action"], &cti["state after"]), (&json!("t -> s"), &json!({"at": "s", "n": "-1"})));
    assert_eq!((reports[1].answer, reports[1].certificate.as_ref().unwrap().verified), (Answer::Yes, Some(true)));
}

#[test]
fn it_says_which_quantifier_leaves_epr() {
    let lemmas = "lemma held: forall s . !free(s) -> exists c . link(c, s)
        lemma somewhere: forall c . (exists s . free(s) | !link(c, s)) | true & exists s . link(c, s)";
    let report = in_the_core(&lock(lemmas, "inductive(lock, true)"));
    assert!(!report.decidable && report.answer != Answer::Unknown, "{report:?}");
    assert!(
        report.fragment.starts_with("`exists s: Server") && report.fragment.contains("in `somewhere`"),
        "{report:?}"
    );
    assert!(in_the_core(&lock(lemmas.lines().next().unwrap(), "inductive(lock, true)")).decidable);
}

#[test]
fn a_lemma_helps_only_once_it_is_proved() {
    let check = format!("invariant(lock, {MUTEX})");
    let lemmas = "lemma wishful: forall c, s . !link(c, s)  lemma taken: forall c, s . link(c, s) -> !free(s)";
    let answer = |lemmas| run(&lock(lemmas, &check), &only(&["induction"])).remove(0);
    assert_eq!(answer(lemmas).certificate.unwrap().verified, Some(true));
    assert_eq!(answer("lemma wishful: forall c, s . !link(c, s)").answer, Answer::Unknown);
}

#[test]
fn inferred_lemmas_are_few_and_pass_inductive_when_pasted() {
    let lemmas = in_the_core(&lock("", &format!("invariant(lock, {MUTEX})"))).lemmas;
    assert_eq!(lemmas.len(), 1, "{lemmas:?}");
    assert!(lemmas[0].starts_with("lemma inferred1: forall ") && lemmas[0].contains("->"), "{lemmas:?}");
    assert_eq!(in_the_core(&lock(&lemmas[0], &format!("inductive(lock, {MUTEX})"))).answer, Answer::Yes);

    let source = include_str!("../cases/protocols.foltl");
    for (index, name) in [(0, "voting"), (2, "queue")] {
        let (opening, lemmas) = (format!("automaton {name} {{"), run(source, &core_only()).remove(index).lemmas);
        let pasted = source
            .replace(&opening, &format!("{opening} {}", lemmas.join("\n")))
            .replace("check invariant", "check inductive");
        assert_eq!(run(&pasted, &core_only())[index].answer, Answer::Yes, "{pasted}");
    }
}

#[test]
fn the_invariant_of_a_formula_leaves_the_bookkeeping_out() {
    let chase = "(exists x . a(x)) & G (forall x . a(x) -> F b(x)) & G (forall x . b(x) -> X a(x))";
    for engine in ["types", "witnesses"] {
        let invariant = run(chase, &only(&[engine])).remove(0).invariant.unwrap();
        assert!(!invariant.contains("step follows") && !invariant.contains("been found"), "{invariant}");
    }
}

#[test]
fn what_plays_no_part_is_left_out_of_the_proof() {
    // The axiom has only infinite models, and the last conjunct takes the question out of every decided fragment.
    let source = "sort D  pred a(D), link(D, D)  rigid pred below(D, D)
        axiom forall x . !below(x, x) & exists y . below(x, y) & forall z . below(y, z) -> below(x, z)
        check implies((forall x . G (a(x) -> wX a(x))) & forall x, y . link(x, y) U link(y, x), forall x . a(x) -> G a(x))";
    let report = run(source, &options(|it| (it.engines, it.smt) = (vec!["types".into()], false))).remove(0);
    assert!(report.answer == Answer::Yes && !report.invariant.unwrap().contains("link"));
}
