//! k-induction (Sheeran, Singh and Stålmarck, 2000) and the paper's loop check, on one unrolling through pairwise
//! different states.
//!
//! A shortest accepting run repeats no state and accepts only at its end. So once no word has fewer than `k` steps,
//! there is none at all if no such path of `k` steps starts in an initial state, or none ends in an accepting one.
//! At all times no word has fewer steps than the unrolling.

use crate::budget::{Limited, Stop};
use crate::certificate::{Proof, differ};
use crate::config::MAX_INDUCTION_DEPTH;
use crate::engine::description::{Concludes, Description, Standing, Trait};
use crate::engine::{Context, Engine, Progress};
use crate::logic::Expr;
use crate::smt::Session;

pub const K_INDUCTION: Description = Description {
    name: "k-induction",
    summary: "k-induction and the loop check, on z3",
    concludes: Concludes::Emptiness,
    schedule: |profile| (!profile.is_propositional()).then_some(Standing::Helps.with_weight(0.5)),
    start: |context| Ok(Box::new(KInduction { session: Session::open(context.budget)?, depth: 0, task: Task::Deepen })),
    traits: &[Trait::StartsLate, Trait::TakesLemmas],
};

struct KInduction {
    session: Session,
    depth: usize,
    task: Task,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Task {
    Deepen,
    Step,
    LoopCheck,
    Base,
}

impl KInduction {
    fn deepen(&mut self, Context { store, automaton, problem, .. }: &mut Context) -> Limited<()> {
        if self.depth >= MAX_INDUCTION_DEPTH {
            return Err(Stop::GaveUp(format!("induction up to depth {MAX_INDUCTION_DEPTH} proved nothing")));
        }
        let mut parts = vec![store.at_step(automaton.trans, self.depth)];
        self.depth += 1;
        if problem.has_the_whole_state {
            parts.extend((0..self.depth).map(|earlier| differ(store, &automaton.state, earlier, self.depth)));
        }
        let step = store.and(parts);
        self.session.assert(store, step);
        Ok(())
    }

    /// Whether the unrolling has a path with these `ends`.
    fn has_path(&mut self, context: &mut Context, ends: &[Expr]) -> Limited<bool> {
        self.session.with(context.store, ends, |session, _| session.check(context.budget))
    }

    /// A question that z3 does not answer only costs this chance of a proof.
    fn is_refuted(&mut self, context: &mut Context, ends: &[Expr]) -> Limited<bool> {
        match self.has_path(context, ends) {
            Err(Stop::GaveUp(_)) => Ok(false),
            result => Ok(!result?),
        }
    }
}

impl Engine for KInduction {
    fn advance(&mut self, context: &mut Context) -> Limited<Progress> {
        let Context { store, automaton, .. } = context;
        let (starts, accepts) = (store.at_step(automaton.init, 0), store.at_step(automaton.accept, self.depth));
        match self.task {
            Task::Deepen => {
                self.deepen(context)?;
                self.task = Task::Step;
            }
            Task::Step => {
                let rejects = store.not(automaton.accept);
                let mut ends: Vec<Expr> = (0..self.depth).map(|step| store.at_step(rejects, step)).collect();
                ends.push(accepts);
                self.task = Task::LoopCheck;
                if self.is_refuted(context, &ends)? {
                    self.task = Task::Step;
                    return Ok(Progress::Empty(Proof::Induction(self.depth).into()));
                }
            }
            Task::LoopCheck => {
                self.task = Task::Base;
                if self.is_refuted(context, &[starts])? {
                    return Ok(Progress::Empty(Proof::LoopCheck(self.depth).into()));
                }
            }
            Task::Base => {
                if self.depth > *context.lengths_refuted && self.has_path(context, &[starts, accepts])? {
                    return Err(Stop::GaveUp("the base case of the induction fails".into()));
                }
                self.task = Task::Deepen;
            }
        }
        Ok(Progress::Ongoing)
    }

    fn name(&self) -> &'static str {
        if self.task == Task::Step { "k-induction on z3" } else { "loop check on z3" }
    }

    fn status(&self) -> String {
        format!("induction at depth {}", self.depth)
    }
}
