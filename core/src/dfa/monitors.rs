//! Latches for the formulas that need no determinisation: those about the past, and those that look a bounded way ahead.
//!
//! A formula whose *horizon* is `d` is known `d` steps later, from the last `d` letters. So `G (a -> X b)` takes one
//! latch for the last `a` and one for a breach, however many such conjuncts there are.

use super::Diagram;
use super::atoms::is_control;
use super::translate::{Translation, connective};
use crate::budget::Limited;
use crate::config::MAX_NESTED_STEPS;
use crate::logic::{Expr, Has, Map, Op, Temporal, fold};
use smallvec::SmallVec;

#[derive(Default)]
pub struct Monitors {
    horizons: Map<Expr, Option<u32>>,
    /// How often `X` or `Y` alternates with connectives on the way down to an atom.
    pub nestings: Map<Expr, u32>,
    /// By formula and age.
    values: Map<(Expr, u32), Diagram>,
    /// The entry at index `i` says that more than `i` letters came before the current one.
    elapsed: Vec<Diagram>,
    /// For `O`, `H`, `S` and `T`: their value in the step before.
    yesterday: Map<Expr, Diagram>,
}

/// A formula with a horizon that must hold at one step, or at all steps from there on.
pub struct Rule {
    pub formula: Expr,
    pub horizon: u32,
    pub spans: bool,
}

/// `holding U goal` or `holding W goal`, or the negation. Both operands have a horizon.
pub struct Until {
    pub holding: Expr,
    pub goal: Expr,
    pub is_weak: bool,
    pub is_negated: bool,
}

