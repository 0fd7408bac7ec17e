//! Judges a formula with bounds that looks ahead, each step as soon as the log has passed its deadlines.

use super::backlog::{Backlog, Context};
use super::stage::Stage;
use crate::logic::{Map, Set, SymbolId};
use crate::monitor::fault::Stopped;
use crate::monitor::letter::Letter;
use crate::monitor::offence::Offence;
use crate::monitor::plan::Plan;
use crate::monitor::relation::Relation;
use crate::monitor::tuples::some_tuple;
use crate::monitor::value::Value;
use std::collections::BTreeMap;

#[derive(Clone)]
pub struct Stream {
    pub log: Backlog,
    /// By goal. One that is read at the first step alone is gone once it has been judged.
    stages: Vec<Option<Stage>>,
    /// By step: those that wait for a goal with later deadlines, so that steps are reported once and in order.
    held: BTreeMap<usize, Offence>,
    /// The goals that are false, however the log goes on.
    pub failed: Set<usize>,
    inspected: Option<usize>,
    pub inspection: Option<(usize, Vec<Relation>)>,
}

impl Stream {
    pub fn new(plan: &Plan, inspected: Option<usize>) -> Stream {
        let stages = plan.goals.iter().map(|goal| Some(Stage::new(plan, vec![goal.program.clone()]))).collect();
        let (log, held, failed, inspection) = Default::default();
        Stream { log, stages, held, failed, inspected, inspection }
    }

    /// Whether no further step can change the truth of the formula.
    pub fn is_settled(&self) -> bool {
        !self.failed.is_empty() || self.stages.iter().all(Option::is_none)
    }

    /// The first step that some goal has yet to judge.
    pub fn position(&self) -> usize {
        self.stages.iter().flatten().map(|stage| stage.position).min().unwrap_or(self.log.end())
    }

    /// Takes the next step, or the end of the log.
    pub fn advance(
        &mut self,
        plan: &Plan,
        letter: Option<Letter>,
        fixed: &Map<SymbolId, Value>,
        offences: &mut Vec<Offence>,
    ) -> Result<(), Stopped> {
        match letter {
            Some(letter) => self.log.push(letter),
            None => self.log.has_ended = true,
        }
        for goal in 0..self.stages.len() {
            self.judge(plan, goal, fixed)?;
        }
        let position = self.position();
        while let Some(first) = self.held.first_entry()
            && *first.key() < position
        {
            offences.push(first.remove());
        }
        if let Some(letter) = self.inspected.filter(|&step| step < position).and_then(|step| self.log.get(step)) {
            let mut values = vec![Relation::default(); plan.slots.len()];
            self.stages.iter().flatten().for_each(|stage| stage.inspect(&mut values));
            self.inspection = Some((letter.line, values));
        }
        self.log.forget_before(position.saturating_sub(1));
        Ok(())
    }

    /// Gives up the order of the steps for the offences that are known.
    pub fn release(&mut self, offences: &mut Vec<Offence>) {
        offences.extend(std::mem::take(&mut self.held).into_values());
    }

    fn judge(&mut self, plan: &Plan, goal: usize, fixed: &Map<SymbolId, Value>) -> Result<(), Stopped> {
        let context = Context { plan, log: &self.log, fixed, inspected: self.inspected };
        let at_every_step = plan.goals[goal].goal.at_every_step;
        while let Some(stage) = &mut self.stages[goal]
            && let Some(mut results) = stage.step(context)?
        {
            let (step, relation) = (stage.position - 1, results.swap_remove(0));
            if (at_every_step || step == 0)
                && some_tuple(plan, &relation).is_some()
                && let Some(letter) = self.log.get(step)
            {
                let offence = self.held.entry(step).or_insert_with(|| Offence::new(step, letter, Vec::new()));
                let place = offence.counterexamples.partition_point(|&(other, _)| other < goal);
                offence.counterexamples.insert(place, (goal, relation));
                offence.is_overdue |= !self.log.has_ended;
                self.failed.insert(goal);
            }
            if !at_every_step && self.inspected.is_none() {
                self.stages[goal] = None;
            }
        }
        Ok(())
    }
}
