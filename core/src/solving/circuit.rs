//! Which leaves of a model a formula really rests on. Every assignment that agrees on them satisfies it too.

use super::sat::is_true;
use crate::logic::{Expr, Map, Op, Store};
use std::ops::Range;
use varisat::Lit;

/// A formula in negation normal form, flattened for speed: operands first, the root last.
pub struct Circuit {
    gates: Vec<Gate>,
    operands: Vec<u32>,
}

enum Gate {
    Leaf(Lit),
    And(Range<usize>),
    Or(Range<usize>),
}

const FALSE: u32 = u32::MAX;

impl Circuit {
    /// `literal` gives the literal of a leaf or of a negated leaf.
    pub fn new(store: &Store, formula: Expr, mut literal: impl FnMut(Expr) -> Lit) -> Circuit {
        let mut circuit = Circuit { gates: Vec::new(), operands: Vec::new() };
        let mut numbers = Map::default();
        for node in store.postorder(&[formula], |node| store.op(node).is_junction()) {
            let start = circuit.operands.len();
            if store.op(node).is_junction() {
                circuit.operands.extend(store.args(node).iter().map(|arg| numbers[arg]));
            }
            numbers.insert(node, circuit.gates.len() as u32);
            circuit.gates.push(match store.op(node) {
                Op::And | Op::True => Gate::And(start..circuit.operands.len()),
                Op::Or | Op::False => Gate::Or(start..circuit.operands.len()),
                _ => Gate::Leaf(literal(node)),
            });
        }
        circuit
    }

    /// The literals that occur.
    pub fn literals(&self) -> impl Iterator<Item = Lit> + '_ {
        self.gates.iter().filter_map(|gate| if let Gate::Leaf(lit) = gate { Some(*lit) } else { None })
    }

    /// True literals of `model` that make the formula true, chosen to keep the sum of their `cost` low.
    pub fn justify(&self, model: &[bool], cost: impl Fn(Lit) -> u32) -> Vec<Lit> {
        let mut costs: Vec<u32> = Vec::with_capacity(self.gates.len());
        for gate in &self.gates {
            let of = |range: &Range<usize>| self.operands[range.clone()].iter().map(|&operand| costs[operand as usize]);
            let add = |sum: u32, cost: u32| {
                if sum == FALSE || cost == FALSE { FALSE } else { sum.saturating_add(cost).min(FALSE - 1) }
            };
            costs.push(match gate {
                &Gate::Leaf(lit) if is_true(model, lit) => cost(lit),
                Gate::Leaf(_) => FALSE,
                Gate::And(range) => of(range).fold(0, add),
                Gate::Or(range) => of(range).min().unwrap_or(FALSE),
            });
        }
        debug_assert!(costs.last() != Some(&FALSE), "the model satisfies the formula");
        let mut needed = Vec::new();
        let mut taken = vec![false; self.gates.len()];
        // Disjunctions wait, so that they can rest on what the conjunctions need anyway.
        let (mut forced, mut choices) = (vec![self.gates.len() as u32 - 1], Vec::new());
        loop {
            while let Some(gate) = forced.pop() {
                match &self.gates[gate as usize] {
                    _ if std::mem::replace(&mut taken[gate as usize], true) => {}
                    &Gate::Leaf(lit) => needed.push(lit),
                    Gate::And(range) => forced.extend(&self.operands[range.clone()]),
                    Gate::Or(range) => choices.push(range.clone()),
                }
            }
            let Some(range) = choices.pop() else { return needed };
            forced.extend(
                self.operands[range].iter().min_by_key(|&&option| (!taken[option as usize], costs[option as usize])),
            );
        }
    }
}
