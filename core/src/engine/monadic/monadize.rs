//! Brings an automaton's conditions into the form the abstraction reads: junctions of propositions and of sentences
//! `∀x φ` and `∃x φ` in which `x` is the only variable. Over unary predicates without equality nothing is lost.

use crate::budget::{Budget, Limited};
use crate::logic::{Expr, Has, Map, Op, OrderedSet, Sort, Store, Var};
use crate::model::Automaton;
use crate::rewrite::separate;

/// The one variable that all sentences about a sort use.
pub fn the_variable(store: &mut Store, sort: Sort) -> Var {
    store.named_var("x", sort)
}

/// The three conditions, with `init` primed: it is read as a step into the first state.
pub fn monadize(store: &mut Store, automaton: &Automaton, budget: &Budget) -> Limited<[Expr; 3]> {
    let mut conditions = [store.primed(automaton.init), automaton.trans, automaton.accept];
    let mut rigid_constants = Vec::new();
    for condition in &mut conditions {
        let weakened = store.replace(*condition, |store, part| {
            store.is_literal(part).then(|| if store.free_vars(part).len() > 1 { Expr::TRUE } else { part })
        });
        let separated = separate(store, weakened, false, budget)?;
        let (marked, constants) = mark_constants(store, separated);
        let (rigid, non_rigid): (Vec<Expr>, Vec<Expr>) =
            constants.into_iter().partition(|&constant| !store.has(constant, Has::NON_RIGID));
        let inhabited: Vec<Expr> = non_rigid.into_iter().map(|constant| has_a_bearer(store, constant)).collect();
        *condition = store.and([marked].into_iter().chain(inhabited));
        rigid_constants.extend(rigid);
    }
    let inhabited: Vec<Expr> = rigid_constants.into_iter().map(|constant| has_a_bearer(store, constant)).collect();
    conditions[0] = store.and([conditions[0]].into_iter().chain(inhabited));
    for condition in &mut conditions {
        *condition = with_one_variable(store, *condition, budget)?;
    }
    Ok(conditions)
}

/// Writes `a(c)` as `∀x . x = c → a(x)`, where `x = c` is then one more unary predicate. Several elements may bear
/// that mark, but they all do what is asked of `c`, so any of them can be `c`.
fn mark_constants(store: &mut Store, formula: Expr) -> (Expr, OrderedSet<Expr>) {
    let mut constants = OrderedSet::default();
    let is_junction_or_quantifier = |store: &Store, part| store.op(part).is_connective() && store.op(part) != Op::Not;
    let marked = store.rewrite(
        formula,
        |store, part| store.has(part, Has::TERM) && store.sort(part) == Sort::BOOL,
        |store, part, args| {
            if is_junction_or_quantifier(store, part) {
                return store.remake(part, args);
            }
            let (atom, positive) = store.signed(part);
            let (Op::App(slot), &[constant]) = (store.op(atom), store.args(atom)) else { return part };
            if store.as_nullary(constant).is_none() || !store.is_open(store.sort(constant)) {
                return part;
            }
            constants.insert(constant);
            let var = the_variable(store, store.sort(constant));
            let (mark, holds) = (mark(store, constant), store.app_to_vars(slot.symbol, slot.moment, &[var]));
            let options = [store.not(mark), store.with_sign(holds, positive)];
            let body = store.or(options);
            store.quantify(true, &[var], body)
        },
    );
    (marked, constants)
}

fn mark(store: &mut Store, constant: Expr) -> Expr {
    let var = the_variable(store, store.sort(constant));
    let element = store.var(var);
    store.equal(element, constant)
}

fn has_a_bearer(store: &mut Store, constant: Expr) -> Expr {
    let (var, mark) = (the_variable(store, store.sort(constant)), mark(store, constant));
    store.quantify(false, &[var], mark)
}

fn with_one_variable(store: &mut Store, formula: Expr, budget: &Budget) -> Limited<Expr> {
    let enter = |store: &Store, part| store.has(part, Has::QUANTIFIER);
    store.try_rewrite(formula, &mut Map::default(), enter, |store, part, args| {
        budget.check(store)?;
        let renaming = store.op(part).bound_var().map(|var| (var, the_variable(store, store.var_sort(var))));
        let Some((var, common)) = renaming.filter(|(var, common)| var != common) else {
            return Ok(store.remake(part, args));
        };
        let element = store.var(common);
        let body = store.substitute(args[0], var, element);
        Ok(store.quantify(store.op(part) == Op::Forall(var), &[common], body))
    })
}
