//! Determinism and completeness, as first-order satisfiability questions.
//!
//! Over a fixed domain, the state and the letter must fix the next state. The paper asks this only up to elementary
//! equivalence, which cannot be checked and does not fix the successor.

use super::{Automaton, successor};
use crate::budget::{Budget, Limited};
use crate::logic::{Expr, Moment, Slot, Store, SymbolId};
use crate::semantics::Word;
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
    let twin = automaton.renamed_apart(store);
    let differ = differing(
        store,
        automaton.state.iter().zip(&twin.state).map(|(own, other)| (own.now(), other.now())).collect(),
    );
    let two_initial = store.and([axioms, automaton.init, twin.init, differ]);
    let two_initial = store.at_step(two_initial, 0);
    let initial_states = oracle.satisfy(store, two_initial, budget);
    if let Ok(Some(model)) = initial_states {
        return Ok(Some(Offence::TwoInitialStates(model, twin.state)));
    }
    let second = |slot: Slot| if slot.moment == Moment::Next { Slot { moment: Moment::At(2), ..slot } } else { slot };
    let other_step = store.map_slots(automaton.trans, second);
    let successors = automaton
        .state
        .iter()
        .map(|&symbol| store.slot(symbol, Moment::Next))
        .map(|slot| (slot, second(slot)))
        .collect();
    let differ = differing(store, successors);
    let two_successors = store.and([axioms, automaton.trans, other_step, differ]);
    let two_successors = store.at_step(two_successors, 0);
    match oracle.satisfy(store, two_successors, budget)? {
        Some(model) => Ok(Some(Offence::TwoSuccessors(model))),
        None => initial_states.map(|_| None),
    }
}

fn differing(store: &mut Store, pairs: Vec<(Slot, Slot)>) -> Expr {
    let same: Vec<Expr> = pairs.into_iter().map(|(left, right)| store.same_meaning(left, right)).collect();
    let all_same = store.and(same);
    store.not(all_same)
}

pub fn incompleteness(
    store: &mut Store,
    oracle: &mut Oracle,
    automaton: &Automaton,
    axioms: Expr,
    budget: &Budget,
) -> Limited<Option<Offence>> {
    let goes_on = has_successor(store, automaton, budget)?;
    let dies = store.not(goes_on);
    let dies = store.and([axioms, dies]);
    let dies = store.at_step(dies, 0);
    Ok(oracle.satisfy(store, dies, budget)?.map(Offence::NoSuccessor))
}

pub fn has_successor(store: &mut Store, automaton: &Automaton, budget: &Budget) -> Limited<Expr> {
    let primed = automaton.state.iter().map(|&symbol| Slot { symbol, moment: Moment::Next }).collect();
    successor::exists(store, &primed, automaton.trans, budget)
}
