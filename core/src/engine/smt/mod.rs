//! The engines that send an automaton's own first-order conditions to z3.

mod chc;
mod few_values;
mod history;
mod houdini;
mod k_induction;
mod lassos;
mod partial;
mod unrolling;

pub use chc::CHC;
pub use few_values::FEW_VALUES;
pub use houdini::HOUDINI;
pub use k_induction::K_INDUCTION;
pub use lassos::LASSOS;
pub use partial::PartialSearch;
pub use unrolling::UNROLLING;
