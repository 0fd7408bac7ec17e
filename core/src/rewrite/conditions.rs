//! Lifts `ite` out of atoms: `p(ite(φ, a, b))` becomes `φ & p(a) | !φ & p(b)`.
//!
//! The condition of an `ite` counts with both signs, so a quantifier in it must not be weakened as if it were
//! positive. Afterwards every quantifier stands under connectives only, and the `ite`s that remain choose numbers.

use crate::budget::{Budget, Limited};
use crate::logic::{Args, Expr, Has, Map, Op, Sort, Store, fold};

pub fn lift_conditions(store: &mut Store, formula: Expr, budget: &Budget) -> Limited<Expr> {
    let mut lifted = Map::default();
    let enter = |store: &Store, expr| store.has(expr, Has::ITE);
    store.try_rewrite(formula, &mut Map::default(), enter, |store, expr, args| {
        let rebuilt = store.remake(expr, args);
        if store.is_atom(expr) { lift_from_literal(store, rebuilt, &mut lifted, budget) } else { Ok(rebuilt) }
    })
}

fn lift_from_literal(store: &mut Store, literal: Expr, lifted: &mut Map<Expr, Expr>, budget: &Budget) -> Limited<Expr> {
    let cases = |store: &mut Store, literal| match condition_in(store, literal) {
        Some(condition) => [true, false].into_iter().map(|truth| assuming(store, literal, condition, truth)).collect(),
        None => Args::new(),
    };
    fold(store, literal, lifted, cases, |store, literal, cases| {
        budget.check(store)?;
        Ok(condition_in(store, literal).map_or(literal, |condition| store.choose(condition, cases[0], cases[1])))
    })
}

/// That of an outermost `ite` that has to go.
fn condition_in(store: &Store, literal: Expr) -> Option<Expr> {
    let is_entered = |expr| store.has(expr, Has::ITE) && store.sort(expr) != Sort::BOOL;
    let has_to_go = |term| !store.sort(term).is_number() || store.has(store.arg(term, 0), Has::QUANTIFIER);
    let terms = store.postorder(store.args(store.signed(literal).0), is_entered);
    let outermost = terms.into_iter().rev().find(|&term| store.op(term) == Op::Ite && has_to_go(term))?;
    Some(store.arg(outermost, 0))
}

/// No condition is entered, so nothing is replaced under a binder.
fn assuming(store: &mut Store, literal: Expr, condition: Expr, truth: bool) -> Expr {
    let (atom, positive) = store.signed(literal);
    let enter = |store: &Store, expr| expr == atom || (store.has(expr, Has::ITE) && store.sort(expr) != Sort::BOOL);
    let chosen = store.rewrite(atom, enter, |store, expr, args| match store.op(expr) {
        Op::Ite if args[0] == condition => args[if truth { 1 } else { 2 }],
        op => store.make(op, args),
    });
    store.with_sign(chosen, positive)
}
