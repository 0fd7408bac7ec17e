//! The engines that look for a non-empty word of an automaton, or prove that there is none.
//!
//! An engine works in short turns and can be resumed after any of them, also after one that ran out of time. The
//! portfolio shares the time among those that apply.

mod certificate;
mod finite_models;
mod letters;
mod line_up;
mod monadic;
mod portfolio;
mod propositional;
mod role;
mod tracked;
mod turns;
mod unrolling;

pub use certificate::Certificate;
#[cfg(test)]
pub use line_up::Method;
pub use line_up::{Seat, line_up};
pub use portfolio::{Finding, Search, search};

use crate::automaton::Fragment;
use crate::budget::{Budget, Limited};
use crate::logic::Store;
use crate::model::{Automaton, Word};
use crate::report::Exploration;
use crate::solving::Oracle;
use crate::text::counted;

/// The automaton is in negation normal form, has no enumerated sort, and has the axioms in its transition relation.
pub struct Problem {
    pub automaton: Automaton,
    pub fragment: Fragment,
    pub seats: Vec<Seat>,
    /// The longest word to look for.
    pub bound: Option<usize>,
}

/// What an engine works with. Each has a store of its own, so that one that blows up harms no other.
struct Context<'a> {
    store: &'a mut Store,
    oracle: &'a mut Oracle,
    problem: &'a Problem,
    budget: &'a Budget,
    /// No word has from one to this many steps. Shared by all engines.
    lengths_refuted: &'a mut usize,
}

enum Progress {
    Ongoing,
    /// It can go on only when more lengths are refuted.
    Waiting,
    /// Its steps may hold state symbols too. It is yet to be replayed.
    Found(Word),
    Empty(Certificate),
}

/// The status of a search that has refuted the words up to this length.
fn no_word_up_to(steps: usize) -> String {
    if steps == 0 { String::new() } else { format!("no word of up to {}", counted(steps, "step")) }
}

trait Engine {
    /// One short turn. An error other than a timeout, or a z3 that is held back, retires the engine.
    fn advance(&mut self, context: &mut Context) -> Limited<Progress>;

    /// The method that produced the last result.
    fn name(&self) -> &'static str;

    /// How far it has come, if that is worth telling.
    fn status(&self) -> String {
        String::new()
    }

    fn exploration(&self, _store: &mut Store) -> Option<Exploration> {
        None
    }
}
