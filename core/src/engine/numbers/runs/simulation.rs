//! Random runs on machine integers. Each step first tries to accept.
//!
//! A step takes microseconds, so this reaches bugs that are tens of thousands of steps deep, provided that a fair
//! share of the runs leads to them. Short runs, restarted as by Luby, Sinclair and Zuckerman (1993), take turns with
//! long ones, so that a word is rarely far longer than it has to be.

use super::dice::Dice;
use super::stepper::Stepper;
use crate::budget::{Budget, Limited, Stop};
use crate::config::{MAX_REVISITS, MAX_STEPS, MAX_TRACE_VALUES, SHORTEST_RUN, SIMULATION_SHARE};
use crate::engine::description::{Concludes, Description, Standing, Trait};
use crate::engine::numbers::system::System;
use crate::engine::{Context, Engine, Progress};
use crate::logic::{Moment, Store};
use crate::model::Word;
use crate::text::counted;

pub const SIMULATION: Description = Description {
    name: "simulation",
    summary: "random runs over numbers, for long words",
    concludes: Concludes::Words,
    schedule: |profile| {
        let weight = if profile.is_large_system { 0.4 } else { 1.5 };
        (profile.is_arithmetic && !profile.has_finite_control()).then_some(Standing::Helps.with_weight(weight))
    },
    start: |context| Ok(Box::new(Simulation::new(context)?)),
    traits: &[Trait::StartsLate],
};

struct Simulation {
    stepper: Stepper,
    short: Run,
    long: Run,
    /// The dice of the kind of run whose turn it is not.
    other_dice: Dice,
    short_runs: u64,
    steps: u64,
    max_length: usize,
    seconds_left: f64,
}

#[derive(Default)]
struct Run {
    /// `None` once it has ended.
    state: Option<Vec<i64>>,
    /// The values of all variables, step after step.
    trace: Vec<i64>,
    length: usize,
    /// An earlier state, to notice cycles by (Brent, 1980).
    milestone: Vec<i64>,
    revisits: usize,
}

impl Simulation {
    fn new(context: &mut Context) -> Limited<Simulation> {
        let stepper = Stepper::new(context)?;
        let system = &stepper.search.system;
        let max_length = MAX_STEPS.min(MAX_TRACE_VALUES / system.variables.len().max(1));
        Ok(Simulation {
            short: Run::default(),
            long: Run::default(),
            other_dice: Dice::new(system, 2),
            short_runs: 0,
            steps: 0,
            max_length: max_length.min(context.problem.bound.unwrap_or(usize::MAX)),
            seconds_left: context.budget.seconds_to_kill() * SIMULATION_SHARE,
            stepper,
        })
    }
}

impl Run {
    /// Takes a step or starts again, and says whether the run has accepted.
    fn advance(&mut self, stepper: &mut Stepper, max_length: usize, budget: &Budget) -> Limited<bool> {
        if self.length >= max_length {
            self.state = None;
        }
        let Some(state) = &self.state else {
            stepper.dice.start_run();
            *self = Run { state: stepper.initial_state(budget)?, ..Run::default() };
            return Ok(false);
        };
        let System { last_step, other_step, .. } = stepper.search.system;
        let last = stepper.solve(state, last_step, budget)?;
        let accepts = last.is_some();
        let step = if accepts { last } else { stepper.solve(state, other_step, budget)? };
        let Some(branch) = step else {
            self.state = None;
            return Ok(false);
        };
        let values = stepper.values(&branch);
        let next = values[state.len()..2 * state.len()].to_vec();
        self.trace.extend(values);
        self.length += 1;
        if next == *state || next == self.milestone {
            self.revisits += 1;
            stepper.dice.change_course();
        } else if self.length.is_power_of_two() {
            self.milestone.clone_from(&next);
        } else if self.length.is_multiple_of(SHORTEST_RUN) {
            self.revisits /= 2;
        }
        self.state = (self.revisits <= MAX_REVISITS).then_some(next);
        Ok(accepts)
    }

    fn word(&self, store: &mut Store, system: &System, budget: &Budget) -> Limited<Word> {
        let mut word = Word::default().with_length(self.length);
        for (step, values) in self.trace.chunks(system.variables.len().max(1)).enumerate() {
            budget.check(store)?;
            for (variable, &value) in values.iter().enumerate() {
                let Some(symbol) = system.symbol(variable) else { continue };
                let value = system.constant(store, variable, value);
                word.holder(store.slot(symbol, Moment::At(step as u32))).set(symbol, &[], value);
            }
        }
        Ok(word)
    }
}

/// 1, 1, 2, 1, 1, 2, 4, 1, ... for `index` from one on.
fn luby(mut index: u64) -> usize {
    while !(index + 1).is_power_of_two() {
        index -= (1 << index.ilog2()) - 1;
    }
    index.div_ceil(2) as usize
}

impl Engine for Simulation {
    fn advance(&mut self, Context { store, budget, .. }: &mut Context) -> Limited<Progress> {
        if self.seconds_left <= 0.0 {
            return Err(Stop::GaveUp("no random run accepts".into()));
        }
        let started = budget.now();
        self.steps += 1;
        std::mem::swap(&mut self.stepper.dice, &mut self.other_dice);
        let (run, max_length) = if self.steps.is_multiple_of(2) {
            (&mut self.long, self.max_length)
        } else {
            let limit = self.max_length.min(SHORTEST_RUN * luby(self.short_runs.max(1)));
            self.short_runs += u64::from(self.short.state.is_none() || self.short.length >= limit);
            (&mut self.short, limit)
        };
        if run.advance(&mut self.stepper, max_length, budget)? {
            return Ok(Progress::Found(run.word(store, &self.stepper.search.system, &budget.rest())?));
        }
        self.seconds_left -= budget.now() - started;
        Ok(Progress::Ongoing)
    }

    fn name(&self) -> &'static str {
        "random runs"
    }

    fn status(&self) -> String {
        format!("{} taken at random", counted(self.steps as usize, "step"))
    }
}
