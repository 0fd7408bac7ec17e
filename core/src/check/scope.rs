//! Questions within a `scope`, which are asked once for each choice of the domains' sizes.
//!
//! Over fixed domains the state is finite unless it has numbers, so this decides what the scope's axiom leaves open.

use super::Checker;
use super::emptiness::{Manner, Prepared};
use crate::automaton::Procedure;
use crate::budget::{Budget, Limited, optional};
use crate::certificate::{Certificate, Flaw, Obligation};
use crate::document::Scope;
use crate::engine::{Finding, Search};
use crate::logic::{Expr, Map, Set, Sort};
use crate::model::{Language, tuples};
use crate::rewrite::Grounder;
use crate::text::counted;

/// The rest of the time is for the engines that need no sizes, which may prove the question for all of them at once.
const SHARE_OF_TIME: f64 = 0.75;
const MAX_CHOICES: usize = 4096;

type Sizes = Map<Sort, usize>;

pub enum BySize {
    Word(Box<Search>),
    /// The report has its evidence.
    NoWord,
    /// No scope matters, or some size was not decided.
    Open,
}

impl Checker<'_> {
    /// An answer within a scope says nothing of larger domains, so it names the scope.
    pub(super) fn name_scopes(&mut self) {
        let mut bounds = Vec::new();
        for scope in &self.document.scopes {
            let sort = self.store.sort_name(scope.sort);
            self.report.scope.insert(sort.into(), scope.size);
            bounds.push(format!("`{sort}` has at most {}", counted(scope.size, "element")));
        }
        if !bounds.is_empty() {
            self.report.notes.push(format!("This is asked within the scope: {}.", bounds.join(", and ")));
        }
    }

    /// `whole` is `language` as prepared for all sizes.
    pub(super) fn size_by_size(&mut self, language: &Language, whole: &Prepared, manner: Manner) -> Limited<BySize> {
        let is_scope = |axiom: &Expr| self.document.scopes.iter().any(|scope| scope.axiom == *axiom);
        let axioms = self.store.and(self.document.axioms.iter().copied().filter(|axiom| !is_scope(axiom)));
        let choices = self.choices_of_sizes(whole, axioms);
        if choices.is_empty() {
            return Ok(BySize::Open);
        }
        let budget = self.budget.part(self.budget.seconds_left() * SHARE_OF_TIME);
        match optional(self.empty_word(language, whole, &budget.part(budget.seconds_left() / 3.0)))? {
            Some(Some(found)) => return Ok(BySize::Word(Box::new(found))),
            Some(None) => {}
            None => return Ok(BySize::Open),
        }
        let (mut obligations, mut proved) = (Ok(Vec::new()), 0);
        for (index, sizes) in choices.iter().enumerate() {
            let Some(prepared) = optional(self.prepare_over(language, axioms, sizes.clone(), &budget))? else { break };
            let is_decidable = prepared.problem.fragment.procedure != Procedure::None;
            // A size that may never be decided must not keep the later ones from showing a word.
            let sharers = if is_decidable { 1 } else { choices.len() - index };
            let turn = budget.part(budget.seconds_left() / sharers as f64);
            let Some(search) = optional(self.search_steps(language, &prepared, &turn, manner))? else { break };
            if is_decidable {
                self.report.decidable = true;
                self.report.fragment =
                    format!("{}, at each size within the scope", prepared.problem.fragment.description);
            }
            match &search.finding {
                Finding::Word(_) => return Ok(BySize::Word(Box::new(search))),
                Finding::Unknown(stop) if stop.awaits_z3() => return Err(stop.clone()),
                Finding::Unknown(_) => continue,
                Finding::Empty(certificate) if self.wants_certificate() => {
                    let own = optional(self.obligations_over(&prepared, certificate, axioms, sizes, &budget))?;
                    let Some(own) = own else { break };
                    obligations = obligations.and_then(|earlier| Ok([earlier, own?].concat()));
                }
                Finding::Empty(_) => {}
            }
            proved += 1;
            if proved == choices.len() {
                self.report.engine = format!("{}, size by size", search.engine);
                return self.show_no_word(proved, obligations).map(|()| BySize::NoWord);
            }
        }
        self.report
            .notes
            .push(format!("{proved} of the {} choices of sizes were found to have no word.", choices.len()));
        Ok(BySize::Open)
    }

    /// The smallest first. There are none if no scope matters, or if they would be too many.
    fn choices_of_sizes(&self, whole: &Prepared, axioms: Expr) -> Vec<Sizes> {
        if self.document.scopes.is_empty() {
            return Vec::new();
        }
        let nodes = self.store.nodes_under(&[&whole.original.conditions()[..], &[axioms]].concat());
        let sorts: Set<Sort> = nodes.into_iter().map(|node| self.store.sort(node)).collect();
        let scopes: Vec<&Scope> = self.document.scopes.iter().filter(|scope| sorts.contains(&scope.sort)).collect();
        let count = scopes.iter().fold(1, |count: usize, scope| count.saturating_mul(scope.size));
        if scopes.is_empty() || count > MAX_CHOICES {
            return Vec::new();
        }
        let options: Vec<Vec<_>> =
            scopes.iter().map(|scope| (1..=scope.size).map(|size| (scope.sort, size)).collect()).collect();
        let mut choices: Vec<Sizes> = tuples(&options).map(|sizes| sizes.into_iter().collect()).collect();
        choices.sort_by_key(|sizes| sizes.values().sum::<usize>());
        choices
    }

    /// A certificate for fixed sizes names elements, so its obligations are grounded over them.
    pub(super) fn obligations_over(
        &mut self,
        prepared: &Prepared,
        certificate: &Certificate,
        axioms: Expr,
        sizes: &Sizes,
        budget: &Budget,
    ) -> Limited<Result<Vec<Obligation>, Flaw>> {
        let mut obligations = prepared.obligations(&mut self.store, certificate, axioms);
        for obligation in obligations.iter_mut().flatten() {
            let counterexample = obligation.counterexample(&mut self.store);
            let ground = Grounder::new(sizes.clone()).sentence(&mut self.store, counterexample, budget)?;
            *obligation = Obligation::refuting(ground, obligation.flaw);
        }
        Ok(obligations)
    }

    fn show_no_word(&mut self, choices: usize, obligations: Result<Vec<Obligation>, Flaw>) -> Limited<()> {
        if self.wants_certificate() {
            self.certify(&format!("a proof for each choice of sizes, {choices} in all"), obligations)?;
        }
        self.warn_of_vacuity();
        if self.options.explain {
            self.explain(None)?;
        }
        Ok(())
    }
}
