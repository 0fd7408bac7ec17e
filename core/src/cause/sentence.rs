//! A trail in words: "`served` fails at step 2 for p = bob: `req(bob)` holds, yet `grant(bob)` is false from there on."

use super::teller::{MAX_FORMULA, Teller};
use super::trail::{Link, neighbour};
use super::values::Values;
use super::{Part, Trail};
use crate::Cause;
use crate::budget::Limited;
use crate::logic::{Expr, Map, Op, OrderedSet, Temporal, quote_name};
use crate::text::excerpt;

const MAX_VALUES: usize = 4;

impl Teller<'_, '_> {
    /// A clause on how the root of `trail`, called `subject`, fails. `state` says where, if it is not at a step.
    pub fn failure(&mut self, trail: &Trail, subject: &str, state: Option<&str>) -> Limited<Cause> {
        let (links, end) = (&trail.links, trail.end());
        // The last promise that was made and broken is what a reader looks for.
        let promise = links.iter().rfind(|link| !link.holds && self.op(link) == Op::Implies);
        let step = promise.unwrap_or(end).step;
        let place = state.map_or_else(|| format!("at {}", self.step(step)), String::from);
        let (mut bindings, mut elements) = (Vec::new(), OrderedSet::default());
        for &(var, value) in &end.bound {
            let element = self.recorder.value(self.judge.store, value);
            let variable = self.judge.store.var_name(var);
            // `n1 = n1` would only puzzle.
            if variable != element {
                bindings.push(format!("{} = {}", quote_name(variable), excerpt(&element, MAX_FORMULA)));
            }
            elements.insert(element);
        }
        let mut sentence = format!("{} fails {place}", self.culprit(trail, subject));
        if bindings.is_empty() {
            sentence.truncate(sentence.trim_end_matches(',').len());
        } else {
            sentence += &format!(" for {}", bindings.join(", "));
        }
        let mut reason = self.ending(end, step)? + &self.meanwhile(trail);
        if let Some(promise) = promise {
            reason = format!("{} holds, yet {reason}", self.operand(promise, 0));
        }
        sentence += &format!(": {reason}");
        Ok(Cause {
            sentence,
            step: state.is_none().then(|| self.judge.word.step_at(step)),
            elements: elements.into_iter().collect(),
        })
    }

    /// The subject, or the conjunct of it that fails, and the innermost named formula on the way.
    fn culprit(&self, trail: &Trail, subject: &str) -> String {
        let links = &trail.links;
        let conjunct = links.iter().take_while(|link| self.op(link) == Op::And).count().min(links.len() - 1);
        let name = |link: &Link| link.part.name(self.document).map(|name| format!("`{name}`"));
        let mut culprit = subject.to_string();
        if conjunct > 0 {
            let whole = links[1..conjunct].iter().rev().find_map(name).unwrap_or(culprit);
            culprit = format!("the conjunct {} of {whole}", self.quoted(links[conjunct].part));
        }
        match links[conjunct + 1..].iter().rev().find_map(name) {
            Some(inner) => format!("{culprit}, by way of {inner},"),
            None => culprit,
        }
    }

    /// What is so at the end of the trail. The sentence has spoken of the step `told`.
    fn ending(&mut self, end: &Link, told: usize) -> Limited<String> {
        let (step, holds) = (end.step, end.holds);
        let at = if step == told { String::new() } else { format!(" at {}", self.step(step)) };
        let there = if step == told { "there".into() } else { self.step(step) };
        Ok(match self.op(end) {
            Op::Temporal(op) if op.is_step() && neighbour(self.judge.word, step, op.is_future()).is_none() => {
                let side = if op.is_future() { "next" } else { "previous" };
                format!("{} is {holds}{at}, since there is no {side} step", self.text(end.part, &end.bound))
            }
            Op::Temporal(op) if !op.is_step() && self.never_reaches_its_goal(end, op)? => {
                let goal = self.operand(end, usize::from(op.is_binary()));
                let stretch = match (op.is_future(), self.judge.word.loop_start) {
                    (true, None) => "on",
                    (true, Some(_)) => "on, for ever",
                    (false, _) => "back to the start",
                };
                format!("{goal} is {holds} from {there} {stretch}")
            }
            Op::Exists(var) if !holds => {
                // The variable is bound here, whatever an outer quantifier gave to a namesake.
                let mut inner = end.clone();
                inner.bound.retain(|&(own, _)| own != var);
                let variable = quote_name(self.judge.store.var_name(var));
                format!("there is no {variable} for which {} holds{at}", self.operand(&inner, 0))
            }
            Op::Iff => {
                let (one, other) = (self.operand(end, 0), self.operand(end, 1));
                match self.value(self.judge.store.arg(end.part.expr, 0), end)?.and_then(Expr::as_truth) {
                    Some(left) => format!("{one} is {left} and {other} is {}{at}", left == holds),
                    None => format!("{one} and {other} {}{at}", if holds { "agree" } else { "differ" }),
                }
            }
            _ => format!("{} is {holds}{at}{}", self.text(end.part, &end.bound), self.values(end)?),
        })
    }

