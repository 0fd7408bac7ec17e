//! Work that comes after the answer ends with the time limit too. The clock counts its own readings.

use super::{options, read, ticking};
use crate::{Answer, Document, ReadOptions, Report, RunOptions};

fn within(source: &str, timeout: f64) -> Report {
    let document = Document::read(source, &ReadOptions::default()).unwrap();
    let report = document.run(0, &RunOptions { explain: true, ..options(timeout, false) }, ticking()).unwrap();
    assert!(report.seconds >= timeout && report.seconds < 1.05 * timeout, "{} s", report.seconds);
    report
}

#[test]
fn explaining_stops_with_the_smallest_conflict_so_far() {
    let all = (0..1000).map(|i| format!("p{i}")).collect::<Vec<_>>().join(" & ");
    let spare = (0..3000).map(|i| format!(" & q{i}")).collect::<String>();
    let report = within(&format!("{all} & !({all}){spare}"), 0.2);
    assert_eq!(report.answer, Answer::No);
    assert!((1001..4001).contains(&report.conflict.len()) && report.notes[0].contains("fewer may too"));
}

#[test]
fn so_does_finding_the_axioms_that_a_word_breaks() {
    let chain: String = (0..1000).map(|i| format!("axiom p{i} -> p{}\n", i + 1)).collect();
    let report = within(&format!("axiom p0 axiom !p1000 {chain} word w {{}} check accepts(p0, w)"), 0.05);
    assert!(report.answer == Answer::No && report.notes[0].contains("in no language"));
}

#[test]
fn a_conflict_among_thousands_of_conjuncts_is_found_before_the_time_limit() {
    let rules = |range: std::ops::Range<usize>| range.map(|i| format!(" & G (p{i} -> F q{i})")).collect::<String>();
    for (first, last, size) in [("p2000", "G !q2000", 3), ("r", "!r", 2)] {
        let source = format!("true{} & {first}{} & {last}{}", rules(0..500), rules(500..3300), rules(3300..4000));
        let report = read(&source).run(0, &RunOptions { explain: true, ..options(0.5, false) }, ticking()).unwrap();
        assert_eq!((report.conflict.len(), report.notes), (size, Vec::new()));
    }
}

#[test]
fn an_unknown_tells_the_sizes_and_the_lengths_that_have_no_counterexample() {
    // It takes 7 elements and as many steps to fail.
    let marked: Vec<String> = (0..7).map(|index| format!("x{index}")).collect();
    let source = format!(
        "sort D  automaton a {{ pred seen(D, D)  init forall x, y . !seen(x, y)  action see(x: D) {{ seen(x, x) := true }} }}
        check invariant(a, !exists {0} . distinct({0}) & {1})",
        marked.join(", "),
        marked.iter().map(|name| format!("seen({name}, {name})")).collect::<Vec<_>>().join(" & ")
    );
    let engines = ["finite-models", "epr-bmc"].map(String::from).to_vec();
    let report = read(&source).run(0, &RunOptions { engines, ..options(0.05, false) }, ticking()).unwrap();
    assert_eq!(report.answer, Answer::Unknown);
    assert!(
        report.notes[0].starts_with("Over domains of up to")
            && report.notes[0].ends_with("no counterexample of any length."),
        "{report:?}"
    );
    assert!(report.notes[1].starts_with("Over domains of any size, there is no counterexample of 1"), "{report:?}");
}
