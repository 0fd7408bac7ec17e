//! Laws of temporal logic that save state and hold on both kinds of word. Formulas are in negation normal form.

use super::miniscope::commutes;
use crate::logic::{Expr, Has, Op, Store, Temporal};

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

/// `op` applied to `args`, without constant or repeated operands and repeated operators.
pub fn plainer(store: &mut Store, op: Temporal, args: &[Expr]) -> Expr {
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
        _ => store.temporal(op, &[operand]),
    }
}

/// The `a` of `G F a` if `outer` is `G`, and of `F G a` if it is `F`.
pub fn in_the_limit(store: &Store, formula: Expr, outer: Temporal) -> Option<Expr> {
    let operand = |formula, op| (store.op(formula) == Op::Temporal(op)).then(|| store.arg(formula, 0));
    operand(operand(formula, outer)?, outer.dual())
}
