//! `a U b` at the oldest of a run of steps that grows at one end and shrinks at the other. Where `a` always holds, that
//! is the union of the `b`s.
//!
//! This is the queue of two stacks from sliding-window aggregation. When the
//! front is used up, the back is gone through from the newest step to the oldest. Only what each step changes is kept,
//! so a step's relations are met a constant number of times, and the value is changed in place.

use crate::monitor::relation::{Exhausted, Memo, Relation, Work};
use crate::monitor::value::Value;

#[derive(Clone)]
struct Step {
    stamp: Value,
    left: Relation,
    right: Relation,
}

/// What a step makes of `a U b`, as read on the front's later steps.
#[derive(Clone)]
struct Change {
    stamp: Value,
    /// `b` holds here, and `a U b` fails one step on.
    gained: Relation,
    /// `a U b` holds one step on, but not here.
    lost: Relation,
    /// This is the front's last step at which `a` fails.
    blocked: Relation,
}

#[derive(Clone, Default)]
pub struct Queue {
    /// The oldest is last.
    front: Vec<Change>,
    back: Vec<Step>,
    /// Where `a` fails at some step of the front, and of the back.
    front_blocked: Relation,
    back_blocked: Relation,
    /// `a U b` on the back alone. It is of no use, and not kept up, while the front is empty.
    back_value: Relation,
    memos: [Memo; 8],
}

impl Queue {
    pub fn len(&self) -> usize {
        self.front.len() + self.back.len()
    }

    /// Adds a step at which `a` holds for all values.
    pub fn add(&mut self, stamp: Value, right: Relation, value: &mut Relation) -> Result<(), Exhausted> {
        self.push(stamp, Relation::constant(true), right, value)
    }

    pub fn push(
        &mut self,
        stamp: Value,
        left: Relation,
        right: Relation,
        value: &mut Relation,
    ) -> Result<(), Exhausted> {
        if left.as_truth() == Some(true) && right.as_truth() == Some(false) {
            return Ok(());
        }
        let (work, [in_back, to_back, in_front, to_value, to_blocked, ..]) = (&mut Work::default(), &mut self.memos);
        let mut reached = in_back.and(work, right.clone(), !self.back_blocked.clone())?;
        if !self.front.is_empty() {
            to_back.add(work, &mut self.back_value, reached.clone())?;
            reached = in_front.and(work, reached, !self.front_blocked.clone())?;
        }
        to_value.add(work, value, reached)?;
        to_blocked.add(work, &mut self.back_blocked, !left.clone())?;
        self.back.push(Step { stamp, left, right });
        Ok(())
    }

    /// Drops the oldest steps for as long as their stamps are `old`. A tuple that the caller has taken out of a union
    /// stays out.
    pub fn pop_while(&mut self, old: impl Fn(&Value) -> bool, value: &mut Relation) -> Result<(), Exhausted> {
        loop {
            if self.front.is_empty() && self.back.first().is_some_and(|step| old(&step.stamp)) {
                self.turn_over()?;
            }
            let Some(Change { gained, lost, blocked, .. }) = self.front.pop_if(|change| old(&change.stamp)) else {
                return Ok(());
            };
            let work = &mut Work::default();
            if lost.as_truth() != Some(false) || blocked.as_truth() != Some(false) {
                let unblocked = work.and(blocked.clone(), self.back_value.clone())?;
                let returning = work.or(lost, unblocked)?;
                work.remove(&mut self.front_blocked, blocked)?;
                *value = work.or(std::mem::take(value), returning)?;
            }
            let staying = work.and(gained.clone(), self.back_value.clone())?;
            let staying = work.and(staying, !self.front_blocked.clone())?;
            let leaving = work.and(gained, !staying)?;
            work.remove(value, leaving)?;
        }
    }

    fn turn_over(&mut self) -> Result<(), Exhausted> {
        let [.., new_right, new_left, still_true] = &mut self.memos;
        let (mut until, mut all_blocked) = (Relation::default(), Relation::default());
        (self.back_value, self.back_blocked) = Default::default();
        for Step { stamp, left, right } in self.back.drain(..).rev() {
            let work = &mut Work::default();
            let gained = new_right.and(work, right.clone(), !until.clone())?;
            let (mut lost, mut blocked) = Default::default();
            if left.as_truth() != Some(true) {
                lost = still_true.and(work, until.clone(), !left.clone())?;
                work.remove(&mut lost, right)?;
                work.remove(&mut until, lost.clone())?;
                blocked = new_left.and(work, !left, !all_blocked.clone())?;
                all_blocked = work.or(all_blocked, blocked.clone())?;
            }
            until = work.or(until, gained.clone())?;
            self.front.push(Change { stamp, gained, lost, blocked });
        }
        self.front_blocked = all_blocked;
        Ok(())
    }
}
