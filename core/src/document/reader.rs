//! The state that the passes share.

use super::Document;
use super::binding::Bindings;
use super::meaning::{Role, Target};
use crate::logic::{Expr, Map, OrderedMap, OrderedSet, Set, Sort, Store, SymbolId};
use crate::model::Language;
use crate::syntax::Parsed;
use crate::syntax::ast::{Ast, Name, NodeId, Statement};
use crate::{Diagnostic, Dialect, NumberSort, ReadOptions, Span, limits};
use std::rc::Rc;

pub type Names = OrderedMap<Rc<str>, Target>;

/// A symbol known only by its uses.
pub struct Inferred {
    pub name: Name,
    pub arity: usize,
    pub is_predicate: bool,
    /// Whether it is an action, of which only the sorts are left out.
    pub is_action: bool,
    pub symbol: Option<SymbolId>,
}

pub struct Reader<'a> {
    pub ast: &'a Ast,
    pub dialect: Dialect,
    pub document: Document,
    pub errors: Vec<Diagnostic>,
    /// Whether the document declares no symbol.
    pub infers: bool,
    pub forced_sort: Option<Sort>,
    pub sorts: OrderedMap<Rc<str>, Sort>,
    pub globals: Names,
    /// The state symbols of each automaton block and the elements of each word, by statement.
    pub locals: Map<usize, Names>,
    /// The automaton blocks that have a state symbol of each name, by their statements.
    pub state_owners: Map<Rc<str>, Vec<usize>>,
    /// The constant `at` of each block with locations and its values, by statement, once they are needed.
    pub locations: Map<usize, (SymbolId, OrderedSet<Rc<str>>)>,
    /// A named formula over the state of the block with this statement.
    pub adopted: Map<(Expr, usize), Expr>,
    /// The `inter`s with a formula over an automaton's state. Their operands mean nothing apart.
    pub inseparable: Set<NodeId>,
    /// Parts of named formulas that are known to speak only of a state and of rigid symbols.
    pub without_letter: Set<Expr>,
    pub bindings: Bindings,
    pub inferred: Vec<Inferred>,
    /// By node.
    pub roles: Vec<Role>,
    pub targets: Vec<Option<Target>>,
    pub exprs: Vec<Option<Expr>>,
    pub languages: Map<NodeId, Rc<Language>>,
    /// By binder.
    pub variable_sorts: Vec<Option<Sort>>,
    pub bound_symbols: Map<usize, SymbolId>,
}

impl<'a> Reader<'a> {
    pub fn new(source: &str, parsed: &'a Parsed, options: &ReadOptions) -> Self {
        let ast = &parsed.ast;
        let declares = |statement: &Statement| match statement {
            Statement::Automaton(block) => !block.state.is_empty(),
            other => matches!(other, Statement::Symbol(_)),
        };
        let infers = !ast.statements.iter().any(declares);
        let document = Document {
            source: source.to_string(),
            store: Store::default(),
            kind: Default::default(),
            sorts: Vec::new(),
            symbols: Vec::new(),
            parameter_names: Map::default(),
            infers,
            axioms: Vec::new(),
            scopes: Vec::new(),
            inputs: Set::default(),
            named: OrderedMap::default(),
            definitions: OrderedMap::default(),
            state_outside: Set::default(),
            checks: Vec::new(),
            source_map: Default::default(),
            notes: Vec::new(),
            is_translated: false,
            engines: Default::default(),
            game_solver: None,
        };
        Reader {
            ast,
            dialect: parsed.dialect,
            document,
            errors: Vec::new(),
            infers,
            forced_sort: options.sort.map(|sort| if sort == NumberSort::Int { Sort::INT } else { Sort::REAL }),
            sorts: [("Int".into(), Sort::INT), ("Real".into(), Sort::REAL)].into_iter().collect(),
            globals: Names::default(),
            locals: Map::default(),
            state_owners: Map::default(),
            locations: Map::default(),
            adopted: Map::default(),
            inseparable: Set::default(),
            without_letter: Set::default(),
            bindings: Bindings::default(),
            inferred: Vec::new(),
            roles: vec![Role::Formula; ast.nodes.len()],
            targets: vec![None; ast.nodes.len()],
            exprs: vec![None; ast.nodes.len()],
            languages: Map::default(),
            variable_sorts: vec![None; ast.binders.len()],
            bound_symbols: Map::default(),
        }
    }

    pub fn store(&mut self) -> &mut Store {
        &mut self.document.store
    }

    /// Records an error. The `None` marks a result that is missing because of it.
    pub fn fail<T>(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) -> Option<T> {
        self.report(span, message, help);
        None
    }

    pub fn report(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        if !self.has_enough_errors() {
            self.errors.push(Diagnostic::new(span, message, help));
        }
    }

    pub fn has_enough_errors(&self) -> bool {
        self.errors.len() >= limits::ERRORS
    }

    pub fn report_duplicate(&mut self, name: &Name) {
        self.report(name.span, format!("`{}` is declared twice", name.text), "give one of them another name");
    }

    /// Records a remark on how the text is read.
    pub fn note(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        if self.document.notes.len() < limits::ERRORS {
            self.document.notes.push(Diagnostic::new(span, message, help));
        }
    }
}
