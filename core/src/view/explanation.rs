//! Why a cell of the grid has its value: the fewest cells of its operands that force it, and the same in words.

use super::grid::Shape;
use super::{Grid, Row, Truth};
use crate::logic::Temporal;
use std::collections::BTreeSet;

/// A row and a step.
type Cell = (usize, usize);

/// Cells whose own reasons are followed. On a long word, nested operators would have a quadratic number.
const MAX_FOLLOWED: usize = 2000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Explanation {
    pub sentence: String,
    pub causes: BTreeSet<Cell>,
    /// The causes of the causes, down to the atoms.
    pub deeper: BTreeSet<Cell>,
}

impl Grid {
    pub fn explain(&self, row: usize, step: usize) -> Explanation {
        let Some(own) = self.rows.get(row).filter(|own| step < own.steps()) else { return Explanation::default() };
        let (causes, reason) = self.reason(row, step);
        let (mut deeper, mut queue) = (BTreeSet::new(), causes.clone());
        for _ in 0..MAX_FOLLOWED {
            let Some((row, step)) = queue.pop() else { break };
            queue.extend(self.reason(row, step).0.into_iter().filter(|&cell| deeper.insert(cell)));
        }
        let value = match own.truth(step) {
            Truth::True => "True",
            Truth::False => "False",
            Truth::Open => "Open",
        };
        Explanation {
            sentence: format!("{value} at step {step}: {reason}."),
            causes: causes.into_iter().collect(),
            deeper,
        }
    }

    /// The element to choose for the quantifier of `row`, if the chosen one does not show why it is so at `step`.
    pub fn better_choice(&self, row: usize, step: usize) -> Option<&str> {
        let own = self.rows.get(row)?;
        let (binder, body) = (own.binder.as_ref()?, &self.rows[*own.operands.first()?]);
        let decider = (*binder.deciders.get(step)?)?;
        (body.truth(step) != own.truth(step)).then(|| &*binder.options[decider as usize])
    }

    fn reason(&self, row: usize, step: usize) -> (Vec<Cell>, String) {
        let own = &self.rows[row];
        let holds = match own.truth(step) {
            Truth::Open => {
                return (Vec::new(), "it rests on a value that the word lacks, or on all the numbers".into());
            }
            truth => truth == Truth::True,
        };
        let all = |words: &str| (own.operands.iter().map(|&operand| (operand, step)).collect(), words.to_string());
        let alike = own.operands.iter().filter(|&&operand| self.is(operand, step, holds));
        let settling: Vec<Cell> = alike.take(1).map(|&operand| (operand, step)).collect();
        let one = |operand: usize, words: &str| (vec![(operand, step)], words.to_string());
        match (&own.shape, holds) {
            (Shape::And, false) if !settling.is_empty() => (settling, "a conjunct is false".into()),
            (Shape::Or, true) if !settling.is_empty() => (settling, "a disjunct is true".into()),
            _ if !own.has_all_operands => (Vec::new(), "its operands are left out of this grid".into()),
            // A solver may settle a cell whose operands stay open.
            _ if self.rests_on_a_solver(own) => (Vec::new(), "z3 worked it out over all the numbers".into()),
            (Shape::And, _) => all("every conjunct is true"),
            (Shape::Or, _) => all("every disjunct is false"),
            (Shape::Not, _) => all(&format!("its operand is {}", !holds)),
            (Shape::Implies, true) if self.is(own.operands[0], step, false) => {
                one(own.operands[0], "the premise is false")
            }
            (Shape::Implies, true) => one(own.operands[1], "the conclusion is true"),
            (Shape::Implies, false) => all("the premise is true and the conclusion is false"),
            (Shape::Iff, _) => all(if holds { "the two sides agree" } else { "the two sides differ" }),
            (&Shape::Quantifier { universal }, _) => self.of_quantifier(own, step, holds, universal != holds),
            (Shape::Temporal(letter), _) => match Temporal::from_letter(letter) {
                Some(op) if op.is_step() => of_step(own, op, step, self.loop_start(), holds),
                Some(op) => self.of_stretch(own, op, step, holds),
                None => Default::default(),
            },
            (Shape::Bounded(reach), _) => self.of_reach(own, reach, step, holds),
            (&Shape::Atom { looks_ahead, looks_back }, _) => {
                let falls_off =
                    (looks_ahead && self.period.is_none() && step + 1 == own.steps()) || (looks_back && step == 0);
                let words = match (falls_off, holds) {
                    (true, true) => "it looks past the end of the word, and a weak look is true there",
                    (true, false) => "it looks past the end of the word, and a strong look is false there",
                    (false, _) => "the word says so",
                };
                (Vec::new(), words.into())
            }
        }
    }

