//! BMC for infinite words on z3: is there a fair lasso of `k` steps, over any domains?
//!
//! It proves nothing: `x = 0 & G next(x) = x + 1` has a word and no lasso.

use crate::automaton::fair_lasso;
use crate::budget::{Limited, Stop};
use crate::config::MAX_SMT_LASSO;
use crate::engine::description::{Concludes, Description, Standing, Trait};
use crate::engine::{Context, Engine, Progress, no_lasso_up_to};
use crate::logic::Expr;
use crate::model::{Flag, Word};

pub const LASSOS: Description = Description {
    name: "lassos",
    summary: "on infinite words, BMC on z3 for a run that repeats",
    concludes: Concludes::Words,
    schedule: |profile| profile.has_numbers.then_some(Standing::Helps.with_weight(1.0)),
    start: |context| Ok(Box::new(Lassos { in_loop: Flag::new(context.store, "in the loop"), refuted: 0 })),
    traits: &[Trait::InfiniteOnly],
};

struct Lassos {
    in_loop: Flag,
    refuted: usize,
}

impl Engine for Lassos {
    fn advance(
        &mut self,
        Context { store, oracle, problem, automaton, budget, .. }: &mut Context,
    ) -> Limited<Progress> {
        let longest = problem.bound.unwrap_or(MAX_SMT_LASSO);
        if self.refuted >= longest {
            return Err(problem.bound.map_or(Stop::GaveUp("no lasso was found".into()), Stop::Bound));
        }
        // A lasso can be unrolled, so a longer one stands for the lengths in between.
        let length = (self.refuted + 1 + self.refuted / 2).min(longest);
        let sentence = fair_lasso(store, automaton, problem.acceptance.atoms(), self.in_loop, length);
        let Some(model) = oracle.satisfy(store, sentence, budget)? else {
            self.refuted = length;
            return Ok(Progress::Ongoing);
        };
        let model = model.with_length(length);
        let start = model.steps.iter().position(|step| step.fact(self.in_loop.symbol, &[]) == Some(Expr::TRUE));
        Ok(Progress::Found(Word { loop_start: Some(start.unwrap_or(length - 1)), ..model }))
    }

    fn name(&self) -> &'static str {
        "search for a lasso on z3"
    }

    fn status(&self) -> String {
        no_lasso_up_to(self.refuted)
    }
}
