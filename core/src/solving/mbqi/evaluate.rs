//! Looks through a candidate structure for the elements at which a formula has a given value.
//!
//! Variables get their values one at a time, and three-valued evaluation cuts off what is settled already.

use super::candidate::{Candidate, FALSE, Row, TRUE, UNKNOWN, Value};
use crate::budget::{Budget, Limited};
use crate::logic::{Compare, Expr, Has, Map, Op, OrderedSet, Sort, Store, Var};
use smallvec::SmallVec;
use std::ops::ControlFlow;
use std::rc::Rc;

/// Evaluation recurses on nested quantifiers. Deeper ones are unknown.
pub const MAX_NESTING: usize = 30;

/// A formula flattened for speed, operands first. Nested quantifiers are programs of their own.
pub struct Program {
    /// Those whose values are given come first.
    pub vars: Vec<Var>,
    pub nodes: Vec<Node>,
}

pub struct Node {
    pub expr: Expr,
    pub op: Op,
    sort: Sort,
    /// Of the operator's table.
    pub table: usize,
    /// Earlier nodes; for a variable or a quantifier, indices of variables.
    pub operands: SmallVec<[usize; 4]>,
    /// How many variables must have values for this node to have one.
    level: usize,
}

/// What is kept from one candidate to the next.
#[derive(Default)]
pub struct Programs {
    compiled: Map<(Expr, Option<Expr>), Rc<Program>>,
    pub operators: OrderedSet<Op>,
}

impl Programs {
    /// `body`, for given values of the free variables of the quantified formula `within`.
    pub fn of(&mut self, store: &Store, body: Expr, within: Option<Expr>) -> Rc<Program> {
        let compile = || {
            let mut vars: OrderedSet<Var> = within.iter().flat_map(|&outer| store.free_vars(outer)).copied().collect();
            let exprs: OrderedSet<Expr> =
                store.postorder(&[body], |expr| store.op(expr).bound_var().is_none()).into_iter().collect();
            let mut nodes: Vec<Node> = Vec::new();
            for &expr in &exprs {
                let op = store.op(expr);
                let own: SmallVec<[usize; 4]> =
                    store.free_vars(expr).iter().map(|&var| vars.insert_full(var).0).collect();
                let level = own.iter().map(|index| index + 1).max().unwrap_or(0);
                let operands = match op {
                    Op::Var(_) | Op::Forall(_) | Op::Exists(_) => own,
                    _ => store.args(expr).iter().filter_map(|arg| exprs.get_index_of(arg)).collect(),
                };
                let has_table = !op.is_connective() && !matches!(op, Op::Var(_));
                let table = if has_table { self.operators.insert_full(op).0 } else { 0 };
                nodes.push(Node { expr, op, sort: store.sort(expr), table, operands, level });
            }
            Rc::new(Program { vars: vars.into_iter().collect(), nodes })
        };
        self.compiled.entry((body, within)).or_insert_with(compile).clone()
    }
}

pub struct Evaluation<'a> {
    pub store: &'a Store,
    pub candidate: &'a Candidate,
    pub programs: &'a mut Programs,
    budget: &'a Budget,
    quantified: Map<(Expr, Row), Value>,
    nesting: usize,
}

/// One walk through the assignments of a program.
pub struct Walk<'a> {
    pub program: &'a Program,
    /// Assignments at which the formula has this value are passed over.
    dull: Value,
    pub assignment: Row,
    pub values: Vec<Value>,
}

impl<'a> Evaluation<'a> {
    pub fn new(store: &'a Store, candidate: &'a Candidate, programs: &'a mut Programs, budget: &'a Budget) -> Self {
        Evaluation { store, candidate, programs, budget, quantified: Map::default(), nesting: 0 }
    }

    /// Calls `visit` with the elements for the free variables, in their order, at which `formula` may not have the
    /// value `truth`.
    pub fn exceptions(
        &mut self,
        (formula, truth): (Expr, bool),
        mut visit: impl FnMut(Row) -> ControlFlow<()>,
    ) -> Limited<()> {
        let program = self.programs.of(self.store, formula, None);
        let place = |var| program.vars.iter().position(|own| own == var);
        let places: Vec<usize> = self.store.free_vars(formula).iter().filter_map(place).collect();
        let mut visit = |assignment: &[Value], _| visit(places.iter().map(|&place| assignment[place]).collect());
        self.walk(&program, Value::from(truth), Row::new(), &mut visit)
    }

