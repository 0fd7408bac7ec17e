//! Takes the machine over a log: step by step, or in passes over the whole log if the formula looks ahead.

use super::fault::{Fault, Stopped};
use super::letter::{Letter, View};
use super::machine::Machine;
use super::offence::Offence;
use super::plan::{Action, Plan};
use super::relation::{Relation, Work};
use super::tuples::some_tuple;
use super::value::Value;
use crate::logic::{Map, Set, SymbolId};
use std::rc::Rc;

/// What a formula that looks ahead may keep: the log, and the relations that one pass leaves to the next.
const MAX_KEPT_BYTES: usize = 1500 << 20;

/// A copy is cheap, as it shares the relations, unless the log is kept.
#[derive(Clone)]
pub struct Run {
    pub plan: Rc<Plan>,
    pub machine: Machine,
    /// The constants that have one value throughout the log.
    pub fixed: Map<SymbolId, Value>,
    pub steps: usize,
    /// The whole log if the formula looks ahead, and otherwise its last step.
    pub kept: Vec<Letter>,
    kept_bytes: usize,
    /// The goals that make the formula false now.
    pub failed: Set<usize>,
    /// The step to inspect; then its line and the slots' values there.
    inspected: Option<usize>,
    pub inspection: Option<(usize, Vec<Relation>)>,
    pub keeps_the_log: bool,
}

impl Run {
    pub fn new(plan: Plan, fixed: Map<SymbolId, Value>, inspected: Option<usize>) -> Run {
        let (machine, keeps_the_log, plan) = (Machine::new(&plan), plan.last_pass() > 0, Rc::new(plan));
        let (steps, kept, kept_bytes, failed, inspection) = Default::default();
        Run { plan, machine, fixed, steps, kept, kept_bytes, failed, inspected, inspection, keeps_the_log }
    }

    pub fn holds(&self) -> bool {
        self.failed.is_empty()
    }

    /// Judges the next step, or keeps it for [`Run::finish`].
    pub fn push(&mut self, letter: Letter) -> Result<Option<Offence>, Stopped> {
        let (step, line) = (self.steps, letter.line);
        self.steps += 1;
        if self.keeps_the_log {
            self.kept_bytes += 2 * size_of::<Letter>() + letter.facts().len() * 48;
            self.kept.push(letter);
            return if self.kept_bytes > MAX_KEPT_BYTES { Err((line, Fault::LogTooLong)) } else { Ok(None) };
        }
        let (plan, previous) = (&*self.plan, self.kept.pop());
        let view = View { previous: previous.as_ref(), current: &letter, next: None, fixed: &self.fixed };
        let (machine, mut work) = (&mut self.machine, Work::default());
        let (mut offence, stopped) = (None, |fault| (line, fault));
        (0..plan.slots.len()).for_each(|slot| machine.shift(plan, slot));
        for &action in &plan.agenda {
            match action {
                Action::Update(slot) => machine.update(plan, slot, view, &mut work).map_err(stopped)?,
                Action::Judge => offence = judge(plan, machine, step, view, &mut work).map_err(stopped)?,
                Action::Release(_) if self.inspected == Some(step) => {}
                Action::Release(slot) => machine.values[slot] = Relation::default(),
            }
        }
        if self.inspected == Some(step) {
            self.inspection = Some((line, machine.values.clone()));
        }
        if !plan.has_future() {
            self.failed.clear();
        }
        self.failed.extend(offence.iter().flat_map(Offence::goals));
        self.kept.push(letter);
        Ok(offence)
    }

    /// Judges the steps that were kept, as if the log ended here.
    pub fn finish(&mut self) -> Result<Vec<Offence>, Stopped> {
        if !self.keeps_the_log {
            return Ok(Vec::new());
        }
        let (plan, log, last_pass) = (&*self.plan, &self.kept, self.plan.last_pass());
        let (mut machine, mut offences, mut bytes) = (Machine::new(plan), Vec::new(), self.kept_bytes);
        // For each slot that a later pass reads, its value at each step.
        let mut histories: Vec<Vec<Relation>> = vec![Vec::new(); plan.slots.len()];
        let mut inspection = vec![Relation::default(); plan.slots.len()];
        for pass in 0..=last_pass {
            let in_order = |index: usize| if pass % 2 == 0 { index } else { log.len() - 1 - index };
            for step in (0..log.len()).map(in_order) {
                let (previous, current) = (step.checked_sub(1).map(|before| &log[before]), &log[step]);
                let view = View { previous, current, next: log.get(step + 1), fixed: &self.fixed };
                let (mut work, stopped) = (Work::default(), |fault| (current.line, fault));
                for (index, (slot, history)) in plan.slots.iter().zip(&mut histories).enumerate() {
                    if slot.pass == pass {
                        machine.shift(plan, index);
                        machine.update(plan, index, view, &mut work).map_err(stopped)?;
                        let value = &machine.values[index];
                        if self.inspected == Some(step) {
                            inspection[index] = value.clone();
                        }
                        if slot.last_reader > pass {
                            bytes += value.bytes_beyond(history.last());
                            history.push(value.clone());
                        }
                    } else if slot.pass < pass && pass <= slot.last_reader {
                        let place = if slot.pass % 2 == 0 { step } else { log.len() - 1 - step };
                        machine.values[index] = history[place].clone();
                    }
                }
                if pass == last_pass {
                    let offence = judge(plan, &mut machine, step, view, &mut work).map_err(stopped)?;
                    let relations = offence.iter().flat_map(|offence| &offence.counterexamples);
                    bytes += relations.map(|(_, relation)| relation.bytes_beyond(None)).sum::<usize>();
                    offences.extend(offence);
                }
                if bytes > MAX_KEPT_BYTES {
                    return Err(stopped(Fault::LogTooLong));
                }
            }
        }
        offences.sort_unstable_by_key(|offence| offence.step);
        self.failed = offences.iter().flat_map(Offence::goals).collect();
        self.inspection = self.inspected.and_then(|step| Some((log.get(step)?.line, inspection)));
        Ok(offences)
    }
}

fn judge(
    plan: &Plan,
    machine: &mut Machine,
    step: usize,
    view: View,
    work: &mut Work,
) -> Result<Option<Offence>, Fault> {
    let mut counterexamples = Vec::new();
    for (index, planned) in plan.goals.iter().enumerate().filter(|(_, it)| it.goal.at_every_step || step == 0) {
        let relation = machine.run(plan, planned.program.clone(), view, work)?;
        if some_tuple(plan, &relation).is_some() {
            counterexamples.push((index, relation));
        }
    }
    Ok((!counterexamples.is_empty()).then_some(Offence { step, line: view.current.line, counterexamples }))
}
