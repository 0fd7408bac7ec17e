//! From a syntax tree to sorted formulas, automata, words and checks.
//!
//! Reading takes three passes over the nodes: `resolve` finds what each name means, `infer` finds the sorts that
//! were left out, and `sorted` builds the expressions and checks their sorts.

mod action;
mod assignment;
mod automaton;
mod binding;
mod cases;
mod check;
mod declare;
mod definitions;
mod infer;
mod language;
mod later_word;
mod location;
mod meaning;
mod misreading;
mod names;
mod reader;
mod record;
mod resolve;
mod scope;
mod sorted;
mod source_map;
mod state;
mod step_rules;
mod subject;
mod translated;
mod word;
mod word_block;

pub use check::{Check, CheckInfo, Operand};
pub use scope::Scope;
pub use source_map::SourceMap;
pub use subject::Subject;

use crate::logic::{Expr, Names, OrderedMap, Set, Sort, Store, SymbolId, Var};
use crate::syntax::Parsed;
use crate::{Diagnostic, Dialect, ReadOptions, Span, limits};
use reader::Reader;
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
    /// Those of the scopes are among them.
    pub(crate) axioms: Vec<Expr>,
    pub(crate) scopes: Vec<Scope>,
    /// The named formulas and automata.
    pub(crate) named: OrderedMap<Rc<str>, Operand>,
    /// The formulas with parameters, which are no languages.
    pub(crate) definitions: OrderedMap<Rc<str>, Definition>,
    /// The state symbols of all automata, if a formula outside their blocks mentions any.
    state_outside: Set<SymbolId>,
    pub(crate) checks: Vec<Check>,
    pub(crate) source_map: SourceMap,
    notes: Vec<Diagnostic>,
    /// Whether `source` was made from an SMT-LIB file.
    is_translated: bool,
}

/// A formula with parameters.
#[derive(Clone)]
pub struct Definition {
    pub params: Vec<Var>,
    pub body: Expr,
    /// Where the body is written.
    pub span: Span,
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
        if options.dialect == Some(Dialect::Smtlib) {
            return Document::translated(source);
        }
        let parsed = crate::syntax::parse(source, options.dialect);
        if options.dialect.is_none() && !parsed.errors.is_empty() && crate::import::looks_like_smtlib(source) {
            return Document::translated(source);
        }
        let result = if parsed.errors.is_empty() { read_tree(source, &parsed, options) } else { Err(parsed.errors) };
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

    /// A symbol of an automaton's state that `formula` mentions.
    pub(crate) fn state_symbol_in(&self, formula: Expr) -> Option<SymbolId> {
        if self.state_outside.is_empty() {
            return None;
        }
        self.store.symbols(&[formula]).into_iter().find(|symbol| self.state_outside.contains(symbol))
    }

    /// Reserves the word's symbols and the elements of its sorts.
    pub(crate) fn names_of_the_word(&self) -> Names {
        let mut names = Names::default();
        names.reserve(self.symbols.iter().map(|&symbol| self.store.symbol(symbol).name.clone()));
        names.reserve(self.sorts.iter().flat_map(|&sort| self.store.elements(sort)).cloned());
        names
    }
}

fn read_tree(source: &str, parsed: &Parsed, options: &ReadOptions) -> Result<Document, Vec<Diagnostic>> {
    let mut reader = Reader::new(source, parsed, options);
    reader.declare();
    // Read as something else, another tool's operator would only cause errors that miss the point.
    let foreign = reader.foreign_forms();
    if !foreign.is_empty() {
        return Err(foreign);
    }
    reader.resolve();
    reader.infer();
    reader.note_misreadings(options);
    reader.define();
    if !reader.errors.is_empty() {
        return Err(reader.errors);
    }
    reader.document.store.share();
    let source_map = SourceMap::new(&reader);
    Ok(Document { source_map, ..reader.document })
}
