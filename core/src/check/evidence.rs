//! What goes with an answer: the word and the runs on it, or the invariant, the certificate and the warnings.

use super::Checker;
use super::emptiness::Prepared;
use crate::Certification;
use crate::budget::{Limited, Stop, optional};
use crate::engine::Certificate;
use crate::logic::{Expr, Has, Map, Names, Printer, SymbolId};
use crate::model::{Language, Word, Written};
use crate::rewrite::{factor, tidy_comparisons};
use crate::semantics::{Judge, Recorder};
use crate::solving::Oracle;
use crate::syntax::ast::Question;
use crate::text::counted;
use std::rc::Rc;

/// The least seconds for the questions that only lead to a warning.
const WARNING_TIME: f64 = 0.25;
const MAX_INVARIANT_TEXT: usize = 2000;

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

    pub(super) fn show_word(&mut self, word: &Word) -> Limited<()> {
        let recorder = self.document.recorder(word);
        let record = self.document.record(&mut self.store, &recorder, word);
        let name = if self.check.question == Question::Sat { "witness" } else { "counterexample" };
        self.report.word_block = Some(self.document.word_block(name, &record));
        self.report.word = Some(record);
        self.show_runs(word, &self.check.automata(), &recorder)
    }

    pub(super) fn show_runs(&mut self, word: &Word, automata: &[Rc<Written>], recorder: &Recorder) -> Limited<()> {
        let mut judge = Judge::new(&mut self.store, &mut self.oracle, &self.budget, word);
        for written in automata {
            let along = self.check.along_run_of(written);
            self.report.runs.extend(optional(judge.describe_run(written, along, recorder))?);
        }
        Ok(())
    }

    pub(super) fn show_emptiness(&mut self, prepared: &Prepared, certificate: &Certificate) -> Limited<()> {
        let invariant = match *certificate {
            Certificate::Invariant(invariant)
            | Certificate::AbstractStates(invariant)
            | Certificate::OfAbstraction { invariant, .. } => Some(invariant),
            _ => None,
        };
        self.report.invariant = invariant.and_then(|invariant| self.readable(invariant, &prepared.owners));
        if self.options.certify {
            self.certify(prepared, certificate)?;
        }
        self.warn_of_vacuity();
        if self.options.explain {
            self.explain(invariant)?;
        }
        Ok(())
    }

    fn readable(&mut self, invariant: Expr, owners: &Map<SymbolId, Rc<str>>) -> Option<String> {
        if self.store.nodes_under(&[invariant]).len() > MAX_INVARIANT_TEXT {
            return None;
        }
        let factored = factor(&mut self.store, invariant);
        let tidy = tidy_comparisons(&mut self.store, factored);
        let readable = self.store.in_users_terms(tidy);
        let names = self.distinct_names(readable, owners);
        Some(Printer { limit: MAX_INVARIANT_TEXT, names: Some(&names), ..Printer::new(&self.store) }.print(readable))
            .filter(|text| !text.ends_with('…'))
    }

    /// A state symbol is `A.s` where `s` could also be another automaton's or the word's.
    fn distinct_names(&self, formula: Expr, owners: &Map<SymbolId, Rc<str>>) -> Map<SymbolId, String> {
        let mut bearers: Map<&str, usize> = Map::default();
        for &symbol in owners.keys().chain(&self.document.symbols) {
            *bearers.entry(&self.store.symbol(symbol).name).or_default() += 1;
        }
        // The word's symbols are the oldest, and so keep their names.
        let (mut symbols, mut names) = (self.store.symbols(&[formula]), Names::default());
        symbols.sort_by_key(|symbol| symbol.index());
        let named = |symbol| {
            let own = &*self.store.symbol(symbol).name;
            let qualified = owners.get(&symbol).filter(|_| bearers[own] > 1).map(|owner| format!("{owner}.{own}"));
            (symbol, names.fresh(qualified.as_deref().unwrap_or(own)).to_string())
        };
        symbols.into_iter().map(named).collect()
    }

    fn certify(&mut self, prepared: &Prepared, certificate: &Certificate) -> Limited<()> {
        let what = certificate.description(&self.store);
        let flaw = certificate.flaw(&mut self.store, &mut Oracle::default(), &prepared.problem.automaton, &self.budget);
        optional(flaw.clone())?;
        let (verified, detail) = match flaw {
            Ok(None) => (Some(true), format!("the checker verified {what}")),
            Ok(Some(flaw)) => (Some(false), format!("the checker rejected {what}: {flaw}")),
            Err(stop) => (None, format!("the checker could not finish {what}: {stop}")),
        };
        self.report.certificate = Some(Certification { verified, detail: detail.clone() });
        if verified == Some(false) { Err(Stop::GaveUp(format!("{detail}. Please report this"))) } else { Ok(()) }
    }

    pub(super) fn has_no_certificate(&mut self) {
        let detail = format!("the method ({}) yields no certificate", self.report.engine);
        self.report.certificate = self.options.certify.then_some(Certification { verified: None, detail });
    }

    pub(super) fn warn_of_vacuity(&mut self) {
        // Proving that the left side is empty may take as long as the proof that has just been found.
        let seconds = WARNING_TIME + self.budget.now() - self.started;
        let left = (self.check.question == Question::Implies).then(|| self.check.operands[0].language.clone());
        let has_numbers = |leaf: &Language| match leaf {
            Language::Written(written) | Language::WithRun { written, .. } => {
                written.automaton.has(&self.store, Has::NUMBER)
            }
            &Language::Formula(formula) | &Language::AtEnd(formula) => self.store.has(formula, Has::NUMBER),
            Language::Combined { .. } => false,
        };
        let may_need_z3 =
            self.store.has(self.axioms, Has::NUMBER) || left.iter().flat_map(|left| left.leaves()).any(has_numbers);
        let budget = if may_need_z3 { self.budget.part(seconds) } else { self.budget.aside(seconds) };
        if self.oracle.is_unsatisfiable(&mut self.store, self.axioms, &budget) == Ok(true) {
            self.report.notes.push("The axioms contradict each other, so there are no words at all.".into());
        } else if left.is_some_and(|left| self.is_empty(&self.check.compared([left]), &budget) == Ok(true)) {
            self.report.notes.push("This holds only because the left side has no word to compare.".into());
        }
    }
}
