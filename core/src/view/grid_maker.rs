//! Fills the grid, row by row, with the direct evaluator.

use super::bounded::Reach;
use super::grid::Shape;
use super::origins::Leaf;
use super::outline::nodes;
use super::{Binder, Grid, Math, Row};
use crate::Document;
use crate::budget::{Limited, Stop};
use crate::cause::{Part, Trail};
use crate::logic::{Expr, Has, Look, Map, Number, Op, Sort, Store, Var, number};
use crate::semantics::{self, Evaluator, Judge, Recorder};

const MAX_ROWS: usize = 400;
const MAX_CELLS: usize = 400_000;
/// Steps of a lasso that are shown beyond its own.
const MAX_UNROLLED: usize = 2000;
/// Formulas whose failure is followed to its cause.
const MAX_TRAILS: usize = 3;
const MAX_TEXT: usize = 240;
/// Elements that are offered for one variable.
const MAX_OPTIONS: usize = 200;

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
    /// All rows get the same length: a lasso is unrolled until they repeat with it.
    pub fn grid(&mut self, leaves: &[Leaf]) -> Limited<Grid> {
        let grid = self.rows(leaves)?;
        let (Some(loop_start), true) = (grid.loop_start(), grid.steps() > self.judge.word.steps.len()) else {
            return Ok(grid);
        };
        if grid.steps() > self.judge.word.steps.len() + MAX_UNROLLED {
            return Err(Stop::GaveUp(format!("they repeat only after {} steps", grid.steps())));
        }
        let Judge { store, oracle, budget, word, .. } = &mut *self.judge;
        let word = word.unrolled(loop_start, grid.steps());
        let mut judge = Judge::new(store, oracle, budget, &word);
        let mut maker = GridMaker { judge: &mut judge, obstacle: None, evaluated: Map::default(), ..*self };
        let grid = maker.grid(leaves);
        self.obstacle = maker.obstacle;
        grid
    }

    fn rows(&mut self, leaves: &[Leaf]) -> Limited<Grid> {
        let length = self.judge.word.steps.len();
        if length == 0 {
            return Ok(Grid::default());
        }
        let limit = MAX_ROWS.min(MAX_CELLS / length).max(1);
        let roots = self.roots(&leaves[..leaves.len().min(limit)])?;
        let (roots, nodes) = (roots.len(), nodes(self.document, roots, limit));
        let mut grid = Grid { rows: Vec::new(), is_cut: roots < leaves.len(), period: self.judge.word.period() };
        let mut stack: Vec<_> = (0..roots).rev().map(|root| (root, None::<usize>, Environment::new())).collect();
        while let Some((index, parent, mut environment)) = stack.pop() {
            let (node, row) = (&nodes[index], grid.rows.len());
            let blamed = node.operands.iter().find_map(|&operand| nodes[operand].link.as_ref()?.bound.last());
            let values = self.values(node.part.expr, &environment)?;
            let is_by_solver = values.contains(&None) && self.judge.store.has(node.part.expr, Has::NUMBER);
            let values = if is_by_solver { self.completed(values, node.part.expr, &environment)? } else { values };
            // A later round of a loop is shown by the first, if the value there is the same.
            let blamed_at = node.link.as_ref().and_then(|link| {
                let step = self.judge.word.step_at(link.step);
                (link.bound == environment && values[step] == Some(link.holds)).then_some(step)
            });
            let binder = self.binder(node.part.expr, row, blamed.map(|&(_, element)| element), &mut environment)?;
            let shape = match self.judge.store.op(node.part.expr) {
                Op::Bounded(op, interval) => Shape::Bounded(Reach::of(self.judge, op, interval)?),
                _ => shape(self.judge.store, node.part.expr),
            };
            let store = &*self.judge.store;
            let has_all_operands =
                store.is_atom(node.part.expr) || node.operands.len() == store.args(node.part.expr).len();
            grid.is_cut |= !has_all_operands;
            parent.into_iter().for_each(|parent| grid.rows[parent].operands.push(row));
            grid.rows.push(Row {
                name: node.part.name(self.document),
                formula: Math::as_written(self.document, node.part, MAX_TEXT),
                span: node.part.span(self.document),
                depth: parent.map_or(0, |parent| grid.rows[parent].depth + 1),
                cells: values.iter().map(|value| value.map_or('?', |holds| if holds { 'T' } else { 'F' })).collect(),
                is_by_solver,
                shape,
                operands: Vec::new(),
                has_all_operands,
                binder,
                read_at: leaves.get(index).and_then(|leaf| leaf.read_at(length)),
                leads_to_cause: node.link.is_some(),
                blamed_at,
            });
            stack.extend(node.operands.iter().rev().map(|&operand| (operand, Some(row), environment.clone())));
        }
        Ok(grid)
    }

    /// Each formula, with the way to the cause if it fails where the check reads it.
    fn roots(&mut self, leaves: &[Leaf]) -> Limited<Vec<(Part, Option<Trail>)>> {
        let (mut roots, mut trails) = (Vec::new(), 0);
        for leaf in leaves {
            let Some(part) = Part::at(self.document, leaf.written) else { continue };
            let mut trail = None;
            if let Some(step) = leaf.read_at(self.judge.word.steps.len())
                && trails < MAX_TRAILS
                && self.values(part.expr, &Environment::new())?[step] == Some(false)
            {
                trail = Some(Trail::follow(self.document, self.judge, part, step, false)?);
                trails += 1;
            }
            roots.push((part, trail));
        }
        Ok(roots)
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
        let (length, bound) = (self.judge.word.steps.len(), environment.iter().rev());
        let closed = bound.fold(expr, |expr, &(var, value)| self.judge.store.substitute(expr, var, value));
        for (step, value) in values.iter_mut().enumerate().take(length).filter(|(_, value)| value.is_none()) {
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

    /// If `expr` is a quantifier, binds its variable. Unasked, it takes the element that is `blamed`, or else the
    /// first that settles a step.
    fn binder(
        &mut self,
        expr: Expr,
        row: usize,
        blamed: Option<Expr>,
        environment: &mut Environment,
    ) -> Limited<Option<Binder>> {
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
        let at_fault = domain.iter().position(|&element| Some(element) == blamed);
        let index = by_name.or(at_fault).or(deciders.iter().flatten().next().map(|&index| index as usize)).unwrap_or(0);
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
