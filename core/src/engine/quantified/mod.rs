//! Infers quantified invariants, in the core.
//!
//! Simulation over small domains gives reachable states, as in DistAI and DuoAI (Yao and others, 2021 and 2022). Each
//! counterexample to induction is then excluded by a small lemma that all those states satisfy, which is quantified
//! separation (Koenig and others, 2020). One learner has only universal lemmas, and another existential ones too:
//! where they are not needed, they mostly get in the way.
//!
//! The samples only guide the search. A proof is a set of lemmas, the goals among them, that the initial condition and
//! every action keep over all domains, as instantiation has shown.

mod atoms;
mod batch;
mod consecution;
mod hitting;
mod learner;
mod lemmas;
mod sampler;
mod separation;
mod simulation;
mod template;
mod vocabulary;

use super::description::{Concludes, Description, Standing, Trait};
use super::turns::{Share, neediest};
use super::{Context, Engine, Progress};
use crate::budget::{Limited, Stop};
use crate::certificate::Proof;
use crate::config::SAMPLING_SHARE;
use learner::Learner;
use sampler::Sampler;
use separation::Origin;
use simulation::Outcome;
use std::rc::Rc;
use template::Quantifiers;
use vocabulary::Vocabulary;

pub const QUANTIFIED: Description = Description {
    name: "quantified",
    summary: "quantified invariants, from simulation and counterexamples to induction",
    concludes: Concludes::Both,
    schedule: |profile| profile.is_open_and_relational().then_some(Standing::Searches.with_weight(16.0)),
    start: |context| Ok(Box::new(Quantified::new(context))),
    traits: &[Trait::TakesLemmas],
};

struct Quantified {
    vocabulary: Rc<Vocabulary>,
    /// Until it has nothing more to find.
    sampler: Option<Sampler>,
    seconds_sampling: f64,
    learners: Vec<(Learner, Share)>,
    has_found_a_word: bool,
}

impl Quantified {
    fn new(context: &mut Context) -> Quantified {
        let vocabulary = Rc::new(Vocabulary::new(context.store, context.automaton));
        let sampler = Some(Sampler::new(context, &vocabulary));
        let learner =
            |quantifiers| (Learner::new(context, vocabulary.clone(), quantifiers), Share::new(1.0, f64::INFINITY));
        let learners = Vec::from([Quantifiers::Universal, Quantifiers::Both].map(learner));
        Quantified { vocabulary, sampler, seconds_sampling: 0.0, learners, has_found_a_word: false }
    }

    /// The goals may be inductive as they are, so it waits for a counterexample to that.
    fn should_sample(&self) -> bool {
        match &self.sampler {
            Some(sampler) if sampler.has_begun() => {
                self.seconds_sampling
                    < SAMPLING_SHARE * self.learners.iter().map(|(_, share)| share.spent()).sum::<f64>()
            }
            Some(_) => self.learners.iter().any(|(learner, _)| learner.has_a_cti()),
            None => false,
        }
    }

    fn sample(&mut self, context: &mut Context) -> Limited<Progress> {
        let Some(sampler) = &mut self.sampler else { return Ok(Progress::Ongoing) };
        let started = context.budget.now();
        let outcome = sampler.advance(context, &self.vocabulary);
        self.seconds_sampling += context.budget.now() - started;
        match outcome? {
            None => self.sampler = None,
            Some(Outcome::Walked(states)) => {
                for (learner, _) in &mut self.learners {
                    states.iter().for_each(|state| learner.accept(state, Origin::Reached));
                }
            }
            Some(Outcome::Accepted(word)) => {
                self.has_found_a_word = true;
                return Ok(Progress::Found(word));
            }
        }
        Ok(Progress::Ongoing)
    }
}

impl Engine for Quantified {
    fn advance(&mut self, context: &mut Context) -> Limited<Progress> {
        if self.should_sample() {
            return self.sample(context);
        }
        let index = neediest(self.learners.iter().map(|(_, share)| share).enumerate()).unwrap_or_default();
        let (learner, share) = &mut self.learners[index];
        match share.take_step(context.budget, |budget| learner.advance(context.store, budget)) {
            Ok(None) => Ok(Progress::Ongoing),
            Ok(Some(invariant)) => Ok(Progress::Empty(Proof::Invariant(invariant).into())),
            Err(stop) if stop == Stop::Timeout || self.learners.len() == 1 => Err(stop),
            Err(_) => {
                self.learners.remove(index);
                Ok(Progress::Ongoing)
            }
        }
    }

    fn name(&self) -> &'static str {
        if self.has_found_a_word { "simulation" } else { "inference of quantified invariants" }
    }

    fn status(&self) -> String {
        let size = self.learners.iter().map(|(learner, _)| learner.size()).min();
        size.map_or(String::new(), |size| format!("trying lemmas of up to {size} variables and literals"))
    }
}
