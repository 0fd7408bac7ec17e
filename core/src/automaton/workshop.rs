//! What the translations for both kinds of word work with, and the steps that they share.

use super::{Bookkeeping, classify, complement, nondeterminism};
use crate::Class;
use crate::budget::{Budget, Limited, Stop};
use crate::certificate::Existence;
use crate::logic::{Expr, Map, Set, Store, SymbolId};
use crate::model::{Automaton, Language, Written};
use crate::rewrite::{Looks, Nnf, make_monodic, nnf, non_monodic_parts, quantifiers_into_time, skolemize};
use crate::solving::Oracle;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// The paper's encodings, as they are shown.
    Paper,
    /// The same words, with formulas merged, simplified and encoded for the engines.
    Search,
}

pub struct Workshop<'a> {
    pub(super) store: &'a mut Store,
    oracle: &'a mut Oracle,
    pub(super) budget: &'a Budget,
    axioms: Expr,
    pub(super) purpose: Purpose,
    pub origins: Origins,
}

/// Where the parts of a constructed automaton come from.
#[derive(Default)]
pub struct Origins {
    /// The user's first subformula that stays non-monodic.
    pub non_monodic: Option<Expr>,
    /// The written automaton that each copy of a state symbol comes from.
    pub owners: Map<SymbolId, Rc<str>>,
    /// The symbol of a written automaton that each of those is a copy of.
    pub originals: Map<SymbolId, SymbolId>,
    /// What the complements rest on.
    pub assumptions: Vec<Existence>,
    /// The lemmas of the written automata, over the copies of their states.
    pub lemmas: Vec<Expr>,
    pub bookkeeping: Bookkeeping,
    /// Rigid constants that stand where the paper's automaton has unary predicates.
    pub(super) named_for_the_search: Vec<SymbolId>,
}

impl Origins {
    /// The class to report for an automaton with this `state`.
    pub fn class(&self, store: &Store, state: &[SymbolId]) -> Class {
        let own: Vec<SymbolId> = state.iter().copied().filter(|it| !self.named_for_the_search.contains(it)).collect();
        match (classify(store, &own), own.len() < state.len()) {
            _ if self.non_monodic.is_some() => Class::General,
            (Class::FiniteControl, true) => Class::Monadic,
            (Class::DataControl, true) => Class::General,
            (class, _) => class,
        }
    }
}

/// A sentence in negation normal form, without looks and as nearly monodic as it gets.
pub(super) struct PlainSentence {
    pub formula: Expr,
    looks: Looks,
    witnesses: Vec<SymbolId>,
}

impl PlainSentence {
    /// The formula's `automaton`, with the state that its looks and witnesses need.
    pub fn with_its_constants(&self, store: &mut Store, mut automaton: Automaton) -> Automaton {
        let ties = self.looks.transition(store);
        automaton.state.extend(self.looks.state().chain(self.witnesses.iter().copied()));
        Automaton { trans: store.and([automaton.trans, ties]), ..automaton }
    }
}

impl<'a> Workshop<'a> {
    pub fn new(
        store: &'a mut Store,
        oracle: &'a mut Oracle,
        budget: &'a Budget,
        axioms: Expr,
        purpose: Purpose,
    ) -> Self {
        Workshop { store, oracle, budget, axioms, purpose, origins: Origins::default() }
    }

    /// The automaton over new state symbols, and those by the old ones.
    pub(super) fn copy(&mut self, written: &Written) -> (Automaton, Map<SymbolId, SymbolId>) {
        let (copy, origins) = (written.automaton.renamed_apart(self.store), &mut self.origins);
        origins.owners.extend(copy.state.iter().map(|&symbol| (symbol, written.name.clone())));
        origins.originals.extend(copy.state.iter().copied().zip(written.automaton.state.iter().copied()));
        let names = written.automaton.state.iter().copied().zip(copy.state.iter().copied()).collect();
        origins.lemmas.extend(written.lemmas.iter().map(|lemma| self.store.rename(lemma.formula, &names)));
        (copy, names)
    }

