//! The limits of one check, and why work on it stopped.

use crate::logic::Store;
use crate::{Host, Solver, SolverError};
use std::cell::Cell;
use std::fmt;
use std::rc::Rc;

/// Bytes of formulas that one check may build.
const MAX_STORE_BYTES: usize = 300 << 20;

/// Why there is no result. It is a value like any other: it becomes the reason of an `unknown`.
#[derive(Clone, Debug, PartialEq)]
pub enum Stop {
    Timeout,
    /// The named thing would take too much memory.
    TooLarge(&'static str),
    Solver(SolverError),
    /// No word of at most this many steps, the user's bound, was found.
    Bound(usize),
    /// The method does not apply or gave up, for this reason.
    GaveUp(String),
    /// The answer depends on this value, which the user's word does not give.
    Missing(String),
}

pub type Limited<T> = Result<T, Stop>;

impl Stop {
    /// Whether no other method should be tried either.
    pub fn ends_the_check(&self) -> bool {
        *self == Stop::Timeout || self.awaits_z3()
    }

    /// Whether the host will load z3 and run the check again. It must hear of that, whatever work was stopped.
    pub fn awaits_z3(&self) -> bool {
        *self == Stop::Solver(SolverError::NotLoaded)
    }
}

/// The result of work that the answer can do without.
pub fn optional<T>(result: Limited<T>) -> Limited<Option<T>> {
    match result {
        Err(stop) if stop.awaits_z3() => Err(stop),
        other => Ok(other.ok()),
    }
}

impl From<SolverError> for Stop {
    fn from(error: SolverError) -> Stop {
        if error == SolverError::Timeout { Stop::Timeout } else { Stop::Solver(error) }
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Stop::Timeout => f.write_str("the time limit was reached; try a longer one or a smaller problem"),
            Stop::TooLarge(what) => write!(f, "{what} would take too much memory; try a smaller problem"),
            Stop::Solver(error) => error.fmt(f),
            Stop::Bound(steps) => {
                write!(f, "no word was found within the bound of {steps} steps; try a larger bound, or none")
            }
            Stop::GaveUp(reason) => f.write_str(reason),
            Stop::Missing(value) => write!(f, "the word gives no value for {value}"),
        }
    }
}

/// Questions put to the solvers so far.
#[derive(Clone, Copy, Default)]
pub struct Calls {
    pub sat: usize,
    pub smt: usize,
}

/// The clock and the solver of one check.
#[derive(Clone)]
pub struct Budget {
    host: Rc<dyn Host>,
    deadline: f64,
    /// The end of the whole check. `deadline` is earlier during one method's turn.
    final_deadline: f64,
    max_weight: usize,
    smt_allowed: bool,
    smt_used: Rc<Cell<bool>>,
    calls: Rc<Cell<Calls>>,
    ticks: Cell<u8>,
}

impl Budget {
    pub fn new(host: Rc<dyn Host>, seconds: f64, smt_allowed: bool) -> Budget {
        let deadline = host.seconds() + seconds;
        Budget {
            host,
            deadline,
            final_deadline: deadline,
            max_weight: MAX_STORE_BYTES,
            smt_allowed,
            smt_used: Rc::default(),
            calls: Rc::default(),
            ticks: Cell::new(0),
        }
    }

    /// A turn of at most `seconds`. z3 is asked to stop by then, but may overrun it a little.
    pub fn turn(&self, seconds: f64) -> Budget {
        Budget { deadline: self.deadline.min(self.now() + seconds), ..self.clone() }
    }

    /// A budget for optional work, which ends within `seconds` and does not start a z3 that the check did not need.
    pub fn aside(&self, seconds: f64) -> Budget {
        Budget { smt_allowed: self.smt_used(), ..self.part(seconds) }
    }

    /// A whole budget of its own, of at most `seconds`.
    pub fn part(&self, seconds: f64) -> Budget {
        let turn = self.turn(seconds);
        Budget { final_deadline: turn.deadline, ..turn }
    }

    /// The whole budget again, to finish something that a turn has found.
    pub fn rest(&self) -> Budget {
        Budget { deadline: self.final_deadline, ..self.clone() }
    }

    pub fn seconds_to_kill(&self) -> f64 {
        self.final_deadline - self.now()
    }

    /// The same budget for a store of at most this many bytes.
    pub fn with_weight(&self, bytes: usize) -> Budget {
        Budget { max_weight: self.max_weight.min(bytes), ..self.clone() }
    }

    pub fn without_smt(&self) -> Budget {
        Budget { smt_allowed: false, ..self.clone() }
    }

    pub fn now(&self) -> f64 {
        self.host.seconds()
    }

    pub fn seconds_left(&self) -> f64 {
        self.deadline - self.now()
    }

    pub fn check_time(&self) -> Limited<()> {
        if self.seconds_left() > 0.0 { Ok(()) } else { Err(Stop::Timeout) }
    }

    /// Checks time and memory. It is cheap enough for an inner loop: most calls do not read the clock.
    pub fn check(&self, store: &Store) -> Limited<()> {
        if store.weight() > self.max_weight {
            return Err(Stop::TooLarge("the formulas of this construction"));
        }
        self.tick()
    }

    /// Checks the time now and then.
    pub fn tick(&self) -> Limited<()> {
        self.ticks.set((self.ticks.get() + 1) % 16);
        if self.ticks.get() == 0 { self.check_time() } else { Ok(()) }
    }

    pub fn progress(&self, message: &str) {
        self.host.progress(message);
    }

    pub fn host(&self) -> &dyn Host {
        &*self.host
    }

    pub fn open_solver(&self) -> Limited<Box<dyn Solver>> {
        if !self.smt_allowed {
            return Err(SolverError::Unavailable("SMT solving is turned off; run it without `--no-smt`".into()).into());
        }
        let solver = self.host.open_solver()?;
        self.smt_used.set(true);
        Ok(solver)
    }

    pub fn calls(&self) -> Calls {
        self.calls.get()
    }

    pub fn count_sat_call(&self) {
        self.calls.set(Calls { sat: self.calls().sat + 1, ..self.calls() });
    }

    pub fn count_smt_call(&self) {
        self.calls.set(Calls { smt: self.calls().smt + 1, ..self.calls() });
    }

    pub fn smt_used(&self) -> bool {
        self.smt_used.get()
    }
}
