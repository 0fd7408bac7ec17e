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
    /// Any operation but `atend`.
    Combined {
        operation: Operation,
        operands: Vec<Rc<Language>>,
        depth: usize,
        size: usize,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    AtEnd,
    Union,
    Inter,
    Concat,
    Star,
    Complement,
}

impl Operation {
    pub const ALL: [(&str, Operation); 6] = [
        ("atend", Operation::AtEnd),
        ("union", Operation::Union),
        ("inter", Operation::Inter),
        ("concat", Operation::Concat),
        ("star", Operation::Star),
        ("complement", Operation::Complement),
    ];

    pub fn from_name(name: &str) -> Option<Operation> {
        Operation::ALL.into_iter().find(|(own, _)| *own == name).map(|(_, operation)| operation)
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
