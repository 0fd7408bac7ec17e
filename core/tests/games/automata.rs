//! Minimal automata have the words of the direct semantics, and no two states alike.

use super::random::{Table, language, memberships};
use super::{holds, minimal, seeds, show};
use foltl_core::Format;
use serde_json::Value;
use std::collections::BTreeSet;

/// The classes of states that no word tells apart, the sink's among them, by the plainest method.
fn classes(table: &Table) -> usize {
    let sink = table.next.len();
    let mut colours: Vec<usize> = table.accepting.iter().map(|&accepts| usize::from(accepts)).chain([0]).collect();
    for _ in 0..=sink {
        let successors =
            |state: usize| table.next.get(state).unwrap_or(&[None; 4]).map(|to| colours[to.unwrap_or(sink)]);
        let signatures: Vec<_> = (0..=sink).map(|state| (colours[state], successors(state))).collect();
        colours = signatures.iter().map(|own| signatures.iter().position(|other| other == own).unwrap()).collect();
    }
    BTreeSet::from_iter(colours).len()
}

#[test]
fn a_minimal_automaton_has_the_words_of_its_language_and_no_state_to_spare() {
    let mut largest = 0;
    for mut rng in seeds(150) {
        let (declarations, language) = language(&mut rng);
        let source = format!("{declarations}\nautomaton it = {language}");
        let table = Table::of_hoa(&show(&source, minimal("it"), Format::Hoa).unwrap());
        for (word, is_in) in memberships(&declarations, &language, 3) {
            assert_eq!(table.accepts(&word), is_in, "{source}\n{word:?}");
        }
        let is_empty = !table.accepting.contains(&true);
        assert_eq!(classes(&table), if is_empty { 1 } else { table.next.len() + 1 }, "{source}");
        largest = largest.max(table.next.len());
        // On longer words too.
        let block = show(&source, minimal("it"), Format::Foltl).unwrap();
        holds(&format!(
            "{declarations}\n{}\ncheck equiv(it, {language}) expect yes",
            &block[block.find("automaton").unwrap()..]
        ));
    }
    assert!(largest > 8, "{largest}");
}

/// States and edges. The block must also have the language's words.
fn size(declarations: &str, language: &str) -> (usize, usize) {
    let source = format!("{declarations}\nautomaton it = {language}");
    holds(&format!("{}\ncheck equiv(it, {language}) expect yes", show(&source, minimal("it"), Format::Foltl).unwrap()));
    let record: Value = serde_json::from_str(&show(&source, minimal("it"), Format::Json).unwrap()).unwrap();
    assert_eq!(record["initial"], 0);
    (record["states"].as_array().unwrap().len(), record["edges"].as_array().unwrap().len())
}

#[test]
fn the_theory_drops_edges_and_merges_states() {
    assert_eq!(size("const x: Int", "x > 1 & X (x > 1 & x < 0)"), (1, 0));
    assert_eq!(size("const x: Int", "(x > 0 -> X x >= 1) & (x <= 0 -> X x > 0)"), (3, 3));
    assert_eq!(size("const x: Real", "(x > 0 -> X x >= 1) & (x <= 0 -> X x > 0)"), (4, 5));
    assert_eq!(size("sort D  pred p(D)", "G (forall x . p(x)) & F (exists x . !p(x))"), (1, 0));
    assert_eq!(size("sort D  pred p(D)", "forall x . G p(x)"), (2, 2));
    assert_eq!(size("pred p, q  axiom p -> q", "p U q"), (2, 2));
    assert_eq!(size("sort M = {idle, busy, off}  const m: M", "G wnext(m) != m"), (4, 9));
    assert_eq!(size("rigid pred r", "r & X !r"), (1, 0));
}

#[test]
fn letters_are_never_listed() {
    let chain =
        (0..30).rev().fold("true".to_string(), |rest, task| format!("F (pick{task} & X F (drop{task} & {rest}))"));
    let wide: Vec<String> = (0..60).map(|index| format!("G (p{index} | q{index})")).collect();
    for (language, states) in [
        (chain, 61),
        (wide.join(" & "), 2),
        ("G (a -> F[0,25] b)".into(), 27),
        ("G (a -> O[1,25] b)".into(), 27),
        ("F[0,300] a".into(), 302),
    ] {
        let record = show(&format!("formula it = {language}"), minimal("it"), Format::Json).unwrap();
        assert_eq!(record.matches("accepting").count(), states);
    }
}

#[test]
fn a_language_without_finite_control_is_refused_with_its_cause() {
    for (source, cause) in [
        ("formula it = G forall x . a(x) -> F b(x)", "F b(x)"),
        ("const n: Int  formula it = G wnext(n) > n", "`n` carries a number"),
        ("automaton it { const n: Int  trans n' > n }", "`n` is state"),
        ("words infinite  formula it = G F p", "infinite words"),
    ] {
        let refusal = show(source, minimal("it"), Format::Dot).unwrap_err();
        assert!(refusal.contains(cause), "{refusal}");
    }
}
