//! The direct evaluator: each subformula's value at every position of a word, straight from the definitions.
//!
//! It is three-valued. A value that the word does not give, or a quantifier over the numbers, makes a cell
//! undetermined, and that spreads only as far as it matters.
//!
//! The row of a lasso is a lasso with the same period. It is longer than the word where what looks back takes some
//! rounds of the loop to settle.

use super::bounded::{self, Extent, Window};
use super::rows::{and, neighbour, not, or, rolled_up, temporal_row, unrolled};
use crate::budget::{Budget, Limited, Stop};
use crate::logic::{Args, Arith, Expr, Has, Look, Map, Op, OrderedSet, Store, SymbolId, Temporal, Var, number};
use crate::model::{Structure, Word};
use std::ops::Range;
use std::rc::Rc;

/// A value, or why there is none.
pub type Cell = Result<Expr, Gap>;

/// One cell for each position. On a lasso there may be more, and the last period of them repeats.
pub type Row = Rc<[Cell]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    /// An index into [`Evaluator::points`].
    NotGiven(u32),
    /// Only a solver can tell.
    Infinite,
}

/// A symbol's arguments at one step of the word.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Point {
    pub symbol: SymbolId,
    pub args: Args,
    pub step: usize,
}

pub struct Evaluator<'a> {
    store: &'a mut Store,
    word: &'a Word,
    /// The steps that are read as a word of their own.
    steps: Range<usize>,
    /// The length of the loop, if those steps are a whole lasso.
    period: Option<usize>,
    budget: &'a Budget,
    /// The points that were looked up and found in no table.
    pub points: OrderedSet<Point>,
    /// The rows found so far of expressions without free variables.
    pub closed: Map<Expr, Row>,
    /// Open quantified formulas, by the values of their free variables.
    quantified: Map<(Expr, Args), Row>,
}

/// In an environment: the variable has no value yet.
const OPEN: Expr = Expr::FALSE;
/// Shorter runs of quantifiers are quicker to enumerate than to prune.
const PRUNED_RUN: usize = 3;

type Environment = Vec<(Var, Expr)>;

impl<'a> Evaluator<'a> {
    pub fn new(store: &'a mut Store, word: &'a Word, steps: Range<usize>, budget: &'a Budget) -> Self {
        let (points, closed, quantified) = Default::default();
        let period = if steps.len() == word.steps.len() { word.period() } else { None };
        Evaluator { store, word, steps, period, budget, points, closed, quantified }
    }

    /// The values of `expr`, whose free variables `environment` binds.
    pub fn row(&mut self, expr: Expr, environment: &[(Var, Expr)]) -> Limited<Row> {
        // Closed parts first, so that the recursion below is only as deep as variables are nested.
        let nodes = self.store.postorder(&[expr], |node| !self.closed.contains_key(&node));
        for node in nodes {
            if self.store.is_closed(node) && !self.closed.contains_key(&node) {
                let row = self.node(node, &mut Environment::new(), &Map::default())?;
                self.closed.insert(node, row);
            }
        }
        self.body(expr, &mut environment.to_vec())
    }

    /// The values of the clock, if this interval has one.
    pub fn times(&mut self, interval: u32) -> Limited<Option<Row>> {
        let Some(clock) = self.store.clock_of(self.store.interval(interval)) else { return Ok(None) };
        let now = self.store.nullary(clock.now());
        self.row(now, &[]).map(Some)
    }

    fn body(&mut self, expr: Expr, environment: &mut Environment) -> Limited<Row> {
        let store = &*self.store;
        let nodes = store.postorder(&[expr], |node| !store.is_closed(node) && store.op(node).bound_var().is_none());
        let mut open = Map::default();
        for node in nodes {
            if !self.store.is_closed(node) {
                let row = self.node(node, environment, &open)?;
                open.insert(node, row);
            }
        }
        Ok(open.remove(&expr).unwrap_or_else(|| self.closed[&expr].clone()))
    }

