//! Steps that take on no needless obligation.
//!
//! A solver is free to make a letter's proposition true for nothing, and so to start an obligation that lasts for ever.
//! A search that walks on from there piles them up, and then learns about each pile by itself.

use super::sides::{Sides, Step};
use super::system::placed;
use crate::budget::{Budget, Limited};
use crate::config::THRIFT_PATIENCE;
use crate::solving::{Lit, Sat};

/// Variables in one solver with which it can be asked for a step with fewer obligations.
pub struct Thrift {
    /// Each harmless literal of a latch that is read, with a variable: its negation was an obligation and is gone.
    reliefs: Vec<(Lit, Lit)>,
    /// Some obligation is gone.
    is_lighter: Lit,
    /// Steps in a row that were not made lighter.
    in_vain: usize,
}

impl Thrift {
    pub fn new(sat: &mut Sat, sides: &Sides) -> Thrift {
        let (clauses, mut reliefs) = (sat.clauses(), Vec::new());
        for &harmless in sides.harmless.iter().filter(|lit| sides.is_read[lit.index()]) {
            let is_gone = clauses.fresh();
            clauses.add([!is_gone, placed(&sides.far, harmless)]);
            reliefs.push((harmless, is_gone));
        }
        let is_lighter = clauses.fresh();
        clauses.add(reliefs.iter().map(|&(_, is_gone)| is_gone).chain([!is_lighter]));
        Thrift { reliefs, is_lighter, in_vain: 0 }
    }

    /// A step that keeps the `assumptions` under which `sat` has just found one, and has only obligations that it needs.
    pub fn lightest(
        &mut self,
        sat: &mut Sat,
        assumptions: &[Lit],
        sides: &Sides,
        widen: impl Fn(Vec<bool>) -> Step,
        budget: &Budget,
    ) -> Limited<Step> {
        let mut step = widen(sat.model());
        self.in_vain += 1;
        if self.in_vain > THRIFT_PATIENCE && !self.in_vain.is_multiple_of(THRIFT_PATIENCE) {
            return Ok(step);
        }
        loop {
            let mut query = [assumptions, &[self.is_lighter]].concat();
            for &(harmless, is_gone) in &self.reliefs {
                if step.cube.binary_search(&!harmless).is_err() {
                    query.extend([placed(&sides.far, harmless), !is_gone]);
                }
            }
            if !sat.solve(&query, budget)? {
                return Ok(step);
            }
            (step, self.in_vain) = (widen(sat.model()), 0);
        }
    }
}
