//! In a formula with bounds, each use of a future operator is a stage with a machine of its own, and their calls nest.

use super::{Instruction, Plan};
use crate::logic::Set;
use std::ops::Range;

const MAX_DEPTH: usize = 100;
/// Over all machines.
const MAX_INSTRUCTIONS: usize = 20_000_000;

#[derive(Clone, Copy, Default)]
struct Stages {
    depth: usize,
    /// At most.
    count: usize,
}

impl Stages {
    fn beside(self, other: Stages) -> Stages {
        Stages { depth: self.depth.max(other.depth), count: self.count.saturating_add(other.count) }
    }
}

pub fn are_too_many(plan: &Plan) -> bool {
    let read_by = |by_slot: &[Stages], program: &Range<usize>| {
        let slots: Set<usize> = plan.code[program.clone()].iter().filter_map(Instruction::recalled).collect();
        slots.iter().map(|&slot| by_slot[slot]).fold(Stages::default(), Stages::beside)
    };
    let mut by_slot = Vec::new();
    for slot in &plan.slots {
        let (Stages { depth, count }, own) = (read_by(&by_slot, &slot.program), usize::from(slot.op.is_future()));
        by_slot.push(Stages { depth: depth + own, count: count.saturating_add(own) });
    }
    let all = plan.goals.iter().map(|goal| read_by(&by_slot, &goal.program)).fold(Stages::default(), Stages::beside);
    let instructions = all.count.saturating_add(plan.goals.len()).saturating_mul(plan.code.len());
    all.count > 0 && (all.depth > MAX_DEPTH || instructions > MAX_INSTRUCTIONS)
}
