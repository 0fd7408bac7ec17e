//! Shares time among methods that cannot be paused inside a solver call.
//!
//! The one that has had least, for its weight, goes next. A single call gets a limited time; each time that does not
//! suffice, the method's limit doubles.

use crate::budget::{Budget, Limited, Stop};
use crate::config::QUANTUM;

pub struct Share {
    weight: f64,
    spent: f64,
    patience: f64,
}

impl Share {
    /// `patience` is the first limit on a single call, in seconds.
    pub fn new(weight: f64, patience: f64) -> Share {
        Share { weight, spent: 0.0, patience }
    }

    /// The same share, starting once a rival of weight one has had `seconds`.
    pub fn after(self, seconds: f64) -> Share {
        Share { spent: seconds * self.weight, ..self }
    }

    fn load(&self) -> f64 {
        self.spent / self.weight
    }

    pub fn spent(&self) -> f64 {
        self.spent
    }

    /// Calls `step` once.
    pub fn take_step<T>(&mut self, budget: &Budget, step: impl FnOnce(&Budget) -> Limited<T>) -> Limited<T> {
        let start = budget.now();
        let result = step(budget);
        self.spent += (budget.now() - start).max(QUANTUM / 100.0);
        result
    }

    /// Calls `step` until it has a result or the turn is over.
    pub fn take_turn<T>(
        &mut self,
        budget: &Budget,
        mut step: impl FnMut(&Budget) -> Limited<Option<T>>,
    ) -> Limited<Option<T>> {
        let start = budget.now();
        let result = loop {
            match step(&budget.turn(self.patience)) {
                Ok(None) if budget.now() - start < QUANTUM => {}
                Err(Stop::Timeout) if budget.check_time().is_ok() => {
                    self.patience *= 2.0;
                    break Ok(None);
                }
                result => break result,
            }
        };
        // A coarse clock must not let one method have every turn.
        self.spent += (budget.now() - start).max(QUANTUM / 10.0);
        result
    }
}

/// The index of the share whose turn it is; the first among equals.
pub fn neediest<'a>(shares: impl Iterator<Item = (usize, &'a Share)>) -> Option<usize> {
    shares.min_by(|(_, left), (_, right)| left.load().total_cmp(&right.load())).map(|(index, _)| index)
}
