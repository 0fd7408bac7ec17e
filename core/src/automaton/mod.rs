//! The paper's constructions on first-order automata, one to a module.

mod class;
mod clock;
mod complement;
mod determinism;
mod encoding;
mod infinite;
mod obligations;
mod operations;
mod snf;
mod subset;
mod successor;
mod translate;
mod workshop;

pub use class::{Fragment, Procedure, classify};
pub use clock::with_rising_clock;
pub use determinism::{Offence, has_successor, incompleteness, nondeterminism};
pub use encoding::Encoding;
pub use infinite::{fair_lasso, with_one_goal};
pub use obligations::Bookkeeping;
pub use subset::ControlGraph;
pub use workshop::{Origins, Purpose, Workshop};
