//! Realizability: who wins a game, and by what strategy.
//!
//! A game over propositions is solved on the latches of a [`Machine`](crate::dfa::Machine). So is one over domains of
//! fixed sizes. One over numbers, or over all sizes at once, is solved on the states of its control, and a theory says
//! what a player can force in one step. Nothing here is trusted: `check` verifies each strategy before it is shown.

mod arena;
mod domains;
mod extract;
mod fixpoint;
mod follow;
mod numbers;
mod plan;
mod predecessors;
mod race;
mod regions;
mod solve;
mod survey;
mod uniform;

pub use solve::{Solution, Solver};
pub use survey::Survey;
