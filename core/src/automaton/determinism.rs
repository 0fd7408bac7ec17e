//! Determinism and completeness, as first-order satisfiability questions.
//!
//! Over a fixed domain, the state and the letter must fix the next state. The paper asks this only up to elementary
//! equivalence, which cannot be checked and does not fix the successor.

use super::successor;
use crate::budget::{Budget, Limited, Stop};
use crate::certificate::{Existence, one_initial_state, one_successor, successor_slots};
use crate::logic::{Expr, Map, Store, SymbolId};
use crate::model::{Automaton, Word};
use crate::rewrite::Grounder;
use crate::solving::Oracle;

/// A model in which a property fails. Step 0 holds the state and the letter.
pub enum Offence {
    /// Step 0 holds these copies of the state symbols too, with another initial state.
    TwoInitialStates(Word, Vec<SymbolId>),
    /// They are steps 1 and 2.
    TwoSuccessors(Word),
    NoSuccessor(Word),
}

pub fn nondeterminism(
    store: &mut Store,
    oracle: &mut Oracle,
    automaton: &Automaton,
    axioms: Expr,
    budget: &Budget,
) -> Limited<Option<Offence>> {
    budget.check_time()?;
    let (unique, copies) = one_initial_state(store, automaton, axioms);
    let two_initial = unique.counterexample(store);
    let initial_states = oracle.satisfy(store, two_initial, budget);
    if let Ok(Some(model)) = initial_states {
        return Ok(Some(Offence::TwoInitialStates(model, copies)));
    }
    budget.check_time()?;
    let two_successors = one_successor(store, automaton, axioms).counterexample(store);
    match oracle.satisfy(store, two_successors, budget)? {
        Some(model) => Ok(Some(Offence::TwoSuccessors(model))),
        None => initial_states.map(|_| None),
    }
}

pub fn incompleteness(
    store: &mut Store,
    oracle: &mut Oracle,
    automaton: &Automaton,
    axioms: Expr,
    budget: &Budget,
) -> Limited<Option<Offence>> {
    let mut dead_end = |store: &mut Store, automaton: &Automaton, axioms: Expr, grounder: &mut Grounder| {
        let goes_on = has_successor(store, automaton, budget)?.premise;
        let dies = store.not(goes_on);
        let dies = store.and([axioms, dies]);
        let dies = grounder.sentence(store, dies, budget)?;
        let dies = store.at_step(dies, 0);
        Ok(oracle.satisfy(store, dies, budget)?.map(|model| Offence::NoSuccessor(grounder.decode(store, model))))
    };
    let refusal = match dead_end(store, automaton, axioms, &mut Grounder::new(Map::default())) {
        Err(refusal @ Stop::GaveUp(_)) => refusal,
        result => return result,
    };
    // Over a fixed domain every state symbol is finite, so a small counterexample can still be found.
    for size in 1..=2 {
        let mut grounder = Grounder::uniform(store, size);
        let ground = grounder.automaton(store, automaton, budget)?;
        if let Ok(Some(offence)) = dead_end(store, &ground, axioms, &mut grounder) {
            return Ok(Some(offence));
        }
    }
    Err(refusal)
}

/// Its premise holds of just the states and letters that have a successor.
pub fn has_successor(store: &mut Store, automaton: &Automaton, budget: &Budget) -> Limited<Existence> {
    successor::exists(store, successor_slots(store, automaton), automaton.trans, budget)
}