    /// Whether the last operand has the value of the whole at every step that counts.
    fn never_reaches_its_goal(&mut self, link: &Link, op: Temporal) -> Limited<bool> {
        let last = self.judge.store.arg(link.part.expr, usize::from(op.is_binary()));
        let values = Values::of(self.judge, last, &link.bound, &mut Map::default())?;
        let is_constant =
            values.way(link.step, op.is_future()).into_iter().all(|at| values.truth(at) == Some(link.holds));
        Ok(link.holds != op.is_until_like() && is_constant)
    }

    /// Such as "step 3" or, for a later position of a lasso, "step 3 in round 2 of the loop".
    fn step(&self, position: usize) -> String {
        let word = self.judge.word;
        match word.loop_start.zip(word.period()) {
            Some((start, period)) if position >= word.steps.len() => {
                format!("step {} in round {} of the loop", word.step_at(position), (position - start) / period + 1)
            }
            _ => format!("step {position}"),
        }
    }

    /// If the trail ends in the left operand of `U` or its kin, what the right one failed to do in time.
    fn meanwhile(&self, trail: &Trail) -> String {
        let is_temporal = |pair: &&[Link]| matches!(self.op(&pair[0]), Op::Temporal(_));
        let Some([outer, inner]) = trail.links.windows(2).rfind(is_temporal) else { return String::new() };
        match self.op(outer) {
            Op::Temporal(op) if op.is_binary() && inner.position == 0 && inner.step == trail.end().step => {
                let (right, holds) = (self.operand(outer, 1), outer.holds);
                let (first, last) = (outer.step.min(inner.step), outer.step.max(inner.step));
                let stretch = if first == last {
                    String::new()
                } else {
                    format!(" from {} to {}", self.step(first), self.step(last))
                };
                format!(", and {right} is {holds}{stretch}")
            }
            _ => String::new(),
        }
    }

    /// The values of the constants and functions in an atom, such as ", with x = 3".
    fn values(&mut self, end: &Link) -> Limited<String> {
        let store = &*self.judge.store;
        if !store.is_atom(end.part.expr) {
            return Ok(String::new());
        }
        let is_read = |term: Expr| matches!(store.op(term), Op::App(_) | Op::Look(_));
        let mut terms = store.postorder(store.args(end.part.expr), |term| !is_read(term));
        terms.retain(|&term| is_read(term));
        let mut values = Vec::new();
        for term in terms.into_iter().take(MAX_VALUES) {
            let Some(value) = self.value(term, end)?.filter(|&value| self.judge.store.is_value(value)) else {
                continue;
            };
            let name = self.print(Part::unwritten(term), &end.bound);
            values.push(format!("{name} = {}", excerpt(&self.recorder.value(self.judge.store, value), MAX_FORMULA)));
        }
        Ok(if values.is_empty() { String::new() } else { format!(", with {}", values.join(", ")) })
    }

    fn value(&mut self, expr: Expr, link: &Link) -> Limited<Option<Expr>> {
        Ok(Values::of(self.judge, expr, &link.bound, &mut Map::default())?.at(link.step))
    }

    fn op(&self, link: &Link) -> Op {
        self.judge.store.op(link.part.expr)
    }
}
