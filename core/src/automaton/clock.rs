//! That the clock never decreases, as part of an automaton.

use crate::logic::{Compare, Expr, Look, Moment, Op, Store, Symbol};
use crate::model::Automaton;

/// The words of `automaton` whose clock never decreases. If neither it nor the axioms read the clock, it is left as it
/// is: a word of it can have any times.
pub fn with_rising_clock(store: &mut Store, mut automaton: Automaton, axioms: Expr) -> Automaton {
    let Some(clock) = store.clock else { return automaton };
    if !store.symbols(&[automaton.trans, axioms]).contains(&clock) {
        return automaton;
    }
    let now = store.nullary(clock.now());
    let meaning = store.verbatim(Op::Look(Look { ahead: false, weak: true }), &[now]);
    let symbol = Symbol::new(&format!("last_{}", store.symbol(clock).name), Vec::new(), store.sort(now), false);
    let last = store.add_symbol(Symbol { stands_for: Some(meaning), ..symbol });
    let [before, after] = [Moment::Now, Moment::Next].map(|moment| store.app(last, moment, &[]));
    let (rises, is_kept) = (store.compare(Compare::Le, before, now), store.equal(after, now));
    automaton.state.push(last);
    automaton.trans = store.and([automaton.trans, rises, is_kept]);
    automaton
}
