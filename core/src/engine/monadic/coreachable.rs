//! The types from which an element can still reach the end of a word, whatever the other elements do.
//!
//! They are the least fixpoint of stepping backward through the sentences that every step has. Once they are known,
//! every step is confined to them, so a demand that dooms its element fails at once and not in each later state.

use super::phase::Choice;
use super::search::{ACCEPT, INIT, TRANS, TypeSearch};
use crate::budget::Limited;
use crate::logic::{Expr, Op, OrderedSet, Store};
use crate::solving::{Bdd, Lit};

/// By sort, except for `ending`.
pub struct Coreachable {
    /// The literals that a step into an accepting state makes true.
    pub ending: Vec<Lit>,
    /// The types that an accepting state allows, as the end of a step.
    final_types: Vec<Bdd>,
    any_step: Vec<Bdd>,
    /// The types with at least one more step that leads to the end.
    pub types: Vec<Bdd>,
    pub is_complete: bool,
}

impl TypeSearch {
    /// One round of the fixpoint.
    pub fn widen_coreachable(&mut self, store: &mut Store) -> Limited<()> {
        let Some(coreachable) = &mut self.coreachable else {
            self.coreachable = Some(self.last_step(store)?);
            return Ok(());
        };
        let mut wider = Vec::new();
        for (&types, &step) in coreachable.types.iter().zip(&coreachable.any_step) {
            let arrives = self.bdds.product(types, Bdd::TRUE, self.vocabulary.primed)?;
            let before = self.bdds.product(step, arrives, self.vocabulary.before)?;
            wider.push(self.bdds.or(types, before)?);
        }
        coreachable.is_complete = wider == coreachable.types;
        coreachable.types = wider;
        Ok(())
    }

    fn last_step(&mut self, store: &mut Store) -> Limited<Coreachable> {
        let required = self.phases[ACCEPT].conjuncts.clone();
        let literals = required.into_iter().filter(|&part| store.as_nullary(store.signed(part).0).is_some());
        let primed: Vec<Expr> = literals.collect::<Vec<_>>().into_iter().map(|literal| store.primed(literal)).collect();
        let ending: Vec<Lit> =
            primed.into_iter().filter_map(|literal| self.phases[TRANS].lit(store, literal)).collect();
        let any_step = self.forced_relations(store, TRANS, OrderedSet::default())?;
        let last_step = self.forced_relations(store, TRANS, ending.iter().map(|&lit| !lit).collect())?;
        let (mut final_types, mut types) = (self.forced_relations(store, ACCEPT, OrderedSet::default())?, Vec::new());
        for (last, step) in final_types.iter_mut().zip(last_step) {
            *last = self.bdds.product(*last, Bdd::TRUE, self.vocabulary.primed)?;
            types.push(self.bdds.product(step, *last, self.vocabulary.before)?);
        }
        Ok(Coreachable { ending, final_types, any_step, types, is_complete: false })
    }

    fn forced_relations(&mut self, store: &Store, phase: usize, denied: OrderedSet<Lit>) -> Limited<Vec<Bdd>> {
        let sentences = self.phases[phase]
            .conjuncts
            .iter()
            .copied()
            .filter(|&part| matches!(store.op(part), Op::Forall(_)))
            .collect();
        Ok(self.step(store, phase, Choice { sentences, denied, ..Choice::default() })?.relations)
    }

    /// What a step of `sort` is confined to: coreachable types, or final ones if the word may end here.
    pub fn confinement(&mut self, phase: usize, sort: usize, denied: &OrderedSet<Lit>) -> Limited<Bdd> {
        let Some(coreachable) =
            self.coreachable.as_ref().filter(|coreachable| coreachable.is_complete && phase != ACCEPT)
        else {
            return Ok(Bdd::TRUE);
        };
        let may_end = phase != INIT && !coreachable.ending.iter().any(|lit| denied.contains(lit));
        let types = self.bdds.product(coreachable.types[sort], Bdd::TRUE, self.vocabulary.primed)?;
        self.bdds.or(types, if may_end { coreachable.final_types[sort] } else { Bdd::FALSE })
    }
}
