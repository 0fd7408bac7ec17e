//! What the passes find out about a node: what is due there, and what its name refers to.

use crate::logic::{Set, Sort, SymbolId};
use crate::model::Combinator;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Language,
    Formula,
    Term,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Variable(usize),
    Symbol(SymbolId),
    Inferred(usize),
    Element(Sort, usize),
    /// The statement that defines a formula or an automaton.
    Named(usize),
    /// The statement that defines a formula with parameters.
    Defined(usize),
    Operation(Combinator),
    /// Its error is reported already.
    Faulty,
}

/// Where an expression stands, which decides what it may mention.
#[derive(Clone, Copy)]
pub enum Place<'a> {
    Formula,
    Axiom,
    /// `init`, `accept` or `recur`.
    Condition(&'a State),
    /// A lemma, or the formula of `invariant` or `inductive`.
    Claim(&'a State),
    /// `trans`, a guard or a `require`.
    Transition(&'a State),
    /// Either side of an action's `:=`, which reads the old state and the letter.
    Assignment(&'a State),
    /// The right side of `:=` in a word.
    Definition,
}

/// The state signature of an automaton block.
pub struct State {
    pub statement: usize,
    pub symbols: Set<SymbolId>,
}

impl<'a> Place<'a> {
    pub fn state(self) -> Option<&'a State> {
        match self {
            Place::Condition(state) | Place::Claim(state) | Place::Transition(state) | Place::Assignment(state) => {
                Some(state)
            }
            Place::Formula | Place::Axiom | Place::Definition => None,
        }
    }
}
