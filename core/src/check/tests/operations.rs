//! Each construction on automata against its set-theoretic definition.

use super::brute_force::{find_word, symbols_of, words};
use super::random::{self, AUTOMATA_SIGNATURE};
use super::{options, read, seeds, ticking, unlimited};
use crate::automaton::{Purpose, Workshop};
use crate::logic::{Expr, Moment, Slot, Store, SymbolId};
use crate::model::{Automaton, FINITE, Language, Word, Written};
use crate::semantics::Judge;
use crate::solving::Oracle;
use crate::{Answer, Document};
use fastrand::Rng;
use std::rc::Rc;

fn document(rng: &mut Rng, finite_control: bool, check: &str) -> (String, Document) {
    let automata = ["A", "B"].map(|name| random::automaton(rng, name, finite_control)).concat();
    let source = format!("{AUTOMATA_SIGNATURE}\n{automata}check {check}");
    let document = read(&source);
    (source, document)
}

/// Compares the constructed automaton with the definition on the words of up to three steps, the empty ones included.
fn has_the_same_words(document: &Document, source: &str, purpose: Purpose, rng: &mut Rng) -> [usize; 2] {
    let (mut store, mut oracle, budget) = (document.store.clone(), Oracle::default(), unlimited().without_smt());
    let language = &document.checks[0].operands[0].language;
    let automaton = Workshop::new(&mut store, &mut oracle, &budget, Expr::TRUE, purpose).automaton(language, FINITE);
    let constructed = Language::Written(Rc::new(Written::plain(
        "constructed",
        automaton.unwrap_or_else(|stop| panic!("{stop}\n{source}")),
    )));
    let (symbols, mut counts) = (symbols_of(document, language), [0, 0]);
    for (size, length) in [(1, 0), (1, 1), (1, 2), (1, 3), (2, 2)] {
        for word in words(&mut store, &symbols, size, length, if size == 1 { 64 } else { 8 }, rng) {
            let mut judge = Judge::new(&mut store, &mut oracle, &budget, &word);
            let expected = judge.accepts(language).unwrap();
            assert_eq!(judge.accepts(&constructed), Ok(expected), "{source}\n{word:?}");
            counts[usize::from(expected)] += 1;
        }
    }
    counts
}

fn constructions_agree(finite_control: bool, cases: u64) {
    let mut totals = [0, 0];
    for mut rng in seeds(cases) {
        let check = format!("sat({})", random::language(&mut rng, 2, finite_control));
        let (source, document) = document(&mut rng, finite_control, &check);
        let purpose = if rng.bool() { Purpose::Paper } else { Purpose::Search };
        let counts = has_the_same_words(&document, &source, purpose, &mut rng);
        totals = [totals[0] + counts[0], totals[1] + counts[1]];
    }
    assert!(totals[0] * 10 > totals[1] && totals[1] * 10 > totals[0], "{totals:?}");
}

#[test]
fn all_operations_on_finite_control() {
    constructions_agree(true, 150);
}

#[test]
fn positive_operations_on_monadic_automata() {
    constructions_agree(false, 80);
}

#[test]
fn encodings_of_first_order_sentences() {
    for (mut rng, grammar) in seeds(60).zip([random::MONODIC, random::GENERAL, random::ENUMERATED].into_iter().cycle())
    {
        let formula = grammar.formula(&mut rng, 4, &[], true, true);
        let source = format!(
            "{}\ncheck sat({}({formula}))",
            grammar.declarations,
            random::pick(&mut rng, &["", "atend", "complement"])
        );
        for purpose in [Purpose::Paper, Purpose::Search] {
            has_the_same_words(&read(&source), &source, purpose, &mut rng);
        }
    }
}

#[test]
fn complements_of_deterministic_automata() {
    const STEPS: &[&str] = &[
        "forall x: D . m'(x) <-> m(x) | a(x)",
        "(forall x: D . a(x) -> !m(x)) & (forall x: D . m'(x) <-> a(x))",
        "p & (forall x: D . m'(x)) | !p & (exists x: D . a(x)) & (forall x: D . m'(x) <-> m(x))",
        "forall x: D . (a(x) -> m'(x)) & (m(x) -> !m'(x)) & (m'(x) -> a(x))",
    ];
    for mut rng in seeds(24) {
        let init = random::pick(&mut rng, &["forall x: D . !m(x)", "flag & (forall x: D . m(x))"]);
        let accept = random::pick(&mut rng, &["exists x: D . m(x)", "true", "flag | (forall x: D . !m(x))"]);
        let block = format!("pred m(D)  init {init}  trans {}  accept {accept}", random::pick(&mut rng, STEPS));
        let source = format!("{AUTOMATA_SIGNATURE}\nautomaton A {{ {block} }}\ncheck sat(complement(A))");
        has_the_same_words(&read(&source), &source, Purpose::Search, &mut rng);
    }
}

