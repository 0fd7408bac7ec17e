//! Why a cell of an operator with bounds has its value.

use super::{Grid, Row, Truth};
use crate::budget::Limited;
use crate::logic::{Expr, Temporal};
use crate::semantics::{Evaluator, Extent, Judge, Window};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// An operator with bounds, on one word.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Reach {
    letter: String,
    /// That of the word's loop, or zero.
    period: usize,
    /// For each step, how many steps away those are that count. `None` if the word lacks a time.
    windows: Vec<Option<Range<usize>>>,
}

impl Reach {
    pub fn of(judge: &mut Judge, op: Temporal, interval: u32) -> Limited<Reach> {
        let length = judge.word.steps.len();
        let times = Evaluator::new(judge.store, judge.word, 0..length, judge.budget).times(interval)?;
        let period = judge.word.period().unwrap_or(0);
        let window = Window::new(judge.store, op, interval, times, Extent { length, period });
        let mut windows = Vec::new();
        for at in 0..length {
            judge.budget.check_time()?;
            let counts: Result<Vec<Expr>, _> = window.steps(at).map(|(_, counts)| counts).collect();
            let too_near = |counts: &[Expr]| counts.iter().take_while(|&&counts| counts == Expr::FALSE).count();
            windows.push(counts.ok().map(|counts| too_near(&counts)..counts.len()));
        }
        Ok(Reach { letter: op.letter().into(), period, windows })
    }
}

impl Grid {
    pub(super) fn of_reach(&self, own: &Row, reach: &Reach, step: usize, holds: bool) -> (Vec<(usize, usize)>, String) {
        let (Some(op), Some(Some(window))) = (Temporal::from_letter(&reach.letter), reach.windows.get(step)) else {
            return (Vec::new(), "its operands settle it, whatever the times that the word lacks".into());
        };
        if window.is_empty() {
            return (Vec::new(), "no step lies within its bounds".into());
        }
        let (goal, last) = (!op.is_weak(), own.operands[own.operands.len() - 1]);
        let first = op.is_binary().then_some(own.operands[0]);
        let extent = Extent { length: reach.windows.len(), period: reach.period };
        let place = |steps: usize| extent.place(op, step, steps).unwrap_or(step);
        let is = |row: usize, steps: usize, value: bool| {
            self.rows[row].truth(place(steps)) == if value { Truth::True } else { Truth::False }
        };
        let along = |row: Option<usize>, steps: Range<usize>| steps.filter_map(move |steps| Some((row?, place(steps))));
        let subject = if op.is_binary() { "the right operand" } else { "its operand" };
        if holds == goal {
            let steps = window.clone().find(|&steps| is(last, steps, goal)).unwrap_or(window.start);
            let mut words = format!("{subject} is {goal} at step {}, which is within its bounds", place(steps));
            if first.is_some() && steps > 0 {
                words += &format!(", and the left is {goal} on the way");
            }
            return (along(first, 0..steps).chain([(last, place(steps))]).collect(), words);
        }
        if let Some(first) = first
            && let Some(steps) = (0..window.end - 1).find(|&steps| is(first, steps, holds))
        {
            let at = place(steps);
            let words =
                format!("the left operand is {holds} at step {at}, before the right is {goal} within the bounds");
            return (along(Some(last), window.start..steps + 1).chain([(first, at)]).collect(), words);
        }
        let (near, far) = (place(window.start), place(window.end - 1));
        let words = if near.abs_diff(far) + 1 != window.len() || (op.is_future() && far < near) {
            format!("{subject} is {holds} at every step within its bounds, which reach round the loop")
        } else if near == far {
            format!("{subject} is {holds} at step {near}, the only one within its bounds")
        } else {
            format!(
                "{subject} is {holds} at steps {} to {}, all that are within its bounds",
                near.min(far),
                near.max(far)
            )
        };
        (along(Some(last), window.clone()).collect(), words)
    }
}
