//! Instances that z3 does not think of: the integers next to a real number.
//!
//! `forall v . φ` becomes `(forall v . φ) & φ[t]`, and `exists` its dual, which says the same whatever `t` is.

use crate::logic::{Arith, Expr, Has, Number, Op, OrderedSet, Sort, Store};

/// Reals for one quantifier.
const MAX_TERMS: usize = 4;

pub fn with_nearest_integers(store: &mut Store, formula: Expr) -> Expr {
    let enter = |store: &Store, expr| store.has(expr, Has::NUMBER_QUANTIFIER);
    store.rewrite(formula, enter, |store, expr, args| {
        let op = store.op(expr);
        let mut parts = vec![store.verbatim(op, args)];
        // Only innermost ones, or the formula would grow exponentially.
        let Some(var) = op.bound_var().filter(|_| !store.has(args[0], Has::QUANTIFIER)) else { return parts[0] };
        let variable = store.var(var);
        let other_side = |atom: Expr| match (store.op(atom), store.args(atom)) {
            (Op::Compare(_), &[left, other] | &[other, left]) if left == variable => Some(other),
            _ => None,
        };
        let mut reals: OrderedSet<Expr> = store.nodes_under(args).into_iter().filter_map(other_side).collect();
        reals.retain(|&term| store.sort(term) == Sort::REAL && !store.is_free_in(var, term));
        if store.var_sort(var) != Sort::INT || reals.is_empty() {
            return parts[0];
        }
        for real in reals.into_iter().take(MAX_TERMS) {
            for offset in [-1, 0, 1] {
                let terms =
                    [store.make(Op::Arith(Arith::Floor), &[real]), store.number(Number::from_integer(offset.into()))];
                let integer = store.make(Op::Arith(Arith::Add), &terms);
                parts.push(store.substitute(args[0], var, integer));
            }
        }
        store.junction(if op == Op::Forall(var) { Op::And } else { Op::Or }, parts)
    })
}
