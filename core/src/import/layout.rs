//! A document that is being written: its names and declarations, and the pieces that are yet to be printed.

use super::Read;
use super::definition::Definition;
use super::names::{Namer, tidy};
use super::script::Script;
use super::system::{Steps, System};
use crate::logic::{Expr, Map, Names, OrderedSet, Set, Sort, Symbol, SymbolId, Var};
use std::fmt::Write;

pub enum Piece {
    Text(String),
    /// With a keyword, each conjunct gets a line. It primes all of `writes`, if only as in `x' = x'`.
    Formula {
        keyword: Option<&'static str>,
        formula: Expr,
        writes: OrderedSet<SymbolId>,
    },
    Definition(Definition),
}

pub struct Layout<'s, 'a> {
    pub script: &'s mut Script<'a>,
    pub namer: Namer,
    pub pieces: Vec<Piece>,
    /// The symbols that have their name and need no top-level declaration.
    placed: Set<SymbolId>,
    /// Constants that stand for parameters.
    pub locals: Set<SymbolId>,
    /// The lines before the automaton.
    pub top: String,
    /// What is printed for an expression.
    pub printed: Map<Expr, Expr>,
}

impl<'s, 'a> Layout<'s, 'a> {
    pub fn new(script: &'s mut Script<'a>, system: &System) -> Self {
        let (namer, pieces, placed, locals, top, printed) = Default::default();
        let mut layout = Layout { script, namer, pieces, placed, locals, top, printed };
        if let Steps::Edges { at, .. } = system.steps {
            layout.name(at);
            layout.name_sort(layout.script.store.symbol(at).result, &mut Names::default());
        }
        system.state.iter().for_each(|&symbol| layout.name(symbol));
        system.definitions.iter().for_each(|definition| layout.name(definition.slot.symbol));
        let mut sort_names = Names::default();
        sort_names.reserve(["Int".into(), "Real".into()]);
        for sort in layout.script.declared_sorts.clone() {
            layout.name_sort(sort, &mut sort_names);
            let store = &layout.script.store;
            let elements =
                if store.is_open(sort) { String::new() } else { format!(" = {{{}}}", store.elements(sort).join(", ")) };
            _ = writeln!(layout.top, "sort {}{elements}", store.sort_name(sort));
        }
        if let Steps::Actions(actions) = &system.steps {
            layout.placed.extend(actions.iter().flat_map(|action| &action.params));
        }
        layout.declare(&system.formulas());
        layout
    }

    fn name(&mut self, symbol: SymbolId) {
        let name = self.namer.global(&self.script.store.symbol(symbol).name);
        self.script.store.rename_symbol(symbol, name);
        self.placed.insert(symbol);
    }

    fn name_sort(&mut self, sort: Sort, sort_names: &mut Names) {
        let store = &mut self.script.store;
        let elements = store.elements(sort).iter().map(|element| self.namer.global(element)).collect();
        let name = sort_names.fresh(&tidy(store.sort_name(sort)));
        store.rename_sort(sort, name, elements);
    }

    /// Declares the rigid symbols and the inputs of `formulas`.
    pub fn declare(&mut self, formulas: &[Expr]) {
        let mut symbols = Vec::from_iter(self.script.store.symbols(formulas));
        symbols.retain(|symbol| !self.placed.contains(symbol));
        symbols.sort_by_key(|&symbol| (!self.script.store.symbol(symbol).rigid, symbol));
        for symbol in symbols {
            self.name(symbol);
            _ = writeln!(self.top, "{}", self.script.store.declaration(symbol));
        }
    }

    /// Makes `constants` parameters, and lists them as in `a: Node, n: Int`.
    pub fn bind(&mut self, constants: &[SymbolId], scope: &mut Names) -> String {
        let (store, mut list) = (&mut self.script.store, Vec::new());
        for &constant in constants {
            let name = self.namer.local(&store.symbol(constant).name, scope);
            list.push(format!("{name}: {}", store.sort_name(store.symbol(constant).result)));
            store.rename_symbol(constant, name);
        }
        self.placed.extend(constants);
        self.locals.extend(constants);
        list.join(", ")
    }

    /// The same for the free `variables` of `exprs`, which the printer would otherwise be free to rename.
    pub fn bind_variables<const N: usize>(
        &mut self,
        variables: &[Var],
        mut exprs: [Expr; N],
        scope: &mut Names,
    ) -> Read<(String, [Expr; N])> {
        let (store, mut constants, mut values) = (&mut self.script.store, Vec::new(), Vec::new());
        for &var in variables {
            let constant = Symbol::new(store.var_name(var), Vec::new(), store.var_sort(var), true);
            let constant = store.add_symbol(constant);
            constants.push(constant);
            values.push(store.nullary(constant.now()));
        }
        for expr in &mut exprs {
            *expr = self.script.instantiate(*expr, variables, &values)?;
        }
        Ok((self.bind(&constants, scope), exprs))
    }
}
