//! Quantifiers over sets of variables.

use super::{Diagram, Diagrams, Variable};
use crate::budget::Limited;

#[derive(Clone)]
pub struct VariableSet {
    /// Stands for the set in the cache, in place of a third operand.
    tag: u32,
    /// In the order of the diagrams.
    variables: Vec<Variable>,
    /// By index.
    members: Vec<bool>,
}

impl VariableSet {
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    pub fn contains(&self, variable: Variable) -> bool {
        self.members.get(variable.index()) == Some(&true)
    }
}

impl Diagrams {
    pub fn set(&mut self, variables: impl IntoIterator<Item = Variable>) -> VariableSet {
        let (mut variables, mut members) = (Vec::from_iter(variables), vec![false; self.variables]);
        variables.sort_unstable();
        variables.iter().for_each(|variable| members[variable.index()] = true);
        self.sets += 1;
        VariableSet { tag: u32::MAX - self.sets, variables, members }
    }

    pub fn exists(&mut self, set: &VariableSet, diagram: Diagram) -> Limited<Diagram> {
        self.exists_both(set, Diagram::TRUE, diagram)
    }

    /// That some values of `set` satisfy both, without building the conjunction.
    pub fn exists_both(&mut self, set: &VariableSet, left: Diagram, right: Diagram) -> Limited<Diagram> {
        let result = self.product(set, left, right);
        self.finish(result)
    }

    fn product(&mut self, set: &VariableSet, left: Diagram, right: Diagram) -> Diagram {
        let (left, right) = if left == right { (Diagram::TRUE, right) } else { (left.min(right), left.max(right)) };
        if left == Diagram::FALSE || right == Diagram::FALSE || left == !right {
            return Diagram::FALSE;
        }
        let top = self.top(left).min(self.top(right));
        if set.variables.last().is_none_or(|&last| last < top) {
            return self.conjoin(left, right);
        }
        let key = [left.0, right.0, set.tag];
        if let Some(known) = self.cached(key) {
            return known;
        }
        if self.must_stop() {
            return Diagram::FALSE;
        }
        let ((left_low, left_high), (right_low, right_high)) = (self.branches(left, top), self.branches(right, top));
        let low = self.product(set, left_low, right_low);
        let result = if !set.contains(top) {
            let high = self.product(set, left_high, right_high);
            self.node(top, low, high)
        } else if low == Diagram::TRUE {
            low
        } else {
            let high = self.product(set, left_high, right_high);
            !self.conjoin(!low, !high)
        };
        self.remember(key, result);
        result
    }
}
