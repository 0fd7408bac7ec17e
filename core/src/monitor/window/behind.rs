//! The state of `a S[I] b`, beside its relation.

use super::queue::Queue;
use crate::monitor::plan::Bounds;
use crate::monitor::relation::{Exhausted, Memo, Relation, Work};
use crate::monitor::value::Value;
use std::collections::VecDeque;

#[derive(Clone, Default)]
pub struct Behind {
    /// The steps with a `b` that are still too near, each with its number and its time.
    waiting: VecDeque<(Value, Value, Relation)>,
    /// The tuples of those for which `a` has held since.
    alive: Relation,
    alive_by_step: Queue,
    /// The tuples for which `a` has failed while they waited.
    broken: Relation,
    broken_by_step: Queue,
    /// The steps within the bounds, by their times.
    within: Queue,
    memos: [Memo; 2],
}

/// One step, as the operator sees it.
pub struct Now {
    pub step: usize,
    pub time: Value,
    /// Where `b` holds.
    pub right: Relation,
    /// The tuples of [`Behind::alive`] for which `a` fails. `None` if `a` is `true`.
    pub failing: Option<Relation>,
}

impl Behind {
    pub fn alive(&self) -> Relation {
        self.alive.clone()
    }

    pub fn len(&self) -> usize {
        self.waiting.len() + self.within.len()
    }

    /// `value` is the relation at the step before, without the tuples for which `a` fails now.
    pub fn advance(&mut self, bounds: &Bounds, now: Now, value: &mut Relation) -> Result<(), Exhausted> {
        let Now { step, time, right, failing } = now;
        if bounds.starts_at_zero {
            self.enter(bounds, time.clone(), right, value)?;
        } else {
            self.wait(Value::Small(step as i64), &time, right, failing)?;
            while let Some((step, then, right)) = self.waiting.front().cloned()
                && !bounds.is_too_near(&then, &time)
            {
                self.waiting.pop_front();
                self.alive_by_step.pop_while(|own| *own <= step, &mut self.alive)?;
                self.broken_by_step.pop_while(|own| *own <= step, &mut self.broken)?;
                let unbroken = self.memos[0].and(&mut Work::default(), right, !self.broken.clone())?;
                self.enter(bounds, then, unbroken, value)?;
            }
        }
        self.within.pop_while(|then| bounds.is_too_far(then, &time), value)
    }

    fn wait(&mut self, step: Value, time: &Value, right: Relation, failing: Option<Relation>) -> Result<(), Exhausted> {
        if let Some(failing) = failing {
            Work::default().remove(&mut self.alive, failing.clone())?;
            self.broken_by_step.add(step.clone(), failing, &mut self.broken)?;
            self.alive_by_step.add(step.clone(), right.clone(), &mut self.alive)?;
        }
        if right.as_truth() != Some(false) {
            self.waiting.push_back((step, time.clone(), right));
        }
        Ok(())
    }

    fn enter(&mut self, bounds: &Bounds, time: Value, right: Relation, value: &mut Relation) -> Result<(), Exhausted> {
        if bounds.has_an_end() {
            self.within.add(time, right, value)
        } else {
            self.memos[1].add(&mut Work::default(), value, right)
        }
    }
}
