//! An and-inverter graph, and its text in ASCII AIGER.

use crate::budget::Limited;
use crate::dfa::{Diagram, Diagrams, Variable};
use crate::logic::{Map, OrderedSet, fold};
use std::fmt::Write;

/// Twice a variable's index, plus one if it is negated. 0 is false.
type Literal = usize;

/// Its variables are the inputs, then the latches, then the gates.
pub struct Circuit {
    inputs: OrderedSet<Variable>,
    latches: usize,
    gates: OrderedSet<(Literal, Literal)>,
    functions: Map<Diagram, Literal>,
}

impl Circuit {
    pub fn new(inputs: &[Variable], latches: usize) -> Circuit {
        let functions = Map::from_iter([(Diagram::FALSE, 0), (Diagram::TRUE, 1)]);
        Circuit { inputs: inputs.iter().copied().collect(), latches, gates: OrderedSet::default(), functions }
    }

    fn and(&mut self, left: Literal, right: Literal) -> Literal {
        match (left.max(right), left.min(right)) {
            (larger, smaller) if smaller == 0 || larger == smaller ^ 1 => 0,
            (larger, smaller) if smaller == 1 || larger == smaller => larger,
            operands => 2 * (1 + self.inputs.len() + self.latches + self.gates.insert_full(operands).0),
        }
    }

    /// `cases`, or else both `condition` and `value`.
    pub fn add_case(&mut self, cases: Literal, condition: Literal, value: Literal) -> Literal {
        let case = self.and(condition, value);
        self.and(cases ^ 1, case ^ 1) ^ 1
    }

    pub fn is_at(&mut self, location: usize) -> Literal {
        (0..self.latches)
            .fold(1, |all, bit| self.and(all, 2 * (1 + self.inputs.len() + bit) + (!(location >> bit) & 1)))
    }

    /// `function` mentions only inputs.
    pub fn function(&mut self, diagrams: &Diagrams, function: Diagram) -> Limited<Literal> {
        let mut known = std::mem::take(&mut self.functions);
        let branches = |_: &mut Circuit, node| {
            <[Diagram; 2]>::from(diagrams.branches(node, diagrams.top(node))).into_iter().collect()
        };
        let literal = fold(self, function, &mut known, branches, |circuit, node, branches: &[Literal]| {
            let input = 2 * (1 + circuit.inputs.get_index_of(&diagrams.top(node)).unwrap_or_default());
            let low = circuit.and(input ^ 1, branches[0]);
            Ok(circuit.add_case(low, input, branches[1]))
        });
        self.functions = known;
        literal
    }

    pub fn text(&self, inputs: &[String], nexts: &[Literal], outputs: Vec<(String, Literal)>) -> String {
        let (first_latch, first_gate) = (1 + inputs.len(), 1 + inputs.len() + nexts.len());
        let counts = [first_gate - 1 + self.gates.len(), inputs.len(), nexts.len(), outputs.len(), self.gates.len()];
        let mut text = format!("aag {}\n", counts.map(|count| count.to_string()).join(" "));
        (1..first_latch).for_each(|input| _ = writeln!(text, "{}", 2 * input));
        nexts.iter().enumerate().for_each(|(bit, next)| _ = writeln!(text, "{} {next}", 2 * (first_latch + bit)));
        outputs.iter().for_each(|(_, literal)| _ = writeln!(text, "{literal}"));
        for (index, (left, right)) in self.gates.iter().enumerate() {
            _ = writeln!(text, "{} {left} {right}", 2 * (first_gate + index));
        }
        inputs.iter().enumerate().for_each(|(index, name)| _ = writeln!(text, "i{index} {name}"));
        outputs.iter().enumerate().for_each(|(index, (name, _))| _ = writeln!(text, "o{index} {name}"));
        text
    }
}
