//! A part of the formula that goes through the log at a pace of its own: a goal, or the operands of a future operator.
//!
//! It has the past operators that it reads, and waits for the future ones, whose stages run ahead of it. So no relation
//! has to be kept for a later reader. The calls nest as the future operators do, which the plan limits.

use super::ahead::Ahead;
use super::backlog::Context;
use crate::monitor::fault::{Fault, Stopped};
use crate::monitor::letter::View;
use crate::monitor::machine::Machine;
use crate::monitor::plan::{Action, Plan, agenda};
use crate::monitor::relation::{Relation, Work};
use smallvec::SmallVec;
use std::ops::Range;
use std::rc::Rc;

/// The value of each of a stage's programs.
pub type Results = SmallVec<[Relation; 2]>;

#[derive(Clone)]
pub struct Stage {
    /// The step that it takes next.
    pub position: usize,
    programs: Rc<[Range<usize>]>,
    agenda: Rc<[Action]>,
    machine: Machine,
    aheads: Vec<Ahead>,
    /// Its slots at the inspected step.
    inspection: Vec<(usize, Relation)>,
}

impl Stage {
    pub fn new(plan: &Plan, programs: Vec<Range<usize>>) -> Stage {
        let mut agenda = agenda(plan, &programs);
        let (mut aheads, is_future) = (Vec::new(), |slot: usize| plan.slots[slot].op.is_future());
        agenda.retain(|&action| match action {
            Action::Update(slot) if is_future(slot) => {
                aheads.push(Ahead::new(plan, slot));
                false
            }
            _ => true,
        });
        let (programs, agenda) = (programs.into(), agenda.into());
        Stage { position: 0, programs, agenda, machine: Machine::new(plan), aheads, inspection: Vec::new() }
    }

    /// Takes the next step. `None` if there is none, or if its values depend on steps that are yet to come.
    pub fn step(&mut self, context: Context) -> Result<Option<Results>, Stopped> {
        let Some(view) = context.view(self.position) else { return Ok(None) };
        for ahead in &mut self.aheads {
            if !ahead.reach(context, view)? {
                return Ok(None);
            }
        }
        let results = self.evaluate(context, view).map_err(|fault| (view.current.line, fault))?;
        self.position += 1;
        Ok(Some(results))
    }

    fn evaluate(&mut self, Context { plan, inspected, .. }: Context, view: View) -> Result<Results, Fault> {
        let (machine, work, mut results) = (&mut self.machine, &mut Work::default(), Results::new());
        for ahead in &mut self.aheads {
            machine.values[ahead.slot] = ahead.value(plan, work)?;
        }
        let is_inspected = inspected == Some(view.step);
        machine.follow(plan, &self.agenda, view, is_inspected, work, |machine, work| {
            for program in self.programs.iter() {
                results.push(machine.run(plan, program.clone(), view, work)?);
            }
            Ok(())
        })?;
        if is_inspected {
            let past = self.agenda.iter().filter_map(|action| action.updated());
            let slots = past.chain(self.aheads.iter().map(|ahead| ahead.slot));
            self.inspection = slots.map(|slot| (slot, machine.values[slot].clone())).collect();
        }
        // Unshared, they can be changed in place.
        self.aheads.iter().for_each(|ahead| machine.values[ahead.slot] = Relation::default());
        Ok(results)
    }

    /// Fills in the slots of this stage and of those that run ahead of it.
    pub fn inspect(&self, values: &mut [Relation]) {
        self.inspection.iter().for_each(|(slot, value)| values[*slot] = value.clone());
        self.aheads.iter().for_each(|ahead| ahead.stage.inspect(values));
    }
}
