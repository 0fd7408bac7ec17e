//! The choices of a random run.
//!
//! Uniform choices keep counters near each other, so each run has a temper of its own, as in swarm testing (Groce and
//! others, 2012): how large its numbers are, and how long it repeats the choices of its last step.

use crate::config::{PERSISTENCES, SCALES};
use crate::engine::numbers::range::{LARGEST, Range};
use crate::engine::numbers::system::System;
use crate::logic::OrderedSet;
use fastrand::Rng;

pub struct Dice {
    source: Rng,
    /// The choices of one step follow from this.
    seed: u64,
    step: Rng,
    scale: i64,
    persistence: u32,
    /// The numbers that the system compares with.
    landmarks: Vec<i64>,
}

impl Dice {
    pub fn new(system: &System, seed: u64) -> Dice {
        let landmarks: OrderedSet<i64> = system.literals().map(|literal| literal.bound).chain([0]).collect();
        let (source, step) = (Rng::with_seed(seed), Rng::with_seed(seed));
        Dice { source, seed, step, scale: 1, persistence: 1, landmarks: landmarks.into_iter().collect() }
    }

    pub fn start_run(&mut self) {
        self.scale = SCALES[self.source.u32(..SCALES.len() as u32) as usize];
        self.persistence = PERSISTENCES[self.source.u32(..PERSISTENCES.len() as u32) as usize];
        self.change_course();
    }

    pub fn change_course(&mut self) {
        self.seed = self.source.u64(..);
    }

    pub fn start_step(&mut self) {
        if self.source.u32(..self.persistence) == 0 {
            self.change_course();
        }
        self.step = Rng::with_seed(self.seed);
    }

    /// The same on every platform, unlike a draw of `usize`.
    pub fn below(&mut self, count: usize) -> usize {
        self.step.u32(..count as u32) as usize
    }

    pub fn landmark(&mut self) -> i64 {
        let index = self.below(self.landmarks.len());
        self.landmarks[index]
    }

    /// A value in `range`: mostly one near zero, and else a landmark or an end.
    pub fn value(&mut self, range: Range) -> i64 {
        let (low, high) = (range.low.max(-LARGEST), range.high.min(LARGEST));
        let special = match self.below(8) {
            0 => range.low,
            1 => range.high,
            2 | 3 => self.landmark(),
            _ => i64::MAX,
        };
        if (low..=high).contains(&special) && high - low > 1 {
            return special;
        }
        let plainest = 0.clamp(low, high);
        self.step.i64((plainest - self.scale).max(low)..=(plainest + self.scale).min(high))
    }
}
