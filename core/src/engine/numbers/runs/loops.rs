//! Loops that random runs go round, each round adding the same constants to all variables.

use super::stepper::Stepper;
use crate::budget::{Budget, Limited};
use crate::config::{LOOP_RUN, MAX_PERIOD};
use crate::engine::numbers::system::{Kind, Literal, System};
use crate::logic::Compare;

/// One step of a loop. Its literals are convex, so if they hold in two rounds they hold in all rounds between.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct LoopStep {
    /// They imply the transition relation.
    pub literals: Vec<Literal>,
    /// By variable: what a round adds to a number, and the value of a proposition.
    pub increments: Vec<i64>,
}

struct Step {
    literals: Vec<Literal>,
    values: Vec<i64>,
}

/// The first loop of one random run. It starts from `state`, or an initial one, and leaves its last state there.
pub fn find_loop(
    stepper: &mut Stepper,
    state: &mut Option<Vec<i64>>,
    budget: &Budget,
) -> Limited<Option<Vec<LoopStep>>> {
    stepper.dice.start_run();
    if state.is_none() {
        *state = stepper.initial_state(budget)?;
    }
    let (formula, mut run) = (stepper.search.system.other_step, Vec::new());
    while run.len() < LOOP_RUN {
        let Some(before) = state.take() else { break };
        let Some(branch) = stepper.solve(&before, formula, budget)? else { break };
        let Some(literals) = stepper.search.implicant(&branch, formula) else { break };
        let (system, values) = (&stepper.search.system, stepper.values(&branch));
        *state = Some(values[before.len()..2 * before.len()].to_vec());
        run.push(Step::new(system, literals, values));
        if let Some(steps) = (1..=MAX_PERIOD).find_map(|period| last_loop(system, &run, period)) {
            return Ok(Some(steps));
        }
    }
    Ok(None)
}

impl Step {
    fn new(system: &System, mut literals: Vec<Literal>, mut values: Vec<i64>) -> Step {
        let mut matters: Vec<bool> = system.variables.iter().map(|variable| variable.kind == Kind::State).collect();
        for literal in &mut literals {
            let form = &system.forms[literal.form];
            form.iter().for_each(|&(variable, _)| matters[variable] = true);
            if literal.compare == Compare::Ne {
                let is_below = value_of(form, &values) < i128::from(literal.bound);
                literal.compare = if is_below { Compare::Lt } else { Compare::Gt };
            }
        }
        values.iter_mut().zip(matters).for_each(|(value, matters)| *value *= i64::from(matters));
        Step { literals, values }
    }
}

pub fn value_of(form: &[(usize, i64)], values: &[i64]) -> i128 {
    form.iter().map(|&(variable, coefficient)| i128::from(coefficient) * i128::from(values[variable])).sum()
}

/// The loop of `period` steps, if `run` ends with three rounds of one that changes the state.
fn last_loop(system: &System, run: &[Step], period: usize) -> Option<Vec<LoopStep>> {
    let (rounds, mut steps) = (&run[run.len().checked_sub(3 * period)?..], Vec::new());
    for index in 0..period {
        let [first, second, third] = [0, 1, 2].map(|round| &rounds[index + round * period]);
        if first.literals != second.literals || second.literals != third.literals {
            return None;
        }
        let mut increments = Vec::new();
        for (variable, &value) in first.values.iter().enumerate() {
            let increment = second.values[variable] - value;
            if third.values[variable] - second.values[variable] != increment {
                return None;
            }
            increments.push(if system.is_truth(variable) { value } else { increment });
        }
        steps.push(LoopStep { literals: first.literals.clone(), increments });
    }
    let moves = |variable: usize| !system.is_truth(variable) && steps[0].increments[variable] != 0;
    if !(0..system.state.len()).any(moves) {
        return None;
    }
    // A loop is the same wherever it is entered.
    let key =
        |step: &LoopStep| step.literals.iter().map(|it| (it.form, it.compare as u8, it.bound)).collect::<Vec<_>>();
    let first = (0..period).min_by_key(|&index| (key(&steps[index]), &steps[index].increments))?;
    steps.rotate_left(first);
    Some(steps)
}
