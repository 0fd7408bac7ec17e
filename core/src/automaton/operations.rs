//! Union, intersection, concatenation and star. Operands must have disjoint states.
//!
//! Each adds only propositions and copies of the operands' symbols, so the result stays in their class.

use crate::logic::{Expr, Moment, Slot, Store, Symbol, SymbolId};
use crate::model::{Automaton, Flag, copies};

fn all_states(operands: &[Automaton]) -> Vec<SymbolId> {
    operands.iter().flat_map(|operand| operand.state.iter().copied()).collect()
}

pub fn intersection(store: &mut Store, operands: &[Automaton]) -> Automaton {
    Automaton {
        state: all_states(operands),
        init: store.and(operands.iter().map(|operand| operand.init)),
        trans: store.and(operands.iter().map(|operand| operand.trans)),
        accept: store.and(operands.iter().map(|operand| operand.accept)),
    }
}

/// A rigid proposition chooses the operand that runs.
pub fn union(store: &mut Store, left: &Automaton, right: &Automaton) -> Automaton {
    let first = Flag::rigid(store, "first");
    let if_first = running(store, first.on, left, right);
    let if_second = running(store, first.off, right, left);
    Automaton {
        state: [&[first.symbol], &left.state[..], &right.state[..]].concat(),
        init: store.or([if_first.init, if_second.init]),
        trans: store.or([if_first.trans, if_second.trans]),
        accept: store.or([if_first.accept, if_second.accept]),
    }
}

/// The conditions of `active` where `chosen` holds, with `idle` at rest.
fn running(store: &mut Store, chosen: Expr, active: &Automaton, idle: &Automaton) -> Automaton {
    let (starts_at_rest, stays_at_rest) = (at_rest(store, idle, Moment::Now), at_rest(store, idle, Moment::Next));
    Automaton {
        state: active.state.clone(),
        init: store.and([chosen, active.init, starts_at_rest]),
        trans: store.and([chosen, active.trans, stays_at_rest]),
        accept: store.and([chosen, active.accept]),
    }
}

/// One fixed value for the finite state of an operand that does not run, so that it adds no states.
fn at_rest(store: &mut Store, automaton: &Automaton, moment: Moment) -> Expr {
    let mut fixed = Vec::new();
    for &id in &automaton.state {
        let symbol = store.symbol(id);
        if symbol.args.is_empty() && !symbol.rigid && (symbol.is_predicate() || store.is_enumerated(symbol.result)) {
            let (value, state) = (store.default_value(symbol.result), store.app(id, moment, &[]));
            fixed.push(store.equal(state, value));
        }
    }
    store.and(fixed)
}

/// The second automaton waits in an initial state while the first runs. Unlike the paper's, this also accepts before
/// the switch, when the second has the empty word.
pub fn concatenation(store: &mut Store, left: &Automaton, right: &Automaton) -> Automaton {
    let second = Flag::new(store, "second");
    let (waits, rests) = (store.primed(right.init), at_rest(store, left, Moment::Next));
    let left_is_done = store.or([second.on, left.accept]);
    let in_the_first = store.and([second.off, second.next_off, left.trans, waits]);
    let in_the_second = store.and([left_is_done, second.next_on, right.trans, rests]);
    Automaton {
        state: [&[second.symbol], &left.state[..], &right.state[..]].concat(),
        init: store.and([second.off, left.init, right.init]),
        trans: store.or([in_the_first, in_the_second]),
        accept: store.and([left_is_done, right.accept]),
    }
}

/// Between rounds the automaton is in a fresh state, the only accepting one. A step either starts a round, from an
/// initial state guessed in a copy of the state signature, or continues one. Unlike the paper's, this has the empty
/// word, and each round chooses the rigid state symbols anew.
pub fn star(store: &mut Store, operand: &Automaton) -> Automaton {
    let inner = with_flexible_state(store, operand);
    let fresh = Flag::new(store, "fresh");
    let guessed = copies(store, &inner.state, |symbol| Symbol {
        name: format!("{}_start", symbol.name).into(),
        is_bound: true,
        ..symbol
    });
    let from_guess = |store: &mut Store, formula| {
        store.map_slots(formula, |slot| match guessed.get(&slot.symbol) {
            Some(&symbol) if slot.moment == Moment::Now => Slot { symbol, ..slot },
            _ => slot,
        })
    };
    let (guessed_init, first_step) = (from_guess(store, inner.init), from_guess(store, inner.trans));
    let starts_a_round = store.and([fresh.on, guessed_init, first_step]);
    let continues_one = store.and([fresh.off, inner.trans]);
    let step = store.or([starts_a_round, continues_one]);
    let round_ends = store.primed(inner.accept);
    let may_end = store.or([fresh.next_off, round_ends]);
    let rests = at_rest(store, &inner, Moment::Now);
    let mut state = vec![fresh.symbol];
    state.extend(inner.state.iter().flat_map(|symbol| [*symbol, guessed[symbol]]));
    Automaton { state, init: store.and([fresh.on, rests]), trans: store.and([step, may_end]), accept: fresh.on }
}

/// The same automaton with its rigid state symbols non-rigid, and kept unchanged by the transition relation.
fn with_flexible_state(store: &mut Store, automaton: &Automaton) -> Automaton {
    let rigid: Vec<SymbolId> = automaton.state.iter().copied().filter(|&symbol| store.symbol(symbol).rigid).collect();
    let names = copies(store, &rigid, |symbol| Symbol { rigid: false, ..symbol });
    let renamed = automaton.map(|condition| store.rename(condition, &names));
    let kept: Vec<Expr> = rigid.iter().map(|symbol| store.unchanged(names[symbol])).collect();
    let state = automaton.state.iter().map(|symbol| *names.get(symbol).unwrap_or(symbol)).collect();
    Automaton { state, trans: store.and([renamed.trans].into_iter().chain(kept)), ..renamed }
}

/// Combines halves, so that the depth of the conditions grows with the logarithm of the operands.
pub fn balanced(
    store: &mut Store,
    operands: &[Automaton],
    combine: fn(&mut Store, &Automaton, &Automaton) -> Automaton,
) -> Automaton {
    if let [only] = operands {
        return only.clone();
    }
    let (front, back) = operands.split_at(operands.len() / 2);
    let (front, back) = (balanced(store, front, combine), balanced(store, back, combine));
    combine(store, &front, &back)
}
