//! What the core needs from its surroundings. It has no clock, file, thread or solver of its own.

use crate::Report;
use std::fmt;

/// The program that runs the core: a command line, a web worker or a test.
pub trait Host {
    /// Seconds since any fixed moment. It is read often, so it must be cheap.
    fn seconds(&self) -> f64;

    /// Told a few times a second what a long check is doing.
    fn progress(&self, _message: &str) {}

    /// Told what is known of a check when it starts, and again once it has its class. With [`Host::reached`], that is
    /// the report for a host that must end the check by force.
    #[doc(hidden)]
    fn interim(&self, _report: &Report) {}

    /// Told before each turn of an engine. `how_far` gives a clause such as "no word of up to 5 steps".
    #[doc(hidden)]
    fn reached(&self, _how_far: &dyn Fn() -> String) {}

    /// Whether z3 would first have to be fetched.
    #[doc(hidden)]
    fn must_load_solver(&self) -> bool {
        false
    }

    /// Starts a z3 with no assertions. A check may keep several open at once.
    fn open_solver(&self) -> Result<Box<dyn Solver>, SolverError> {
        Err(SolverError::Unavailable("no SMT solver was given".into()))
    }
}

/// One running z3. Dropping it ends it.
pub trait Solver {
    /// Runs SMT-LIB commands and returns all they print. A solver that can be interrupted gives up after
    /// `seconds_left`.
    fn run(&mut self, commands: &str, seconds_left: f64) -> Result<String, SolverError>;

    /// Whether `(set-option :timeout ..)` may be used. It needs threads, which z3.wasm lacks.
    fn has_timer(&self) -> bool {
        false
    }

    /// Whether it has [`Solver::run_or_pause`].
    #[doc(hidden)]
    fn can_pause(&self) -> bool {
        false
    }

    /// Like [`Solver::run`], but after `seconds` z3 is paused and there is no reply. A call without commands lets it go
    /// on.
    #[doc(hidden)]
    fn run_or_pause(&mut self, commands: &str, seconds: f64) -> Result<Option<String>, SolverError> {
        self.run(commands, seconds).map(Some)
    }
}

/// Why z3 gave no reply.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SolverError {
    /// There is no z3; the text says why and how to get one. The core's own engines go on.
    Unavailable(String),
    /// The host must load z3 first. The check ends at once as `unknown`, and the host runs it again.
    NotLoaded,
    /// The time given to [`Solver::run`] ran out.
    Timeout,
    /// z3 crashed or replied with an error.
    Failed(String),
}

impl fmt::Display for SolverError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unavailable(cause) => write!(f, "this check needs z3, but {cause}"),
            Self::NotLoaded => f.write_str("this check needs z3, which is not loaded yet"),
            Self::Timeout => f.write_str("z3 ran out of time"),
            Self::Failed(cause) => write!(f, "z3 failed: {cause}"),
        }
    }
}

impl std::error::Error for SolverError {}
