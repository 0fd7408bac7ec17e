//! An abstract state, and when one makes another needless.

use crate::budget::Limited;
use crate::logic::Expr;
use crate::solving::{Bdd, Bdds};

/// Every structure is reached in which the propositions satisfy `control`, every element has a type in `general`,
/// and each set of `witnesses` has an element.
#[derive(Clone)]
pub struct Sets {
    /// Unprimed literals, sorted.
    pub control: Vec<Expr>,
    /// By sort.
    pub general: Vec<Bdd>,
    pub witnesses: Vec<(usize, Bdd)>,
}

impl Sets {
    /// A witness's set that contains another says nothing new, and neither does the general set, which is not empty.
    pub fn drop_redundant_witnesses(&mut self, bdds: &mut Bdds) -> Limited<()> {
        let mut candidates = std::mem::take(&mut self.witnesses);
        candidates.sort_unstable();
        candidates.dedup();
        for &(sort, set) in &candidates {
            let others = candidates.iter().copied().filter(|&other| other != (sort, set));
            if set != self.general[sort] && !contains_one_of(bdds, sort, set, others)? {
                self.witnesses.push((sort, set));
            }
        }
        Ok(())
    }

    /// Whether every structure that `small` describes is one that this describes.
    pub fn subsumes(&self, small: &Sets, bdds: &mut Bdds) -> Limited<bool> {
        if !self.control.iter().all(|literal| small.control.binary_search(literal).is_ok()) {
            return Ok(false);
        }
        for (&wide, &narrow) in self.general.iter().zip(&small.general) {
            if !bdds.implies(narrow, wide)? {
                return Ok(false);
            }
        }
        for &(sort, set) in self.witnesses.iter().filter(|witness| small.witnesses.binary_search(witness).is_err()) {
            if !contains_one_of(bdds, sort, set, small.witnesses.iter().copied().chain([(sort, small.general[sort])]))?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn contains_one_of(
    bdds: &mut Bdds,
    sort: usize,
    set: Bdd,
    others: impl Iterator<Item = (usize, Bdd)>,
) -> Limited<bool> {
    for (_, other) in others.filter(|other| other.0 == sort) {
        if bdds.implies(other, set)? {
            return Ok(true);
        }
    }
    Ok(false)
}
