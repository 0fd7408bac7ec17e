//! An implication that has to be valid, and the check that it is.

use crate::budget::{Budget, Limited};
use crate::logic::{Expr, Has, Op, Store};
use crate::solving::Prover;

/// More cases than this are checked together.
const MAX_CASES: usize = 64;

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
                if prover.is_consistent_with(store, fails, budget)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

/// `premise` once for each option of the disjunction of quantified formulas that has the most.
fn cases(store: &mut Store, premise: Expr) -> Vec<Expr> {
    let mut conjuncts = store.conjuncts(premise);
    let options = |index: usize| store.operands(Op::Or, conjuncts[index]);
    let is_choice = |&index: &usize| {
        store.has(conjuncts[index], Has::QUANTIFIER) && (2..=MAX_CASES).contains(&options(index).len())
    };
    let Some(widest) = (0..conjuncts.len()).filter(is_choice).max_by_key(|&index| options(index).len()) else {
        return vec![premise];
    };
    let mut cases = Vec::new();
    for option in options(widest) {
        conjuncts[widest] = option;
        cases.push(store.and(conjuncts.iter().copied()));
    }
    cases
}

pub fn first_flaw(store: &mut Store, obligations: &[Obligation], budget: &Budget) -> Limited<Option<Flaw>> {
    for obligation in obligations {
        if !obligation.holds(store, budget)? {
            return Ok(Some(obligation.flaw));
        }
    }
    Ok(None)
}
