//! Seeded property tests. Their oracle is the direct semantics, run on all short words.
//!
//! `FOLTL_CASES` sets the number of cases of each test and `FOLTL_SEED` the first seed.

mod bounds;
mod brute_force;
mod certificates;
mod deadlines;
mod engines;
mod formats;
mod infinite;
mod lassos;
#[path = "../../../../solver-bridge/src/native/mod.rs"]
mod native;
mod notation;
mod operations;
mod planted;
mod pool;
mod provers;
mod random;
mod rewrites;
mod semantics;
mod strategies;

use crate::budget::Budget;
use crate::{Document, Host, ReadOptions, RunOptions, Solver, SolverError};
use std::cell::Cell;
use std::rc::Rc;

/// A clock that advances by being read, so that no test depends on the machine's speed.
#[derive(Default)]
struct Ticking(Cell<f64>);

impl Host for Ticking {
    fn seconds(&self) -> f64 {
        self.0.replace(self.0.get() + 2e-5)
    }

    fn open_solver(&self) -> Result<Box<dyn Solver>, SolverError> {
        pooled().open_solver()
    }
}

fn ticking() -> Rc<dyn Host> {
    Rc::new(Ticking::default())
}

/// On the real clock, since the ticking one would never see z3's time pass.
fn pooled() -> Rc<dyn Host> {
    Rc::new(pool::Pooled(native::NativeHost::from_env()))
}

fn unlimited() -> Budget {
    Budget::new(ticking(), 1e9, true)
}

fn options(timeout: f64, smt: bool) -> RunOptions {
    RunOptions { timeout, smt, ..RunOptions::default() }
}

fn read(source: &str) -> Document {
    Document::read(source, &ReadOptions::default()).unwrap_or_else(|errors| panic!("{errors:?}\n{source}"))
}

fn seeds(usual_count: u64) -> impl Iterator<Item = fastrand::Rng> {
    let setting = |name| std::env::var(name).ok().map(|value| value.parse::<u64>().unwrap());
    let first = setting("FOLTL_SEED").unwrap_or(0);
    (first..first + setting("FOLTL_CASES").unwrap_or(usual_count)).map(fastrand::Rng::with_seed)
}
