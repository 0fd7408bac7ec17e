//! A transition system and its property: what both formats come down to.

use super::definition::Definition;
use crate::logic::{Expr, OrderedSet, SymbolId};
use crate::{Diagnostic, Span};

/// A symbol that is neither state, rigid nor a parameter is an input, and belongs to the letter.
pub struct System {
    pub state: OrderedSet<SymbolId>,
    /// Formulas that keep their names, each after those that it uses.
    pub definitions: Vec<Definition>,
    /// Over rigid symbols.
    pub axiom: Expr,
    pub init: Expr,
    pub steps: Steps,
    pub property: Expr,
    pub question: Span,
    pub notes: Vec<Diagnostic>,
}

pub enum Steps {
    /// State that it does not constrain may change.
    Relation(Expr),
    Actions(Vec<Action>),
    /// `at` is the state constant whose values are the locations.
    Edges {
        at: SymbolId,
        starts: OrderedSet<usize>,
        edges: Vec<Edge>,
    },
}

pub struct Action {
    pub name: String,
    pub params: Vec<SymbolId>,
    pub step: Step,
}

pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub step: Step,
}

pub struct Step {
    pub relation: Expr,
    /// The state that may change. `relation` primes no other.
    pub writes: OrderedSet<SymbolId>,
}

impl System {
    pub fn formulas(&self) -> Vec<Expr> {
        let mut formulas = vec![self.axiom, self.init, self.property];
        formulas.extend(self.definitions.iter().map(|definition| definition.body));
        match &self.steps {
            Steps::Relation(relation) => formulas.push(*relation),
            Steps::Actions(actions) => formulas.extend(actions.iter().map(|action| action.step.relation)),
            Steps::Edges { edges, .. } => formulas.extend(edges.iter().map(|edge| edge.step.relation)),
        }
        formulas
    }
}
