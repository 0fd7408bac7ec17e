//! The declarations of sorts and symbols, which hold throughout the document wherever they stand.

use super::meaning::Target;
use super::reader::{Names, Reader};
use crate::logic::{Sort, Symbol, SymbolId};
use crate::suggest::nearest;
use crate::syntax::ast::{Declaration, Name, Statement};

impl Reader<'_> {
    pub fn declare(&mut self) {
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
                Statement::Clock(declaration) => self.declare_clock(declaration),
                Statement::Formula { name, params, .. } if !params.is_empty() => {
                    self.declare_global(name, Target::Defined(index))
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
                        self.state_owners.entry(declaration.name.text.clone()).or_default().push(index);
                    }
                    self.locals.insert(index, state);
                }
                _ => {}
            }
        }
        self.declare_actions();
    }

    pub fn declare_global(&mut self, name: &Name, target: Target) {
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
        let id = self.store().add_symbol(Symbol { is_bound, ..symbol });
        if !declaration.params.is_empty() {
            self.document.parameter_names.insert(id, declaration.params.iter().map(|name| name.text.clone()).collect());
        }
        Some(id)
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
            _ if self.globals.contains_key(&name.text) => {
                format!("to range over a predicate, write `forall x in {}`", name.text)
            }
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
}
