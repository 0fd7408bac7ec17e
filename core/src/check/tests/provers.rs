//! Each prover by itself on problems that have a word, so that no search can find it first and hide a wrong proof.

use super::planted::{self, Vocabulary};
use super::{options, pooled, read, seeds, ticking};
use crate::budget::Budget;
use crate::check::Checker;
use crate::check::emptiness::Manner;
use crate::engine::Finding;
use crate::model::WordKind;
use std::collections::BTreeMap;

const IN_THE_CORE: &[&str] = &["pdr", "types", "cegar", "witnesses", "induction", "quantified"];
const ON_Z3: &[&str] = &["types", "cegar", "witnesses", "unrolling", "chc", "k-induction", "houdini", "induction"];
/// The searches are here for their words, which must pass the replay.
const FOR_ARITHMETIC: &[&str] = &["polyhedra", "simulation", "acceleration"];
const ON_LASSOS: &[&str] = &["bmc", "rlive", "cegar", "finite-models", "k-liveness"];
const ON_LASSOS_BY_Z3: &[&str] = &["cegar", "lassos", "k-liveness"];

/// `provers` must include `expected`, each of which has to come to an end by itself on a tenth of the problems.
fn none_proves_emptiness(vocabulary: Vocabulary, provers: &[&str], expected: &[&str], cases: u64) {
    let is_infinite = [ON_LASSOS, ON_LASSOS_BY_Z3].contains(&provers);
    let kind = if is_infinite { WordKind::Infinite } else { WordKind::Finite };
    let smt = ![IN_THE_CORE, ON_LASSOS].contains(&provers);
    let (mut problems, mut runs) = (0, BTreeMap::<&str, [usize; 2]>::new());
    for mut rng in seeds(cases) {
        let source = vocabulary.problem(kind, &mut rng);
        let (document, options) = (read(&source), options(60.0, true));
        let mut checker = Checker::new(&document, &document.checks[0], &options, pooled());
        let language = document.checks[0].sought();
        // z3 may fail to tell that an automaton is deterministic.
        let Ok(prepared) = checker.prepare(&language, &checker.budget.part(2.0)) else { continue };
        problems += 1;
        for &prover in provers {
            let budget = if smt { Budget::new(pooled(), 0.5, true) } else { Budget::new(ticking(), 0.05, false) };
            let manner = Manner { engines: &[prover.into()], ..Manner::default() };
            let Ok(search) = checker.search_steps(&language, &prepared, &budget, manner) else { continue };
            assert!(!matches!(search.finding, Finding::Empty(_)), "{prover} finds no word of\n{source}");
            assert!(search.faults.is_empty(), "{prover} finds a wrong word of\n{source}");
            let [started, ended] = runs.entry(prover).or_default();
            *started += 1;
            // k-liveness has no end where there is a word, but it must get past its first rounds.
            let has_got_far = search.stats.iter().any(|stats| stats.progress.contains("fair rounds"));
            *ended += usize::from(budget.check_time().is_ok() || has_got_far);
        }
    }
    println!("{problems} problems; runs, and those that ended in time: {runs:?}");
    for prover in expected {
        assert!(runs.get(prover).is_some_and(|[_, ended]| ended * 10 > seeds(cases).count()), "{prover}: {runs:?}");
    }
}

#[test]
fn planted_propositions() {
    none_proves_emptiness(planted::PROPOSITIONS, IN_THE_CORE, &["pdr"], 300);
}

#[test]
fn planted_equality() {
    none_proves_emptiness(planted::EQUALITY, IN_THE_CORE, &IN_THE_CORE[1..], 300);
}

#[test]
fn planted_functions() {
    none_proves_emptiness(planted::FUNCTIONS, IN_THE_CORE, &IN_THE_CORE[1..], 200);
}

#[test]
fn planted_functions_on_z3() {
    none_proves_emptiness(planted::FUNCTIONS, ON_Z3, &["unrolling", "chc", "k-induction"], 20);
}

#[test]
fn planted_numbers_on_z3() {
    none_proves_emptiness(planted::NUMBERS, ON_Z3, ON_Z3, 40);
}

#[test]
fn planted_arithmetic() {
    none_proves_emptiness(planted::ARITHMETIC, FOR_ARITHMETIC, FOR_ARITHMETIC, 60);
}

#[test]
fn planted_lassos_of_propositions() {
    none_proves_emptiness(planted::PROPOSITIONS, ON_LASSOS, &["bmc", "rlive"], 300);
}

#[test]
fn planted_lassos_of_elements() {
    none_proves_emptiness(planted::MONADIC, ON_LASSOS, &ON_LASSOS[2..], 80);
    none_proves_emptiness(planted::EQUALITY, ON_LASSOS, &ON_LASSOS[2..], 40);
    none_proves_emptiness(planted::FUNCTIONS, ON_LASSOS, &ON_LASSOS[2..4], 40);
}

#[test]
fn planted_lassos_of_numbers() {
    none_proves_emptiness(planted::ARITHMETIC, ON_LASSOS_BY_Z3, ON_LASSOS_BY_Z3, 20);
    none_proves_emptiness(planted::NUMBERS, ON_LASSOS_BY_Z3, &ON_LASSOS_BY_Z3[..2], 10);
}
