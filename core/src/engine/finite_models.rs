//! Finite model finding, as in MACE (McCune, 1994): fix the sizes of the domains, ground the automaton, and search
//! the propositional result.
//!
//! It finds small words of any automaton without numbers. It proves nothing, since a larger domain may have a word.

use super::propositional::{Reached, SkeletonSearch};
use super::turns::{Share, neediest};
use super::{Context, Engine, Progress};
use crate::budget::{Limited, Stop};
use crate::config::{MAX_GROUND_BYTES, SIZE_LEAD, SIZES_AT_ONCE};
use crate::engine::description::{Concludes, Description, Standing, Trait};
use crate::logic::{Op, OrderedSet, Sort};
use crate::rewrite::{Grounder, nnf};
use crate::text::counted;

pub const FINITE_MODELS: Description = Description {
    name: "finite-models",
    summary: "`propositional` over growing domains",
    concludes: Concludes::Words,
    schedule: |profile| {
        let weight = if profile.is_decided_by_types() && !profile.is_infinite { 0.4 } else { 1.0 };
        // k-liveness holds z3 back by itself.
        let standing = if profile.needs_rounds() { Standing::Helps } else { Standing::Searches };
        (!profile.is_propositional() && !profile.has_numbers).then_some(standing.with_weight(weight))
    },
    start: |context| Ok(Box::new(FiniteModels::new(context))),
    traits: &[Trait::BothKinds],
};

struct FiniteModels {
    sorts: Vec<Sort>,
    /// Without equality an element can be duplicated, so a larger domain never loses a word.
    has_equality: bool,
    /// The sizes to try next, by sort.
    sizes: Vec<usize>,
    largest_tried: usize,
    attempts: Vec<Attempt>,
    /// The largest domain of the first attempt that was given up, and that of the last one that was refuted.
    first_given_up: usize,
    last_refuted: usize,
    weight_at_start: usize,
}

struct Attempt {
    largest: usize,
    grounder: Grounder,
    search: SkeletonSearch,
    share: Share,
}

impl FiniteModels {
    fn new(context: &mut Context) -> FiniteModels {
        let store = &*context.store;
        let nodes = store.nodes_under(&context.automaton.conditions());
        let sort_of = |&node| store.op(node).bound_var().map_or(store.sort(node), |var| store.var_sort(var));
        let sorts: OrderedSet<Sort> = nodes.iter().map(sort_of).filter(|&sort| store.is_open(sort)).collect();
        let has_equality = nodes.iter().any(|&node| matches!(store.op(node), Op::Compare(_)));
        let sizes = vec![1; sorts.len()];
        FiniteModels {
            sorts: sorts.into_iter().collect(),
            has_equality,
            sizes,
            largest_tried: 0,
            attempts: Vec::new(),
            first_given_up: usize::MAX,
            last_refuted: 0,
            weight_at_start: store.weight(),
        }
    }

    fn begin_attempt(&mut self, context: &mut Context) -> Limited<()> {
        let mut grounder = Grounder::new(self.sorts.iter().copied().zip(self.sizes.iter().copied()).collect());
        let budget = context.budget.with_weight(self.weight_at_start + MAX_GROUND_BYTES);
        let ground = grounder
            .automaton(context.store, context.automaton, &budget)?
            .map(|condition| nnf(context.store, condition));
        let acceptance = context.problem.acceptance.grounded(context.store, &mut grounder, &budget)?;
        let search = SkeletonSearch::new(context.store, &ground, &acceptance, context.problem.bound);
        self.largest_tried = self.largest();
        self.attempts.push(Attempt {
            largest: self.largest(),
            grounder,
            search,
            share: Share::new(1.0, f64::INFINITY),
        });
        self.grow();
        Ok(())
    }

    fn largest(&self) -> usize {
        self.sizes.iter().copied().max().unwrap_or(1)
    }

    /// With equality, every vector of sizes in the order of their largest entry.
    fn grow(&mut self) {
        let largest = self.largest();
        if !self.has_equality {
            return self.sizes.fill(largest + largest.div_ceil(3));
        }
        let Some(place) = self.sizes.iter().position(|&size| size < largest) else {
            self.sizes.fill(1);
            return self.sizes.iter_mut().take(1).for_each(|size| *size = largest + 1);
        };
        self.sizes[place] += 1;
        self.sizes[..place].fill(1);
        if !self.sizes.contains(&largest) {
            self.sizes[0] = largest;
        }
    }
}

impl Engine for FiniteModels {
    fn advance(&mut self, context: &mut Context) -> Limited<Progress> {
        let has_room =
            context.store.weight() < self.weight_at_start + MAX_GROUND_BYTES && self.attempts.len() < SIZES_AT_ONCE;
        if has_room && self.attempts.iter().all(|attempt| attempt.share.spent() > SIZE_LEAD) {
            return self.begin_attempt(context).map(|()| Progress::Ongoing);
        }
        let index = neediest(self.attempts.iter().map(|attempt| &attempt.share).enumerate())
            .ok_or(Stop::TooLarge("a larger domain"))?;
        let Attempt { grounder, search, share, .. } = &mut self.attempts[index];
        match share.take_turn(context.budget, |budget| search.advance(context.store, budget)) {
            Ok(None) => {}
            Ok(Some(Reached::Path(path))) => {
                let word = search.system.word(context.store, &path);
                return Ok(Progress::Found(grounder.decode(context.store, word)));
            }
            Err(Stop::Timeout) => return Err(Stop::Timeout),
            Err(Stop::Bound(bound)) if self.sizes.iter().any(|&size| size > 4 * bound + 4) => {
                return Err(Stop::Bound(bound));
            }
            Ok(Some(Reached::Never(_))) => {
                self.last_refuted = self.last_refuted.max(self.attempts.remove(index).largest)
            }
            Err(_) => self.first_given_up = self.first_given_up.min(self.attempts.remove(index).largest),
        }
        Ok(Progress::Ongoing)
    }

    fn name(&self) -> &'static str {
        "finite model finding on varisat"
    }

    fn sizes_refuted(&self) -> usize {
        if !self.has_equality {
            return self.last_refuted;
        }
        let open = self.attempts.iter().map(|attempt| attempt.largest);
        open.fold(self.largest().min(self.first_given_up), usize::min) - 1
    }

    fn status(&self) -> String {
        if self.largest_tried == 0 {
            return String::new();
        }
        format!("trying domains of up to {}", counted(self.largest_tried, "element"))
    }
}