    /// `simplify` applies the laws of one kind of word.
    pub(super) fn plain_sentence(
        &mut self,
        original: Expr,
        simplify: impl Fn(&mut Store, Expr) -> Expr,
    ) -> Limited<PlainSentence> {
        let (store, mut looks, mut witnesses) = (&mut *self.store, Looks::default(), Vec::new());
        let plain = looks.eliminate(store, original);
        let normal = nnf(store, plain);
        let mut formula = simplify(store, normal);
        if store.symbols(&[formula]).iter().any(|&symbol| store.symbol(symbol).args.len() > 1) {
            formula = quantifiers_into_time(store, formula);
        }
        self.budget.check_time()?;
        if !non_monodic_parts(store, formula).is_empty() {
            let turn = rewriting_turn(self.budget);
            let pushed = make_monodic(store, formula, &turn).unwrap_or(formula);
            self.origins.non_monodic = self.origins.non_monodic.or_else(|| culprit(store, original, pushed));
            formula = skolemize(store, pushed, &mut witnesses, &turn).unwrap_or(pushed);
            formula = make_monodic(store, formula, &turn).unwrap_or(formula);
        }
        Ok(PlainSentence { formula, looks, witnesses })
    }

    fn with_sink(&mut self, automaton: &Automaton, budget: &Budget) -> Limited<Automaton> {
        let (complement, assumptions) = complement::of_deterministic(self.store, automaton, budget)?;
        self.origins.assumptions.extend(assumptions);
        Ok(complement)
    }

    /// The complement, if the automaton is soon seen to be deterministic.
    pub(super) fn quick_complement(&mut self, automaton: &Automaton) -> Option<Automaton> {
        let quickly = self.budget.aside(0.5).without_smt();
        match nondeterminism(self.store, self.oracle, automaton, self.axioms, &quickly) {
            Ok(None) => self.with_sink(automaton, &quickly).ok(),
            _ => None,
        }
    }

    /// For an automaton that is not finite-control, there is no other way. `language` names it.
    pub(super) fn complement_if_deterministic(
        &mut self,
        automaton: &Automaton,
        language: &Language,
    ) -> Limited<Automaton> {
        let what = match language {
            Language::Written(written) => format!("`{}`", written.name),
            Language::WithRun { written, .. } => format!("`{}` with a formula over its state", written.name),
            _ => "this concatenation or star".to_string(),
        };
        let refusal = |why: &str| {
            Stop::GaveUp(format!("there is no complement of {what} here: it is not finite-control, and {why}"))
        };
        let result = match nondeterminism(self.store, self.oracle, automaton, self.axioms, self.budget) {
            Ok(None) => self.with_sink(automaton, self.budget),
            Ok(Some(_)) => {
                return Err(refusal(
                    "it is not deterministic. Some such automata have no complement at all; try stating the property as a formula",
                ));
            }
            Err(stop) => Err(stop),
        };
        result.map_err(|stop| if let Stop::GaveUp(why) = stop { refusal(&why) } else { stop })
    }
}

/// For rewrites that can blow up, where the sentence is good as it is.
pub(super) fn rewriting_turn(budget: &Budget) -> Budget {
    budget.turn((budget.seconds_left() / 4.0).min(1.0))
}

/// The subformula of `original` to blame for `pushed` not being monodic.
fn culprit(store: &mut Store, original: Expr, pushed: Expr) -> Option<Expr> {
    let remaining = non_monodic_parts(store, pushed);
    let (fallback, remaining) = (*remaining.first()?, remaining.into_iter().collect::<Set<_>>());
    let (candidates, mut normal) = (non_monodic_parts(store, original), Nnf::default());
    let survives = |&candidate: &Expr| {
        [true, false].into_iter().any(|sign| remaining.contains(&normal.convert(store, candidate, sign)))
    };
    candidates.iter().copied().find(survives).or(candidates.first().copied()).or(Some(fallback))
}
