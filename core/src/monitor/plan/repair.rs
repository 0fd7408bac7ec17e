//! Equivalent formulas in which a comparison that could not be compiled can be, or is gone.

use super::compile::two_variables;
use super::goal::Goal;
use super::summary::plain;
use crate::logic::{Compare, Expr, Has, Op, Store, Temporal, Var};

/// `temporal` is the innermost temporal formula around `atom`, and `quantifiers` lie between the two. Returns whether
/// the goals have changed.
pub fn repair(store: &mut Store, goals: &mut [Goal], atom: Expr, temporal: Option<Expr>, quantifiers: &[Expr]) -> bool {
    let binds_it =
        |&&quantified: &&Expr| store.op(quantified).bound_var().is_some_and(|var| store.is_free_in(var, atom));
    let (binder, sides) = (quantifiers.iter().rfind(binds_it).copied(), two_variables(store, atom));
    let change = match (binder, temporal, sides) {
        (Some(binder), _, Some(sides)) => Some((binder, by_cases_of_equality(store, binder, atom, sides))),
        _ if store.has(atom, Has::NON_RIGID) => None,
        (None, Some(temporal), _) => {
            let [holds, fails] = [true, false].map(|truth| assuming(store, temporal, atom, truth));
            Some((temporal, store.choose(atom, holds, fails)))
        }
        (Some(_), Some(temporal), _) => with_quantifier_outside(store, temporal).map(|moved| (temporal, moved)),
        (None, None, Some(sides)) => return goals.iter_mut().any(|goal| hide_one(store, goal, atom, sides)),
        _ => None,
    };
    let Some((old, new)) = change else { return false };
    for goal in goals {
        goal.body = store.replace(goal.body, |_, node| (node == old).then_some(new));
    }
    true
}

/// `formula` where the rigid `atom` has this truth value. Under a quantifier that binds one of its variables anew,
/// the same text is another atom.
fn assuming(store: &mut Store, formula: Expr, atom: Expr, truth: bool) -> Expr {
    let enter = |store: &Store, node| store.free_vars(atom).iter().all(|&var| store.is_free_in(var, node));
    store.rewrite(formula, enter, |store, node, args| match node == atom {
        true => Expr::truth(truth),
        false if args == store.args(node) => node,
        false => store.remake(node, args),
    })
}

/// `exists x . φ` is `φ[y/x] | exists x . x != y & φ`, and the machine can keep `x` apart from `y` at that place.
fn by_cases_of_equality(store: &mut Store, binder: Expr, atom: Expr, (a, b): (Var, Var)) -> Expr {
    let (var, other) = if store.op(binder).bound_var() == Some(a) { (a, b) } else { (b, a) };
    let sign = store.op(binder) == Op::Exists(var);
    let (body, own, other) = (store.with_sign(store.arg(binder, 0), sign), store.var(var), store.var(other));
    let equal = store.substitute(body, var, other);
    let rest = assuming(store, body, atom, store.op(atom) == Op::Compare(Compare::Ne));
    let apart = store.compare(Compare::Ne, own, other);
    let apart = store.and([apart, rest]);
    let apart = store.quantify(false, &[var], apart);
    let either = store.or([equal, apart]);
    store.with_sign(either, sign)
}

/// `O exists x . φ` is `exists x . O φ`, and likewise for the operators that are of its kind or of the dual one.
fn with_quantifier_outside(store: &mut Store, temporal: Expr) -> Option<Expr> {
    let (op, mut args) = (store.op(temporal).temporal()?, store.parts(temporal).1);
    let (quantified, sign) = plain(store, (args.pop()?, true));
    let var = store.op(quantified).bound_var()?;
    let universal = (store.op(quantified) == Op::Forall(var)) == sign;
    let commutes = op.is_step() || universal != op.is_until_like();
    if !commutes || store.is_free_in(var, temporal) || matches!(op, Temporal::WeakUntil | Temporal::StrongRelease) {
        return None;
    }
    args.push(store.with_sign(store.arg(quantified, 0), sign));
    let inner = store.remake(temporal, &args);
    Some(store.quantify(universal, &[var], inner))
}

/// Values cannot be listed for two variables that only an equation relates, so one is quantified after all.
fn hide_one(store: &mut Store, goal: &mut Goal, atom: Expr, (a, b): (Var, Var)) -> bool {
    if !goal.vars.contains(&a) || !goal.vars.contains(&b) || !store.nodes_under(&[goal.body]).contains(&atom) {
        return false;
    }
    let hidden = goal.vars.remove(goal.vars.iter().rposition(|&var| var == a || var == b).unwrap_or_default());
    goal.body = store.quantify(true, &[hidden], goal.body);
    true
}
