//! SMT-LIB's `ite` chooses between formulas too, and by any condition. foltl's does neither.

use super::Read;
use super::script::Script;
use crate::logic::{Args, Expr, Has, Map, Op, Sort, Store, fold};

/// `formula` with connectives for each `ite` that foltl lacks.
pub fn lowered(script: &mut Script, formula: Expr) -> Read<Expr> {
    fold(
        script,
        formula,
        &mut Map::default(),
        |script, node| match cases(&mut script.store, node) {
            Some(cases) => Args::from_slice(&cases),
            None => Args::from_slice(script.store.args(node)),
        },
        |script, node, parts| {
            script.spend(1)?;
            let store = &mut script.store;
            Ok(match (parts, cases(store, node)) {
                (&[condition, then, otherwise], Some(_)) => choice(store, condition, then, otherwise),
                _ if parts == store.args(node) => node,
                _ => store.remake(node, parts),
            })
        },
    )
}

/// Whether `term` has an `ite` that must be taken out of its atom.
pub fn needs_lifting(store: &Store, term: Expr) -> bool {
    to_lift(store, term).is_some()
}

fn to_lift(store: &Store, root: Expr) -> Option<Expr> {
    let is_term = |node: Expr| store.sort(node) != Sort::BOOL;
    let is_lacking = |node: Expr| {
        is_term(node)
            && store.op(node) == Op::Ite
            && (store.has(store.arg(node, 0), Has::QUANTIFIER) || !store.sort(node).is_number())
    };
    store.postorder(&[root], |node| node == root || is_term(node)).into_iter().rfind(|&node| is_lacking(node))
}

/// A condition, and what `node` is where it holds and where it does not.
fn cases(store: &mut Store, node: Expr) -> Option<[Expr; 3]> {
    if !store.is_atom(node) {
        return None;
    }
    if store.op(node) == Op::Ite {
        return store.args(node).try_into().ok();
    }
    let ite = to_lift(store, node)?;
    let is_inside = |store: &Store, part: Expr| part == node || (part != ite && store.sort(part) != Sort::BOOL);
    let [then, otherwise] = [1, 2].map(|branch| {
        store.rewrite(node, is_inside, |store, part, args| {
            let args: Args = args.iter().map(|&arg| if arg == ite { store.arg(ite, branch) } else { arg }).collect();
            store.remake(part, &args)
        })
    });
    Some([store.arg(ite, 0), then, otherwise])
}

fn choice(store: &mut Store, condition: Expr, then: Expr, otherwise: Expr) -> Expr {
    let negated = store.not(condition);
    match (then.as_truth(), otherwise.as_truth()) {
        (Some(true), _) => store.or([condition, otherwise]),
        (_, Some(true)) => store.implies(condition, then),
        _ => {
            let branches = [store.and([condition, then]), store.and([negated, otherwise])];
            store.or(branches)
        }
    }
}
