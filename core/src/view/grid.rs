//! The truth of every subformula at every step of a word.

use super::Math;
use super::bounded::Reach;
use super::origins::Leaf;
use crate::budget::{Limited, Stop};
use crate::document::SourceMap;
use crate::logic::{Expr, Has, Look, Map, Number, Op, Sort, Store, Var, number};
use crate::semantics::{self, Evaluator, Judge, Recorder};
use crate::syntax::ast::NodeId;
use crate::{Document, Span};
use serde::{Deserialize, Serialize};
use std::collections::VecDeque;

const MAX_ROWS: usize = 150;
const MAX_CELLS: usize = 400_000;
const MAX_TEXT: usize = 240;
/// Elements that are offered for one variable.
const MAX_OPTIONS: usize = 200;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Grid {
    /// Each formula, followed by its operands.
    pub rows: Vec<Row>,
    /// Whether some subformulas have no row.
    pub is_cut: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub formula: Math,
    pub span: Span,
    pub depth: usize,
    /// `T`, `F` or `?` for each step: a long word crosses to the page far faster as text.
    cells: String,
    pub(super) shape: Shape,
    /// The rows of the operands, or of the first ones if the grid is cut.
    pub(super) operands: Vec<usize>,
    pub(super) has_all_operands: bool,
    /// Whether the evaluator alone left some of the cells open.
    pub(super) is_by_solver: bool,
    pub binder: Option<Binder>,
    /// For a whole formula, the step at which it is read.
    pub read_at: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Truth {
    True,
    False,
    /// The word lacks a value, or only a solver can tell.
    Open,
}

/// A row's main operator.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Shape {
    Atom { looks_ahead: bool, looks_back: bool },
    Not,
    And,
    Or,
    Implies,
    Iff,
    Quantifier { universal: bool },
    Temporal(String),
    Bounded(Reach),
}

/// A quantifier's variable, and the value that it has in the rows beneath.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Binder {
    pub variable: String,
    pub chosen: String,
    /// Empty for the numbers, any of which may be typed.
    pub options: Vec<String>,
    /// For each step, an option that settles the quantifier by itself: a witness or a counterexample.
    pub(super) deciders: Vec<Option<u32>>,
}

impl Row {
    pub fn truth(&self, step: usize) -> Truth {
        match self.cells.as_bytes().get(step) {
            Some(b'T') => Truth::True,
            Some(b'F') => Truth::False,
            _ => Truth::Open,
        }
    }

    pub(super) fn has_open_cell(&self) -> bool {
        self.cells.contains('?')
    }

    pub fn steps(&self) -> usize {
        self.cells.len()
    }
}

/// A subformula that gets a row.
struct Node {
    source: NodeId,
    expr: Expr,
    operands: Vec<usize>,
}

/// The subformulas of `leaves`, the leaves first. They are taken level by level, so a cut loses only the deepest.
fn nodes(document: &Document, leaves: &[Leaf], limit: usize) -> Vec<Node> {
    let map: &SourceMap = &document.source_map;
    let node = |source| Some(Node { source, expr: map.at(source).expr?, operands: Vec::new() });
    let mut nodes: Vec<Node> = leaves.iter().filter_map(|leaf| node(leaf.node)).take(limit).collect();
    let mut queue: VecDeque<usize> = (0..nodes.len()).collect();
    while let Some(parent) = queue.pop_front() {
        if document.store.op(nodes[parent].expr).is_connective() {
            let (source, expr) = (nodes[parent].source, nodes[parent].expr);
            let written = map.at(map.definition(source));
            // The parts of an unfolded definition have only the place of its use.
            let parts = if written.expr == Some(expr) { &written.parts[..] } else { &[] };
            for (position, &expr) in document.store.args(expr).iter().enumerate().take(limit - nodes.len()) {
                let operand =
                    Node { source: parts.get(position).copied().unwrap_or(source), expr, operands: Vec::new() };
                let index = nodes.len();
                nodes.push(operand);
                nodes[parent].operands.push(index);
                queue.push_back(index);
            }
        }
    }
    nodes
}

pub(super) struct GridMaker<'a, 'b> {
    pub document: &'a Document,
    pub judge: &'a mut Judge<'b>,
    pub recorder: &'a Recorder,
    /// Values for the variables, by the rows of their quantifiers.
    pub choices: &'a [(usize, String)],
    /// Why the first cell that a solver was asked about stays open.
    pub obstacle: Option<Stop>,
    /// Handed from one row to the next, or each would evaluate all that is beneath it again.
    pub evaluated: Map<Expr, semantics::Row>,
}

type Environment = Vec<(Var, Expr)>;
type Values = Vec<Option<bool>>;

