//! That values exist for some symbols, shown by saying how to choose them (Skolem functions).
//!
//! "There is a successor" quantifies over the next state, which is second-order. With a strategy for that state, what
//! is left to prove is first-order.

use super::{Flaw, Obligation};
use crate::logic::{Expr, Moment, OrderedSet, Slot, Store, Var};

/// Wherever `premise` holds, some values of `slots` satisfy `goal`.
#[derive(Clone, Debug)]
pub struct Existence {
    pub premise: Expr,
    pub slots: OrderedSet<Slot>,
    pub goal: Expr,
    pub strategy: Vec<Move>,
}

/// Each move can be made whatever the values that were there before it.
#[derive(Clone, Debug)]
pub enum Move {
    /// `slot(params)` is `value`.
    Define { slot: Slot, params: Vec<Var>, value: Expr },
    /// `slot(params)` is some `var` that satisfies `condition`, if there is one.
    Pick { slot: Slot, params: Vec<Var>, var: Var, condition: Expr },
    /// The moves of any case whose sentence holds.
    Cases(Vec<(Expr, Vec<Move>)>),
}

const CIRCULAR: Flaw = "the strategy chooses a value that is not its to choose";

impl Existence {
    pub fn obligation(&self, store: &mut Store, flaw: Flaw) -> Result<Obligation, Flaw> {
        let mut fixed = store.slots(&[self.goal]);
        fixed.retain(|slot| !self.slots.contains(slot));
        fixed.extend(store.slots(&[self.premise]));
        let followed = follow(store, &self.strategy, &mut fixed)?;
        Ok(Obligation { premise: store.and([self.premise, followed]), conclusion: self.goal, flaw })
    }
}

/// That the moves were made. None may set a slot that is `fixed`, as all are that an earlier one read or set.
fn follow(store: &mut Store, moves: &[Move], fixed: &mut OrderedSet<Slot>) -> Result<Expr, Flaw> {
    let mut sentences = Vec::new();
    for step in moves {
        let sentence = match step {
            Move::Define { slot, params, value } => {
                let chosen = choose(store, *slot, params, *value, fixed)?;
                if !store.sort(*value).fits(store.sort(chosen)) {
                    return Err(CIRCULAR);
                }
                let definition = store.equal(chosen, *value);
                store.quantify(true, params, definition)
            }
            Move::Pick { slot, params, var, condition } => {
                let chosen = choose(store, *slot, params, *condition, fixed)?;
                if store.var_sort(*var) != store.sort(chosen) || params.contains(var) {
                    return Err(CIRCULAR);
                }
                let (exists, serves) =
                    (store.quantify(false, &[*var], *condition), store.substitute(*condition, *var, chosen));
                let choice = store.implies(exists, serves);
                store.quantify(true, params, choice)
            }
            Move::Cases(cases) => follow_a_case(store, cases, fixed)?,
        };
        sentences.push(sentence);
    }
    let all = store.and(sentences);
    if store.is_closed(all) { Ok(all) } else { Err(CIRCULAR) }
}

fn follow_a_case(store: &mut Store, cases: &[(Expr, Vec<Move>)], fixed: &mut OrderedSet<Slot>) -> Result<Expr, Flaw> {
    let guards: Vec<Expr> = cases.iter().map(|(guard, _)| *guard).collect();
    fixed.extend(store.slots(&guards));
    let (before, some_case) = (fixed.clone(), store.or(guards));
    let mut options = vec![store.not(some_case)];
    for (guard, moves) in cases {
        let mut own = before.clone();
        let followed = follow(store, moves, &mut own)?;
        options.push(store.and([*guard, followed]));
        fixed.extend(own);
    }
    Ok(store.or(options))
}

/// `slot` applied to `params`, which must be different variables of just its sorts.
fn choose(
    store: &mut Store,
    slot: Slot,
    params: &[Var],
    read: Expr,
    fixed: &mut OrderedSet<Slot>,
) -> Result<Expr, Flaw> {
    fixed.extend(store.slots(&[read]));
    let symbol = store.symbol(slot.symbol);
    let are_distinct = params.iter().collect::<OrderedSet<_>>().len() == params.len();
    let have_its_sorts = params.iter().map(|&var| store.var_sort(var)).eq(symbol.args.iter().copied());
    let exists = !symbol.rigid || slot.moment == Moment::Now;
    if are_distinct && have_its_sorts && exists && fixed.insert(slot) {
        Ok(store.app_to_vars(slot.symbol, slot.moment, params))
    } else {
        Err(CIRCULAR)
    }
}
