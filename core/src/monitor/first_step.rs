//! Tells where a formula is judged at step 0 only. One future operator makes it so, which is easy to overlook.

use super::plan::{Goal, goals};
use crate::logic::{Expr, Has, Op, Store};

pub enum Remark {
    /// A part looks like a rule for every step.
    Warning(String),
    /// The formula may well be meant for the whole log, like `F done`.
    Note(String),
}

pub fn remark(store: &mut Store, formula: Expr) -> Option<Remark> {
    let goals = goals(store, formula);
    if let Some(rule) = goals.iter().find(|goal| !goal.at_every_step && looks_like_a_rule(store, goal)) {
        let part = store.quantify(true, &rule.vars, rule.body);
        let subject = if goals.len() == 1 { "The formula".into() } else { format!("`{}`", store.excerpt(part)) };
        return Some(Remark::Warning(format!(
            "{subject} is judged at step 0 only, since the formula looks ahead; to judge it at every step, put it \
             under `G`, as in `G (...)`."
        )));
    }
    if goals.iter().any(|goal| goal.at_every_step) {
        return None;
    }
    Some(Remark::Note("The formula is judged once, from step 0; `G (...)` would judge it from every step.".into()))
}

/// Whether it speaks of the present step or the next, and is more than an initial condition like `!on` or `x = 0`.
fn looks_like_a_rule(store: &Store, goal: &Goal) -> bool {
    let spans_the_rest = |node: Expr| store.op(node).temporal().is_some_and(|op| op.is_future() && !op.is_step());
    let nearby = store.postorder(&[goal.body], |node| !spans_the_rest(node) && !store.is_atom(node));
    let is_literal = nearby.iter().all(|&node| store.is_atom(node) || store.op(node) == Op::Not);
    if is_literal && !store.has(goal.body, Has::LOOK_AHEAD) {
        return false;
    }
    nearby.iter().any(|&node| store.is_atom(node) && store.has(node, Has::NON_RIGID))
}
