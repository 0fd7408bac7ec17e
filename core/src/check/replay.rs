//! No word is shown unless the direct semantics puts it in the language.

use crate::Document;
use crate::budget::{Budget, Limited, Stop};
use crate::logic::{Expr, Set, Store, SymbolId};
use crate::model::{Language, Word};
use crate::semantics::{Judge, shrink};
use crate::solving::Oracle;

/// Seconds for making a word smaller, besides a share of the time it took to find.
pub const SHRINKING_TIME: f64 = 0.05;
/// Seconds for writing the actions of a word as facts.
pub const LISTING_TIME: f64 = 1.0;

#[derive(Clone, Copy)]
pub struct Replay<'a> {
    pub document: &'a Document,
    pub language: &'a Language,
    pub axioms: &'a [Expr],
    pub budget: &'a Budget,
}

impl Replay<'_> {
    /// An engine's word as one of the document, with at most `bound` steps. `None` if it fails.
    pub fn confirm(
        &self,
        store: &mut Store,
        oracle: &mut Oracle,
        mut word: Word,
        bound: Option<usize>,
    ) -> Limited<Option<Word>> {
        let symbols: Set<SymbolId> = self.document.symbols.iter().copied().collect();
        word.structures_mut().for_each(|structure| structure.retain(|symbol| symbols.contains(&symbol)));
        word.fill_in(store, &self.document.symbols);
        if !self.passes(store, oracle, &word)? {
            return Ok(None);
        }
        let bound = bound.unwrap_or(usize::MAX);
        if word.steps.len() > bound {
            word = Replay { budget: &self.budget.aside(SHRINKING_TIME), ..*self }.shrunk(store, oracle, word);
        }
        if word.steps.len() > bound {
            return Err(Stop::GaveUp(format!("a word was found, but it is longer than the bound of {bound} steps")));
        }
        Ok(Some(word))
    }

    fn passes(&self, store: &mut Store, oracle: &mut Oracle, word: &Word) -> Limited<bool> {
        let mut judge = Judge::new(store, oracle, self.budget, word);
        Ok(judge.accepts(self.language)? && judge.keeps(self.axioms)?)
    }

    /// `deposit(7)` in place of `deposit(x) := x = 7`, if the word then still passes.
    pub fn with_plain_actions(&self, store: &mut Store, oracle: &mut Oracle, word: Word) -> Word {
        let automata = self.language.whole_word_automata();
        let actions: Vec<SymbolId> = automata.iter().flat_map(|it| &it.actions).map(|action| action.symbol).collect();
        let is_defined = |action| word.steps.iter().any(|letter| letter.definitions.contains_key(action));
        if !actions.iter().any(is_defined) {
            return word;
        }
        match Judge::new(store, oracle, self.budget, &word).with_actions_as_facts(&actions) {
            Ok(plain) if self.passes(store, oracle, &plain) == Ok(true) => plain,
            _ => word,
        }
    }

    pub fn shrunk(&self, store: &mut Store, oracle: &mut Oracle, word: Word) -> Word {
        let formula = |leaf: &Language| match *leaf {
            Language::Formula(formula) | Language::AtEnd(formula) => Some(formula),
            _ => None,
        };
        let mut formulas: Vec<Expr> = self.language.leaves().into_iter().filter_map(formula).collect();
        formulas.extend(self.axioms);
        shrink(store, word, &formulas, self.budget, |store, word| self.passes(store, oracle, word) == Ok(true))
    }
}
