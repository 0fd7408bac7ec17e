//! The facts of a model's first state on which a step rests: a guess at its weakest precondition.
//!
//! What the step leads to is followed back through the formulas that define it, and its guards count as they are. A
//! fact that is left out may matter all the same, so this is for guiding a search only.

use super::Mbqi;
use super::evaluate::Evaluation;
use super::justify::Cell;
use super::kernel::{Shape, Signed, shape};
use crate::budget::{Budget, Limited};
use crate::logic::{Args, Expr, Has, Moment, Op, Set, Slot, Store};
use crate::solving::is_true;

impl Mbqi {
    /// After a satisfiable call that assumed `outcome`. The step chooses the slots that are not `is_given`. Returns the
    /// tuples of [`Mbqi::model`] at which the given predicates matter.
    pub fn support(
        &mut self,
        store: &mut Store,
        outcome: Expr,
        is_given: impl Fn(Slot) -> bool,
        budget: &Budget,
    ) -> Limited<Set<(Slot, Args)>> {
        // An action's parameters are no reason to take a guard for a definition.
        let is_parameter = |slot: &Slot| {
            store.symbol(slot.symbol).args.is_empty()
                && !store.symbol(slot.symbol).is_predicate()
                && slot.moment == Moment::At(0)
        };
        let chooses =
            |formula: Expr| store.slots(&[formula]).iter().any(|slot| !is_given(*slot) && !is_parameter(slot));
        let mut step = self.true_parts(store, self.assertions.clone());
        step.retain(|&(part, _)| store.has(part, Has::NON_RIGID));
        let (definitions, mut guards): (Vec<Signed>, Vec<Signed>) =
            step.into_iter().partition(|&(part, _)| chooses(part));
        guards.extend(self.true_parts(store, vec![self.admitted[&outcome]]));

        let mut evaluation = Evaluation::new(store, &self.candidate, &mut self.programs, budget);
        let mut needed: Set<Cell> = Set::default();
        for (guard, _) in guards {
            evaluation.justify(guard, &is_given, &mut needed, |_, _| true)?;
        }
        let mut known = 0;
        while known < needed.len() {
            known = needed.len();
            for &(definition, _) in &definitions {
                evaluation.justify(definition, &is_given, &mut needed, |needed, chosen| {
                    chosen.iter().any(|cell| needed.contains(cell))
                })?;
            }
        }
        let values = self.candidate.values(store);
        let tuple = |(table, row): Cell| match self.programs.operators[table] {
            Op::App(slot) if is_given(slot) => Some((slot, row.iter().map(|&class| values[class as usize]).collect())),
            _ => None,
        };
        Ok(needed.into_iter().filter_map(tuple).collect())
    }

    /// Formulas that hold in the candidate for all values of their variables, and together imply `sentences`.
    fn true_parts(&mut self, store: &Store, sentences: Vec<Expr>) -> Vec<Signed> {
        let (model, mut parts, mut seen) = (self.kernel.sat.model(), Vec::new(), Set::default());
        let mut stack: Vec<Signed> = sentences.into_iter().map(|sentence| (sentence, true)).collect();
        while let Some(formula) = stack.pop() {
            let holds =
                |&option: &Signed| self.kernel.known_literal(store, option).is_some_and(|lit| is_true(&model, lit));
            match shape(store, formula) {
                _ if !seen.insert(formula) => {}
                Shape::All(conjuncts) => stack.extend(conjuncts),
                Shape::Any(options) if store.has(formula.0, Has::QUANTIFIER) => {
                    stack.extend(options.into_iter().find(holds))
                }
                Shape::Existential(_) => stack.extend(self.kernel.witnessed(formula)),
                Shape::Universal(_) => parts.extend(self.kernel.parts(store, formula).iter()),
                _ => parts.push(formula),
            }
        }
        parts
    }
}
