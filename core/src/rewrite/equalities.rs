//! Eliminates the quantifiers over numbers whose variable is only compared for equality.
//!
//! Such a variable equals one of the terms that it is compared with, or none of them, and there always is such a number.

use crate::budget::{Budget, Limited};
use crate::logic::{Compare, Expr, Has, Map, Op, OrderedMap, Store, Var};

pub fn eliminate_by_equalities(store: &mut Store, formula: Expr, budget: &Budget) -> Limited<Expr> {
    let enter = |store: &Store, expr| store.has(expr, Has::NUMBER_QUANTIFIER);
    store.try_rewrite(formula, &mut Map::default(), enter, |store, expr, args| {
        let op = store.op(expr);
        let Some((var, equalities)) = op.bound_var().and_then(|var| Some((var, equalities(store, var, args[0])?)))
        else {
            return Ok(store.make(op, args));
        };
        let is_none = |store: &Store, part: Expr| match equalities.contains_key(&part) {
            true => Some(Expr::FALSE),
            false => (!store.is_free_in(var, part)).then_some(part),
        };
        let mut cases = vec![store.replace(args[0], is_none)];
        for &term in equalities.values() {
            budget.check(store)?;
            cases.push(store.substitute(args[0], var, term));
        }
        Ok(store.junction(if op == Op::Forall(var) { Op::And } else { Op::Or }, cases))
    })
}

/// The atoms `var = term` of `body` with their terms, if `var` is a number and occurs nowhere else.
fn equalities(store: &Store, var: Var, body: Expr) -> Option<OrderedMap<Expr, Expr>> {
    let (sort, mut found) = (store.var_sort(var), OrderedMap::default());
    if !sort.is_number() || store.has(body, Has::TIME) {
        return None;
    }
    let is_var = |expr: Expr| store.op(expr) == Op::Var(var);
    for node in store.postorder(&[body], |node| store.is_free_in(var, node)) {
        let term = match (store.op(node), store.args(node)) {
            _ if !store.is_free_in(var, node) => continue,
            // The term might depend on the inner variable.
            (Op::Forall(_) | Op::Exists(_), _) => return None,
            (_, args) if !args.iter().copied().any(is_var) => continue,
            (Op::Compare(Compare::Eq), &[left, right]) => {
                if is_var(left) {
                    right
                } else {
                    left
                }
            }
            _ => return None,
        };
        if store.is_free_in(var, term) || !store.sort(term).fits(sort) {
            return None;
        }
        found.insert(node, term);
    }
    Some(found)
}
