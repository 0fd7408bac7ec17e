//! An automaton over propositions and numbers, as conjunctions and disjunctions of linear constraints.

use crate::logic::{Arith, Compare, Expr, Number, Op, OrderedSet, Sort, Store, SymbolId};

/// A sum of variables, each with its coefficient, by ascending variable.
pub type Form = Vec<(usize, i64)>;
pub type NodeId = usize;

/// The variables are the state before a step, the state after it, and then the others.
#[derive(Default)]
pub struct System {
    /// The state and the rigid symbols, which every step keeps.
    pub state: Vec<SymbolId>,
    pub variables: Vec<Variable>,
    pub forms: OrderedSet<Form>,
    pub nodes: Vec<Node>,
    pub operations: Vec<Operation>,
    /// Whether some operation is known by its values only, and not by constraints.
    pub is_nonlinear: bool,
    pub init: NodeId,
    /// The steps into a state that accepts, and all other steps.
    pub last_step: NodeId,
    pub other_step: NodeId,
}

pub struct Variable {
    /// A truth value is 0 or 1.
    pub sort: Sort,
    /// The form that is just this variable.
    pub form: usize,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    State,
    Letter(SymbolId),
    /// The value of a term that is not linear.
    Term,
}

pub enum Node {
    And(Vec<NodeId>),
    Or(Vec<NodeId>),
    Literal { literal: Literal, negation: NodeId },
}

/// `form compare bound`. Over the integers it is never strict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Literal {
    pub form: usize,
    pub compare: Compare,
    pub bound: i64,
}

/// `result` is `op` of the operands, each a form and a constant.
pub struct Operation {
    pub result: usize,
    pub op: Arith,
    pub operands: [(Form, i64); 2],
}

impl System {
    pub fn is_integral(&self, form: &Form) -> bool {
        form.iter().all(|&(variable, _)| self.variables[variable].sort != Sort::REAL)
    }

    pub fn is_truth(&self, variable: usize) -> bool {
        self.variables[variable].sort == Sort::BOOL
    }

    /// Whether `literal` is a proposition or the negation of one.
    pub fn is_propositional(&self, literal: Literal) -> bool {
        self.forms[literal.form].iter().all(|&(variable, _)| self.is_truth(variable))
    }

    pub fn literals(&self) -> impl Iterator<Item = Literal> + '_ {
        (0..self.nodes.len()).filter_map(|node| self.literal(node))
    }

    pub fn literal(&self, node: NodeId) -> Option<Literal> {
        match self.nodes[node] {
            Node::Literal { literal, .. } => Some(literal),
            _ => None,
        }
    }

    /// The symbol of a variable of the letter, or of the state before the step.
    pub fn symbol(&self, variable: usize) -> Option<SymbolId> {
        match self.variables[variable].kind {
            Kind::Letter(symbol) => Some(symbol),
            _ => self.state.get(variable).copied(),
        }
    }

    /// `value` as a truth value or a number, whichever `variable` takes.
    pub fn constant(&self, store: &mut Store, variable: usize, value: i64) -> Expr {
        if self.is_truth(variable) { Expr::truth(value != 0) } else { integer(store, value) }
    }
}

pub fn integer(store: &mut Store, value: i64) -> Expr {
    store.number(Number::from_integer(value.into()))
}

/// The sum of the terms, each times its coefficient.
pub fn weighted_sum(store: &mut Store, terms: impl IntoIterator<Item = (Expr, i64)>) -> Expr {
    let mut sum = integer(store, 0);
    for (term, coefficient) in terms.into_iter().filter(|&(_, coefficient)| coefficient != 0) {
        let factor = integer(store, coefficient);
        let product = store.make(Op::Arith(Arith::Mul), &[factor, term]);
        sum = store.make(Op::Arith(Arith::Add), &[sum, product]);
    }
    sum
}
