//! A formula on a given word as one sentence without time: for quantifiers over the numbers, which need a solver.

use super::bounded;
use super::evaluate::truth_at_the_ends;
use crate::budget::{Budget, Limited};
use crate::logic::{Expr, Map, Moment, Op, Set, Store, SymbolId, Temporal, fold};
use crate::model::Word;
use smallvec::SmallVec;
use std::ops::Range;

/// What `formula` says at `position` among `steps`. The only symbols left are values that the word does not give.
pub fn expand(
    store: &mut Store,
    formula: Expr,
    word: &Word,
    steps: Range<usize>,
    position: usize,
    budget: &Budget,
) -> Limited<Expr> {
    expand_with_state(store, formula, word, &Set::default(), steps, position, budget)
}

/// The same, with the symbols of `state` left too, each at its step.
pub fn expand_with_state(
    store: &mut Store,
    formula: Expr,
    word: &Word,
    state: &Set<SymbolId>,
    steps: Range<usize>,
    position: usize,
    budget: &Budget,
) -> Limited<Expr> {
    let length = steps.len();
    let neighbour =
        |at: usize, ahead: bool| if ahead { Some(at + 1).filter(|&next| next < length) } else { at.checked_sub(1) };
    let at_the_ends =
        |store: &Store, expr, at| store.is_atom(expr).then(|| truth_at_the_ends(store, expr, at, length)).flatten();
    let needs = |store: &mut Store, (expr, at): (Expr, usize)| -> SmallVec<_> {
        if let Op::Bounded(op, interval) = store.op(expr) {
            return bounded::needs(store, expr, op, interval, at, length);
        }
        let operands = store.args(expr).iter().map(|&arg| (arg, at));
        match store.op(expr) {
            _ if at_the_ends(store, expr, at).is_some() => SmallVec::new(),
            Op::Look(look) => neighbour(at, look.ahead).map(|there| (store.arg(expr, 0), there)).into_iter().collect(),
            Op::Temporal(op) if op.is_step() => {
                neighbour(at, op.is_future()).map(|there| (store.arg(expr, 0), there)).into_iter().collect()
            }
            Op::Temporal(op) => operands.chain(neighbour(at, op.is_future()).map(|there| (expr, there))).collect(),
            _ => operands.collect(),
        }
    };
    fold(store, (formula, position), &mut Map::default(), needs, |store, (expr, at), parts| {
        budget.check(store)?;
        Ok(match (at_the_ends(store, expr, at), store.op(expr)) {
            (Some(truth), _) => Expr::truth(truth),
            (_, Op::Look(_)) => parts[0],
            (_, Op::Temporal(op)) => unfold(store, op, parts),
            (_, Op::Bounded(op, interval)) => bounded::expansion(store, op, interval, parts),
            (_, Op::App(slot)) => {
                let step = steps.start + at;
                let missing = |store: &mut Store| store.app(slot.symbol, Moment::At(step as u32), parts);
                if state.contains(&slot.symbol) {
                    missing(store)
                } else {
                    word.at(store, slot.symbol, step).apply(store, slot.symbol, parts, missing)
                }
            }
            (_, op) => store.make(op, parts),
        })
    })
}

/// `parts` are the operands here, then the value at the neighbouring position if there is one.
fn unfold(store: &mut Store, op: Temporal, parts: &[Expr]) -> Expr {
    let operands = if op.is_step() { 0 } else { 1 + usize::from(op.is_binary()) };
    let beyond = parts.get(operands).copied().unwrap_or(Expr::truth(op.is_weak()));
    if op.is_step() { beyond } else { store.unfolding(op, &parts[..operands], beyond) }
}
