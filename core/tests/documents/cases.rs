//! The documents under `tests/cases`, in which every check carries its answer.

use crate::{core_only, meets_expectations, options, run};
use foltl_core::{Answer, RunOptions};

/// Besides the answers: each certificate holds, and each word, pasted into the document, shows what it should.
fn check(name: &str, mut options: RunOptions) {
    let source = std::fs::read_to_string(format!("{}/tests/cases/{name}.foltl", env!("CARGO_MANIFEST_DIR"))).unwrap();
    options.certify = true;
    let declarations: Vec<&str> = source.lines().filter(|line| !line.starts_with("check")).collect();
    for report in meets_expectations(&source, &options) {
        assert!(
            report.certificate.as_ref().is_none_or(|certificate| certificate.verified != Some(false)),
            "{report:?}"
        );
        let finds_words =
            ["sat", "valid", "implies", "equiv"].iter().position(|question| report.check.starts_with(question));
        assert_eq!(
            report.word.is_some(),
            finds_words.is_some_and(|index| (index == 0) == (report.answer == Answer::Yes)),
            "{report:?}"
        );
        if let (Some(block), Some(language)) = (&report.word_block, report.check.strip_prefix("sat")) {
            let replay = format!("{}\n{block}check accepts({language}, witness)", declarations.join("\n"));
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
    ] {
        check(name, core_only());
    }
}

#[test]
fn with_z3() {
    for name in ["arithmetic", "data", "definitions", "parameters", "tables"] {
        check(name, options(|_| {}));
    }
}

#[test]
fn claims_name_locations() {
    meets_expectations(include_str!("../cases/locations.foltl"), &options(|_| {}));
    meets_expectations("automaton a { start s  edge s -> t: p } check invariant(a, at != t) expect no", &core_only());
}
