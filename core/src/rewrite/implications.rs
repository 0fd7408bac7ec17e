//! Quantified clauses as a person would write them: `forall x . !a(x) | !b(x) | c(x)` becomes
//! `forall x . a(x) & b(x) -> c(x)`. Formulas are in negation normal form.

use super::negate;
use crate::logic::{Compare, Expr, Has, Op, Store};

pub fn as_implications(store: &mut Store, formula: Expr) -> Expr {
    let enter = |store: &Store, expr| store.has(expr, Has::QUANTIFIER) && store.op(expr).is_connective();
    store.rewrite(formula, enter, |store, expr, args| match store.op(expr) {
        op @ Op::Forall(_) if store.op(args[0]) == Op::Or => {
            let rule = implication(store, args[0]);
            store.make(op, &[rule])
        }
        op => store.make(op, args),
    })
}

fn implication(store: &mut Store, clause: Expr) -> Expr {
    let is_denial = |&option: &Expr| {
        let matrix =
            std::iter::successors(Some(option), |&it| matches!(store.op(it), Op::Forall(_)).then(|| store.arg(it, 0)));
        matrix.last().is_some_and(|matrix| store.op(matrix) == Op::Not) || store.op(option) == Op::Compare(Compare::Ne)
    };
    let (mut denied, mut options): (Vec<Expr>, Vec<Expr>) =
        store.operands(Op::Or, clause).into_iter().partition(is_denial);
    if options.is_empty() {
        options.extend(denied.pop());
    }
    let premises: Vec<Expr> = denied.into_iter().map(|denial| negate(store, denial)).collect();
    let (premise, conclusion) = (store.and(premises), store.or(options));
    store.implies(premise, conclusion)
}
