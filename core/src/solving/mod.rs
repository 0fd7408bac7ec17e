//! Satisfiability of single sentences, without time: propositional on varisat, first-order by grounding or by z3.

mod bdd;
mod circuit;
mod cnf;
mod dpll;
mod mbqi;
mod minimal;
mod oracle;
mod propagate;
mod prover;
mod sat;
mod tableau;

pub use bdd::{Bdd, Bdds, Projection};
pub use circuit::Circuit;
pub use cnf::{Clauses, Encoder};
pub use dpll::Dpll;
pub use mbqi::Mbqi;
pub use minimal::minimal_subset;
pub use oracle::Oracle;
pub use propagate::Propagator;
pub use prover::{Prover, cases};
pub use sat::{Sat, is_true};
pub use varisat::Lit;
