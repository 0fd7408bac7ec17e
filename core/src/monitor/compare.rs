//! Comparisons as relations. `x < y` is no relation of ours, but it becomes one once either side has a value.

use super::fault::Fault;
use super::letter::View;
use super::plan::{Comparison, Plan};
use super::relation::{Level, Piece, Pieces, Relation, Work};
use super::value::Value;
use crate::logic::{Arith, Compare, Sort, Var};
use std::cmp::Ordering;

pub struct Comparer<'a> {
    pub plan: &'a Plan,
    pub work: &'a mut Work,
}

type Row = Vec<(Level, Value)>;

impl Comparer<'_> {
    /// A relation that agrees with the comparison within `care`.
    pub fn compare(&mut self, comparison: &Comparison, care: &Relation, view: View) -> Result<Relation, Fault> {
        let mut levels: Vec<Level> = comparison.given.iter().map(|&var| self.plan.level(var)).collect();
        levels.sort_unstable();
        let (plan, mut result) = (self.plan, Relation::default());
        self.each_row(care, &levels, &mut Row::new(), &mut |work, row| {
            let solutions = solutions(plan, comparison, row, view)?;
            if solutions.as_truth() != Some(false) {
                let solutions = work.and(Relation::tuple(row, Relation::constant(true)), solutions)?;
                result = work.or(std::mem::take(&mut result), solutions)?;
            }
            Ok(())
        })?;
        Ok(result)
    }

    /// Visits the values that `care` has for `levels`, which are finitely many and so are keys.
    fn each_row(
        &mut self,
        care: &Relation,
        levels: &[Level],
        row: &mut Row,
        visit: &mut dyn FnMut(&mut Work, &mut Row) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        self.work.spend()?;
        match levels.split_first() {
            _ if care.as_truth() == Some(false) => Ok(()),
            None => visit(self.work, row),
            Some((&level, _)) if care.level() < level => {
                let mut parts = care.pieces(care.level(), false).distinct();
                parts.try_for_each(|(_, part)| self.each_row(&part, levels, row, visit))
            }
            Some((&level, later)) => care.cuts(level, None).try_for_each(|(key, cut)| {
                row.push((level, key.clone()));
                self.each_row(&cut.at, later, row, visit).map(|()| _ = row.pop())
            }),
        }
    }

    /// See [`Instruction::KeepApart`](super::plan::Instruction::KeepApart).
    pub fn keep_apart(&mut self, care: Relation, var: Var, other: Var, rivals: usize) -> Result<Relation, Fault> {
        let (level, mut values) = (self.plan.level(var), Vec::new());
        self.scarce_values(&care, level, rivals as i64, &mut values)?;
        let mut diagonal = Relation::default();
        for value in values {
            let mut pair = [(level, value.clone()), (self.plan.level(other), value)];
            diagonal = self.work.or(diagonal, Relation::tuple(&mut pair, Relation::constant(true)))?;
        }
        Ok(self.work.and(care, !diagonal)?)
    }

    /// The keys at `level`, and the integers in gaps that hold at most `few`.
    fn scarce_values(&mut self, care: &Relation, level: Level, few: i64, found: &mut Vec<Value>) -> Result<(), Fault> {
        let (top, integers) = (care.level(), self.plan.sort_at(level) == Sort::INT);
        if top > level {
            return Ok(());
        }
        for (piece, rest) in care.pieces(top, false).filter(|(_, rest)| rest.as_truth() != Some(false)) {
            self.work.spend()?;
            match piece {
                _ if top < level => self.scarce_values(&rest, level, few, found)?,
                Piece::Key(key) => found.push(key.clone()),
                Piece::Between(Some(low), Some(high)) if integers && low.plus(few + 1) >= *high => {
                    found.extend((1..=few).map(|offset| low.plus(offset)));
                }
                _ => {}
            }
        }
        Ok(())
    }
}

/// The values of the solved variable that satisfy the comparison, where the others have those of `row`.
fn solutions(plan: &Plan, comparison: &Comparison, row: &Row, view: View) -> Result<Relation, Fault> {
    let side = |index: usize, unknown: i64| {
        let given = |var| row.iter().find(|(level, _)| *level == plan.level(var)).map(|(_, value)| value.clone());
        comparison.sides[index].value(view, &|var| given(var).unwrap_or(Value::Small(unknown)))
    };
    let holds = |ordering| Relation::constant(comparison.op.holds(ordering));
    let Some((var, is_left)) = comparison.solved else { return Ok(holds(side(0, 0)?.cmp(&side(1, 0)?))) };
    let (level, sort) = (plan.level(var), plan.store.var_sort(var));
    if !sort.is_number() {
        // The variable is one whole side, or both.
        let (key, differs) = (side(usize::from(is_left), 0)?, Relation::constant(comparison.op == Compare::Ne));
        let is_both = key == Value::Small(0);
        return Ok(if is_both {
            !differs
        } else {
            Relation::split(level, differs.clone(), key, !differs.clone(), differs)
        });
    }
    // The difference of the sides is linear in the variable, so two of its values determine it.
    let apply = |left: &Value, op, right: &Value| left.try_apply(op, right).ok_or(Fault::NumberTooLong);
    let difference = |unknown| apply(&side(0, unknown)?, Arith::Sub, &side(1, unknown)?);
    let (at_zero, zero) = (difference(0)?, Value::Small(0));
    let fall = apply(&at_zero, Arith::Sub, &difference(1)?)?;
    let before = fall.cmp(&zero);
    if before == Ordering::Equal {
        return Ok(holds(at_zero.cmp(&zero)));
    }
    let root = apply(&at_zero, Arith::Ratio, &fall)?;
    let (key, at) = match sort == Sort::INT && !root.is_integer() {
        true => (root.apply(Arith::Floor, &root), before),
        false => (root, Ordering::Equal),
    };
    Ok(Relation::split(level, holds(before), key, holds(at), holds(before.reverse())))
}
