//! A future operator, whose value at a step is known once the log has passed its bounds, or has ended.

use super::backlog::Context;
use super::queue::Queue;
use super::stage::Stage;
use crate::monitor::fault::{Fault, Stopped};
use crate::monitor::letter::View;
use crate::monitor::plan::Plan;
use crate::monitor::relation::{Exhausted, Memo, Relation, Work};
use crate::monitor::value::Value;
use std::collections::VecDeque;

/// Any but a one-step operator is read as `a U b`, or as its negation.
#[derive(Clone)]
pub struct Ahead {
    pub slot: usize,
    /// It works out `b`, and then `a` if there is one.
    pub stage: Stage,
    /// `a U b` on the steps within the bounds, from `start` on; for a one-step operator, its value.
    reached: Relation,
    within: Queue,
    start: usize,
    /// Where `a` fails, for the steps from `start` on, if they will be too near later.
    failures: VecDeque<(usize, Relation)>,
    /// Where `a` fails at a step that is too near.
    blocked: Relation,
    too_near: Queue,
    has_seen_the_end: bool,
    memo: Memo,
}

fn stamp(step: usize) -> Value {
    Value::Small(step as i64)
}

impl Ahead {
    pub fn new(plan: &Plan, slot: usize) -> Ahead {
        let programs = match &plan.slots[slot].operands {
            Some(operands) => [operands.right.clone()].into_iter().chain(operands.left.clone()).collect(),
            None => vec![plan.slots[slot].program.clone()],
        };
        let (reached, within, start, failures, blocked, too_near, has_seen_the_end, memo) = Default::default();
        let stage = Stage::new(plan, programs);
        Ahead { slot, stage, reached, within, start, failures, blocked, too_near, has_seen_the_end, memo }
    }

    /// Reads as far as the step in `view` needs, and tells whether the log has come that far.
    pub fn reach(&mut self, context: Context, view: View) -> Result<bool, Stopped> {
        if context.plan.slots[self.slot].op.is_step() {
            return self.reach_the_next_step(context, view);
        }
        if !self.take_in(context, view)? {
            return Ok(false);
        }
        self.let_go(context, view).map_err(|exhausted| (view.current.line, exhausted.into()))?;
        Ok(true)
    }

    /// At the step that it has reached.
    pub fn value(&mut self, plan: &Plan, work: &mut Work) -> Result<Relation, Fault> {
        let op = plan.slots[self.slot].op;
        let value = self.memo.and(work, self.reached.clone(), !self.blocked.clone())?;
        Ok(if op.is_step() || op.is_until_like() { value } else { !value })
    }

    fn reach_the_next_step(&mut self, context: Context, view: View) -> Result<bool, Stopped> {
        let slot = &context.plan.slots[self.slot];
        while self.stage.position <= view.step + 1
            && let Some(mut results) = self.stage.step(context)?
        {
            self.reached = results.swap_remove(0);
        }
        let Some(next) = context.view(view.step + 1) else {
            self.reached = Relation::constant(slot.op.is_weak());
            return Ok(context.log.has_ended);
        };
        if slot.bounds.as_ref().is_some_and(|bounds| !bounds.contains(&bounds.time(view), &bounds.time(next))) {
            self.reached = Relation::constant(slot.op.is_weak());
        }
        Ok(self.stage.position > next.step)
    }

    fn take_in(&mut self, context: Context, view: View) -> Result<bool, Stopped> {
        let (slot, stopped) = (&context.plan.slots[self.slot], |it: Exhausted| (view.current.line, it.into()));
        let bounds = slot.bounds.as_ref();
        loop {
            let step = self.stage.position;
            if let Some(bounds) = bounds
                && let Some(then) = bounds.time_at(step, context.log.get(step))
                && bounds.is_too_far(&bounds.time(view), &then)
            {
                return Ok(true);
            }
            let Some(mut results) = self.stage.step(context)? else { break };
            let (right, left) = (results.swap_remove(0), results.pop().unwrap_or(Relation::constant(true)));
            if left.as_truth() != Some(true) && bounds.is_some_and(|bounds| !bounds.starts_at_zero) {
                self.failures.push_back((step, !left.clone()));
            }
            self.within.push(stamp(step), left, right, &mut self.reached).map_err(stopped)?;
        }
        // `a W b` is `a U b` with a `b` beyond the end.
        let may_last = slot.op.is_weak() == slot.op.is_until_like();
        if context.log.has_ended && may_last && !std::mem::replace(&mut self.has_seen_the_end, true) {
            self.within.add(stamp(context.log.end()), Relation::constant(true), &mut self.reached).map_err(stopped)?;
        }
        Ok(context.log.has_ended)
    }

    fn let_go(&mut self, context: Context, view: View) -> Result<(), Exhausted> {
        self.start = self.start.max(view.step);
        if let Some(bounds) = &context.plan.slots[self.slot].bounds {
            let now = bounds.time(view);
            while self.start < self.stage.position
                && context.view(self.start).is_some_and(|then| bounds.is_too_near(&now, &bounds.time(then)))
            {
                self.start += 1;
            }
        }
        self.within.pop_while(|step| *step < stamp(self.start), &mut self.reached)?;
        while self.failures.front().is_some_and(|&(step, _)| step < self.start)
            && let Some((step, failure)) = self.failures.pop_front()
        {
            self.too_near.add(stamp(step), failure, &mut self.blocked)?;
        }
        self.too_near.pop_while(|step| *step < stamp(view.step), &mut self.blocked)
    }
}
