//! What `deterministic` and `complete` say of one step. Symbols that a second-order quantifier binds are no part of the
//! state here.

use super::Obligation;
use crate::logic::{Expr, Moment, OrderedSet, Set, Slot, Store, SymbolId};
use crate::model::Automaton;

/// In a counterexample, step 0 holds one initial state and the returned copies of its symbols another.
pub fn one_initial_state(store: &mut Store, automaton: &Automaton, axioms: Expr) -> (Obligation, Vec<SymbolId>) {
    let twin = automaton.renamed_apart(store);
    let (own, copies) = (automaton.declared(store), twin.declared(store));
    let pairs = own.iter().zip(&copies).map(|(own, copy)| (own.now(), copy.now())).collect();
    let both = store.and([axioms, automaton.init, twin.init]);
    (agreeing(store, both, pairs, "there are two initial states"), copies)
}

/// In a counterexample, step 0 holds the state and the letter, and steps 1 and 2 the successors.
pub fn one_successor(store: &mut Store, automaton: &Automaton, axioms: Expr) -> Obligation {
    let bound: Set<SymbolId> = automaton.state.iter().copied().filter(|&it| store.symbol(it).is_bound).collect();
    let second = |slot: Slot| match slot.moment {
        Moment::Next => Slot { moment: Moment::At(2), ..slot },
        _ if bound.contains(&slot.symbol) => Slot { moment: Moment::At(3), ..slot },
        _ => slot,
    };
    let other_step = store.map_slots(automaton.trans, second);
    let next = automaton.declared(store).into_iter().map(|symbol| store.slot(symbol, Moment::Next));
    let pairs = next.map(|slot| (slot, second(slot))).collect();
    let both = store.and([axioms, automaton.trans, other_step]);
    agreeing(store, both, pairs, "a state has two successors for one letter")
}

fn agreeing(store: &mut Store, premise: Expr, pairs: Vec<(Slot, Slot)>, flaw: &'static str) -> Obligation {
    let same: Vec<Expr> = pairs.into_iter().map(|(left, right)| store.same_meaning(left, right)).collect();
    let all_same = store.and(same);
    Obligation { premise: store.at_step(premise, 0), conclusion: store.at_step(all_same, 0), flaw }
}

/// What a step may choose.
pub fn successor_slots(store: &Store, automaton: &Automaton) -> OrderedSet<Slot> {
    let primed = automaton.state.iter().map(|&symbol| Slot { symbol, moment: Moment::Next });
    primed.chain(automaton.bound_slots(store)).collect()
}
