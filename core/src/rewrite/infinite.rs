//! Laws of temporal logic for infinite words. Formulas are in negation normal form.

use super::temporal::{in_the_limit, plainer};
use crate::logic::{Expr, Has, Op, Store, Temporal};

/// The result has no `wX`.
pub fn simplify_infinite(store: &mut Store, formula: Expr) -> Expr {
    use Temporal::*;
    let enter = |store: &Store, expr| store.has(expr, Has::TEMPORAL);
    store.rewrite(formula, enter, |store, expr, args| match store.op(expr) {
        Op::Temporal(op) if !op.is_binary() && op.is_future() && is_timeless(store, args[0]) => args[0],
        Op::Temporal(WeakNext) => store.temporal(Next, args),
        Op::Temporal(op) => plainer(store, op, args),
        Op::And => merge_limits(store, Op::And, Eventually, args),
        Op::Or => merge_limits(store, Op::Or, Always, args),
        op => store.make(op, args),
    })
}

/// Whether `formula` has the same value at all steps.
fn is_timeless(store: &Store, formula: Expr) -> bool {
    let is_limit = |outer| in_the_limit(store, formula, outer).is_some();
    !store.has(formula, Has::NON_RIGID | Has::TEMPORAL) || is_limit(Temporal::Always) || is_limit(Temporal::Eventually)
}

/// `F G a & F G b` is `F G (a & b)`, and dually. Apart, they could start in any order, and each would be searched.
fn merge_limits(store: &mut Store, junction: Op, outer: Temporal, args: &[Expr]) -> Expr {
    let (mut operands, mut others) = (Vec::new(), Vec::new());
    let flat = store.junction(junction, args.iter().copied());
    if store.op(flat) != junction {
        return flat;
    }
    for &part in store.args(flat) {
        // With free variables, the merged formula would need a wider predicate than either.
        match in_the_limit(store, part, outer) {
            Some(operand) if store.is_closed(operand) => operands.push(operand),
            _ => others.push(part),
        }
    }
    if operands.len() < 2 {
        return flat;
    }
    let merged = store.junction(junction, operands);
    let inner = store.temporal(outer.dual(), &[merged]);
    others.push(store.temporal(outer, &[inner]));
    store.junction(junction, others)
}
