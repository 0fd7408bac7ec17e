//! What goes with an answer: the word and the runs on it, or the invariant.

use super::Checker;
use super::emptiness::Prepared;
use crate::budget::{Limited, optional};
use crate::certificate::Certificate;
use crate::logic::{Expr, Map, Names, Printer, SymbolId};
use crate::model::{Word, Written};
use crate::rewrite::{factor, tidy_comparisons};
use crate::semantics::{Judge, Recorder};
use crate::syntax::ast::Question;
use std::rc::Rc;

const MAX_INVARIANT_TEXT: usize = 2000;

impl Checker<'_> {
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
            self.report.runs.extend(optional(self.check.describe_run(&mut judge, written, recorder))?);
        }
        Ok(())
    }

    pub(super) fn show_emptiness(&mut self, prepared: &Prepared, certificate: &Certificate) -> Limited<()> {
        let mut invariant = None;
        // One that rests on conflicts speaks of flags that would mean nothing to a reader.
        if let (Some(own), 0) = (certificate.invariant(), certificate.conflicts()) {
            invariant = Some(self.store.and(certificate.lemmas.iter().copied().chain([own])));
        }
        self.report.invariant = invariant.and_then(|invariant| self.readable(invariant, &prepared.owners));
        if self.wants_certificate() {
            let obligations = prepared.obligations(&mut self.store, certificate, self.axioms);
            self.certify(&certificate.description(&self.store), obligations)?;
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
}
