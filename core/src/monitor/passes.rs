//! A formula without bounds that looks ahead: passes over the whole log, backward for the future and forward for the
//! past.

use super::fault::{Fault, Stopped};
use super::letter::View;
use super::machine::Machine;
use super::offence::Offence;
use super::relation::{Relation, Work};
use super::run::{MAX_KEPT_BYTES, Run, judge};

impl Run {
    /// Judges the steps that were kept, as if the log ended here.
    pub(super) fn judge_in_passes(&mut self) -> Result<Vec<Offence>, Stopped> {
        let (plan, log, last_pass) = (&*self.plan, &self.kept, self.plan.last_pass());
        let (mut machine, mut offences, mut bytes) = (Machine::new(plan), Vec::new(), self.kept_bytes);
        // For each slot that a later pass reads, its value at each step.
        let mut histories: Vec<Vec<Relation>> = vec![Vec::new(); plan.slots.len()];
        let mut inspection = vec![Relation::default(); plan.slots.len()];
        for pass in 0..=last_pass {
            let in_order = |index: usize| if pass % 2 == 0 { index } else { log.len() - 1 - index };
            for step in (0..log.len()).map(in_order) {
                let (previous, current) = (step.checked_sub(1).map(|before| &log[before]), &log[step]);
                let view = View { step, previous, current, next: log.get(step + 1), fixed: &self.fixed };
                let (mut work, stopped) = (Work::default(), |fault| (current.line, fault));
                for (index, (slot, history)) in plan.slots.iter().zip(&mut histories).enumerate() {
                    if slot.pass == pass {
                        machine.shift(plan, index, view);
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
                    let offence = judge(plan, &mut machine, view, &mut work).map_err(stopped)?;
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
