//! Reading a diagram: its value, a way to satisfy it, and what it is made of.

use super::{Diagram, Diagrams, Variable};
use crate::logic::Set;

/// The variables that are true. All others are false.
#[derive(Clone, Default)]
pub struct Valuation(Vec<bool>);

impl Valuation {
    pub fn get(&self, variable: Variable) -> bool {
        self.0.get(variable.index()) == Some(&true)
    }

    pub fn set(&mut self, variable: Variable, value: bool) {
        if self.0.len() <= variable.index() {
            self.0.resize(variable.index() + 1, false);
        }
        self.0[variable.index()] = value;
    }
}

impl Diagrams {
    pub fn holds(&self, mut diagram: Diagram, values: &Valuation) -> bool {
        while !diagram.is_constant() {
            let top = self.top(diagram);
            let (low, high) = self.branches(diagram, top);
            diagram = if values.get(top) { high } else { low };
        }
        diagram == Diagram::TRUE
    }

    /// Values that satisfy `diagram`, which must not be false. It prefers false to true.
    pub fn pick(&self, mut diagram: Diagram) -> Valuation {
        let mut values = Valuation(vec![false; self.variables]);
        while !diagram.is_constant() {
            let top = self.top(diagram);
            let (low, high) = self.branches(diagram, top);
            values.set(top, low == Diagram::FALSE);
            diagram = if low == Diagram::FALSE { high } else { low };
        }
        values
    }

    /// The diagram that holds just where `variables` have these values.
    pub fn cube(&mut self, variables: &[Variable], values: &Valuation) -> Diagram {
        let mut sorted = variables.to_vec();
        sorted.sort_unstable();
        sorted.into_iter().rev().fold(Diagram::TRUE, |below, variable| {
            if values.get(variable) {
                self.node(variable, Diagram::FALSE, below)
            } else {
                self.node(variable, below, Diagram::FALSE)
            }
        })
    }

    fn nodes_under(&self, roots: &[Diagram]) -> Set<Diagram> {
        let (mut seen, mut stack) = (Set::default(), roots.to_vec());
        while let Some(diagram) = stack.pop() {
            if !diagram.is_constant() && seen.insert(diagram.regular()) {
                stack.extend(<[Diagram; 2]>::from(self.branches(diagram, self.top(diagram))));
            }
        }
        seen
    }

    pub fn size(&self, roots: &[Diagram]) -> usize {
        self.nodes_under(roots).len()
    }

    /// The variables that `roots` depend on, in their order.
    pub fn support(&self, roots: &[Diagram]) -> Vec<Variable> {
        let variables: Set<Variable> = self.nodes_under(roots).into_iter().map(|node| self.top(node)).collect();
        let mut variables = Vec::from_iter(variables);
        variables.sort_unstable();
        variables
    }
}
