//! The documents under `tests/cases`, in which every check carries its answer.

use crate::{core_only, meets_expectations, options, run};
use foltl_core::{Answer, Document, Report, RunOptions};
use std::process::Command;

fn case(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/cases/{name}.foltl", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// Every answer that no word or offence shows has a certificate, which our checker and cvc5 both confirm.
fn assert_certified(report: &Report) {
    if report.word.is_some() || !report.offence.is_empty() || report.check.starts_with("accepts") {
        return;
    }
    assert_eq!(report.certificate.as_ref().unwrap().verified, Some(true), "{report:?}");
    let script = report.obligations.as_ref().unwrap();
    assert_eq!(cvc5(script), vec!["unsat"; script.matches("(check-sat)\n").count()], "{script}");
}

fn cvc5(script: &str) -> Vec<String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, script).unwrap();
    let mut command = Command::new("cvc5");
    command.args(["--lang=smt2", "--full-saturate-quant", "--tlimit=300000"]).arg(file.path());
    let output = command.output().expect("tools/test installs cvc5");
    String::from_utf8(output.stdout).unwrap().lines().map(String::from).collect()
}

/// Besides the answers: each certificate holds, and each word, pasted into the document, shows what it should.
fn check(name: &str, mut options: RunOptions) {
    let source = case(name);
    (options.certify, options.obligations) = (true, true);
    let mut declarations = source.clone();
    for check in Document::read(&source, &Default::default()).unwrap().checks().iter().rev() {
        let start = source[..check.span.start].rfind("check").unwrap();
        let end = check.span.end + source[check.span.end..].find('\n').unwrap();
        declarations.replace_range(start..end, "");
    }
    for report in meets_expectations(&source, &options) {
        assert_certified(&report);
        let finds_words = ["sat", "valid", "implies", "equiv", "invariant"]
            .iter()
            .position(|question| report.check.starts_with(question));
        assert_eq!(
            report.word.is_some(),
            finds_words.is_some_and(|index| (index == 0) == (report.answer == Answer::Yes)),
            "{report:?}"
        );
        if let (Some(block), Some(language)) = (&report.word_block, report.check.strip_prefix("sat")) {
            let replay = format!("{declarations}\n{block}check accepts({language}, witness)");
            assert_eq!(run(&replay, &options)[0].answer, Answer::Yes, "{replay}");
        }
    }
}

#[test]
fn without_z3() {
    for name in [
        "propositional",
        "finite-control",
        "monodic",
        "closure",
        "general",
        "reachability",
        "names",
        "bounded-quantifier",
        "counting",
        "lock-service",
        "mutex",
        "token",
        "lock",
        "idle-axioms",
        "protocols",
        "liveness",
    ] {
        check(name, core_only());
    }
}

#[test]
fn with_z3() {
    for name in
        ["arithmetic", "data", "definitions", "parameters", "tables", "modulus", "polarity", "systems", "infinite"]
    {
        check(name, options(|_| {}));
    }
}

#[test]
fn numbers() {
    for name in ["loops", "deep-bug", "number-quantifiers", "workflow"] {
        check(name, options(|_| {}));
    }
}

/// The portfolio may answer these by another engine.
#[test]
fn each_engine_for_numbers_answers_alone() {
    for (engine, name) in [("polyhedra", "loops"), ("acceleration", "deep-bug"), ("few-values", "workflow")] {
        check(name, options(|options| options.engines = vec![engine.into()]));
    }
    let first =
        run(&case("deep-bug").replace("check sat(grid)", "#"), &options(|it| it.engines = vec!["simulation".into()]));
    assert_eq!(first[0].answer, Answer::Yes);
}

#[test]
fn every_game_has_a_checked_strategy() {
    for report in meets_expectations(&case("games"), &options(|options| options.certify = true)) {
        assert!(report.strategy.is_some() && report.certificate.as_ref().unwrap().verified == Some(true), "{report:?}");
    }
}

#[test]
fn claims_name_locations() {
    meets_expectations(include_str!("../cases/locations.foltl"), &options(|_| {}));
    meets_expectations("automaton a { start s  edge s -> t: p } check invariant(a, at != t) expect no", &core_only());
}

/// A prover that is wrong about a question with a word shows only where the search does not get there first.
#[test]
fn no_answer_is_contradicted_with_the_search_off() {
    for name in ["counting", "coverage", "modulus", "polarity"] {
        for report in run(&case(name), &options(|options| options.bound = Some(0))) {
            assert!(!report.contradicts_expectation(), "{report:?}");
        }
    }
}

#[test]
fn cvc5_tells_a_false_obligation_from_a_true_one() {
    let report = run("G F p & G F !p", &options(|options| options.obligations = true)).remove(0);
    let without_assertions: Vec<&str> =
        report.obligations.as_ref().unwrap().lines().filter(|line| !line.starts_with("(assert")).collect();
    assert_eq!(cvc5(&without_assertions.join("\n")), ["sat"; 4]);
}
