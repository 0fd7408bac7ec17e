//! Separates the control from the letter. Afterwards an *atom* is a sentence about one letter that has no temporal
//! operator and no state in it, and only connectives and temporal operators stand above the atoms.

use crate::budget::{Budget, Limited, Stop};
use crate::logic::{Args, Expr, Has, Map, Op, Set, Store, SymbolId, fold};

/// Whether `expr` is above the atoms.
pub fn is_control(store: &Store, expr: Expr) -> bool {
    store.op(expr).is_connective() && store.op(expr).bound_var().is_none()
}

/// In the order in which they first occur.
pub fn atoms_of(store: &Store, formulas: &[Expr]) -> Vec<Expr> {
    let mut atoms = store.postorder(formulas, |expr| is_control(store, expr));
    atoms.retain(|&expr| !is_control(store, expr));
    atoms
}

/// Pulls the temporal subformulas and the propositions of `state` out of the atoms, by cases.
pub fn separated(store: &mut Store, formula: Expr, state: &Set<SymbolId>, budget: &Budget) -> Limited<Expr> {
    let needs = |store: &mut Store, expr| {
        if is_control(store, expr) {
            return store.parts(expr).1;
        }
        let Some(inner) = control_inside(store, expr, state).filter(|&inner| store.is_closed(inner)) else {
            return Args::new();
        };
        let mut case = |truth| store.replace(expr, |_, part| (part == inner).then_some(truth));
        Args::from_slice(&[inner, case(Expr::TRUE), case(Expr::FALSE)])
    };
    fold(store, formula, &mut Map::default(), needs, |store, expr, parts| {
        budget.check(store)?;
        match *parts {
            _ if is_control(store, expr) => Ok(store.remake(expr, parts)),
            [condition, then, otherwise] => Ok(store.choose(condition, then, otherwise)),
            _ => match control_inside(store, expr, state) {
                Some(open) => {
                    let open = store.in_users_terms(open);
                    Err(beyond_finite_control(&store.excerpt(open), "has a free variable under a temporal operator"))
                }
                None => Ok(signed_comparison(store, expr)),
            },
        }
    })
}

pub fn beyond_finite_control(culprit: &str, complaint: &str) -> Stop {
    Stop::GaveUp(format!("the language is not finite-control: `{culprit}` {complaint}"))
}

/// An outermost temporal subformula or state proposition strictly inside `atom`.
fn control_inside(store: &Store, atom: Expr, state: &Set<SymbolId>) -> Option<Expr> {
    if state.is_empty() && !store.has(atom, Has::TEMPORAL) {
        return None;
    }
    let belongs_to_control = |expr| match store.op(expr) {
        Op::Temporal(_) => true,
        Op::App(slot) => state.contains(&slot.symbol),
        _ => false,
    };
    let inner = store.postorder(store.args(atom), |expr| !belongs_to_control(expr));
    inner.into_iter().find(|&expr| belongs_to_control(expr))
}

/// `x >= y` as `!(x < y)`, so that the two are one atom.
fn signed_comparison(store: &mut Store, atom: Expr) -> Expr {
    use crate::logic::Compare::{Ge, Gt};
    match store.parts(atom) {
        (Op::Compare(op @ (Ge | Gt)), terms) => {
            let opposite = store.compare(op.negated(), terms[0], terms[1]);
            store.not(opposite)
        }
        _ => atom,
    }
}
