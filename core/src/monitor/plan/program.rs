//! The instructions of the machine, which works on a stack of relations.

use super::term::Term;
use crate::logic::{Compare, SymbolId, Var};
use std::ops::Range;

pub enum Instruction {
    /// Pushes the full or the empty relation.
    Constant(bool),
    /// Pushes the relation this far below the top.
    Copy(usize),
    /// Pushes the value of a temporal subformula.
    Recall(usize),
    /// The same, leaving nothing behind, so that it can be changed in place.
    Take(usize),
    /// Pushes the step's events that match an atom.
    Events(SymbolId, Vec<Argument>),
    /// Pushes the elements of a variable's enumerated sort.
    Elements(Var),
    /// Pushes a relation that agrees with the comparison within the top one.
    Compare(Box<Comparison>),
    Not,
    And,
    Or,
    /// Exclusive or.
    Differ,
    Project(Var),
    /// Narrows the top to `var != other` as far as projecting `var` next can tell. Where `var` has more values than
    /// it has `rivals`, one of them differs from all, so only its other values need care.
    KeepApart {
        var: Var,
        other: Var,
        rivals: usize,
    },
    /// Jumps to this place if the top is empty.
    SkipIfEmpty(usize),
}

impl Instruction {
    pub fn recalled(&self) -> Option<usize> {
        if let Instruction::Recall(slot) = *self { Some(slot) } else { None }
    }
}

/// The programs of `a U b` or `a S b`, each of which narrows the relation that it is given.
pub struct Operands {
    pub right: Range<usize>,
    /// `None` if `a` is `true`.
    pub left: Option<Range<usize>>,
    /// For a past operator whose steps wait until they are far enough.
    pub not_left: Option<Range<usize>>,
}

pub enum Argument {
    Var(Var),
    /// A term without variables.
    Fixed(Term),
}

pub struct Comparison {
    pub op: Compare,
    pub sides: [Term; 2],
    /// The variables whose values are taken from the care set.
    pub given: Vec<Var>,
    /// The variable that it is solved for, and whether that occurs on the left.
    pub solved: Option<(Var, bool)>,
}
