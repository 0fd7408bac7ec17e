//! History variables (Abadi and Lamport, 1991) for the numbers that a formula freezes.
//!
//! `forall v . w(a) = v -> wX w(a) >= v` keeps the old `w(a)` only as an argument of a state predicate. A constant that
//! remembers it gives Horn clauses a term to speak of. A step just sets it, so an invariant with such constants is one
//! of the automaton without them once they are quantified existentially.

use crate::config::MAX_HISTORY_VARIABLES;
use crate::logic::{Compare, Expr, Has, Op, OrderedSet, Store, Symbol};
use crate::model::Automaton;

/// Adds the constants to the state, and returns them.
pub fn add_history(store: &mut Store, automaton: &mut Automaton) -> Vec<Expr> {
    if !store.has(automaton.trans, Has::NUMBER_QUANTIFIER) {
        return Vec::new();
    }
    let mut elements = store.nodes_under(&automaton.conditions());
    elements.retain(|&it| {
        store.as_nullary(it).is_some() && store.is_open(store.sort(it)) && !store.has(it, Has::NON_RIGID)
    });
    let mut terms = OrderedSet::default();
    for term in frozen_terms(store, automaton.trans) {
        match *store.free_vars(term) {
            [] => drop(terms.insert(term)),
            [var] => {
                let sort = store.var_sort(var);
                let fitting: Vec<Expr> = elements.iter().copied().filter(|&it| store.sort(it) == sort).collect();
                terms.extend(fitting.into_iter().map(|element| store.substitute(term, var, element)));
            }
            _ => {}
        }
    }
    let remember = |term: Expr| {
        let symbol = Symbol::new("old value", Vec::new(), store.sort(term), false);
        let symbol = store.add_symbol(symbol);
        let now = store.nullary(symbol.now());
        let next = store.primed(now);
        // Universals are instantiated with the constants that occur, and this puts the unprimed one among them.
        let rules = [automaton.trans, store.equal(next, term), store.verbatim(Op::Compare(Compare::Le), &[now, now])];
        automaton.trans = store.and(rules);
        automaton.state.push(symbol);
        now
    };
    terms.into_iter().take(MAX_HISTORY_VARIABLES).map(remember).collect()
}

/// The terms that a bound number is said to equal.
fn frozen_terms(store: &Store, formula: Expr) -> Vec<Expr> {
    let is_bound_number = |term: Expr| matches!(store.op(term), Op::Var(_)) && store.sort(term).is_number();
    let other_side = |atom: Expr| match (store.op(atom), store.args(atom)) {
        (Op::Compare(Compare::Eq), &[var, term] | &[term, var]) if is_bound_number(var) => Some(term),
        _ => None,
    };
    let terms = store.nodes_under(&[formula]).into_iter().filter_map(other_side);
    terms.filter(|&term| store.has(term, Has::NON_RIGID)).collect()
}

/// That `invariant` holds for some values of the `history`.
pub fn without_history(store: &mut Store, mut invariant: Expr, history: &[Expr]) -> Expr {
    for &constant in history {
        let sort = store.sort(constant);
        let var = store.named_var("old", sort);
        let term = store.var(var);
        let body = store.replace(invariant, |_, node| (node == constant).then_some(term));
        invariant = store.quantify(false, &[var], body);
    }
    invariant
}
