//! Stepped normal form and surrogates.
//!
//! `snf(φ)` splits a formula in negation normal form into what it says now and what it says one step away: every
//! temporal operator left is `X`, `wX`, `Y` or `Z`. A surrogate is a state predicate that stands in for one of those.

use crate::logic::{Args, Expr, Has, Map, Op, Sort, Store, Symbol, SymbolId, Temporal, fold};
use std::convert::Infallible;

/// Remembers the subformulas it has converted, so `step` must answer alike in every call.
#[derive(Default)]
pub struct Snf {
    converted: Map<Expr, Expr>,
}

impl Snf {
    /// `step` gives what takes the place of a one-step operator applied to a formula.
    pub fn convert(
        &mut self,
        store: &mut Store,
        formula: Expr,
        mut step: impl FnMut(&mut Store, Temporal, Expr) -> Expr,
    ) -> Expr {
        let needs = |store: &mut Store, expr| match store.op(expr) {
            Op::Temporal(op) if op.is_step() => Args::new(),
            _ if store.has(expr, Has::TEMPORAL) => store.parts(expr).1,
            _ => Args::new(),
        };
        let Ok(result) = fold(store, formula, &mut self.converted, needs, |store, expr, now| {
            Ok::<_, Infallible>(match store.op(expr) {
                Op::Temporal(op) if op.is_step() => step(store, op, store.arg(expr, 0)),
                Op::Temporal(op) => {
                    let beyond = step(store, op.step(), expr);
                    store.unfolding(op, now, beyond)
                }
                _ if now.is_empty() => expr,
                op => store.make(op, now),
            })
        });
        result
    }
}

/// A new predicate over the free variables of `meaning`.
pub fn surrogate(store: &mut Store, name: &str, meaning: Expr) -> SymbolId {
    let params = store.free_vars(meaning).to_vec();
    let args = params.iter().map(|&var| store.var_sort(var)).collect();
    store.add_symbol(Symbol { stands_for: Some(meaning), params, ..Symbol::new(name, args, Sort::BOOL, false) })
}

/// What an eventuality waits for. Its expansion law alone would let it wait for ever.
pub fn awaited(store: &Store, formula: Expr) -> Option<Expr> {
    match store.op(formula) {
        Op::Temporal(Temporal::Eventually | Temporal::StrongRelease) => Some(store.arg(formula, 0)),
        Op::Temporal(Temporal::Until) => Some(store.arg(formula, 1)),
        _ => None,
    }
}
