//! The type abstraction: decides automata whose state has only propositions and unary predicates.
//!
//! Once the truth of the closed sentences is fixed for a step, the elements move independently from type to type.
//! An abstract state therefore holds the set of types that any element may have, and one set for each element that
//! an existential has demanded. Sets are decision diagrams, and the sentences of a step are chosen by varisat.
//! They are the quasistates of Hodkinson, Wolter and Zakharyaschev (2000), kept symbolically. Every reachable structure
//! is described by an explored state or one that is queued; `docs/engines.md` says why this is exact.
//!
//! What does not fit (equality, wider predicates, numbers) is weakened. Emptiness still proves `no`, and a path is
//! then only a proposal whose letters `rich` tries to fill in.

mod blame;
mod coreachable;
mod display;
mod glue;
mod interface;
mod monadize;
mod phase;
mod pull_back;
mod rich;
mod search;
mod sets;
mod vocabulary;

use super::{Context, Engine, Progress};
use crate::automaton::Procedure;
use crate::budget::Limited;
use crate::certificate::Proof;
use crate::engine::description::{Concludes, Description, Standing, Trait};
use crate::logic::Store;
use crate::model::{Automaton, Word};
use crate::report::Exploration;
use search::{Outcome, TypeSearch};

pub const TYPES: Description = Description {
    name: "types",
    summary: "the type abstraction, which decides monodic sentences",
    concludes: Concludes::Both,
    schedule: |profile| {
        if profile.is_decided_by_types() {
            return Some(Standing::Decides.with_weight(2.0));
        }
        (profile.has_elements && !profile.has_finite_control()).then_some(Standing::Helps.with_weight(0.5))
    },
    start: |context| Ok(Box::new(Monadic::new(context)?)),
    traits: &[Trait::Explores],
};

struct Monadic {
    /// The problem's automaton with the lemmas learned about its steps.
    refined: Automaton,
    search: TypeSearch,
    /// A run of the abstraction whose letters are yet to be filled in.
    proposal: Option<Word>,
}

impl Monadic {
    fn new(context: &mut Context) -> Limited<Monadic> {
        let refined = context.automaton.clone();
        let search = TypeSearch::new(context.store, &refined, context.budget)?;
        Ok(Monadic { refined, search, proposal: None })
    }
}

impl Engine for Monadic {
    fn advance(&mut self, context: &mut Context) -> Limited<Progress> {
        if let Some(proposal) = &self.proposal {
            let is_exact = context.problem.fragment.procedure == Procedure::TypesAndGrounding;
            let lemma = match rich::fill_in_letters(context, proposal)? {
                rich::Filled::Word(word) if is_exact => return Ok(Progress::Found(word)),
                rich::Filled::Word(word) => return Ok(Progress::Proposed(word)),
                rich::Filled::Lemma(lemma) => lemma,
            };
            let refined = Automaton { trans: context.store.and([self.refined.trans, lemma]), ..self.refined.clone() };
            self.search = TypeSearch::new(context.store, &refined, context.budget)?;
            (self.refined, self.proposal) = (refined, None);
        }
        Ok(match self.search.advance(context.store, context.budget)? {
            Outcome::Ongoing => Progress::Ongoing,
            Outcome::Exhausted => Progress::Empty(Proof::AbstractStates(self.search.invariant(context.store)).into()),
            Outcome::Accepted => {
                let run = self.search.glue(context.store, &context.budget.rest())?;
                if context.problem.fragment.procedure == Procedure::Types {
                    return Ok(Progress::Found(run.shortened()));
                }
                self.proposal = Some(run);
                Progress::Ongoing
            }
        })
    }

    fn name(&self) -> &'static str {
        "type abstraction"
    }

    fn status(&self) -> String {
        format!("{} abstract states", self.search.states.len())
    }

    fn exploration(&self, store: &mut Store) -> Option<Exploration> {
        Some(self.search.exploration(store))
    }
}

impl Word {
    /// A run without its last state, which goes with no letter.
    fn shortened(mut self) -> Word {
        self.steps.pop();
        self
    }
}
