//! A formula on a given word as one sentence without time: for quantifiers over the numbers, which need a solver.

use super::bounded::{self, Extent};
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
    let positions = Positions::new(store, formula, word, &steps)?;
    let extent = Extent { length: positions.length, period: positions.period };
    let at_the_ends = |store: &Store, expr, at| {
        store.is_atom(expr).then(|| truth_at_the_ends(store, expr, at, positions.end())).flatten()
    };
    let needs = |store: &mut Store, (expr, at): (Expr, usize)| -> SmallVec<_> {
        if let Op::Bounded(op, interval) = store.op(expr) {
            return bounded::needs(store, expr, op, interval, at, extent);
        }
        let operands = store.args(expr).iter().map(|&arg| (arg, positions.wrapped(at)));
        let beside = |ahead| positions.neighbour(at, ahead).map(|there| (store.arg(expr, 0), positions.wrapped(there)));
        match store.op(expr) {
            _ if at_the_ends(store, expr, at).is_some() => SmallVec::new(),
            Op::Look(look) => beside(look.ahead).into_iter().collect(),
            Op::Temporal(op) if op.is_step() => beside(op.is_future()).into_iter().collect(),
            Op::Temporal(op) => {
                operands.chain(positions.neighbour(at, op.is_future()).map(|there| (expr, there))).collect()
            }
            _ => operands.collect(),
        }
    };
    fold(store, (formula, position), &mut Map::default(), needs, |store, (expr, at), parts| {
        budget.check(store)?;
        Ok(match (at_the_ends(store, expr, at), store.op(expr)) {
            (Some(truth), _) => Expr::truth(truth),
            (_, Op::Look(_)) => parts[0],
            (_, Op::Temporal(op)) => unfold(store, op, parts),
            (_, Op::Bounded(op, interval)) => bounded::expansion(store, op, interval, parts, extent),
            (_, Op::App(slot)) => {
                let step = word.step_at(steps.start + at);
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

/// Where subformulas are read. A lasso is unrolled until all that looks back has settled.
struct Positions {
    length: usize,
    /// Zero for a finite word.
    period: usize,
}

impl Positions {
    fn new(store: &Store, formula: Expr, word: &Word, steps: &Range<usize>) -> Limited<Positions> {
        let Some(period) = word.period().filter(|_| steps.len() == word.steps.len()) else {
            return Ok(Positions { length: steps.len(), period: 0 });
        };
        let mut settling: Map<Expr, usize> = Map::default();
        for node in store.nodes_under(&[formula]) {
            let own = match store.op(node) {
                Op::Temporal(op) if op.is_future() => 0,
                Op::Temporal(op) if !op.is_step() => period,
                Op::Temporal(_) | Op::Look(_) => 1,
                Op::Bounded(op, interval) => bounded::settling(op, store.interval(interval), period)?,
                _ => 0,
            };
            settling.insert(node, own + store.args(node).iter().map(|arg| settling[arg]).max().unwrap_or(0));
        }
        Ok(Positions { length: steps.len() + settling[&formula], period })
    }

    fn end(&self) -> Option<usize> {
        (self.period == 0).then_some(self.length)
    }

    /// What looks ahead goes once more round the loop, and so sees all of it from any position.
    fn neighbour(&self, at: usize, ahead: bool) -> Option<usize> {
        if ahead { (at + 1 < self.length + self.period).then_some(at + 1) } else { at.checked_sub(1) }
    }

    fn wrapped(&self, at: usize) -> usize {
        if at < self.length { at } else { at - self.period }
    }
}

/// `parts` are the operands here, then the value at the neighbouring position if there is one.
fn unfold(store: &mut Store, op: Temporal, parts: &[Expr]) -> Expr {
    let operands = if op.is_step() { 0 } else { 1 + usize::from(op.is_binary()) };
    let beyond = parts.get(operands).copied().unwrap_or(Expr::truth(op.is_weak()));
    if op.is_step() { beyond } else { store.unfolding(op, &parts[..operands], beyond) }
}