    fn walk(
        &mut self,
        program: &Program,
        dull: Value,
        given: Row,
        visit: &mut dyn FnMut(&[Value], Value) -> ControlFlow<()>,
    ) -> Limited<()> {
        let mut walk = Walk { program, dull, assignment: given, values: vec![UNKNOWN; program.nodes.len()] };
        self.descend(&mut walk, 0, visit).map(drop)
    }

    /// The nodes below the level `stale` have their values.
    fn descend(
        &mut self,
        walk: &mut Walk,
        stale: usize,
        visit: &mut dyn FnMut(&[Value], Value) -> ControlFlow<()>,
    ) -> Limited<ControlFlow<()>> {
        self.budget.tick()?;
        let (program, assigned) = (walk.program, walk.assignment.len());
        for (index, node) in program.nodes.iter().enumerate().filter(|(_, node)| node.level >= stale) {
            let is_boolean = node.op.is_connective() && node.op.bound_var().is_none();
            walk.values[index] = if node.level <= assigned || is_boolean { self.value(node, walk)? } else { UNKNOWN };
        }
        let value = walk.values[program.nodes.len() - 1];
        if value == walk.dull {
            return Ok(ControlFlow::Continue(()));
        }
        let Some(&var) = program.vars.get(assigned) else { return Ok(visit(&walk.assignment, value)) };
        for &element in self.candidate.domain(self.store.var_sort(var)) {
            walk.assignment.push(element);
            let flow = self.descend(walk, assigned + 1, visit)?;
            walk.assignment.pop();
            if flow.is_break() {
                return Ok(flow);
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn value(&mut self, node: &Node, walk: &Walk) -> Limited<Value> {
        let operands = || node.operands.iter().map(|&operand| walk.values[operand]);
        let operand = |index: usize| walk.values[node.operands[index]];
        Ok(match node.op {
            Op::True => TRUE,
            Op::False => FALSE,
            Op::Var(_) => walk.assignment[node.operands[0]],
            Op::Forall(_) | Op::Exists(_) => {
                self.quantified(node.expr, node.operands.iter().map(|&var| walk.assignment[var]).collect())?
            }
            Op::Not => not(operand(0)),
            Op::And => not(or(operands().map(not))),
            Op::Or => or(operands()),
            Op::Implies => or([not(operand(0)), operand(1)].into_iter()),
            _ if operands().any(|value| value == UNKNOWN) => UNKNOWN,
            Op::Iff | Op::Compare(Compare::Eq) => Value::from(operand(0) == operand(1)),
            Op::Ite => operand(if operand(0) == TRUE { 1 } else { 2 }),
            _ => self.candidate.apply(node.table, &operands().collect::<Row>(), node.sort),
        })
    }

    /// The values of all nodes, where all variables have theirs.
    pub fn evaluate<'p>(&mut self, program: &'p Program, assignment: Row) -> Limited<Walk<'p>> {
        let mut walk = Walk { program, dull: UNKNOWN, assignment, values: vec![UNKNOWN; program.nodes.len()] };
        self.descend(&mut walk, 0, &mut |_, _| ControlFlow::Break(())).map(|_| walk)
    }

    /// What stands under a run of like quantifiers, and the value that it has where it does not settle them.
    pub fn body_of(&mut self, formula: Expr) -> (Rc<Program>, Value) {
        let is_universal = |formula| matches!(self.store.op(formula), Op::Forall(_));
        let mut body = self.store.arg(formula, 0);
        while self.store.op(body).bound_var().is_some() && is_universal(body) == is_universal(formula) {
            body = self.store.arg(body, 0);
        }
        (self.programs.of(self.store, body, Some(formula)), Value::from(is_universal(formula)))
    }

    fn quantified(&mut self, formula: Expr, given: Row) -> Limited<Value> {
        if self.nesting >= MAX_NESTING || self.store.has(formula, Has::NUMBER_QUANTIFIER) {
            return Ok(UNKNOWN);
        }
        let key = (formula, given);
        if let Some(&known) = self.quantified.get(&key) {
            return Ok(known);
        }
        let (program, dull) = self.body_of(formula);
        let mut result = dull;
        self.nesting += 1;
        self.walk(&program, dull, key.1.clone(), &mut |_, value| {
            result = value;
            if value == UNKNOWN { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        self.nesting -= 1;
        self.quantified.insert(key, result);
        Ok(result)
    }
}

fn not(value: Value) -> Value {
    if value == UNKNOWN { UNKNOWN } else { TRUE - value }
}

fn or(values: impl Iterator<Item = Value>) -> Value {
    let mut result = FALSE;
    for value in values {
        if value == TRUE {
            return TRUE;
        }
        result = result.max(value);
    }
    result
}
