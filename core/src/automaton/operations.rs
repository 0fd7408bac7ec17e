//! Union, intersection, concatenation and star. Operands must have disjoint states.
//!
//! Each adds only propositions and copies of the operands' symbols, so the result stays in their class.

use crate::logic::{Expr, Moment, Slot, Store, Symbol, SymbolId};
use crate::model::{Automaton, Flag, copies};

fn all_states(operands: &[Automaton]) -> Vec<SymbolId> {
    operands.iter().flat_map(|operand| operand.state.iter().copied()).collect()
}

pub fn intersection(store: &mut Store, operands: &[Automaton]) -> Automaton {
    let [init, trans, accept] =
        [0, 1, 2].map(|index| store.and(operands.iter().map(|operand| operand.conditions()[index])));
    Automaton { state: all_states(operands), init, trans, accept }
}

/// A rigid proposition chooses the operand that runs.
pub fn union(store: &mut Store, left: &Automaton, right: &Automaton) -> Automaton {
    let first = Flag::rigid(store, "first");
    let [init, trans, accept] = [(0, Some(Moment::Now)), (1, Some(Moment::Next)), (2, None)].map(|(index, moment)| {
        let options = [(first.on, left, right), (first.off, right, left)].map(|(chosen, running, idle)| {
            let rests = moment.map_or(Expr::TRUE, |moment| at_rest(store, idle, moment));
            store.and([chosen, running.conditions()[index], rests])
        });
        store.or(options)
    });
    Automaton { state: [&[first.symbol], &left.state[..], &right.state[..]].concat(), init, trans, accept }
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
    let steps = [
        store.and([second.off, second.next_off, left.trans, waits]),
        store.and([left_is_done, second.next_on, right.trans, rests]),
    ];
    Automaton {
        state: [&[second.symbol], &left.state[..], &right.state[..]].concat(),
        init: store.and([second.off, left.init, right.init]),
        trans: store.or(steps),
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
    let steps = [store.and([fresh.on, guessed_init, first_step]), store.and([fresh.off, inner.trans])];
    let (step, round_ends) = (store.or(steps), store.primed(inner.accept));
    let may_end = store.or([fresh.next_off, round_ends]);
    let rests = at_rest(store, &inner, Moment::Now);
    let state =
        std::iter::once(fresh.symbol).chain(inner.state.iter().flat_map(|symbol| [*symbol, guessed[symbol]])).collect();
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
