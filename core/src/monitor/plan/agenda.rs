//! The order of the work within one step of a log that is judged as it comes.
//!
//! `Y φ` shares its relation with φ, and a shared relation must be copied to be changed. So whatever is read only
//! through `Y` waits until the step has been judged and the old relation let go, and is then changed in place.

use super::{Instruction, Plan};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Action {
    /// Runs a slot's program.
    Update(usize),
    Judge,
    /// Drops the value of a one-step operator, which nothing reads again.
    Release(usize),
}

impl Action {
    pub fn updated(self) -> Option<usize> {
        if let Action::Update(slot) = self { Some(slot) } else { None }
    }
}

/// The work that judging by `programs` needs. What a future operator reads is not part of it.
pub fn agenda(plan: &Plan, programs: &[Range<usize>]) -> Vec<Action> {
    // For each slot, the first and the last round in which a program reads it.
    let mut reads = vec![(usize::MAX, 0); plan.slots.len()];
    let note_reads = |reads: &mut [(usize, usize)], program: &Range<usize>, round: usize| {
        for instruction in &plan.code[program.clone()] {
            if let &Instruction::Recall(slot) = instruction {
                reads[slot] = (reads[slot].0.min(round), reads[slot].1.max(round));
            }
        }
    };
    programs.iter().for_each(|program| note_reads(&mut reads, program, 0));
    let mut actions = vec![(0, Action::Judge)];
    // A slot's readers come after it, so its rounds are known when it is reached.
    for (index, slot) in plan.slots.iter().enumerate().rev() {
        let (first, last) = reads[index];
        if first > last {
            continue;
        }
        let round = first + usize::from(slot.op.is_step());
        if !slot.op.is_future() {
            note_reads(&mut reads, &slot.program, round);
        }
        actions.push((round, Action::Update(index)));
        actions.extend(slot.op.is_step().then_some((last, Action::Release(index))));
    }
    actions.sort_unstable();
    actions.into_iter().map(|(_, action)| action).collect()
}