impl Translation<'_> {
    /// How many steps ahead `formula` looks, if there is a bound and it suits a monitor. `F[0,20] a` does not: a
    /// monitor would keep its last 20 letters, and the subset construction only counts them.
    pub fn horizon(&mut self, formula: Expr) -> Option<u32> {
        let (store, Monitors { horizons, nestings, .. }) = (&*self.store, &mut self.monitors);
        if let Some(&known) = horizons.get(&formula) {
            return known;
        }
        let mut unknown = store.postorder(&[formula], |node| is_control(store, node) && !horizons.contains_key(&node));
        unknown.retain(|node| !horizons.contains_key(node));
        for node in unknown {
            let widest = || store.args(node).iter().try_fold(0, |widest: u32, arg| Some(widest.max(horizons[arg]?)));
            let is_step = |node| matches!(store.op(node), Op::Temporal(op) if op.is_step());
            let deepest = || store.args(node).iter().map(|arg| nestings[arg]).max().unwrap_or(0);
            let nesting = match store.op(node) {
                _ if is_step(node) => deepest() + u32::from(!is_step(store.signed(store.arg(node, 0)).0)),
                Op::Temporal(_) => 0,
                _ if is_control(store, node) => deepest(),
                _ => 0,
            };
            nestings.insert(node, nesting);
            let horizon = match store.op(node) {
                _ if nesting > MAX_NESTED_STEPS => None,
                _ if self.specification.parts.contains_key(&node) => None,
                _ if !is_control(store, node) => Some(0),
                Op::Temporal(op) if op.is_step() && op.is_future() => widest().map(|steps| steps + 1),
                Op::Temporal(op) if op.is_step() => widest().map(|steps| steps.saturating_sub(1)),
                Op::Temporal(op) if op.is_future() || widest() != Some(0) => None,
                _ => widest(),
            };
            horizons.insert(node, horizon);
        }
        horizons[&formula]
    }

    /// That at least `steps` letters came before the current one.
    pub fn elapsed(&mut self, steps: u32) -> Limited<Diagram> {
        while self.monitors.elapsed.len() < steps as usize {
            let variable = self.machine.diagrams.variable(1)?;
            let (fewer, own) = (
                self.monitors.elapsed.last().copied().unwrap_or(Diagram::TRUE),
                self.machine.diagrams.literal(variable),
            );
            self.add_latch(variable, fewer, true);
            // So the values that no word gives these latches make no cases of their own.
            let both = self.machine.diagrams.and(fewer, own)?;
            self.monitors.elapsed.push(both);
        }
        Ok(steps.checked_sub(1).map_or(Diagram::TRUE, |index| self.monitors.elapsed[index as usize]))
    }

    /// The value of `formula` `age` steps ago, if there was such a step and the word ends with the current letter.
    pub fn value(&mut self, formula: Expr, age: u32) -> Limited<Diagram> {
        let mut values = std::mem::take(&mut self.monitors.values);
        let value = fold(self, (formula, age), &mut values, Self::values_needed, Self::value_from);
        self.monitors.values = values;
        value
    }

    /// The last letter's atoms are shared by all formulas. Of earlier letters, only what a formula says is kept.
    fn is_delayed_whole(&self, formula: Expr, age: u32) -> bool {
        age > 1 && self.store.args(formula).len() > 1 && !self.store.has(formula, Has::TEMPORAL)
    }

    fn values_needed(&mut self, (formula, age): (Expr, u32)) -> SmallVec<[(Expr, u32); 4]> {
        let store = &*self.store;
        let at = |age| store.args(formula).iter().map(|&operand| (operand, age)).collect();
        let itself = |age| [(formula, age)].into_iter().collect();
        match (store.op(formula), age.checked_sub(1)) {
            (Op::Temporal(op), younger) if op.is_future() => younger.map_or(SmallVec::new(), at),
            (Op::Temporal(op), _) if op.is_step() => at(age + 1),
            (Op::Temporal(_), None) => at(0),
            (Op::Temporal(_), Some(younger)) => itself(younger),
            (_, Some(younger)) if self.is_delayed_whole(formula, age) => itself(younger),
            (op @ (Op::And | Op::Or), _) => store.operands(op, formula).into_iter().map(|part| (part, age)).collect(),
            _ if is_control(store, formula) => at(age),
            (_, younger) => younger.map_or(SmallVec::new(), itself),
        }
    }

    fn value_from(&mut self, (formula, age): (Expr, u32), parts: &[Diagram]) -> Limited<Diagram> {
        match self.store.op(formula) {
            Op::Temporal(op) if op.is_future() => Ok(parts.first().copied().unwrap_or(Diagram::truth(op.is_weak()))),
            Op::Temporal(op) if op.is_step() => {
                let exists = self.elapsed(age + 1)?;
                self.machine.diagrams.ite(exists, parts[0], Diagram::truth(op.is_weak()))
            }
            Op::Temporal(op) if age == 0 => self.since(formula, op, parts),
            Op::Temporal(_) if age == 1 => Ok(self.monitors.yesterday[&formula]),
            op if is_control(self.store, formula)
                && !matches!(op, Op::Temporal(_))
                && !self.is_delayed_whole(formula, age) =>
            {
                connective(&mut self.machine.diagrams, op, parts)
            }
            _ if age == 0 => Ok(self.machine.diagrams.literal(self.machine.letter[&formula])),
            _ => {
                let rank = self.rank_before(&[formula]) + 1;
                let variable = self.machine.diagrams.variable(rank)?;
                self.add_latch(variable, parts[0], false);
                Ok(self.machine.diagrams.literal(variable))
            }
        }
    }

    /// The current value of `O`, `H`, `S` or `T`, from those of its operands. The latch of a dual keeps the negation.
    fn since(&mut self, formula: Expr, op: Temporal, operands: &[Diagram]) -> Limited<Diagram> {
        let (rank, is_dual) = (self.rank_before(&[formula]), !op.is_until_like());
        let diagrams = &mut self.machine.diagrams;
        let variable = diagrams.variable(rank)?;
        let before = diagrams.literal(variable);
        let goes_on = if op.is_binary() { diagrams.and(operands[0].negated_if(is_dual), before)? } else { before };
        let now = diagrams.or(operands[operands.len() - 1].negated_if(is_dual), goes_on)?;
        self.add_latch(variable, now, !op.is_binary());
        self.monitors.yesterday.insert(formula, before.negated_if(is_dual));
        Ok(now.negated_if(is_dual))
    }

    /// Whether all `rules` hold at `start`. One latch says that a step beyond their horizons has broken one.
    pub fn monitor_of_rules(&mut self, rules: &[Rule], start: u32) -> Limited<Diagram> {
        if rules.is_empty() {
            return Ok(Diagram::TRUE);
        }
        let rank = self.rank_before(&Vec::from_iter(rules.iter().map(|rule| rule.formula)));
        let failed = self.machine.diagrams.variable(rank)?;
        let (mut unbroken, mut pending) = (!self.machine.diagrams.literal(failed), Vec::new());
        for &Rule { formula, horizon, spans } in rules {
            for age in 0..=horizon {
                let is_past = if spans { Diagram::FALSE } else { self.elapsed(start + age + 1)? };
                let (has_begun, holds) = (self.elapsed(start + age)?, self.value(formula, age)?);
                let is_kept = self.machine.diagrams.any([!has_begun, is_past, holds])?;
                if age == horizon {
                    unbroken = self.machine.diagrams.and(unbroken, is_kept)?;
                } else {
                    pending.push(is_kept);
                }
            }
        }
        self.add_latch(failed, !unbroken, true);
        let pending = self.machine.diagrams.all(pending)?;
        self.machine.diagrams.and(unbroken, pending)
    }

    /// Whether `until` holds at `start`. Two latches say whether the steps beyond the horizon have settled it.
    pub fn monitor(&mut self, until: Until, start: u32) -> Limited<Diagram> {
        let Until { holding, goal, is_weak, is_negated } = until;
        let horizon = self.horizon(holding).max(self.horizon(goal)).unwrap_or_default();
        let (mut recent, mut met, mut broken) = (Diagram::truth(is_weak), Diagram::FALSE, Diagram::FALSE);
        for age in 0..=horizon {
            let (counts, holds, reached) =
                (self.elapsed(start + age)?, self.value(holding, age)?, self.value(goal, age)?);
            let diagrams = &mut self.machine.diagrams;
            (met, broken) = (diagrams.and(counts, reached)?, diagrams.all([counts, !reached, !holds])?);
            let unbroken = diagrams.and(!broken, recent)?;
            recent = diagrams.or(met, unbroken)?;
        }
        let rank = self.rank_before(&[holding, goal]);
        let diagrams = &mut self.machine.diagrams;
        let (held, failed) = (diagrams.variable(rank)?, diagrams.variable(rank)?);
        let has_held = if met == Diagram::FALSE { met } else { diagrams.literal(held) };
        let has_failed = if broken == Diagram::FALSE { broken } else { diagrams.literal(failed) };
        let mut unless = |settled: Diagram, otherwise_settled: Diagram, event: Diagram| {
            let first = diagrams.and(!otherwise_settled, event)?;
            diagrams.or(settled, first)
        };
        let value = unless(has_held, has_failed, recent)?;
        let (next_held, next_failed) = (unless(has_held, has_failed, met)?, unless(has_failed, has_held, broken)?);
        self.add_latch(held, next_held, true);
        self.add_latch(failed, next_failed, true);
        Ok(value.negated_if(is_negated))
    }
}
