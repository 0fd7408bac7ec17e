//! The engines for automata whose symbols are all propositions and numbers.
//!
//! They work on the conditions [compiled](compile) to linear constraints over machine integers, which one
//! [search](search) takes apart: at random for runs, and exhaustively for a control-flow graph. Nothing here is trusted.
//! A word is replayed, and an invariant is checked by z3.

mod compile;
mod invariants;
mod range;
mod runs;
mod search;
mod system;

pub use invariants::POLYHEDRA;
pub use runs::{ACCELERATION, SIMULATION};
