//! An invariant for a reader: in the user's names, without the engines' bookkeeping, and where it is about one automaton
//! block as `lemma` lines for that block.

use super::Checker;
use super::emptiness::Prepared;
use crate::certificate::{Certificate, Extension};
use crate::logic::{Expr, Map, Names, Printer, SymbolId};
use crate::model::Language;
use crate::rewrite::{as_implications, factor, negate, nnf, tidy_comparisons};
use std::rc::Rc;

/// In nodes, and in characters.
const MAX_INVARIANT: usize = 2000;

impl Checker<'_> {
    pub(super) fn show_invariant(&mut self, prepared: &Prepared, certificate: &Certificate, invariant: Expr) {
        if self.store.nodes_under(&[invariant]).len() > MAX_INVARIANT {
            return;
        }
        // What it says between two steps, and once its witnesses have been found.
        let mut bookkeeping = prepared.bookkeeping.clone();
        for extension in &certificate.extensions {
            if let Extension::FirstWitness { found, .. } = extension {
                bookkeeping.insert(*found, Expr::TRUE);
            }
        }
        let mut gist = invariant;
        for (symbol, value) in bookkeeping {
            let plainer = self.store.replace_apps(gist, |_, slot, _| (slot.symbol == symbol).then_some(value));
            // Without a second step, the proof is about the first.
            if plainer.as_truth().is_none() {
                gist = plainer;
            }
        }
        let factored = factor(&mut self.store, gist);
        let readable = self.readable(factored);
        let names = self.distinct_names(readable, &prepared.owners);
        self.report.invariant = self.whole_text(readable, Some(&names));
        if certificate.extensions.is_empty() {
            self.report.lemmas = self.lemma_lines(prepared, invariant).unwrap_or_default();
        }
    }

    fn readable(&mut self, formula: Expr) -> Expr {
        let tidy = tidy_comparisons(&mut self.store, formula);
        let rules = as_implications(&mut self.store, tidy);
        self.store.in_users_terms(rules)
    }

    fn whole_text(&self, formula: Expr, names: Option<&Map<SymbolId, String>>) -> Option<String> {
        let text = Printer { limit: MAX_INVARIANT, names, ..Printer::new(&self.store) }.print(formula);
        if text.ends_with('…') { None } else { Some(text) }
    }

    /// The conjuncts that the block and the check do not state already.
    fn lemma_lines(&mut self, prepared: &Prepared, invariant: Expr) -> Option<Vec<String>> {
        let sought = self.check.sought();
        let Language::Written(written) = &*sought else { return None };
        if self.store.symbols(&[invariant]).iter().any(|&symbol| self.store.symbol(symbol).is_bound) {
            return None;
        }
        let goal = negate(&mut self.store, prepared.problem.automaton.accept);
        let stated = self.store.and(prepared.problem.hints.iter().copied().chain([goal]));
        let (stated, mut names, mut lines) = (self.store.conjuncts(stated), Names::default(), Vec::new());
        names.reserve(written.lemmas.iter().map(|lemma| lemma.name.clone()));
        let normal = nnf(&mut self.store, invariant);
        for conjunct in self.store.conjuncts(normal) {
            if !stated.contains(&conjunct) {
                let readable = self.readable(conjunct);
                lines.push(format!(
                    "lemma {}: {}",
                    names.numbered("inferred".into(), 0),
                    self.whole_text(readable, None)?
                ));
            }
        }
        Some(lines)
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
            let wanted = match owners.get(&symbol) {
                Some(owner) if bearers[own] > 1 => format!("{owner}.{own}"),
                _ => own.to_string(),
            };
            (symbol, names.fresh(&wanted).to_string())
        };
        symbols.into_iter().map(named).collect()
    }
}
