//! An accepting run that repeats, as one sentence without time.

use crate::logic::{Expr, Moment, Store};
use crate::model::{Automaton, Flag};

/// That the first `length` steps, at least one, are a run whose loop meets each of the `justice` atoms for each value of
/// its variables. `in_loop` marks the steps of the loop.
pub fn fair_lasso(store: &mut Store, automaton: &Automaton, justice: &[Expr], in_loop: Flag, length: usize) -> Expr {
    let (slots, mut read) = (store.slots(&[automaton.trans]), automaton.state.clone());
    read.retain(|&symbol| !store.symbol(symbol).rigid && slots.contains(&symbol.now()));
    let in_loop: Vec<Expr> = (0..length).map(|step| store.at_step(in_loop.on, step)).collect();
    let (mut parts, mut was_in_loop) = (vec![store.at_step(automaton.init, 0), in_loop[length - 1]], Expr::FALSE);
    for (step, &is_in_loop) in in_loop.iter().enumerate() {
        let is_like_the_last = |&symbol: &_| {
            let [here, last] = [step, length].map(|at| store.slot(symbol, Moment::At(at as u32)));
            store.same_meaning(here, last)
        };
        let same: Vec<Expr> = read.iter().map(is_like_the_last).collect();
        let same = store.and(same);
        let started_well = store.or([was_in_loop, same]);
        parts.push(store.at_step(automaton.trans, step));
        parts.extend([store.implies(was_in_loop, is_in_loop), store.implies(is_in_loop, started_well)]);
        was_in_loop = is_in_loop;
    }
    for &atom in justice {
        let is_met_after = |(step, &is_in_loop): (usize, &Expr)| {
            let is_met = store.at_step(atom, step + 1);
            store.and([is_in_loop, is_met])
        };
        let occasions: Vec<Expr> = in_loop.iter().enumerate().map(is_met_after).collect();
        let (is_met, vars) = (store.or(occasions), store.free_vars(atom).to_vec());
        parts.push(store.quantify(true, &vars, is_met));
    }
    store.and(parts)
}
