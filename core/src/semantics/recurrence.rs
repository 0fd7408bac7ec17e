//! Accepting runs of an automaton on a lasso.
//!
//! A run may take several rounds of the word's loop before it repeats, or may never repeat. So a solver looks for runs
//! of a few shapes, and only the [graph of all runs](super::run_graph) can tell that there is none.

use super::Judge;
use super::expand::expand_with_state;
use super::run_graph::Shape;
use crate::budget::{Limited, Stop};
use crate::logic::{Expr, Moment, Slot};
use crate::model::{Word, Written};

/// Rounds of the word's loop before a run's own loop and within it, for where the graph cannot tell.
const LONGER_RUNS: [(usize, usize); 3] = [(2, 2), (3, 3), (8, 12)];

impl Judge<'_> {
    /// The states of an accepting run along which `formula` holds, as a lasso. It may be longer than the word.
    pub(super) fn recurring_run(&mut self, written: &Written, formula: Expr) -> Limited<Option<Word>> {
        let (start, period) = (self.word.loop_start.unwrap_or(0), self.word.period().unwrap_or(1));
        let shape = |(before, within): (usize, usize)| Shape {
            loop_start: start + before * period,
            length: start + (before + within) * period,
        };
        for rounds in [(0, 1), (1, 1)] {
            if let Some(run) = self.run_of_shape(written, formula, shape(rounds))? {
                return Ok(Some(run));
            }
        }
        match self.run_graph(written) {
            Ok(graph) => {
                let Some(found) = graph.accepting_lasso(self.budget)? else { return Ok(None) };
                let run = self.run_of_shape(written, formula, found)?;
                if run.is_some() || graph.has_one_run() {
                    return Ok(run);
                }
            }
            Err(Stop::TooLarge(_)) => {}
            Err(stop) => return Err(stop),
        }
        for rounds in LONGER_RUNS {
            let Shape { loop_start, length } = shape(rounds);
            if let Some(run) = self.run_of_shape(written, formula, shape(rounds))? {
                return Ok(Some(run));
            }
            let prefix = Word { loop_start: None, ..self.word.unrolled(loop_start, length) };
            let mut judge = Judge::new(self.store, self.oracle, self.budget, &prefix);
            if judge.some_run(&written.automaton, 0..length, Expr::TRUE)?.is_none() {
                return Ok(None);
            }
        }
        Err(Stop::GaveUp(format!(
            "no accepting run of `{}` repeats within a few rounds of the word's loop, and its runs are too many to \
             rule out; try a longer loop, or bound the automaton's state",
            written.name
        )))
    }

    fn run_of_shape(&mut self, written: &Written, formula: Expr, shape: Shape) -> Limited<Option<Word>> {
        let Shape { loop_start, length } = shape;
        let (word, state) = (self.word.unrolled(loop_start, length), written.automaton.state_set());
        let is_state = |symbol| state.contains(&symbol);
        let mut judge = Judge::new(self.store, self.oracle, self.budget, &word);
        let mut parts = vec![judge.fill_in(written.automaton.init, 0, is_state)];
        for step in 0..length {
            judge.budget.check(judge.store)?;
            parts.push(judge.fill_in(written.automaton.trans, step, is_state));
        }
        for recurrence in &written.recurrences {
            let [goal, premise] = [recurrence.goal, recurrence.premise].map(|condition| {
                let states: Vec<Expr> =
                    (loop_start..length).map(|step| judge.fill_in(condition, step, is_state)).collect();
                judge.store.or(states)
            });
            parts.push(judge.store.implies(premise, goal));
        }
        parts.push(expand_with_state(judge.store, formula, &word, &state, 0..length, 0, judge.budget)?);
        let sentence = judge.store.and(parts);
        let (last, again) = (Moment::At(length as u32), Moment::At(loop_start as u32));
        let sentence = judge
            .store
            .map_slots(sentence, |slot| if slot.moment == last { Slot { moment: again, ..slot } } else { slot });
        let run = judge.choose(sentence, is_state)?;
        Ok(run.map(|run| Word { loop_start: Some(loop_start), ..run.with_length(length) }))
    }
}
