//! Laws of temporal logic on finite words that save state. Formulas are in negation normal form.

use super::miniscope::commutes;
use crate::logic::{Expr, Has, Map, Op, Store, Temporal};
use std::convert::Infallible;

pub fn simplify_temporal(store: &mut Store, formula: Expr) -> Expr {
    let mut at_last = Map::default();
    store.rewrite(
        formula,
        |store, expr| store.has(expr, Has::TEMPORAL),
        |store, expr, args| match store.op(expr) {
            Op::Temporal(op) => apply(store, op, args, &mut at_last),
            op => store.make(op, args),
        },
    )
}

/// `forall x . G φ` as `G forall x . φ`, and so on, which needs one proposition of state and not a predicate.
pub fn quantifiers_into_time(store: &mut Store, formula: Expr) -> Expr {
    let enter = |store: &Store, expr| store.has(expr, Has::TEMPORAL) && store.has(expr, Has::QUANTIFIER);
    store.rewrite(formula, enter, |store, expr, args| {
        let op = store.op(expr);
        let (mut passed, mut body) = (Vec::new(), args[0]);
        while let (Op::Forall(_) | Op::Exists(_), Op::Temporal(inner)) = (op, store.op(body))
            && !inner.is_binary()
            && commutes(inner, true, matches!(op, Op::Forall(_)))
        {
            passed.push(inner);
            body = store.arg(body, 0);
        }
        let innermost = if passed.is_empty() { store.make(op, args) } else { store.make(op, &[body]) };
        passed.into_iter().rev().fold(innermost, |operand, op| store.temporal(op, &[operand]))
    })
}

fn apply(store: &mut Store, op: Temporal, args: &[Expr], at_last: &mut Map<Expr, Expr>) -> Expr {
    use Temporal::*;
    let (first, last) = (args[0], args[args.len() - 1]);
    let (op, operand) = match (op, first.as_truth(), last.as_truth()) {
        _ if op.is_step() => return store.temporal(op, args),
        _ if !op.is_binary() => (op, last),
        _ if first == last || first == Expr::truth(!op.is_until_like()) => return last,
        (WeakUntil | StrongRelease, Some(_), _) => return first,
        (WeakUntil, _, Some(false)) => (Always, first),
        (StrongRelease, _, Some(true)) => (Eventually, first),
        (Until, Some(_), _) => (Eventually, last),
        (Release, Some(_), _) => (Always, last),
        (Since, Some(_), _) => (Once, last),
        (Triggered, Some(_), _) => (Historically, last),
        _ => return store.temporal(op, args),
    };
    match store.op(operand) {
        _ if !store.has(operand, Has::NON_RIGID | Has::TEMPORAL) => operand,
        Op::Temporal(inner) if inner == op => operand,
        // `F G a` and `G F a` both say that `a` holds at the last step.
        Op::Temporal(inner) if inner == op.dual() && op.is_future() => {
            let (goes_on, finally) = (store.temporal(Next, &[Expr::TRUE]), at_last_step(store, operand, at_last));
            let each_step = store.or([goes_on, finally]);
            store.temporal(Always, &[each_step])
        }
        _ => store.temporal(op, &[operand]),
    }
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
