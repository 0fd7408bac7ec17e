//! Reachable states, from simulations over domains of several sizes.

use super::simulation::{Outcome, Simulation};
use super::vocabulary::{Sizes, Vocabulary};
use crate::budget::{Limited, Stop};
use crate::config::{FIRST_WALKS, MAX_GROUND_BYTES, MAX_SIMULATED_CELLS, MAX_STATES_PER_SIZE, WALKS_IN_VAIN};
use crate::engine::Context;
use crate::logic::OrderedSet;
use fastrand::Rng;
use std::collections::VecDeque;

pub struct Sampler {
    rng: Rng,
    /// The sizes that are yet to be grounded.
    planned: VecDeque<Sizes>,
    /// So many of them can wait until there are lemmas to refute.
    optional: usize,
    walkers: Vec<Walker>,
    weight_at_start: usize,
}

struct Walker {
    simulation: Simulation,
    walks: usize,
    /// Those in a row that found nothing new.
    in_vain: usize,
}

impl Sampler {
    /// A lemma that counts the elements of a sort is refuted by a domain with one element, or with many.
    pub fn new(context: &Context, vocabulary: &Vocabulary) -> Sampler {
        let sorts = vocabulary.sorts.len();
        let is_small = |sizes: &Sizes| vocabulary.offsets(sizes)[vocabulary.relations.len()] <= MAX_SIMULATED_CELLS;
        let all_but = |sort: usize, own: usize, others: usize| {
            (0..sorts).map(|it| if it == sort { own } else { others }).collect()
        };
        let mut planned: OrderedSet<Sizes> = [1, 2, 3].map(|size| vec![size; sorts]).into_iter().collect();
        planned.extend((0..sorts).map(|sort| all_but(sort, 4, 2)));
        planned.retain(is_small);
        let first = planned.len();
        planned.extend([vec![4; sorts]]);
        planned.extend((0..sorts).flat_map(|sort| [all_but(sort, 1, 3), all_but(sort, 5, 3)]));
        planned.retain(is_small);
        Sampler {
            rng: Rng::with_seed(0),
            optional: planned.len() - first,
            planned: planned.into_iter().collect(),
            walkers: Vec::new(),
            weight_at_start: context.store.weight(),
        }
    }

    /// Whether there are enough states to begin learning from.
    pub fn has_begun(&self) -> bool {
        let is_walking = self.walkers.last().is_some_and(|walker| walker.walks < FIRST_WALKS);
        self.planned.len() + usize::from(is_walking) <= self.optional
    }

    /// `None` once there is nothing more to find.
    pub fn advance(&mut self, context: &mut Context, vocabulary: &Vocabulary) -> Limited<Option<Outcome>> {
        let is_fresh =
            |walker: &&mut Walker| walker.simulation.states() < MAX_STATES_PER_SIZE && walker.in_vain < WALKS_IN_VAIN;
        let least_walked = self.walkers.iter_mut().filter(is_fresh).min_by_key(|walker| walker.walks);
        match (least_walked, self.planned.front()) {
            (Some(walker), next) if walker.walks < FIRST_WALKS || next.is_none() => {
                let outcome = walker.simulation.walk(context.store, vocabulary, &mut self.rng);
                let is_in_vain = matches!(&outcome, Outcome::Walked(new) if new.is_empty());
                (walker.walks, walker.in_vain) = (walker.walks + 1, if is_in_vain { walker.in_vain + 1 } else { 0 });
                Ok(Some(outcome))
            }
            (_, Some(sizes)) => {
                let budget = context.budget.with_weight(self.weight_at_start + MAX_GROUND_BYTES);
                match Simulation::new(context.store, context.automaton, vocabulary, sizes.clone(), &budget) {
                    Err(Stop::TooLarge(_)) => self.planned.clear(),
                    simulation => self.walkers.push(Walker { simulation: simulation?, walks: 0, in_vain: 0 }),
                }
                self.planned.pop_front();
                Ok(Some(Outcome::Walked(Vec::new())))
            }
            (_, None) => Ok(None),
        }
    }
}
