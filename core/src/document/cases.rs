//! `ite` on terms. The engines take one whose condition has neither a quantifier nor a look at another step. For any
//! other, the atom around it is split into the two cases.

use super::reader::Reader;
use crate::limits;
use crate::logic::{Expr, Has, Op, OrderedSet, Sort, Store};
use crate::syntax::ast::NodeId;

impl Reader<'_> {
    /// `expr`, written at `id`, split into cases if it is an atom that needs it.
    pub fn by_cases(&mut self, id: NodeId, expr: Expr) -> Option<Expr> {
        let store = self.store();
        if !store.is_atom(expr) || !is_hard(store, expr) {
            return Some(expr);
        }
        let conditions = hard_conditions(store, expr);
        if conditions.len() > limits::HARD_CONDITIONS {
            let complaint = format!(
                "chooses by more than {} conditions that have a quantifier or look at another step",
                limits::HARD_CONDITIONS
            );
            return self.fail_at(id, &complaint, "name some of the terms with `let`");
        }
        Some(split(store, expr, &conditions))
    }
}

pub fn is_hard(store: &Store, expr: Expr) -> bool {
    store.has(expr, Has::QUANTIFIER | Has::TIME)
}

/// Whether `term` has a look outside the conditions of its `ite`s, whose branches have none.
pub fn looks_itself(store: &Store, term: Expr) -> bool {
    let enter = |node| store.has(node, Has::LOOK) && store.op(node) != Op::Ite;
    store.postorder(&[term], enter).into_iter().any(|node| matches!(store.op(node), Op::Look(_)))
}

/// Whether `node` is `atom` or one of its terms, with something to split in it.
fn is_entered(store: &Store, atom: Expr, node: Expr) -> bool {
    (node == atom || store.sort(node) != Sort::BOOL) && is_hard(store, node)
}

fn hard_conditions(store: &Store, atom: Expr) -> Vec<Expr> {
    let nodes = store.postorder(&[atom], |node| is_entered(store, atom, node));
    let conditions = nodes.into_iter().filter(|&node| store.op(node) == Op::Ite).map(|ite| store.arg(ite, 0));
    conditions.filter(|&condition| is_hard(store, condition)).collect::<OrderedSet<_>>().into_iter().collect()
}

fn split(store: &mut Store, atom: Expr, conditions: &[Expr]) -> Expr {
    let Some((&condition, others)) = conditions.split_last() else { return atom };
    let [then, otherwise] = [1, 2].map(|branch| {
        let case = store.rewrite(
            atom,
            |store, node| is_entered(store, atom, node),
            |store, node, args| match store.op(node) {
                Op::Ite if args[0] == condition => args[branch],
                op => store.verbatim(op, args),
            },
        );
        split(store, case, others)
    });
    store.choose(condition, then, otherwise)
}
