//! Determinism and completeness, as first-order satisfiability questions.
//!
//! Over a fixed domain, the state and the letter must fix the next state. The paper asks this only up to elementary
//! equivalence, which cannot be checked and does not fix the successor. Symbols that a second-order quantifier
//! binds are no part of the state here.

use super::successor;
use crate::budget::{Budget, Limited, Stop};
use crate::logic::{Expr, Map, Moment, OrderedSet, Set, Slot, Store, SymbolId};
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
    let twin = automaton.renamed_apart(store);
    let (declared, twin_declared) = (automaton.declared(store), twin.declared(store));
    let differ =
        differing(store, declared.iter().zip(&twin_declared).map(|(own, other)| (own.now(), other.now())).collect());
    let two_initial = store.and([axioms, automaton.init, twin.init, differ]);
    let two_initial = store.at_step(two_initial, 0);
    let initial_states = oracle.satisfy(store, two_initial, budget);
    if let Ok(Some(model)) = initial_states {
        return Ok(Some(Offence::TwoInitialStates(model, twin_declared)));
    }
    budget.check_time()?;
    let bound: Set<SymbolId> =
        automaton.state.iter().copied().filter(|&symbol| store.symbol(symbol).is_bound).collect();
    let second = |slot: Slot| match slot.moment {
        Moment::Next => Slot { moment: Moment::At(2), ..slot },
        _ if bound.contains(&slot.symbol) => Slot { moment: Moment::At(3), ..slot },
        _ => slot,
    };
    let other_step = store.map_slots(automaton.trans, second);
    let successors =
        declared.iter().map(|&symbol| store.slot(symbol, Moment::Next)).map(|slot| (slot, second(slot))).collect();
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
    let mut dead_end = |store: &mut Store, automaton: &Automaton, axioms: Expr, grounder: &mut Grounder| {
        let goes_on = has_successor(store, automaton, budget)?;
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

pub fn has_successor(store: &mut Store, automaton: &Automaton, budget: &Budget) -> Limited<Expr> {
    let primed = automaton.state.iter().map(|&symbol| Slot { symbol, moment: Moment::Next });
    successor::exists(store, &primed.chain(bound_slots(store, automaton)).collect(), automaton.trans, budget)
}

pub fn bound_slots(store: &Store, automaton: &Automaton) -> OrderedSet<Slot> {
    automaton.state.iter().filter(|&&symbol| store.symbol(symbol).is_bound).map(|symbol| symbol.now()).collect()
}
