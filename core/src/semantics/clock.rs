//! A word's clock never decreases.

use super::{Evaluator, Judge};
use crate::budget::Limited;
use crate::logic::number;

impl Judge<'_> {
    /// A sentence on the first step at which the clock is behind an earlier step's.
    pub(super) fn clock_going_back(&mut self) -> Limited<Option<String>> {
        let Some(clock) = self.store.clock else { return Ok(None) };
        let now = self.store.nullary(clock.now());
        let times = Evaluator::new(self.store, self.word, 0..self.word.steps.len(), self.budget).row(now, &[])?;
        let mut latest = None;
        for (step, time) in times.iter().enumerate() {
            let Some(time) = time.ok().and_then(|time| self.store.as_number(time)) else { continue };
            if latest.is_some_and(|latest| number::compare(time, latest).is_lt()) {
                let name = &self.store.symbol(clock).name;
                return Ok(Some(format!("The word is in no language: the clock `{name}` goes back at step {step}.")));
            }
            latest = Some(time);
        }
        Ok(None)
    }
}
