//! The lemmas that are believed at present, and what the proof of each has come to rest on.

use super::separation::Separator;
use crate::logic::{Expr, OrderedMap, OrderedSet};

pub struct Lemma {
    /// `None` for a goal.
    pub separator: Option<Separator>,
    /// The lemma at step 0, that it is false there, and that it is false at step 1.
    pub before: Expr,
    pub fails_initially: Expr,
    pub fails_after: Expr,
    /// For the initial condition and each action, the lemmas with whose help it is known to keep this one.
    pub supports: Vec<Option<Vec<Expr>>>,
}

/// By sentence.
#[derive(Default)]
pub struct Lemmas(pub OrderedMap<Expr, Lemma>);

impl Lemmas {
    /// The goals, and all that their proofs rest on.
    pub fn needed(&self) -> OrderedSet<Expr> {
        let goals = self.0.iter().filter(|(_, lemma)| lemma.separator.is_none());
        let (mut needed, mut done): (OrderedSet<Expr>, usize) = (goals.map(|(&sentence, _)| sentence).collect(), 0);
        while let Some(sentence) = needed.get_index(done) {
            needed.extend(self.0[sentence].supports.iter().flatten().flatten());
            done += 1;
        }
        needed
    }

    /// A lemma that is needed, and a case in which it is yet to be proved. Initial conditions come first, since they
    /// refute a wrong lemma at little cost.
    pub fn open_obligation(&self) -> Option<(Expr, usize)> {
        let open = |sentence: Expr| Some((sentence, self.0[&sentence].supports.iter().position(Option::is_none)?));
        self.needed().into_iter().filter_map(open).min_by_key(|&(_, case)| case > 0)
    }

    /// The lemmas `among` some, each with a case in which its proof uses `support`.
    pub fn resting_on(&self, support: Expr, among: &[Expr]) -> Vec<(Expr, usize)> {
        let mut users = Vec::new();
        for &sentence in among {
            for (case, own) in self.0[&sentence].supports.iter().enumerate() {
                if own.as_ref().is_some_and(|own| own.contains(&support)) {
                    users.push((sentence, case));
                }
            }
        }
        users
    }

    pub fn remove(&mut self, sentence: Expr) {
        self.0.shift_remove(&sentence);
        for support in self.0.values_mut().flat_map(|lemma| &mut lemma.supports) {
            support.take_if(|support| support.contains(&sentence));
        }
    }
}
