//! The connectives on three-valued cells, and the temporal operators on rows of them.

use super::evaluate::{Cell, Row};
use crate::logic::{Expr, Temporal};

/// `after_last` is the position that follows the last one, if the row is a lasso.
pub fn neighbour(row: &[Cell], at: usize, ahead: bool, after_last: Option<usize>) -> Option<Cell> {
    let there = match ahead {
        true if at + 1 == row.len() => after_last?,
        true => at + 1,
        false => at.checked_sub(1)?,
    };
    Some(row[there])
}

pub fn temporal_row(op: Temporal, operands: &[Row], after_last: Option<usize>) -> Row {
    let (last, beyond) = (&operands[operands.len() - 1], Ok(Expr::truth(op.is_weak())));
    let mut cells = vec![beyond; last.len()];
    // The first sweep is right at the start of the loop, from where it has seen a whole round. The second builds on that.
    let sweeps = if op.is_future() && !op.is_step() && after_last.is_some() { 2 } else { 1 };
    for distance in (0..sweeps).flat_map(|_| 0..last.len()) {
        let at = if op.is_future() { last.len() - 1 - distance } else { distance };
        let next =
            neighbour(if op.is_step() { last } else { &cells }, at, op.is_future(), after_last).unwrap_or(beyond);
        let first = if op.is_binary() { operands[0][at] } else { Ok(Expr::truth(op.is_until_like())) };
        cells[at] = match (op.is_step(), op.is_until_like()) {
            (true, _) => next,
            (_, true) => or(last[at], and(first, next)),
            (_, false) => and(last[at], or(first, next)),
        };
    }
    cells.into()
}

/// The row of a lasso, written out to `length` cells.
pub fn unrolled(row: &[Cell], period: usize, length: usize) -> Vec<Cell> {
    row.iter().chain(row[row.len() - period..].iter().cycle()).take(length).copied().collect()
}

/// The same row with its loop as early as it can be, in at least `shortest` cells.
pub fn rolled_up(row: Row, period: usize, shortest: usize) -> Row {
    let mut length = row.len();
    while length > shortest && row[length - 1] == row[length - 1 - period] {
        length -= 1;
    }
    if length == row.len() { row } else { row[..length].into() }
}

pub fn not(cell: Cell) -> Cell {
    Ok(Expr::truth(cell? == Expr::FALSE))
}

pub fn and(left: Cell, right: Cell) -> Cell {
    if left == Ok(Expr::FALSE) || right == Ok(Expr::FALSE) { Ok(Expr::FALSE) } else { left.and(right) }
}

pub fn or(left: Cell, right: Cell) -> Cell {
    if left == Ok(Expr::TRUE) || right == Ok(Expr::TRUE) { Ok(Expr::TRUE) } else { left.and(right) }
}
