//! The rows of a candidate's tables that give a formula its value.

use super::candidate::{FALSE, Row, TRUE, Value};
use super::evaluate::{Evaluation, MAX_NESTING, Program, Walk};
use crate::budget::Limited;
use crate::logic::{Expr, Has, Op, Set, Slot};
use crate::model::tuples;

/// A table and one of its rows.
pub type Cell = (usize, Row);

/// A formula with more tuples than this has only the first ones looked at.
const MAX_TUPLES: usize = 20_000;

impl Evaluation<'_> {
    /// Adds to `needed` the cells behind each instance of `formula` that `is_wanted`, given those needed so far and
    /// the instance's cells that are not given.
    pub fn justify(
        &mut self,
        formula: Expr,
        is_given: &dyn Fn(Slot) -> bool,
        needed: &mut Set<Cell>,
        is_wanted: impl Fn(&Set<Cell>, &[Cell]) -> bool,
    ) -> Limited<()> {
        let program = self.programs.of(self.store, formula, None);
        let is_chosen = |&node: &usize| matches!(program.nodes[node].op, Op::App(slot) if !is_given(slot));
        let chosen: Vec<usize> = (0..program.nodes.len()).filter(is_chosen).collect();
        let mut cells = Vec::new();
        for assignment in self.assignments(&program, &[]) {
            let walk = self.evaluate(&program, assignment)?;
            cells.clear();
            cells.extend(chosen.iter().map(|&node| cell(&walk, node)));
            if is_wanted(needed, &cells) {
                self.add_reasons(&walk, needed, 0)?;
            }
        }
        Ok(())
    }

    fn assignments(&self, program: &Program, given: &[Value]) -> Vec<Row> {
        let domain = |&var: &_| self.candidate.domain(self.store.var_sort(var)).to_vec();
        let domains: Vec<Vec<Value>> = program.vars[given.len()..].iter().map(domain).collect();
        tuples(&domains).take(MAX_TUPLES).map(|tuple| given.iter().copied().chain(tuple).collect()).collect()
    }

    fn add_reasons(&mut self, walk: &Walk, needed: &mut Set<Cell>, depth: usize) -> Limited<()> {
        let nodes = &walk.program.nodes;
        let mut is_reason = vec![false; nodes.len()];
        is_reason[nodes.len() - 1] = true;
        for (index, node) in nodes.iter().enumerate().rev() {
            let settling = match (node.op, walk.values[index]) {
                _ if !is_reason[index] => continue,
                (Op::Var(_), _) => continue,
                (Op::Forall(_) | Op::Exists(_), value) => {
                    let given: Row = node.operands.iter().map(|&var| walk.assignment[var]).collect();
                    self.add_reasons_under(node.expr, &given, value, needed, depth)?;
                    continue;
                }
                (Op::And, FALSE) => [FALSE, FALSE],
                (Op::Or, TRUE) => [TRUE, TRUE],
                (Op::Implies, TRUE) => [FALSE, TRUE],
                (op, _) => {
                    if let Op::App(_) = op {
                        needed.insert(cell(walk, index));
                    }
                    node.operands.iter().for_each(|&operand| is_reason[operand] = true);
                    continue;
                }
            };
            let settles = |&(place, &operand): &(usize, &usize)| walk.values[operand] == settling[place.min(1)];
            // What is rigid or needed anyway asks nothing more of the state.
            let cost = |&(_, &operand): &(usize, &usize)| {
                let atom = if nodes[operand].op == Op::Not { nodes[operand].operands[0] } else { operand };
                let is_known = matches!(nodes[atom].op, Op::App(_)) && needed.contains(&cell(walk, atom));
                (
                    !is_known && self.store.has(nodes[operand].expr, Has::NON_RIGID),
                    self.store.has(nodes[operand].expr, Has::QUANTIFIER),
                )
            };
            if let Some((_, &operand)) = node.operands.iter().enumerate().filter(settles).min_by_key(cost) {
                is_reason[operand] = true;
            }
        }
        Ok(())
    }

    fn add_reasons_under(
        &mut self,
        formula: Expr,
        given: &[Value],
        value: Value,
        needed: &mut Set<Cell>,
        depth: usize,
    ) -> Limited<()> {
        if depth >= MAX_NESTING {
            return Ok(());
        }
        let (program, dull) = self.body_of(formula);
        for assignment in self.assignments(&program, given) {
            let walk = self.evaluate(&program, assignment)?;
            if walk.values[program.nodes.len() - 1] == value {
                self.add_reasons(&walk, needed, depth + 1)?;
                if value != dull {
                    break;
                }
            }
        }
        Ok(())
    }
}

fn cell(walk: &Walk, node: usize) -> Cell {
    let node = &walk.program.nodes[node];
    (node.table, node.operands.iter().map(|&operand| walk.values[operand]).collect())
}
