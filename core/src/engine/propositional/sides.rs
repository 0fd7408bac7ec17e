//! The two sides of a step, for a search that follows paths in one direction.

use super::system::{Cube, System, placed};
use crate::solving::Lit;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// From the initial states: cubes are sets of obligations.
    Forward,
    /// From the accepting states.
    Backward,
}

pub struct Sides {
    /// For each latch, its variable on the side that the search comes from, and on the other.
    pub near: Vec<Lit>,
    pub far: Vec<Lit>,
    /// For each variable of the system, the latch whose far side it is.
    latch_of: Vec<Option<u32>>,
    /// Literals of latches whose negations never occur on the near side: making them true never hurts a step.
    pub harmless: Cube,
    /// By latch: whether its near side occurs at all.
    pub is_read: Vec<bool>,
}

/// Every state of `cube` is reached by the step `model`.
#[derive(Clone)]
pub struct Step {
    pub model: Vec<bool>,
    pub cube: Cube,
}

impl Sides {
    pub fn new(system: &System, direction: Direction) -> Sides {
        let (now, next): (Vec<Lit>, Vec<Lit>) = system.latches.values().map(|latch| (latch.now, latch.next)).unzip();
        let (near, far) = if direction == Direction::Forward { (now, next) } else { (next, now) };
        let mut latch_of = vec![None; system.clauses.variables()];
        far.iter().enumerate().for_each(|(latch, lit)| latch_of[lit.index()] = Some(latch as u32));
        let occurring = &system.occurring;
        let flexible =
            (0..near.len()).filter(|&latch| near[latch] != far[latch]).map(|latch| Lit::from_index(latch, true));
        let harmless = flexible
            .filter_map(|lit| [!lit, lit].into_iter().find(|&lit| !occurring.contains(&!placed(&near, lit))))
            .collect();
        let is_read = near.iter().map(|&lit| occurring.contains(&lit) || occurring.contains(&!lit)).collect();
        Sides { near, far, latch_of, harmless, is_read }
    }

    /// The step that a solver has found from a state of `source`, with all the states that it may lead to.
    pub fn widen(&self, system: &System, source: &[Lit], mut model: Vec<bool>) -> Step {
        model.truncate(self.latch_of.len());
        for &lit in self.harmless.iter().filter(|&&lit| source.binary_search(&!lit).is_err()) {
            model[self.near[lit.index()].index()] = lit.is_positive();
        }
        let needed = system.circuit.justify(&model, |lit| u32::from(self.latch_of[lit.index()].is_some()));
        let mut cube: Cube = needed
            .iter()
            .filter_map(|lit| Some(Lit::from_index(self.latch_of[lit.index()]? as usize, lit.is_positive())))
            .collect();
        cube.extend(source.iter().filter(|lit| self.near[lit.index()] == self.far[lit.index()]));
        cube.sort_unstable();
        cube.dedup();
        Step { model, cube }
    }

    /// Makes the step `model` end in the state that `following` starts from.
    pub fn join(&self, model: &mut [bool], following: &[bool]) {
        for (near, far) in self.near.iter().zip(&self.far) {
            model[far.index()] = following[near.index()];
        }
    }
}
