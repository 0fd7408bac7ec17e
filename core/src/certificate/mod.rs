//! Evidence for the answers that no word shows, and its checker.
//!
//! A certificate comes down to [obligations](Obligation): first-order implications about the automaton that was
//! constructed for the question, before any engine has normalised or abstracted it. They are valid in all structures,
//! infinite ones too, or the certificate is rejected. `docs/certificates.md` says what is trusted.

mod emptiness;
mod extension;
mod moves;
mod obligation;
mod quantified;
mod rounds;
mod shoals;
mod smtlib;
mod step;
mod strategy;

pub use emptiness::{Certificate, Proof, differ};
pub use extension::{Condition, Extension, Use};
pub use moves::flaw_in_moves;
pub use obligation::{Flaw, Obligation, first_flaw};
pub use rounds::Rounds;
pub use shoals::Shoal;
pub use smtlib::to_smtlib;
pub use step::{one_initial_state, one_successor, successor_slots};
pub use strategy::{Existence, Move};
