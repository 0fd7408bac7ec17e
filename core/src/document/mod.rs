//! From a syntax tree to sorted formulas, automata, words and checks.
//!
//! `read` runs the passes over the nodes: `declare` collects the declarations, `resolve` finds what each name means,
//! `infer` finds the sorts that were left out, and `definitions` builds each statement from expressions that `sorted`
//! checks. They share a `Reader`, and each uses only what the earlier ones found.

mod action;
mod assignment;
mod automaton;
mod binding;
mod block;
mod cases;
mod check;
mod clock;
mod declare;
mod definitions;
mod game;
mod infer;
mod kind;
mod language;
mod later_word;
mod location;
mod meaning;
mod misreading;
mod names;
mod questions;
mod read;
mod reader;
mod record;
mod resolve;
mod scope;
mod second_order;
mod sorted;
mod source_map;
mod state;
mod step_rules;
mod subject;
mod translated;
mod unasked;
mod word;
mod word_block;

pub use block::Block;
pub use check::{Check, CheckInfo, Operand};
pub use resolve::DECLARE_HELP;
pub use scope::Scope;
pub use source_map::SourceMap;
pub use subject::Subject;

use crate::engine::Engines;
use crate::logic::{Expr, Map, Names, OrderedMap, Set, Sort, Store, SymbolId, Var};
use crate::model::WordKind;
use crate::{Diagnostic, Host, Report, RunOptions, Span};
use std::rc::Rc;

/// A document that was read without errors.
#[derive(Clone)]
pub struct Document {
    pub(crate) source: String,
    pub(crate) store: Store,
    pub(crate) kind: WordKind,
    /// The sorts that the user declared or that were inferred.
    pub(crate) sorts: Vec<Sort>,
    /// The word signature.
    pub(crate) symbols: Vec<SymbolId>,
    /// For the symbols whose parameters have names.
    pub(crate) parameter_names: Map<SymbolId, Vec<Rc<str>>>,
    /// Whether the symbols were inferred.
    pub(crate) infers: bool,
    /// Those of the scopes are among them.
    pub(crate) axioms: Vec<Expr>,
    pub(crate) scopes: Vec<Scope>,
    /// The symbols that the environment sets.
    inputs: Set<SymbolId>,
    /// The named formulas and automata.
    pub(crate) named: OrderedMap<Rc<str>, Operand>,
    /// The formulas with parameters, which are no languages.
    pub(crate) definitions: OrderedMap<Rc<str>, Definition>,
    /// The state symbols of all automata, if a formula outside their blocks mentions any.
    state_outside: Set<SymbolId>,
    pub(crate) checks: Vec<Check>,
    pub(crate) source_map: SourceMap,
    notes: Vec<Diagnostic>,
    /// Whether `source` was made from a file in a standard format.
    is_translated: bool,
    pub(crate) engines: Engines,
    /// Only [`Document::read`] sets it, so a program that never calls that is linked without the code for games.
    pub(crate) game_solver: Option<GameSolver>,
}

type GameSolver = fn(&Document, &Check, &RunOptions, Rc<dyn Host>) -> Report;

/// A formula with parameters.
#[derive(Clone)]
pub struct Definition {
    pub params: Vec<Var>,
    pub body: Expr,
    /// Where the body is written.
    pub span: Span,
}

impl Document {
    /// Remarks on how the text was read.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.notes
    }

    /// Whether its words are infinite.
    pub fn is_infinite(&self) -> bool {
        self.kind == WordKind::Infinite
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

    /// The word's symbols that `check` or an axiom mentions.
    pub(crate) fn symbols_read_by(&self, check: &Check) -> Vec<SymbolId> {
        let formulas = check.languages().into_iter().flat_map(|language| language.formulas());
        let read = self.store.symbols(&formulas.chain(self.axioms.iter().copied()).collect::<Vec<_>>());
        self.symbols.iter().copied().filter(|symbol| read.contains(symbol)).collect()
    }

    /// Reserves the word's symbols and the elements of its sorts.
    pub(crate) fn names_of_the_word(&self) -> Names {
        let mut names = Names::default();
        names.reserve(self.symbols.iter().map(|&symbol| self.store.symbol(symbol).name.clone()));
        names.reserve(self.sorts.iter().flat_map(|&sort| self.store.elements(sort)).cloned());
        names
    }
}
