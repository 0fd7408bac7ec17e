//! That no infinite run is fair, by a ranking of sets of states (the shoals of rlive; Xia and others, 2024).
//!
//! A step from a shoal leads into an earlier one, or stays in it and misses its justice condition. A run that has
//! entered one can sink only finitely often, so in the end it stays in one and is unfair.

use super::emptiness::is_about_one_state;
use super::{Flaw, Obligation};
use crate::logic::{Expr, Store};
use crate::model::Automaton;

#[derive(Clone, Copy, Debug)]
pub struct Shoal {
    pub states: Expr,
    /// `true` if no step stays in the shoal at all.
    pub justice: Expr,
}

impl Shoal {
    pub fn map(&self, mut change: impl FnMut(Expr) -> Expr) -> Shoal {
        Shoal { states: change(self.states), justice: change(self.justice) }
    }
}

pub fn obligations(store: &mut Store, system: &Automaton, shoals: &[Shoal]) -> Result<Vec<Obligation>, Flaw> {
    let (mut earlier, mut escapes) = (Expr::FALSE, Vec::new());
    for &Shoal { states, justice } in shoals {
        if !is_about_one_state(store, states) || !store.is_closed(justice) {
            return Err("a set of the ranking is no sentence about one state");
        }
        let misses = store.not(justice);
        let stays = store.and([states, misses]);
        let allowed = store.or([earlier, stays]);
        let (before, after) = (store.at_step(states, 0), store.at_step(allowed, 1));
        escapes.push(store.implies(before, after));
        earlier = store.or([earlier, states]);
    }
    let first_step = store.and([system.init, system.trans]);
    Ok(vec![
        Obligation {
            premise: store.at_step(first_step, 0),
            conclusion: store.at_step(earlier, 1),
            flaw: "a first step leads outside the ranking",
        },
        Obligation {
            premise: store.at_step(system.trans, 0),
            conclusion: store.and(escapes),
            flaw: "a step rises in the ranking, or is fair without sinking",
        },
    ])
}
