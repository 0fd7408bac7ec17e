//! From a formula's value at a step to the one operand, element and step that settle it, as long as there is one.

use super::Part;
use super::values::Values;
use crate::Document;
use crate::budget::Limited;
use crate::logic::{Expr, Map, Op, Temporal, Var};
use crate::model::Word;
use crate::semantics::{Evaluator, Extent, Judge, Row, Window};

/// A longer trail ends early, which leaves it true but less precise.
const MAX_LINKS: usize = 100;

/// A subformula's value at one step.
#[derive(Clone)]
pub struct Link {
    pub part: Part,
    /// Its place among the operands of the link before.
    pub position: usize,
    /// On a lasso it counts on through the rounds of the loop.
    pub step: usize,
    pub holds: bool,
    /// The elements of the quantifiers above it, outermost first.
    pub bound: Vec<(Var, Expr)>,
}

/// Each link is an operand of the one before. There is at least one.
pub struct Trail {
    pub links: Vec<Link>,
}

impl Trail {
    /// `root` must be known to have the value `holds` at `step`.
    pub fn follow(document: &Document, judge: &mut Judge, root: Part, step: usize, holds: bool) -> Limited<Trail> {
        let mut follower = Follower { document, judge, evaluated: Map::default() };
        let mut links = vec![Link { part: root, position: 0, step, holds, bound: Vec::new() }];
        while links.len() < MAX_LINKS
            && let Some(next) = follower.next(&links[links.len() - 1])?
        {
            links.push(next);
        }
        Ok(Trail { links })
    }

    pub fn end(&self) -> &Link {
        &self.links[self.links.len() - 1]
    }
}

struct Follower<'a, 'b> {
    document: &'a Document,
    judge: &'a mut Judge<'b>,
    evaluated: Map<Expr, Row>,
}

impl Follower<'_, '_> {
    fn next(&mut self, link: &Link) -> Limited<Option<Link>> {
        let (op, args) = self.judge.store.parts(link.part.expr);
        match (op, link.holds) {
            (Op::Not, holds) => Ok(Some(self.operand(link, 0, link.step, !holds))),
            (Op::Implies, false) => Ok(Some(self.operand(link, 1, link.step, false))),
            (Op::And, false) | (Op::Or, true) => {
                for (position, &arg) in args.iter().enumerate() {
                    if self.values(arg, &link.bound)?.truth(link.step) == Some(link.holds) {
                        return Ok(Some(self.operand(link, position, link.step, link.holds)));
                    }
                }
                Ok(None)
            }
            (Op::Forall(var), false) | (Op::Exists(var), true) => self.element(link, var, args[0]),
            (Op::Temporal(op), _) => self.step(link, op, &args),
            (Op::Bounded(op, interval), holds) if holds != op.is_weak() && self.judge.word.loop_start.is_none() => {
                self.within_bounds(link, op, interval, &args)
            }
            _ => Ok(None),
        }
    }

    /// The first step within the bounds at which the last operand reaches its goal.
    fn within_bounds(&mut self, link: &Link, op: Temporal, interval: u32, args: &[Expr]) -> Limited<Option<Link>> {
        let last = self.values(args[args.len() - 1], &link.bound)?;
        let Judge { store, word, budget, .. } = &mut *self.judge;
        let times = Evaluator::new(store, word, 0..word.steps.len(), budget).times(interval)?;
        let settles = |&(step, counts): &(usize, _)| counts == Ok(Expr::TRUE) && last.truth(step) == Some(link.holds);
        let extent = Extent { length: word.steps.len(), period: 0 };
        let found = Window::new(store, op, interval, times, extent).steps(link.step).find(settles);
        Ok(found.map(|(step, _)| self.operand(link, args.len() - 1, step, link.holds)))
    }

    fn element(&mut self, link: &Link, var: Var, body: Expr) -> Limited<Option<Link>> {
        let sort = self.judge.store.var_sort(var);
        for element in self.judge.word.domain(self.judge.store, sort).unwrap_or_default() {
            let bound = [&link.bound[..], &[(var, element)]].concat();
            if self.values(body, &bound)?.truth(link.step) == Some(link.holds) {
                return Ok(Some(Link { bound, ..self.operand(link, 0, link.step, link.holds) }));
            }
        }
        Ok(None)
    }

    /// `U` and its kin are settled by the last operand reaching its goal, or by the first giving way before that.
    fn step(&mut self, link: &Link, op: Temporal, args: &[Expr]) -> Limited<Option<Link>> {
        if op.is_step() {
            let next = neighbour(self.judge.word, link.step, op.is_future());
            return Ok(next.map(|step| self.operand(link, 0, step, link.holds)));
        }
        let position = match (link.holds == op.is_until_like(), op.is_binary()) {
            (true, _) => args.len() - 1,
            (false, true) => 0,
            (false, false) => return Ok(None),
        };
        let values = self.values(args[position], &link.bound)?;
        // An open cell on the way might be the one that settles it.
        match values.way(link.step, op.is_future()).into_iter().find(|&step| values.truth(step) != Some(!link.holds)) {
            Some(step) if values.truth(step).is_some() => Ok(Some(self.operand(link, position, step, link.holds))),
            _ => Ok(None),
        }
    }

    fn operand(&self, link: &Link, position: usize, step: usize, holds: bool) -> Link {
        Link {
            part: link.part.operand(self.document, self.judge.store, position),
            position,
            step,
            holds,
            bound: link.bound.clone(),
        }
    }

    fn values(&mut self, expr: Expr, bound: &[(Var, Expr)]) -> Limited<Values> {
        Values::of(self.judge, expr, bound, &mut self.evaluated)
    }
}

pub(super) fn neighbour(word: &Word, step: usize, ahead: bool) -> Option<usize> {
    if !ahead {
        return step.checked_sub(1);
    }
    (word.loop_start.is_some() || step + 1 < word.steps.len()).then_some(step + 1)
}
