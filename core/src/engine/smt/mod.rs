//! The engines that send an automaton's own first-order conditions to z3.

mod chc;
mod houdini;
mod k_induction;
mod unrolling;

pub use chc::CHC;
pub use houdini::HOUDINI;
pub use k_induction::K_INDUCTION;
pub use unrolling::UNROLLING;
