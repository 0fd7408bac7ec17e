//! A solver's invariant with what repeats in it said once: `(a | b) & (a | c)` becomes `a | b & c`.

use super::nnf;
use crate::logic::{Expr, Op, OrderedMap, Store};

/// Nested factorings.
const MAX_DEPTH: usize = 8;

pub fn factor(store: &mut Store, formula: Expr) -> Expr {
    let normal = nnf(store, formula);
    factor_within(store, normal, MAX_DEPTH)
}

fn factor_within(store: &mut Store, formula: Expr, depth: usize) -> Expr {
    let outer = store.op(formula);
    if !outer.is_junction() || depth == 0 {
        return formula;
    }
    let inner = if outer == Op::And { Op::Or } else { Op::And };
    let groups: Vec<Vec<Expr>> =
        store.operands(outer, formula).into_iter().map(|part| store.operands(inner, part)).collect();
    let mut counts: OrderedMap<Expr, usize> = OrderedMap::default();
    groups.iter().flatten().for_each(|&member| *counts.entry(member).or_default() += 1);
    let Some((&common, _)) = counts.iter().rev().filter(|(_, count)| **count > 1).max_by_key(|(_, count)| **count)
    else {
        return formula;
    };
    let [shared, rest] = [true, false].map(|has_common| {
        let chosen = groups.iter().filter(|group| group.contains(&common) == has_common);
        let parts: Vec<Expr> = chosen
            .map(|group| store.junction(inner, group.iter().copied().filter(|&member| member != common)))
            .collect();
        let joined = store.junction(outer, parts);
        factor_within(store, joined, depth - 1)
    });
    let shared = store.junction(inner, [common, shared]);
    store.junction(outer, [shared, rest])
}
