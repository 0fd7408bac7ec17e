//! The truth of every subformula at every step of a word.

use super::Math;
use super::bounded::Reach;
use crate::Span;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Grid {
    /// Each formula, followed by its operands.
    pub rows: Vec<Row>,
    /// Whether some subformulas have no row.
    pub is_cut: bool,
    /// For an infinite word, the length of its loop: so many of the last cells of each row repeat for ever.
    pub period: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    /// Such as `mutex` or `waits(p)`, if it is written as the use of a `formula`.
    pub name: Option<String>,
    pub formula: Math,
    pub span: Span,
    pub depth: usize,
    /// `T`, `F` or `?` for each step: a long word crosses to the page far faster as text.
    pub(super) cells: String,
    pub(super) shape: Shape,
    /// The rows of the operands, or of the first ones if the grid is cut.
    pub(super) operands: Vec<usize>,
    pub(super) has_all_operands: bool,
    /// Whether the evaluator alone left some of the cells open.
    pub(super) is_by_solver: bool,
    pub binder: Option<Binder>,
    /// For a whole formula, the step at which it is read.
    pub read_at: Option<usize>,
    /// Whether it lies on the way from a formula that fails to the cause.
    pub(super) leads_to_cause: bool,
    /// The step that it has on that way, unless other elements are chosen.
    pub blamed_at: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Truth {
    True,
    False,
    /// The word lacks a value, or only a solver can tell.
    Open,
}

/// A row's main operator.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Shape {
    Atom { looks_ahead: bool, looks_back: bool },
    Not,
    And,
    Or,
    Implies,
    Iff,
    Quantifier { universal: bool },
    Temporal(String),
    Bounded(Reach),
}

/// A quantifier's variable, and the value that it has in the rows beneath.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Binder {
    pub variable: String,
    pub chosen: String,
    /// Empty for the numbers, any of which may be typed.
    pub options: Vec<String>,
    /// For each step, an option that settles the quantifier by itself: a witness or a counterexample.
    pub(super) deciders: Vec<Option<u32>>,
}

impl Grid {
    /// A lasso's rows have more cells than it has steps if what looks back takes some rounds to settle.
    pub fn steps(&self) -> usize {
        self.rows.iter().map(Row::steps).max().unwrap_or(0)
    }

    /// The step after the last cell.
    pub(super) fn loop_start(&self) -> Option<usize> {
        Some(self.steps() - self.period?)
    }
}

impl Row {
    pub fn truth(&self, step: usize) -> Truth {
        match self.cells.as_bytes().get(step) {
            Some(b'T') => Truth::True,
            Some(b'F') => Truth::False,
            _ => Truth::Open,
        }
    }

    pub(super) fn has_open_cell(&self) -> bool {
        self.cells.contains('?')
    }

    pub fn has_operands(&self) -> bool {
        !self.operands.is_empty()
    }

    pub fn steps(&self) -> usize {
        self.cells.len()
    }
}