    fn node(&mut self, expr: Expr, environment: &mut Environment, open: &Map<Expr, Row>) -> Limited<Row> {
        self.budget.check(self.store)?;
        let (op, args) = self.store.parts(expr);
        if let Some(var) = op.bound_var() {
            return self.quantifier(expr, var, environment);
        }
        let mut rows: Vec<Row> =
            args.iter().map(|arg| open.get(arg).unwrap_or_else(|| &self.closed[arg]).clone()).collect();
        let Some(period) = self.period else { return self.cells(expr, &rows, self.steps.len(), environment) };
        let settling = match op {
            Op::Temporal(temporal) if !temporal.is_future() && !temporal.is_step() => period,
            Op::Temporal(Temporal::Yesterday | Temporal::WeakYesterday) | Op::Look(Look { ahead: false, .. }) => 1,
            Op::Bounded(temporal, interval) => bounded::settling(temporal, self.store.interval(interval), period)?,
            _ => 0,
        };
        let length = rows.iter().map(|row| row.len()).max().unwrap_or(self.steps.len()) + settling;
        for row in rows.iter_mut().filter(|row| row.len() < length) {
            *row = unrolled(row, period, length).into();
        }
        let row = self.cells(expr, &rows, length, environment)?;
        Ok(rolled_up(row, period, self.steps.len()))
    }

    /// The row of `expr` from those of its operands, which all have this `length`.
    fn cells(&mut self, expr: Expr, rows: &[Row], length: usize, environment: &Environment) -> Limited<Row> {
        let (positions, after_last) = (0..length, self.period.map(|period| length - period));
        let op = self.store.op(expr);
        Ok(match op {
            Op::Var(var) => positions
                .map(|_| value_of(var, environment).filter(|&value| value != OPEN).ok_or(Gap::Infinite))
                .collect(),
            Op::True | Op::False | Op::Element(..) | Op::Number(_) => positions.map(|_| Ok(expr)).collect(),
            Op::Not => positions.map(|at| not(rows[0][at])).collect(),
            Op::And => {
                positions.map(|at| rows.iter().map(|row| row[at]).reduce(and).unwrap_or(Ok(Expr::TRUE))).collect()
            }
            Op::Or => {
                positions.map(|at| rows.iter().map(|row| row[at]).reduce(or).unwrap_or(Ok(Expr::FALSE))).collect()
            }
            Op::Implies => positions.map(|at| or(not(rows[0][at]), rows[1][at])).collect(),
            Op::Iff => positions.map(|at| Ok(Expr::truth(rows[0][at]? == rows[1][at]?))).collect(),
            Op::Ite => positions.map(|at| rows[if rows[0][at]? == Expr::TRUE { 1 } else { 2 }][at]).collect(),
            Op::Temporal(temporal) => temporal_row(temporal, rows, after_last),
            Op::Bounded(temporal, interval) => {
                let (times, extent) = (self.times(interval)?, Extent { length, period: self.period.unwrap_or(0) });
                Window::new(self.store, temporal, interval, times, extent).row(rows, self.budget)?
            }
            Op::Look(look) => positions
                .map(|at| neighbour(&rows[0], at, look.ahead, after_last).unwrap_or(Err(Gap::Infinite)))
                .collect(),
            Op::Arith(arith) => positions.map(|at| self.arithmetic(arith, rows, at)).collect::<Limited<_>>()?,
            _ => positions.map(|at| self.application(expr, rows, at)).collect(),
        })
    }

    fn quantifier(&mut self, expr: Expr, var: Var, environment: &mut Environment) -> Limited<Row> {
        let key = (expr, self.store.free_vars(expr).iter().filter_map(|&free| value_of(free, environment)).collect());
        if let Some(row) = self.quantified.get(&key) {
            return Ok(row.clone());
        }
        if let Some(row) = self.whatever_the_values(expr, environment)? {
            return Ok(row);
        }
        let Some(domain) = self.word.domain(self.store, self.store.var_sort(var)) else {
            return Ok(vec![Err(Gap::Infinite); self.steps.len()].into());
        };
        let universal = self.store.op(expr) == Op::Forall(var);
        let mut cells = vec![Ok(Expr::truth(universal)); self.steps.len()];
        for element in domain {
            environment.push((var, element));
            let row = self.body(self.store.arg(expr, 0), environment);
            environment.pop();
            let mut row = row?;
            if let (Some(period), true) = (self.period, row.len() != cells.len()) {
                let length = row.len().max(cells.len());
                (cells, row) = (unrolled(&cells, period, length), unrolled(&row, period, length).into());
            }
            for (cell, &value) in cells.iter_mut().zip(row.iter()) {
                *cell = if universal { and(*cell, value) } else { or(*cell, value) };
            }
            if cells.iter().all(|&cell| cell == Ok(Expr::truth(!universal))) {
                break;
            }
        }
        if self.quantified.len() * cells.len() > 1 << 22 {
            self.quantified.clear();
        }
        Ok(self.quantified.entry(key).or_insert(cells.into()).clone())
    }