    fn rests_on_a_solver(&self, own: &Row) -> bool {
        own.is_by_solver && own.operands.iter().any(|&operand| self.rows[operand].has_open_cell())
    }

    fn is(&self, row: usize, step: usize, value: bool) -> bool {
        self.rows[row].truth(step) == if value { Truth::True } else { Truth::False }
    }

    fn of_quantifier(&self, own: &Row, step: usize, holds: bool, one_settles: bool) -> (Vec<Cell>, String) {
        let (Some(binder), body) = (&own.binder, own.operands[0]) else { return Default::default() };
        let (variable, shows) = (&binder.variable, self.is(body, step, holds));
        let decider = binder.deciders[step].map(|index| &binder.options[index as usize]);
        let words = match (one_settles, shows.then_some(&binder.chosen).or(decider)) {
            (true, Some(value)) => format!("the body is {holds} for {variable} = {value}"),
            (true, None) => format!("the body is {holds} for some {variable} other than {}", binder.chosen),
            (false, _) => format!("the body is {holds} for every {variable}, such as {}", binder.chosen),
        };
        (shows.then_some((body, step)).into_iter().collect(), words)
    }

    /// `U` and its kin. Each is settled by its last operand having the value `goal`, unless the first gives way before.
    fn of_stretch(&self, own: &Row, op: Temporal, step: usize, holds: bool) -> (Vec<Cell>, String) {
        let ahead = (step..own.steps()).chain(self.loop_start().unwrap_or(step)..step);
        let steps: Vec<usize> = if op.is_future() { ahead.collect() } else { (0..=step).rev().collect() };
        let (goal, last) = (op.is_until_like(), own.operands[own.operands.len() - 1]);
        let first = op.is_binary().then_some(own.operands[0]);
        let along = |row: Option<usize>, count: usize| steps[..count].iter().filter_map(move |&at| Some((row?, at)));
        let gives_way = first.and_then(|first| steps.iter().position(|&at| self.is(first, at, !goal)));
        let reached = steps.iter().position(|&at| self.is(last, at, goal));
        let subject = if op.is_binary() { "the right operand" } else { "its operand" };
        let all_the_way = match (op.is_future(), self.period) {
            (true, None) => "from here to the end",
            (true, Some(_)) => "from here on, all round the loop",
            (false, _) => "from here back to the start",
        };
        let place = |count: usize| match steps[count] {
            at if op.is_future() && at < step => format!("step {at} in the next round"),
            at => format!("step {at}"),
        };
        match (holds == goal, reached, gives_way.zip(first)) {
            (true, Some(count), _) => {
                let meanwhile = if first.is_some() && count > 0 {
                    format!(", and the left is {goal} on the way")
                } else {
                    String::new()
                };
                let cells = along(first, count).chain([(last, steps[count])]).collect();
                (cells, format!("{subject} is {goal} at {}{meanwhile}", place(count)))
            }
            (true, None, _) => {
                (along(first, steps.len()).collect(), format!("the left operand is {goal} {all_the_way}"))
            }
            (false, _, Some((count, first))) => {
                let cells = along(Some(last), count + 1).chain([(first, steps[count])]).collect();
                (
                    cells,
                    format!("the left operand is {holds} at {}, and the right is {holds} as far as that", place(count)),
                )
            }
            (false, _, None) => {
                (along(Some(last), steps.len()).collect(), format!("{subject} is {holds} {all_the_way}"))
            }
        }
    }
}

fn of_step(own: &Row, op: Temporal, step: usize, loop_start: Option<usize>, holds: bool) -> (Vec<Cell>, String) {
    let neighbour = if op.is_future() {
        Some(step + 1).filter(|&next| next < own.steps()).or(loop_start)
    } else {
        step.checked_sub(1)
    };
    match neighbour {
        Some(at) => (vec![(own.operands[0], at)], format!("its operand is {holds} at step {at}")),
        None => {
            let (side, strength) =
                (if op.is_future() { "next" } else { "previous" }, if op.is_weak() { "weak" } else { "strong" });
            (Vec::new(), format!("there is no {side} step, and {} is {strength}", op.letter()))
        }
    }
}