#[test]
fn questions_about_combinations_are_decided_in_the_core() {
    for mut rng in seeds(200) {
        let finite_control = rng.bool();
        let left = random::language(&mut rng, 2, finite_control);
        let check = if finite_control {
            format!("implies({left}, {})", random::language(&mut rng, 1, true))
        } else {
            format!("sat(inter({left}, X p))")
        };
        let (source, document) = document(&mut rng, finite_control, &check);
        let report = document.run(0, &options(60.0, false), ticking()).unwrap();
        assert!(
            report.answer != Answer::Unknown && !report.notes.iter().any(|note| note.contains("replay")),
            "{source}\n{report:?}"
        );
        if report.word.is_none() {
            let word = find_word(&document, &document.checks[0].sought(), 16, &mut rng);
            assert!(word.is_none(), "{source}\n{word:?}");
        }
    }
}

/// The number of initial states for each rigid reading, and of successors for each state and letter, over two elements.
fn counts(store: &mut Store, document: &Document, automaton: &Automaton, rng: &mut Rng) -> (Vec<usize>, Vec<usize>) {
    let (mut oracle, budget) = (Oracle::default(), unlimited());
    let flexible: Vec<SymbolId> =
        automaton.state.iter().copied().filter(|&symbol| !store.symbol(symbol).rigid).collect();
    let next = Automaton { state: flexible.clone(), ..automaton.clone() }.renamed_apart(store).state;
    let trans =
        store.map_slots(automaton.trans, |slot| match flexible.iter().position(|&symbol| symbol == slot.symbol) {
            Some(index) if slot.moment == Moment::Next => next[index].now(),
            _ => Slot { moment: Moment::Now, ..slot },
        });
    let mut count = |formula: Expr, fixed: &[SymbolId], free: &[SymbolId]| {
        let [bases, extensions] = [fixed, free].map(|symbols| words(store, symbols, 2, 1, usize::MAX, rng));
        let solutions = |base: Word| {
            let satisfies = |extension: &&Word| {
                let mut word = base.clone();
                word.rigid.facts.extend(extension.rigid.facts.clone());
                word.steps[0].facts.extend(extension.steps[0].facts.clone());
                Judge::new(store, &mut oracle, &budget, &word).holds(formula, 0..1, 0).unwrap()
            };
            extensions.iter().filter(satisfies).count()
        };
        bases.into_iter().map(solutions).collect()
    };
    (
        count(automaton.init, &document.symbols, &automaton.state),
        count(trans, &[&document.symbols[..], &automaton.state[..]].concat(), &next),
    )
}

#[test]
fn determinism_and_completeness_by_counting() {
    let mut seen = std::collections::BTreeSet::new();
    for mut rng in seeds(150) {
        let (source, document) = document(&mut rng, false, "deterministic(A)  check complete(A)");
        let Language::Written(written) = &*document.checks[0].operands[0].language else { unreachable!() };
        let (initial, successors) = counts(&mut document.store.clone(), &document, &written.automaton, &mut rng);
        let by_counting =
            [initial.iter().chain(&successors).all(|&count| count <= 1), successors.iter().all(|&count| count >= 1)];
        for (index, expected) in by_counting.into_iter().enumerate() {
            let report = document.run(index, &options(60.0, false), ticking()).unwrap();
            // Completeness of a monadic automaton may not be first-order.
            if report.answer != Answer::Unknown || !source.contains("automaton A { pred m(D)") {
                assert_eq!(report.answer, if expected { Answer::Yes } else { Answer::No }, "{source}\n{report:?}");
                assert_eq!(report.offence.is_empty(), expected);
                seen.insert((index, expected));
            }
        }
    }
    assert!(seen.len() >= 3, "{seen:?}");
}