    /// The row of a long run of quantifiers, if the variables bound outside it settle its body already.
    fn whatever_the_values(&mut self, mut expr: Expr, environment: &mut Environment) -> Limited<Option<Row>> {
        let outer = environment.len();
        while let Some(var) = self.store.op(expr).bound_var() {
            environment.push((var, OPEN));
            expr = self.store.arg(expr, 0);
        }
        let is_worth_it =
            outer > 0 && environment.len() >= PRUNED_RUN && self.word.sizes.values().any(|&size| size > PRUNED_RUN);
        let row = is_worth_it.then(|| self.body(expr, environment)).transpose();
        environment.truncate(outer);
        Ok(row?.filter(|row| row.iter().all(Result::is_ok)))
    }

    fn arithmetic(&mut self, op: Arith, rows: &[Row], at: usize) -> Limited<Cell> {
        let number = |row: &Row| self.store.as_number(row[at]?).ok_or(Gap::Infinite);
        let (left, right) = match (number(&rows[0]), number(&rows[rows.len() - 1])) {
            (Ok(left), Ok(right)) => (left, right),
            (Err(gap), _) | (_, Err(gap)) => return Ok(Err(gap)),
        };
        if !number::is_feasible(op, left, right) {
            return Err(Stop::GaveUp("the numbers are too long to calculate with; try shorter ones".into()));
        }
        let value = number::apply(op, left, right);
        self.budget.check(self.store)?;
        Ok(Ok(self.store.number(value)))
    }

    /// A comparison or a symbol at one position.
    fn application(&mut self, expr: Expr, rows: &[Row], at: usize) -> Cell {
        let end = self.period.is_none().then_some(self.steps.len());
        if self.store.is_atom(expr)
            && let Some(truth) = truth_at_the_ends(self.store, expr, at, end)
        {
            return Ok(Expr::truth(truth));
        }
        let args: Args = rows.iter().map(|row| row[at]).collect::<Result<_, _>>()?;
        let numbers =
            args.first().and_then(|&left| self.store.as_number(left).zip(self.store.as_number(args[args.len() - 1])));
        match (self.store.op(expr), numbers) {
            (Op::Compare(compare), Some((left, right))) => Ok(Expr::truth(compare.holds(number::compare(left, right)))),
            (Op::Compare(compare), None) => Ok(Expr::truth(compare.holds(args[0].cmp(&args[1])))),
            (Op::App(slot), _) => {
                self.look_up(Point { symbol: slot.symbol, args, step: self.word.step_at(self.steps.start + at) })
            }
            _ => Err(Gap::Infinite),
        }
    }

    fn look_up(&mut self, point: Point) -> Cell {
        let structure: &Structure = self.word.at(self.store, point.symbol, point.step);
        if let Some(value) = structure.fact(point.symbol, &point.args) {
            return Ok(value);
        }
        match structure.definitions.get(&point.symbol) {
            None if self.store.symbol(point.symbol).is_predicate() => Ok(Expr::FALSE),
            None => Err(Gap::NotGiven(self.points.insert_full(point).0 as u32)),
            Some(definition) => {
                let value = self.store.instantiate(definition.body, &definition.params, &point.args);
                self.points.insert(point);
                if self.store.is_value(value) || value.as_truth().is_some() { Ok(value) } else { Err(Gap::Infinite) }
            }
        }
    }
}

/// An atom that looks past an end of the word is false if any such look is strong, and otherwise true. An infinite
/// word has no `length`.
pub fn truth_at_the_ends(store: &Store, atom: Expr, position: usize, length: Option<usize>) -> Option<bool> {
    let falls_off = |look: &Look| if look.ahead { Some(position + 1) == length } else { position == 0 };
    let looks = Look::ALL.into_iter().filter(|&look| store.has(atom, Has::look(look))).filter(falls_off);
    looks.map(|look| look.weak).min()
}

fn value_of(var: Var, environment: &[(Var, Expr)]) -> Option<Expr> {
    environment.iter().rev().find(|(bound, _)| *bound == var).map(|&(_, value)| value)
}