impl GridMaker<'_, '_> {
    pub fn grid(&mut self, leaves: &[Leaf]) -> Limited<Grid> {
        let length = self.judge.word.steps.len();
        if length == 0 {
            return Ok(Grid::default());
        }
        let nodes = nodes(self.document, leaves, MAX_ROWS.min(MAX_CELLS / length).max(1));
        let roots = leaves.len().min(nodes.len());
        let mut grid = Grid { rows: Vec::new(), is_cut: roots < leaves.len() };
        let mut stack: Vec<_> = (0..roots).rev().map(|root| (root, None::<usize>, Environment::new())).collect();
        while let Some((index, parent, mut environment)) = stack.pop() {
            let (node, row) = (&nodes[index], grid.rows.len());
            let values = self.values(node.expr, &environment)?;
            let is_by_solver = values.contains(&None) && self.judge.store.has(node.expr, Has::NUMBER);
            let values = if is_by_solver { self.completed(values, node.expr, &environment)? } else { values };
            let binder = self.binder(node.expr, row, &mut environment)?;
            let shape = match self.judge.store.op(node.expr) {
                Op::Bounded(op, interval) => Shape::Bounded(Reach::of(self.judge, op, interval)?),
                _ => shape(self.judge.store, node.expr),
            };
            let store = &*self.judge.store;
            let has_all_operands = store.is_atom(node.expr) || node.operands.len() == store.args(node.expr).len();
            grid.is_cut |= !has_all_operands;
            parent.into_iter().for_each(|parent| grid.rows[parent].operands.push(row));
            grid.rows.push(Row {
                formula: Math::of(store, node.expr, MAX_TEXT),
                span: self.document.source_map.at(node.source).span,
                depth: parent.map_or(0, |parent| grid.rows[parent].depth + 1),
                cells: values.iter().map(|value| value.map_or('?', |holds| if holds { 'T' } else { 'F' })).collect(),
                is_by_solver,
                shape,
                operands: Vec::new(),
                has_all_operands,
                binder,
                read_at: leaves.get(index).and_then(|leaf| leaf.read_at(length)),
            });
            stack.extend(node.operands.iter().rev().map(|&operand| (operand, Some(row), environment.clone())));
        }
        Ok(grid)
    }

    fn values(&mut self, expr: Expr, environment: &Environment) -> Limited<Values> {
        let Judge { store, word, budget, .. } = &mut *self.judge;
        let mut evaluator = Evaluator::new(store, word, 0..word.steps.len(), budget);
        evaluator.closed = std::mem::take(&mut self.evaluated);
        let row = evaluator.row(expr, environment)?;
        self.evaluated = evaluator.closed;
        Ok(row.iter().map(|cell| cell.ok().and_then(Expr::as_truth)).collect())
    }

    /// `values` with the cells that only a solver can tell.
    fn completed(&mut self, mut values: Values, expr: Expr, environment: &Environment) -> Limited<Values> {
        let (length, bound) = (values.len(), environment.iter().rev());
        let closed = bound.fold(expr, |expr, &(var, value)| self.judge.store.substitute(expr, var, value));
        for (step, value) in values.iter_mut().enumerate().filter(|(_, value)| value.is_none()) {
            match self.judge.holds(closed, 0..length, step) {
                Ok(holds) => *value = Some(holds),
                Err(Stop::Missing(_)) => {}
                Err(Stop::Timeout) => return Err(Stop::Timeout),
                Err(stop) => {
                    self.obstacle.get_or_insert(stop);
                    break;
                }
            }
        }
        Ok(values)
    }

    /// If `expr` is a quantifier, binds its variable. Unasked, it takes the first element that settles a step.
    fn binder(&mut self, expr: Expr, row: usize, environment: &mut Environment) -> Limited<Option<Binder>> {
        let store = &mut *self.judge.store;
        let Some(var) = store.op(expr).bound_var() else { return Ok(None) };
        let (sort, body, settling) = (store.var_sort(var), store.arg(expr, 0), store.op(expr) == Op::Exists(var));
        let asked = self.choices.iter().rfind(|(own, _)| *own == row).map(|(_, choice)| choice.trim());
        let mut domain = self.judge.word.domain(store, sort).unwrap_or_default();
        domain.truncate(MAX_OPTIONS);
        let options: Vec<String> = domain.iter().map(|&element| self.recorder.value(store, element)).collect();
        let mut deciders = vec![None; self.judge.word.steps.len()];
        for (index, &element) in domain.iter().enumerate() {
            let values = self.values(body, &[&environment[..], &[(var, element)]].concat())?;
            for (decider, _) in deciders.iter_mut().zip(values).filter(|(_, value)| *value == Some(settling)) {
                decider.get_or_insert(index as u32);
            }
        }
        let by_name = options.iter().position(|option| Some(&**option) == asked);
        let index = by_name.or(deciders.iter().flatten().next().map(|&index| index as usize)).unwrap_or(0);
        let store = &mut *self.judge.store;
        let fits = |value: &Number| sort == Sort::REAL || value.is_integer();
        let value = domain.get(index).copied().unwrap_or_else(|| {
            // Unasked, a number of the word is likelier to matter than zero.
            let facts = self.judge.word.steps.iter().flat_map(|letter| letter.facts.values());
            let of_word = || facts.filter_map(|&value| store.as_number(value)).find(|value| fits(value)).cloned();
            let number = asked.and_then(number::parse_fraction).filter(fits).or_else(of_word);
            store.number(number.unwrap_or_default())
        });
        environment.push((var, value));
        let (variable, chosen) = (store.var_name(var).into(), self.recorder.value(store, value));
        Ok(Some(Binder { variable, chosen, options, deciders }))
    }
}

fn shape(store: &Store, expr: Expr) -> Shape {
    match store.op(expr) {
        Op::Not => Shape::Not,
        Op::And => Shape::And,
        Op::Or => Shape::Or,
        Op::Implies => Shape::Implies,
        Op::Iff => Shape::Iff,
        Op::Forall(_) => Shape::Quantifier { universal: true },
        Op::Exists(_) => Shape::Quantifier { universal: false },
        Op::Temporal(temporal) => Shape::Temporal(temporal.letter().into()),
        _ => {
            let looks = |ahead| Look::ALL.iter().any(|&look| look.ahead == ahead && store.has(expr, Has::look(look)));
            Shape::Atom { looks_ahead: looks(true), looks_back: looks(false) }
        }
    }
}
