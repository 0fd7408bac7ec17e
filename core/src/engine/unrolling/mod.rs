//! The engines that send an automaton's own first-order conditions to z3.

mod guesses;
mod horn;
mod induction;
mod search;

pub use guesses::Guesses;
pub use horn::Horn;
pub use induction::Induction;
pub use search::Unrolling;
