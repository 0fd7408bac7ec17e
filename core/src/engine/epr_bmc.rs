//! Bounded model checking over domains of every size at once, by instantiation in the core (Padon and others, 2016).
//!
//! No word is shorter than the unrolling. In EPR each length is decided; beyond it, one may take all the time.

use super::description::{Concludes, Description, Standing};
use super::{Context, Engine, Progress};
use crate::budget::{Limited, Stop};
use crate::solving::Mbqi;

pub const EPR_BMC: Description = Description {
    name: "epr-bmc",
    summary: "BMC by instantiation, over all domains at once",
    concludes: Concludes::Words,
    schedule: |profile| profile.is_open_and_relational().then_some(Standing::Searches.with_weight(0.7)),
    start: |Context { store, automaton, .. }| {
        let starts = store.at_step(automaton.init, 0);
        Ok(Box::new(EprBmc { unrolling: Mbqi::of(store, starts), steps: 0, refuted: 0 }))
    },
    traits: &[],
};

struct EprBmc {
    unrolling: Mbqi,
    steps: usize,
    refuted: usize,
}

impl Engine for EprBmc {
    fn advance(
        &mut self,
        Context { store, automaton, problem, budget, lengths_refuted, .. }: &mut Context,
    ) -> Limited<Progress> {
        if self.steps == self.refuted {
            if problem.bound == Some(self.steps) {
                return Err(Stop::Bound(self.steps));
            }
            budget.check(store)?;
            let step = store.at_step(automaton.trans, self.steps);
            self.unrolling.assert(store, step);
            self.steps += 1;
        }
        let accepts = store.at_step(automaton.accept, self.steps);
        if self.steps > **lengths_refuted && self.unrolling.solve(store, &[accepts], budget)? {
            return Ok(Progress::Found(self.unrolling.model(store).with_length(self.steps)));
        }
        self.refuted = self.steps;
        **lengths_refuted = self.refuted.max(**lengths_refuted);
        Ok(Progress::Ongoing)
    }

    fn name(&self) -> &'static str {
        "bounded search by instantiation"
    }
}
