//! Why a choice led nowhere new, so that all choices with the same fault are excluded with it.
//!
//! Dropping a commitment only makes the sets larger. So if the sets are still empty, or still inside a known state,
//! without it, then it was not to blame.

use super::phase::Choice;
use super::search::TypeSearch;
use super::sets::Sets;
use crate::budget::Limited;
use crate::config::FEW_COMMITMENTS;
use crate::logic::{Expr, Store};
use crate::solving::{Lit, minimal_subset};

#[derive(Clone, Copy)]
enum Commitment {
    Holds(Expr),
    Denied(Lit),
}

impl TypeSearch {
    /// Excludes a minimal part of `choice` that empties a set: at this state, or everywhere if it always does.
    pub fn exclude_failure(
        &mut self,
        store: &Store,
        phase: usize,
        sets: &Sets,
        choice: &Choice,
        switch: Lit,
    ) -> Limited<()> {
        let (forced, commitments) = self.commitments(phase, choice);
        let blamed = minimal_subset(&commitments, |part| {
            self.image_under(store, phase, sets, &forced, part).map(|image| image.is_none())
        })?;
        let anywhere = self.states[0].sets.clone();
        let is_local = self.image_under(store, phase, &anywhere, &forced, &blamed)?.is_some();
        let clause = self.undoing(store, phase, &blamed);
        self.phases[phase].sat.clauses().add(clause.into_iter().chain(is_local.then_some(!switch)));
        Ok(())
    }

    /// A clause against `choice` and every other that leads from `sets` into `covering` for the same reasons.
    pub fn exclusion_within(
        &mut self,
        store: &mut Store,
        phase: usize,
        sets: &Sets,
        choice: &Choice,
        covering: &Sets,
    ) -> Limited<Vec<Lit>> {
        let (forced, mut blamed) = self.commitments(phase, choice);
        if blamed.len() > FEW_COMMITMENTS {
            blamed = minimal_subset(&blamed, |part| match self.image_under(store, phase, sets, &forced, part)? {
                Some(image) => covering.subsumes(&Sets { control: covering.control.clone(), ..image }, &mut self.bdds),
                None => Ok(true),
            })?;
        }
        let mut clause = self.undoing(store, phase, &blamed);
        for &literal in &choice.literals {
            if self.carries_over(store, literal) && covering.control.contains(&store.unprimed(literal)) {
                clause.extend(self.phases[phase].lit(store, literal).map(|lit| !lit));
            }
        }
        Ok(clause)
    }

    /// The sentences of `choice` that every choice has, and what is its own.
    fn commitments(&self, phase: usize, choice: &Choice) -> (Vec<Expr>, Vec<Commitment>) {
        let (forced, free): (Vec<Expr>, Vec<Expr>) =
            choice.sentences.iter().partition(|&&sentence| self.phases[phase].is_forced(sentence));
        let denied = choice.denied.iter().copied().map(Commitment::Denied);
        (forced, denied.chain(free.into_iter().map(Commitment::Holds)).collect())
    }

    fn image_under(
        &mut self,
        store: &Store,
        phase: usize,
        sets: &Sets,
        forced: &[Expr],
        commitments: &[Commitment],
    ) -> Limited<Option<Sets>> {
        let mut choice = Choice { sentences: forced.iter().copied().collect(), ..Choice::default() };
        for &commitment in commitments {
            _ = match commitment {
                Commitment::Holds(sentence) => choice.sentences.insert(sentence),
                Commitment::Denied(lit) => choice.denied.insert(lit),
            };
        }
        let step = self.step(store, phase, choice)?;
        self.image(sets, &step)
    }

    fn undoing(&self, store: &Store, phase: usize, commitments: &[Commitment]) -> Vec<Lit> {
        let undone = |commitment: &Commitment| match *commitment {
            Commitment::Holds(sentence) => self.phases[phase].lit(store, sentence).map(|lit| !lit),
            Commitment::Denied(lit) => Some(lit),
        };
        commitments.iter().filter_map(undone).collect()
    }
}
