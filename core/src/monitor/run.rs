//! Takes the machine over a log: step by step, or if the formula looks ahead, as a stream or in passes.

use super::fault::{Fault, Stopped};
use super::letter::{Letter, View};
use super::machine::Machine;
use super::offence::Offence;
use super::plan::Plan;
use super::relation::{Relation, Work};
use super::tuples::some_tuple;
use super::value::Value;
use super::window::Stream;
use crate::logic::{Map, Set, SymbolId};
use std::rc::Rc;

/// What a formula that looks ahead may keep: the log, and the relations that one pass leaves to the next.
pub const MAX_KEPT_BYTES: usize = 1500 << 20;

/// A copy shares the relations, but not the steps that are kept.
#[derive(Clone)]
pub struct Run {
    pub plan: Rc<Plan>,
    pub machine: Machine,
    /// For a formula with bounds that looks ahead.
    pub stream: Option<Box<Stream>>,
    /// The constants that have one value throughout the log.
    pub fixed: Map<SymbolId, Value>,
    pub steps: usize,
    /// The latest time, and its line.
    pub time: Option<(Value, usize)>,
    /// The whole log if it is judged in passes, and its last step if it is judged step by step.
    pub kept: Vec<Letter>,
    pub kept_bytes: usize,
    /// The goals that make the formula false now.
    pub failed: Set<usize>,
    /// The step to inspect; then its line and the slots' values there.
    pub inspected: Option<usize>,
    pub inspection: Option<(usize, Vec<Relation>)>,
    pub keeps_the_log: bool,
}

impl Run {
    pub fn new(plan: Rc<Plan>, fixed: Map<SymbolId, Value>, inspected: Option<usize>) -> Run {
        let (machine, looks_ahead) = (Machine::new(&plan), plan.last_pass() > 0);
        let stream = (looks_ahead && plan.has_bounds()).then(|| Box::new(Stream::new(&plan, inspected)));
        let keeps_the_log = looks_ahead && stream.is_none();
        let (steps, time, kept, kept_bytes, failed, inspection) = Default::default();
        Run {
            plan,
            machine,
            stream,
            fixed,
            steps,
            time,
            kept,
            kept_bytes,
            failed,
            inspected,
            inspection,
            keeps_the_log,
        }
    }

    pub fn holds(&self) -> bool {
        self.failed.is_empty()
    }

    /// The steps that are still at hand, the latest first.
    pub fn recent(&self) -> impl Iterator<Item = &Letter> {
        self.kept.iter().chain(self.stream.iter().flat_map(|stream| &stream.log.letters)).rev()
    }

    /// Takes the next step, and adds the offences that it brings to light.
    pub fn push(&mut self, letter: Letter, offences: &mut Vec<Offence>) -> Result<(), Stopped> {
        let (step, line) = (self.steps, letter.line);
        self.read_the_clock(&letter).map_err(|fault| (line, fault))?;
        self.steps += 1;
        if let Some(stream) = &mut self.stream {
            stream.advance(&self.plan, Some(letter), &self.fixed, offences)?;
            self.failed.extend(&stream.failed);
            self.inspection = self.inspection.take().or(stream.inspection.take());
            // Finishing makes a copy.
            self.kept_bytes = 2 * stream.log.bytes;
        } else if self.keeps_the_log {
            self.kept_bytes += letter.bytes();
            self.kept.push(letter);
        } else {
            offences.extend(self.judge_at_once(step, letter).map_err(|fault| (line, fault))?);
        }
        if self.kept_bytes > MAX_KEPT_BYTES { Err((line, Fault::LogTooLong)) } else { Ok(()) }
    }

    fn read_the_clock(&mut self, letter: &Letter) -> Result<(), Fault> {
        let Some(clock) = self.plan.store.clock else { return Ok(()) };
        match (letter.value(clock, &[]), &self.time) {
            (Some(time), Some((latest, line))) if time < latest => return Err(Fault::TimeGoesBack { since: *line }),
            (Some(time), _) => self.time = Some((time.clone(), letter.line)),
            (None, _) if self.plan.is_timed => return Err(Fault::NoTime),
            (None, _) => {}
        }
        Ok(())
    }

    fn judge_at_once(&mut self, step: usize, letter: Letter) -> Result<Option<Offence>, Fault> {
        let (plan, is_inspected, mut offence) = (&*self.plan, self.inspected == Some(step), None);
        let view = View { step, previous: self.kept.last(), current: &letter, next: None, fixed: &self.fixed };
        self.machine.follow(plan, &plan.agenda, view, is_inspected, &mut Work::default(), |machine, work| {
            judge(plan, machine, view, work).map(|found| offence = found)
        })?;
        if is_inspected {
            self.inspection = Some((letter.line, self.machine.values.clone()));
        }
        if !plan.has_future() {
            self.failed.clear();
        }
        self.failed.extend(offence.iter().flat_map(Offence::goals));
        self.kept.clear();
        self.kept.push(letter);
        Ok(offence)
    }

    /// Judges the steps that were waiting, as if the log ended here. It can still go on.
    pub fn finish(&mut self) -> Result<Vec<Offence>, Stopped> {
        let mut offences = Vec::new();
        if let Some(mut stream) = self.stream.clone() {
            stream.advance(&self.plan, None, &self.fixed, &mut offences)?;
            self.failed = stream.failed;
            self.inspection = self.inspection.take().or(stream.inspection);
        } else if self.keeps_the_log {
            offences = self.judge_in_passes()?;
        }
        Ok(offences)
    }
}

pub fn judge(plan: &Plan, machine: &mut Machine, view: View, work: &mut Work) -> Result<Option<Offence>, Fault> {
    let mut counterexamples = Vec::new();
    for (index, planned) in plan.goals.iter().enumerate().filter(|(_, it)| it.goal.at_every_step || view.step == 0) {
        let relation = machine.run(plan, planned.program.clone(), view, work)?;
        if some_tuple(plan, &relation).is_some() {
            counterexamples.push((index, relation));
        }
    }
    Ok((!counterexamples.is_empty()).then(|| Offence::new(view.step, view.current, counterexamples)))
}
