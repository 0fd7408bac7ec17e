//! A proof that ignores some axioms and conjuncts is still a proof, and often far easier.
//!
//! So a question that no engine decides is first asked without those that seem to play no part. A word of such a
//! relaxed question means nothing.

use super::Checker;
use super::emptiness::{Manner, Prepared};
use crate::budget::{Limited, optional};
use crate::engine::{Finding, Search};
use crate::logic::{Expr, OrderedSet, Store, SymbolId};
use crate::model::{Language, Operation};
use std::rc::Rc;

/// Of the time that is left, for each relaxed question.
const SHARE_OF_TIME: f64 = 0.2;
/// Finding those that are connected takes quadratic time.
const MAX_PARTS: usize = 500;

/// The sought language as an intersection.
#[derive(Clone, PartialEq)]
struct Parts {
    conjuncts: Vec<Expr>,
    axioms: Vec<Expr>,
}

impl Checker<'_> {
    /// A relaxed question that has no word, if one is found.
    pub(super) fn without_the_irrelevant(
        &mut self,
        language: &Rc<Language>,
        manner: Manner,
    ) -> Limited<Option<(Prepared, Search)>> {
        let (mut conjuncts, mut kept) = (Vec::new(), Vec::new());
        split(&self.store, language, &mut conjuncts, &mut kept);
        if kept.is_empty() {
            (conjuncts, kept) = (Vec::new(), vec![language.clone()]);
        }
        let whole = Parts { conjuncts, axioms: self.store.conjuncts(self.axioms) };
        if whole.conjuncts.len() + whole.axioms.len() > MAX_PARTS {
            return Ok(None);
        }
        let leaves: Vec<&Language> = kept.iter().flat_map(|language| language.leaves()).collect();
        let connected = whole.connected_to(&self.store, Vec::from_iter(leaves.iter().flat_map(|leaf| leaf.formulas())));
        let mut relaxations = Vec::new();
        // A system seldom does without its axioms, and it takes long to find that out.
        if leaves.iter().all(|leaf| leaf.is_formula()) && !connected.axioms.is_empty() {
            relaxations.push(Parts { axioms: Vec::new(), ..connected.clone() });
        }
        relaxations.extend((connected != whole).then_some(connected));
        for Parts { conjuncts, axioms } in relaxations {
            let budget = self.budget.part(self.budget.seconds_left() * SHARE_OF_TIME);
            let (formula, axioms) = (self.store.and(conjuncts), self.store.and(axioms));
            let formula = (!whole.conjuncts.is_empty()).then(|| Rc::new(Language::Formula(formula)));
            let relaxed = Language::combined(Operation::Inter, kept.iter().cloned().chain(formula).collect());
            let Some(prepared) = optional(self.prepare_over(&relaxed, axioms, Default::default(), &budget))? else {
                continue;
            };
            match optional(self.look_for_word(&relaxed, &prepared, &budget, Manner { is_relaxed: true, ..manner }))? {
                Some(search) if matches!(search.finding, Finding::Empty(_)) => return Ok(Some((prepared, search))),
                Some(Search { finding: Finding::Unknown(stop), .. }) if stop.awaits_z3() => return Err(stop),
                _ => {}
            }
        }
        Ok(None)
    }
}

/// The conjuncts of the formulas that `language` intersects, and its other operands. `true` stays a conjunct, since it
/// rules the empty word out.
fn split(store: &Store, language: &Rc<Language>, conjuncts: &mut Vec<Expr>, others: &mut Vec<Rc<Language>>) {
    match &**language {
        &Language::Formula(Expr::TRUE) => conjuncts.push(Expr::TRUE),
        &Language::Formula(formula) => conjuncts.extend(store.conjuncts(formula)),
        Language::Combined { operation: Operation::Inter, operands, .. } => {
            operands.iter().for_each(|operand| split(store, operand, conjuncts, others))
        }
        _ => others.push(language.clone()),
    }
}

impl Parts {
    /// Those that have no symbol, or share one with `formulas` or with each other and so on.
    fn connected_to(&self, store: &Store, formulas: Vec<Expr>) -> Parts {
        let mut reached = store.symbols(&formulas);
        let all = self.conjuncts.iter().chain(&self.axioms);
        let mut apart: Vec<(Expr, OrderedSet<SymbolId>)> = all.map(|&part| (part, store.symbols(&[part]))).collect();
        while let Some(place) = apart.iter().position(|(_, own)| own.is_empty() || !own.is_disjoint(&reached)) {
            reached.extend(apart.swap_remove(place).1);
        }
        let connected = |parts: &[Expr]| {
            parts.iter().copied().filter(|part| apart.iter().all(|(other, _)| other != part)).collect()
        };
        Parts { conjuncts: connected(&self.conjuncts), axioms: connected(&self.axioms) }
    }
}
