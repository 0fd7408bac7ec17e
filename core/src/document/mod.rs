//! From a syntax tree to sorted formulas, automata, words and checks.
//!
//! Reading takes three passes over the nodes: `resolve` finds what each name means, `infer` finds the sorts that
//! were left out, and `sorted` builds the expressions and checks their sorts.

mod automaton;
mod check;
mod definitions;
mod edge_rules;
mod infer;
mod language;
mod later_word;
mod reader;
mod record;
mod resolve;
mod sorted;
mod source_map;
mod subject;
mod word;
mod word_block;

pub use check::{Check, CheckInfo, Operand};
pub use source_map::SourceMap;
pub use subject::Subject;

use crate::logic::{Expr, Names, OrderedMap, Sort, Store, SymbolId};
use crate::{Diagnostic, ReadOptions, Span, limits};
use std::rc::Rc;

/// A document that was read without errors.
#[derive(Clone)]
pub struct Document {
    pub(crate) source: String,
    pub(crate) store: Store,
    /// The sorts that the user declared or that were inferred.
    pub(crate) sorts: Vec<Sort>,
    /// The word signature.
    pub(crate) symbols: Vec<SymbolId>,
    /// Whether the symbols were inferred.
    pub(crate) infers: bool,
    pub(crate) axioms: Vec<Expr>,
    /// The named formulas and automata.
    pub(crate) named: OrderedMap<Rc<str>, Operand>,
    pub(crate) checks: Vec<Check>,
    pub(crate) source_map: SourceMap,
    notes: Vec<Diagnostic>,
}

impl Document {
    /// Parses a document and checks its names and sorts.
    ///
    /// # Errors
    /// What is wrong with the text, in the order of its places.
    pub fn read(source: &str, options: &ReadOptions) -> Result<Document, Vec<Diagnostic>> {
        if source.len() > limits::DOCUMENT_BYTES {
            let message = format!("the document is larger than {} MB", limits::DOCUMENT_BYTES >> 20);
            return Err(vec![Diagnostic::new(Span::default(), message, "split it, or name its repeated parts")]);
        }
        let parsed = crate::syntax::parse(source, options.dialect);
        let result = if parsed.errors.is_empty() { reader::read(source, parsed, options) } else { Err(parsed.errors) };
        result.map_err(|mut errors| {
            errors.sort_by_key(|error| error.span.start);
            errors.dedup();
            errors.truncate(limits::ERRORS);
            errors
        })
    }

    /// Remarks on how the text was read.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.notes
    }

    /// The checks, in order. A bare formula is one check.
    pub fn checks(&self) -> Vec<CheckInfo> {
        self.checks.iter().map(|check| check.info.clone()).collect()
    }

    /// The conjunction of the axioms, in a store that extends the document's.
    pub(crate) fn theory(&self, store: &mut Store) -> Expr {
        store.and(self.axioms.iter().copied())
    }

    /// Reserves the word's symbols and the elements of its sorts.
    pub(crate) fn names_of_the_word(&self) -> Names {
        let mut names = Names::default();
        names.reserve(self.symbols.iter().map(|&symbol| self.store.symbol(symbol).name.clone()));
        names.reserve(self.sorts.iter().flat_map(|&sort| self.store.elements(sort)).cloned());
        names
    }
}
