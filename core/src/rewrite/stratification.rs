//! Whether sentences lie in EPR with stratified functions, where instantiating quantifiers comes to an end.
//!
//! A function, or an existential that depends on a universal, leads from the sorts of its arguments to that of its
//! result. The sentences are stratified if no sort leads back to itself (Padon and others, 2016).

use crate::logic::{Expr, Has, Map, Op, OrderedSet, Set, Sort, Store, Var};

/// A quantified formula or an application that gives an element of `to` for each element of `from`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Dependency {
    pub culprit: Expr,
    pub from: Sort,
    pub to: Sort,
}

/// The first dependency that closes a cycle, so that earlier `sentences` are blamed last.
pub fn unstratified(store: &Store, sentences: &[Expr]) -> Option<Dependency> {
    let mut leads_to: Map<Sort, OrderedSet<Sort>> = Map::default();
    dependencies(store, sentences).into_iter().find(|dependency| {
        if !leads_to.entry(dependency.from).or_default().insert(dependency.to) {
            return false;
        }
        let (mut reached, mut done) = (OrderedSet::from_iter([dependency.to]), 0);
        while let Some(sort) = reached.get_index(done).copied() {
            reached.extend(leads_to.get(&sort).into_iter().flatten());
            done += 1;
        }
        reached.contains(&dependency.from)
    })
}

/// Each variable with the sorts of the universal variables on which its value depends.
type Scope = Vec<(Var, Sort)>;

fn dependencies(store: &Store, sentences: &[Expr]) -> Vec<Dependency> {
    let (mut found, mut seen) = (Vec::new(), Set::default());
    let mut stack: Vec<(Expr, bool, Scope)> = sentences.iter().rev().map(|&it| (it, true, Scope::new())).collect();
    while let Some((expr, positive, mut scope)) = stack.pop() {
        scope.retain(|&(var, _)| store.is_free_in(var, expr));
        if !store.has(expr, Has::QUANTIFIER | Has::FUNCTION) || !seen.insert((expr, positive, scope.clone())) {
            continue;
        }
        let sources: OrderedSet<Sort> = scope.iter().map(|&(_, sort)| sort).collect();
        let mut depend = |to: Sort| {
            if store.is_open(to) {
                found.extend(sources.iter().map(|&from| Dependency { culprit: expr, from, to }));
            }
        };
        let op = store.op(expr);
        match op.bound_var() {
            Some(var) if op == Op::quantifier(positive, var) => scope.push((var, store.var_sort(var))),
            Some(var) => {
                depend(store.var_sort(var));
                scope.extend(sources.iter().map(|&sort| (var, sort)));
            }
            None if store.as_slot(expr).is_some() => depend(store.sort(expr)),
            None => {}
        }
        for (place, &arg) in store.args(expr).iter().enumerate().rev() {
            let signs: &[bool] = match (op, place) {
                (Op::Not, _) | (Op::Implies, 0) => &[!positive],
                (Op::Iff, _) | (Op::Ite, 0) => &[true, false],
                _ => &[positive],
            };
            stack.extend(signs.iter().map(|&sign| (arg, sign, scope.clone())));
        }
    }
    found
}
