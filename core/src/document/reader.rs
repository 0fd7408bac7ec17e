//! The state that the passes share, and the declarations of sorts and symbols.

use super::resolve::{Role, Target};
use super::{Document, SourceMap};
use crate::logic::{Expr, Map, OrderedMap, Sort, Store, Symbol, SymbolId};
use crate::model::Language;
use crate::suggest::nearest;
use crate::syntax::Parsed;
use crate::syntax::ast::{Ast, Declaration, Name, NodeId, Statement};
use crate::{Diagnostic, Dialect, NumberSort, ReadOptions, Span, limits};
use std::rc::Rc;

pub type Names = OrderedMap<Rc<str>, Target>;

/// A symbol known only by its uses.
pub struct Inferred {
    pub name: Name,
    pub arity: usize,
    pub is_predicate: bool,
    pub symbol: Option<SymbolId>,
}

pub struct Reader<'a> {
    pub ast: &'a Ast,
    pub document: Document,
    pub errors: Vec<Diagnostic>,
    /// Whether the document declares no symbol.
    pub infers: bool,
    pub forced_sort: Option<Sort>,
    pub sorts: OrderedMap<Rc<str>, Sort>,
    pub globals: Names,
    /// The state symbols of each automaton block and the elements of each word, by statement.
    pub locals: Map<usize, Names>,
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

pub fn read(source: &str, parsed: Parsed, options: &ReadOptions) -> Result<Document, Vec<Diagnostic>> {
    let mut reader = Reader::new(source, &parsed.ast, options);
    if parsed.dialect == Dialect::Spot {
        let (message, help) = ("read in Spot's dialect", "`X[!]` is the strong next, and plain `X` is the weak one");
        reader.document.notes.push(Diagnostic::new(Span::default(), message, help));
    }
    reader.declare();
    reader.resolve();
    reader.infer();
    if parsed.dialect == Dialect::Foltl {
        reader.note_glued_operators();
    }
    reader.define();
    if !reader.errors.is_empty() {
        return Err(reader.errors);
    }
    reader.document.store.share();
    let source_map = SourceMap::new(&reader);
    Ok(Document { source_map, ..reader.document })
}

