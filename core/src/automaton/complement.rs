//! The complement of a deterministic automaton.
//!
//! The run goes to a sink exactly when it has no successor, or starts there when there is no initial state. The
//! paper's sink is never entered, which loses the words on which the run dies.

use super::determinism::has_successor;
use super::successor;
use crate::budget::{Budget, Limited};
use crate::certificate::Existence;
use crate::logic::Store;
use crate::model::{Automaton, Flag};

/// With what it rests on: were a run kept from the sink or from rejecting without cause, words would be lost.
pub fn of_deterministic(
    store: &mut Store,
    automaton: &Automaton,
    budget: &Budget,
) -> Limited<(Automaton, [Existence; 3])> {
    let state = automaton.state.iter().map(|symbol| symbol.now()).collect();
    let starts = successor::exists(store, state, automaton.init, budget)?;
    let goes_on = has_successor(store, automaton, budget)?;
    let accepts = successor::exists(store, automaton.bound_slots(store), automaton.accept, budget)?;
    let sink = Flag::new(store, "sink");
    let [never_starts, dies, rejects] = [&starts, &goes_on, &accepts].map(|exists| store.not(exists.premise));
    let is_dead = store.or([sink.on, dies]);
    let init = [store.and([sink.off, automaton.init]), store.and([sink.on, never_starts])];
    let trans = [store.and([sink.off, automaton.trans, sink.next_off]), store.and([is_dead, sink.next_on])];
    let state = [&[sink.symbol], &automaton.state[..]].concat();
    let accept = store.or([sink.on, rejects]);
    Ok((Automaton { state, init: store.or(init), trans: store.or(trans), accept }, [starts, goes_on, accepts]))
}
