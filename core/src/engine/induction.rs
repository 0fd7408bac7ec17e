//! Induction with the user's lemmas, each claim against each action by itself, as in Ivy (Padon and others, 2016).
//!
//! The claims are the lemmas and the conjuncts of "does not accept". One that an initial state or a step breaks is
//! dropped, as in Houdini, so a false lemma is never assumed in a proof. Those that remain keep each other true: they
//! are the proof if they rule acceptance out, and otherwise a lemma for the other engines.

use super::description::{Concludes, Description, Standing};
use super::{Context, Engine, Progress};
use crate::budget::{Limited, Stop};
use crate::certificate::Proof;
use crate::logic::{Expr, OrderedSet};
use crate::rewrite::negate;
use crate::solving::{Prover, cases};

pub const INDUCTION: Description = Description {
    name: "induction",
    summary: "one step of induction, with those of the user's lemmas that hold",
    concludes: Concludes::Emptiness,
    schedule: |profile| {
        let applies = profile.has_hints || (profile.has_quantifiers && !profile.is_decided());
        applies.then_some(Standing::Helps.with_weight(8.0))
    },
    start: |context| Ok(Box::new(Induction::new(context))),
    traits: &[],
};

struct Induction {
    claims: OrderedSet<Expr>,
    /// Those that together rule acceptance out.
    goals: Vec<Expr>,
    /// The initial condition, then each action.
    cases: Vec<Expr>,
    /// The case and the claim to check next, and the prover of that case.
    case: usize,
    claim: usize,
    prover: Option<Prover>,
    is_passed_on: bool,
}

impl Induction {
    fn new(Context { store, automaton, problem, .. }: &mut Context) -> Induction {
        let rejects = negate(store, automaton.accept);
        let goals = store.conjuncts(rejects);
        let claims =
            goals.iter().copied().chain(problem.hints.iter().flat_map(|&hint| store.conjuncts(hint))).collect();
        let cases = [vec![store.and([automaton.init, problem.axioms])], cases(store, automaton.trans)].concat();
        Induction { claims, goals, cases, case: 0, claim: 0, prover: None, is_passed_on: false }
    }

    fn check_one(&mut self, Context { store, budget, .. }: &mut Context) -> Limited<()> {
        let Some(&claim) = self.claims.get_index(self.claim) else {
            (self.case, self.claim, self.prover) = (self.case + 1, 0, None);
            return Ok(());
        };
        let is_step = self.case > 0;
        let prover = self.prover.get_or_insert_with(|| {
            let assumed = if is_step { store.and(self.claims.iter().copied()) } else { Expr::TRUE };
            let premise = store.and([assumed, self.cases[self.case]]);
            Prover::new(store.at_step(premise, 0))
        });
        let fails = store.not(claim);
        let fails = store.at_step(fails, usize::from(is_step));
        if !prover.is_consistent_with(store, &[fails], budget)? {
            self.claim += 1;
            return Ok(());
        }
        self.claims.shift_remove(&claim);
        if is_step {
            (self.case, self.claim, self.prover) = (1, 0, None);
        }
        Ok(())
    }
}

impl Engine for Induction {
    fn advance(&mut self, context: &mut Context) -> Limited<Progress> {
        let has_all_goals = self.goals.iter().all(|goal| self.claims.contains(goal));
        let has_a_hint = self.claims.iter().any(|claim| !self.goals.contains(claim));
        if self.is_passed_on || !(has_all_goals || has_a_hint) {
            return Err(Stop::GaveUp("the claims are not inductive".into()));
        }
        if self.case < self.cases.len() {
            return self.check_one(context).map(|()| Progress::Ongoing);
        }
        let all = context.store.and(self.claims.iter().copied());
        self.is_passed_on = true;
        Ok(if has_all_goals { Progress::Empty(Proof::Invariant(all).into()) } else { Progress::Lemma(all) })
    }

    fn name(&self) -> &'static str {
        "induction, action by action"
    }
}