impl<'a> Reader<'a> {
    pub fn new(source: &str, ast: &'a Ast, options: &ReadOptions) -> Self {
        let declares = |statement: &Statement| match statement {
            Statement::Automaton(block) => !block.state.is_empty(),
            other => matches!(other, Statement::Symbol(_)),
        };
        let (sorts, symbols, axioms, named, checks, source_map, notes) = Default::default();
        let (source, store) = (source.to_string(), Store::default());
        let infers = !ast.statements.iter().any(declares);
        Reader {
            ast,
            document: Document { source, store, sorts, symbols, infers, axioms, named, checks, source_map, notes },
            errors: Vec::new(),
            infers,
            forced_sort: options.sort.map(|sort| if sort == NumberSort::Int { Sort::INT } else { Sort::REAL }),
            sorts: [("Int".into(), Sort::INT), ("Real".into(), Sort::REAL)].into_iter().collect(),
            globals: Names::default(),
            locals: Map::default(),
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

    fn declare(&mut self) {
        for statement in &self.ast.statements {
            if let Statement::Sort { name, elements } = statement {
                self.declare_sort(name, elements);
            }
        }
        for (index, statement) in self.ast.statements.iter().enumerate() {
            match statement {
                Statement::Symbol(declaration) => {
                    let symbol = self.declare_symbol(declaration, false);
                    self.document.symbols.extend(symbol);
                    self.declare_global(&declaration.name, symbol.map_or(Target::Faulty, Target::Symbol));
                }
                Statement::Formula { name, .. } | Statement::Language { name, .. } => {
                    self.declare_global(name, Target::Named(index))
                }
                Statement::Automaton(block) => {
                    self.declare_global(&block.name, Target::Named(index));
                    let mut state = Names::default();
                    for declaration in &block.state {
                        let target = self.declare_symbol(declaration, false).map_or(Target::Faulty, Target::Symbol);
                        if state.insert(declaration.name.text.clone(), target).is_some() {
                            self.report_duplicate(&declaration.name);
                        }
                    }
                    self.locals.insert(index, state);
                }
                _ => {}
            }
        }
    }

    fn declare_global(&mut self, name: &Name, target: Target) {
        if self.globals.contains_key(&name.text) {
            self.report_duplicate(name);
        } else {
            self.globals.insert(name.text.clone(), target);
        }
    }

    fn declare_sort(&mut self, name: &Name, elements: &[Name]) {
        if self.sorts.contains_key(&name.text) {
            return self.report_duplicate(name);
        }
        let sort = self.add_sort(&name.text, elements);
        for (index, element) in elements.iter().enumerate() {
            self.declare_global(element, Target::Element(sort, index));
        }
    }

    fn add_sort(&mut self, name: &str, elements: &[Name]) -> Sort {
        let sort = self.store().add_sort(name, elements.iter().map(|element| element.text.clone()).collect());
        self.sorts.insert(name.into(), sort);
        self.document.sorts.push(sort);
        sort
    }

    pub fn declare_symbol(&mut self, declaration: &Declaration, is_bound: bool) -> Option<SymbolId> {
        let args: Vec<Option<Sort>> = declaration.args.iter().map(|name| self.sort_named(name)).collect();
        let result = declaration.result.as_ref().map_or(Some(Sort::BOOL), |name| self.sort_named(name))?;
        let symbol =
            Symbol::new(&declaration.name.text, args.into_iter().collect::<Option<_>>()?, result, declaration.rigid);
        Some(self.store().add_symbol(Symbol { is_bound, ..symbol }))
    }

    pub fn sort_named(&mut self, name: &Name) -> Option<Sort> {
        if let Some(&sort) = self.sorts.get(&name.text) {
            return Some(sort);
        }
        let lowercase = name.text.to_lowercase();
        let help = match &*lowercase {
            "bool" | "boolean" => "there is no sort of truth values; declare a proposition with `pred`".to_string(),
            "int" | "integer" | "nat" | "natural" | "z" | "n" => "the integers are `Int`".to_string(),
            "real" | "float" | "rational" | "q" | "r" => "the reals are `Real`".to_string(),
            _ if self.infers => return Some(self.add_sort(&name.text, &[])),
            _ => match nearest(&name.text, self.sorts.keys().map(|name| &**name)) {
                Some(nearest) => format!("did you mean `{nearest}`?"),
                None => format!("declare it with `sort {}`", name.text),
            },
        };
        self.fail(name.span, format!("there is no sort `{}`", name.text), help)
    }

    /// The sort of whatever nothing else gives one.
    pub fn default_sort(&mut self) -> Option<Sort> {
        let only = match self.document.sorts[..] {
            [only] if !self.infers || self.document.store.is_open(only) => Some(only),
            _ => None,
        };
        let named_d = self.sorts.get("D").copied();
        self.forced_sort.or(only).or_else(|| self.infers.then(|| named_d.unwrap_or_else(|| self.add_sort("D", &[]))))
    }

    /// `Gp` is a name here, and `G p` in some other tools.
    fn note_glued_operators(&mut self) {
        for Inferred { name, .. } in self.inferred.iter().filter(|symbol| symbol.is_predicate) {
            let rest = name.text.trim_start_matches(['F', 'G', 'X']);
            let is_short = rest.trim_end_matches(|c: char| c.is_ascii_digit()).len() == 1;
            let is_likely = self.globals.contains_key(rest) || (is_short && rest.starts_with(char::is_lowercase));
            if rest.len() < name.text.len() && is_likely && self.document.notes.len() < limits::ERRORS {
                let help =
                    format!("if you mean an operator, write `{} {rest}`", &name.text[..name.text.len() - rest.len()]);
                self.document.notes.push(Diagnostic::new(
                    name.span,
                    format!("`{}` is read as one name", name.text),
                    help,
                ));
            }
        }
    }
}
