//! What formulas and automata mean on one concrete word. Nothing here uses an encoding or a search engine, so it can
//! judge both.

mod bounded;
mod clock;
mod evaluate;
mod expand;
mod membership;
mod record;
mod recurrence;
mod rows;
mod run;
mod run_graph;
mod shrink;
mod suggestion;

pub use bounded::{Extent, Window};
pub use evaluate::{Evaluator, Row};
#[cfg(test)]
pub use expand::expand;
pub use membership::Judge;
pub use record::Recorder;
pub use shrink::shrink;
