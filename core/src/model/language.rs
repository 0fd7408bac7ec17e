//! Languages: formulas, automata, and the operations that combine them.

use super::Written;
use crate::logic::Expr;
use std::rc::Rc;

pub enum Language {
    Formula(Expr),
    AtEnd(Expr),
    Written(Rc<Written>),
    /// The non-empty words with an accepting run along which the formula holds. It reads the automaton's state
    /// symbols, at each step, in the state before that step's letter.
    WithRun {
        written: Rc<Written>,
        formula: Expr,
    },
    Combined {
        operation: Operation,
        operands: Vec<Rc<Language>>,
        depth: usize,
        size: usize,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Union,
    Inter,
    Concat,
    Star,
    Complement,
}

/// A name that makes a language of its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Combinator {
    /// Its operand is a formula.
    AtEnd,
    Of(Operation),
}

impl Combinator {
    pub const ALL: [(&str, Combinator); 6] = [
        ("atend", Combinator::AtEnd),
        ("union", Combinator::Of(Operation::Union)),
        ("inter", Combinator::Of(Operation::Inter)),
        ("concat", Combinator::Of(Operation::Concat)),
        ("star", Combinator::Of(Operation::Star)),
        ("complement", Combinator::Of(Operation::Complement)),
    ];

    pub fn from_name(name: &str) -> Option<Combinator> {
        Combinator::ALL.into_iter().find(|(own, _)| *own == name).map(|(_, combinator)| combinator)
    }
}

impl Language {
    pub fn combined(operation: Operation, operands: Vec<Rc<Language>>) -> Rc<Language> {
        let depth = 1 + operands.iter().map(|operand| operand.depth_and_size().0).max().unwrap_or(0);
        let size = operands.iter().map(|operand| operand.depth_and_size().1).sum();
        Rc::new(Language::Combined { operation, operands, depth, size })
    }

    pub fn depth_and_size(&self) -> (usize, usize) {
        match self {
            &Language::Combined { depth, size, .. } => (depth, size),
            _ => (0, 1),
        }
    }

    /// Whether it is a formula or `atend(...)`, for which the empty word is out of the question.
    pub fn is_formula(&self) -> bool {
        matches!(self, Language::Formula(_) | Language::AtEnd(_))
    }

    /// Its formulas, and the conditions of its automata.
    pub fn formulas(&self) -> Vec<Expr> {
        match self {
            &Language::Formula(formula) | &Language::AtEnd(formula) => vec![formula],
            Language::Written(written) => written.formulas(),
            Language::WithRun { written, formula } => [written.formulas(), vec![*formula]].concat(),
            Language::Combined { operands, .. } => operands.iter().flat_map(|operand| operand.formulas()).collect(),
        }
    }

    /// The formulas and written automata in it, from left to right.
    pub fn leaves(&self) -> Vec<&Language> {
        match self {
            Language::Combined { operands, .. } => operands.iter().flat_map(|operand| operand.leaves()).collect(),
            leaf => vec![leaf],
        }
    }

    /// The written automata in it that read the whole word, not a piece of it.
    pub fn whole_word_automata(&self) -> Vec<Rc<Written>> {
        match self {
            Language::Written(written) | Language::WithRun { written, .. } => vec![written.clone()],
            Language::Combined {
                operation: Operation::Union | Operation::Inter | Operation::Complement,
                operands,
                ..
            } => operands.iter().flat_map(|operand| operand.whole_word_automata()).collect(),
            _ => Vec::new(),
        }
    }
}
