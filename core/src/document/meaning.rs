//! What the passes find out about a node: what is due there, and what its name refers to.

use crate::logic::{Set, Sort, SymbolId};
use crate::model::Operation;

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
    Operation(Operation),
    /// Its error is reported already.
    Faulty,
}

/// Where an expression stands, which decides what it may mention.
#[derive(Clone, Copy)]
pub enum Place<'a> {
    Formula,
    Axiom,
    /// `init` or `accept`, with the state signature.
    Condition(&'a Set<SymbolId>),
    /// `trans` or a guard, with the state signature.
    Transition(&'a Set<SymbolId>),
    /// The right side of `:=` in a word.
    Definition,
}
