//! The plain data that the other folders work on: words, automata and languages.

mod automaton;
mod game;
mod kind;
mod language;
mod word;
mod written;

pub use automaton::{Automaton, Buchi, Flag, copies};
pub use game::{Deterministic, Game, Memory, Plan, Sizes, Strategy, Transition};
#[cfg(test)]
pub use kind::FINITE;
pub use kind::{FiniteWords, WordKind};
pub use language::{Combinator, Language, Operation};
pub use word::{Definition, Structure, Word, is_small_table, tuples};
pub use written::{Action, Edge, Lemma, Recurrence, Written};
