//! Deterministic automata of finite-control languages, built on decision diagrams and never by listing letters.
//!
//! ```text
//! language → specification → machine (latches) → table (states) → minimal table → deterministic automaton
//! ```
//!
//! A [`Machine`] is also the arena of a game. It has a few latches for each temporal part of the language, so it stays
//! small where the product of those parts' states would not.

mod atoms;
mod classes;
mod diagram;
mod guards;
mod looks;
mod machine;
mod minimal;
mod monitors;
mod order;
mod specification;
mod subsets;
mod table;
mod theory;
mod translate;

pub use atoms::{atoms_of, is_control};
pub use classes::{States, Visit};
pub use diagram::{Diagram, Diagrams, Substitution, Valuation, Variable, VariableSet};
pub use guards::{Guards, diagram_of};
pub use machine::Machine;
pub use minimal::{Guarding, minimal_automaton};
pub use specification::{Part, Preparer, Specification};
pub use table::Table;
