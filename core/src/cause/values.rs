//! A subformula's values at the positions of a word. On a lasso a position may lie in a later round of the loop.

use crate::budget::Limited;
use crate::logic::{Expr, Map, Var};
use crate::semantics::{Evaluator, Judge, Row};

pub struct Values {
    row: Row,
    period: Option<usize>,
}

impl Values {
    /// `evaluated` has the rows of closed formulas, and gets more.
    pub fn of(judge: &mut Judge, expr: Expr, bound: &[(Var, Expr)], evaluated: &mut Map<Expr, Row>) -> Limited<Values> {
        let mut evaluator = Evaluator::new(judge.store, judge.word, 0..judge.word.steps.len(), judge.budget);
        evaluator.closed = std::mem::take(evaluated);
        let row = evaluator.row(expr, bound)?;
        *evaluated = evaluator.closed;
        Ok(Values { row, period: judge.word.period() })
    }

    /// `None` if it is open.
    pub fn at(&self, position: usize) -> Option<Expr> {
        let index = match self.period {
            Some(period) if position >= self.row.len() => {
                self.row.len() - period + (position - self.row.len()) % period
            }
            _ => position,
        };
        self.row.get(index)?.ok()
    }

    pub fn truth(&self, position: usize) -> Option<bool> {
        self.at(position)?.as_truth()
    }

    /// The positions from `start` on, or back from it, until nothing new can come.
    pub fn way(&self, start: usize, ahead: bool) -> Vec<usize> {
        match (ahead, self.period) {
            (false, _) => (0..=start).rev().collect(),
            (true, None) => (start..self.row.len()).collect(),
            (true, Some(period)) => (start..self.row.len().max(start) + period).collect(),
        }
    }
}
