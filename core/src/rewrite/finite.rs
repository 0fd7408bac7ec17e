//! Laws of temporal logic that hold on finite words only. Formulas are in negation normal form.

use super::temporal::{in_the_limit, plainer};
use crate::logic::{Expr, Has, Map, Op, Store, Temporal};
use crate::model::FiniteWords;
use std::convert::Infallible;

pub fn simplify_finite(store: &mut Store, formula: Expr, _: FiniteWords) -> Expr {
    let mut at_last = Map::default();
    let enter = |store: &Store, expr| store.has(expr, Has::TEMPORAL);
    store.rewrite(formula, enter, |store, expr, args| {
        let Op::Temporal(op) = store.op(expr) else { return store.remake(expr, args) };
        let plain = plainer(store, op, args);
        // `F G a` and `G F a` both say that `a` holds at the last step.
        let limit = in_the_limit(store, plain, Temporal::Always).or(in_the_limit(store, plain, Temporal::Eventually));
        let Some(operand) = limit else { return plain };
        let (goes_on, finally) =
            (store.temporal(Temporal::Next, &[Expr::TRUE]), at_last_step(store, operand, &mut at_last));
        let each_step = store.or([goes_on, finally]);
        store.temporal(Temporal::Always, &[each_step])
    })
}

/// What `formula` says when no step follows.
fn at_last_step(store: &mut Store, formula: Expr, memo: &mut Map<Expr, Expr>) -> Expr {
    let looks_back = |store: &Store, expr| matches!(store.op(expr), Op::Temporal(op) if !op.is_future());
    let enter = |store: &Store, expr| store.has(expr, Has::FUTURE) && !looks_back(store, expr);
    let Ok(result) = store.try_rewrite(formula, memo, enter, |store, expr, args| {
        Ok::<_, Infallible>(match store.op(expr) {
            Op::Temporal(op) if op.is_step() => Expr::truth(op.is_weak()),
            Op::Temporal(Temporal::WeakUntil) => store.or(args.iter().copied()),
            Op::Temporal(Temporal::StrongRelease) => store.and(args.iter().copied()),
            Op::Temporal(_) => args[args.len() - 1],
            op => store.make(op, args),
        })
    });
    result
}
