//! Behmann's step: a quantifier whose variable meets others only in equalities gives way to counting.
//!
//! `∃y φ` holds when `φ` holds of one of the other variables, or when more elements satisfy what `φ` asks of a
//! stranger than there are among those variables.

use super::negate;
use crate::logic::{Compare, Expr, Op, Store, Var};

/// The subsets of the other variables are enumerated.
const MAX_OTHERS: usize = 8;

pub fn is_equality_of_variables(store: &Store, atom: Expr) -> bool {
    let is_variable = |&term: &Expr| matches!(store.op(term), Op::Var(var) if store.is_open(store.var_sort(var)));
    store.op(atom) == Op::Compare(Compare::Eq) && store.args(atom).iter().all(is_variable)
}

/// Whether other variables occur in `body` only in equalities with `var`, outside inner quantifiers.
pub fn compares_with_others(store: &Store, var: Var, body: Expr) -> bool {
    let is_boolean = |part| matches!(store.op(part), Op::And | Op::Or | Op::Not);
    let mut leaves = store.postorder(&[body], is_boolean).into_iter().filter(|&part| !is_boolean(part));
    let is_fine = |leaf| {
        store.free_vars(leaf).iter().all(|&free| free == var)
            || (is_equality_of_variables(store, leaf) && store.is_free_in(var, leaf))
    };
    store.free_vars(body).len() <= MAX_OTHERS + 1 && leaves.all(is_fine)
}

pub fn count_instead(store: &mut Store, universal: bool, var: Var, body: Expr) -> Expr {
    if universal {
        let counterexample = negate(store, body);
        let exists = count_instead(store, false, var, counterexample);
        return negate(store, exists);
    }
    let others: Vec<Var> = store.free_vars(body).iter().copied().filter(|&other| other != var).collect();
    let others: Vec<Expr> = others.into_iter().map(|other| store.var(other)).collect();
    // An equality under an inner quantifier is about that quantifier's variable, and stays.
    let stranger = store.replace(body, |store, part| match store.op(part) {
        Op::And | Op::Or | Op::Not => None,
        _ if is_equality_of_variables(store, part) => Some(Expr::FALSE),
        _ => Some(part),
    });
    let mut options: Vec<Expr> = others.iter().map(|&other| store.substitute(body, var, other)).collect();
    let sort = store.var_sort(var);
    let mut witnesses = Vec::new();
    for count in 1..=others.len() + 1 {
        // Named by number, so that equal counting sentences are shared. They are closed, so nothing is captured.
        witnesses.push(store.named_var(&format!("#{count}"), sort));
        let terms: Vec<Expr> = witnesses.iter().map(|&witness| store.var(witness)).collect();
        let enough = distinct_and_satisfying(store, &terms, var, stranger);
        let mut conditions = vec![store.quantify(false, &witnesses, enough)];
        for subset in (0u32..1 << others.len()).filter(|subset| subset.count_ones() as usize == count) {
            let chosen: Vec<Expr> = others
                .iter()
                .enumerate()
                .filter(|(index, _)| subset >> index & 1 == 1)
                .map(|(_, &other)| other)
                .collect();
            let used_up = distinct_and_satisfying(store, &chosen, var, stranger);
            conditions.push(negate(store, used_up));
        }
        options.push(store.and(conditions));
    }
    store.or(options)
}

fn distinct_and_satisfying(store: &mut Store, terms: &[Expr], var: Var, property: Expr) -> Expr {
    let mut parts = Vec::new();
    for (index, &term) in terms.iter().enumerate() {
        parts.push(store.substitute(property, var, term));
        parts.extend(terms[..index].iter().map(|&earlier| store.compare(Compare::Ne, earlier, term)));
    }
    store.and(parts)
}
