//! An implication that has to be valid, and the check that it is.

use crate::budget::{Budget, Limited};
use crate::logic::{Expr, Has, Store};
use crate::solving::{Prover, cases};

/// What is wrong with a certificate.
pub type Flaw = &'static str;

#[derive(Clone, Debug)]
pub struct Obligation {
    pub premise: Expr,
    pub conclusion: Expr,
    /// What it means if the implication fails.
    pub flaw: Flaw,
}

impl Obligation {
    pub fn refuting(sentence: Expr, flaw: Flaw) -> Obligation {
        Obligation { premise: sentence, conclusion: Expr::FALSE, flaw }
    }

    pub fn counterexample(&self, store: &mut Store) -> Expr {
        let fails = store.not(self.conclusion);
        store.and([self.premise, fails])
    }

    /// With quantifiers, each action against each lemma is much easier than all at once.
    fn holds(&self, store: &mut Store, budget: &Budget) -> Limited<bool> {
        let mut goals = store.conjuncts(self.conclusion);
        if !store.has(self.conclusion, Has::QUANTIFIER) {
            goals = vec![self.conclusion];
        }
        for case in cases(store, self.premise) {
            let mut prover = Prover::new(case);
            for &goal in &goals {
                let fails = store.not(goal);
                if prover.is_consistent_with(store, &[fails], budget)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

pub fn first_flaw(store: &mut Store, obligations: &[Obligation], budget: &Budget) -> Limited<Option<Flaw>> {
    for obligation in obligations {
        if !obligation.holds(store, budget)? {
            return Ok(Some(obligation.flaw));
        }
    }
    Ok(None)
}
