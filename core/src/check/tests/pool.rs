//! A host whose z3s are reset and used again, since starting one takes longer than most questions.

use super::native::NativeHost;
use crate::{Host, Solver, SolverError};
use std::cell::RefCell;

thread_local! {
    static IDLE: RefCell<Vec<Box<dyn Solver>>> = RefCell::default();
}

pub struct Pooled(pub NativeHost);

struct Borrowed(Option<Box<dyn Solver>>);

impl Host for Pooled {
    fn seconds(&self) -> f64 {
        self.0.seconds()
    }

    fn open_solver(&self) -> Result<Box<dyn Solver>, SolverError> {
        let solver = IDLE.with_borrow_mut(Vec::pop).map_or_else(|| self.0.open_solver(), Ok)?;
        Ok(Box::new(Borrowed(Some(solver))))
    }
}

impl Solver for Borrowed {
    fn run(&mut self, commands: &str, seconds_left: f64) -> Result<String, SolverError> {
        self.0.as_mut().unwrap().run(commands, seconds_left)
    }

    fn has_timer(&self) -> bool {
        true
    }
}

impl Drop for Borrowed {
    fn drop(&mut self) {
        let mut solver = self.0.take().unwrap();
        if solver.run("(reset)", 1.0).is_ok_and(|reply| reply.is_empty()) {
            IDLE.with_borrow_mut(|idle| idle.push(solver));
        }
    }
}
