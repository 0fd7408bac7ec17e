//! First-order temporal logic on finite words, and first-order automata.

mod diagnostic;
mod host;
mod options;
mod report;

pub use diagnostic::{Diagnostic, Span};
pub use host::{Host, Solver, SolverError};
pub use options::{Dialect, NumberSort, ReadOptions, RunOptions};
pub use report::*;
