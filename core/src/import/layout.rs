//! The text of a document: its names, its declarations, and the formulas that stand for repeated parts.

use super::Read;
use super::names::{Namer, tidy};
use super::script::Script;
use super::sharing::repeated_parts;
use super::system::{Steps, System};
use crate::logic::{
    Args, Compare, Expr, Has, Map, Moment, Names, Op, OrderedSet, Printer, Set, Sort, Symbol, SymbolId, Var,
};
use crate::{Diagnostic, limits};
use std::fmt::Write;

const LINE_WIDTH: usize = 110;

pub enum Piece {
    Text(String),
    /// With a keyword, each conjunct gets a line. It primes all of `writes`, if only as in `x' = x'`.
    Formula {
        keyword: Option<&'static str>,
        formula: Expr,
        writes: OrderedSet<SymbolId>,
    },
    Definition {
        symbol: SymbolId,
        params: Vec<Var>,
        body: Expr,
    },
    /// Where the state is declared, and the formulas over it are defined.
    State,
}

pub struct Layout<'s, 'a> {
    pub script: &'s mut Script<'a>,
    pub namer: Namer,
    pub pieces: Vec<Piece>,
    system: &'s System,
    /// The symbols that have their name and need no top-level declaration.
    placed: Set<SymbolId>,
    /// Constants that stand for parameters.
    locals: Set<SymbolId>,
    /// The lines before the automaton, and those that open it.
    top: String,
    inside: String,
    /// What is printed for an expression.
    printed: Map<Expr, Expr>,
}

impl<'s, 'a> Layout<'s, 'a> {
    pub fn new(script: &'s mut Script<'a>, system: &'s System) -> Self {
        let (namer, pieces, placed, locals, top, inside, printed) = Default::default();
        let mut layout = Layout { script, namer, pieces, system, placed, locals, top, inside, printed };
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
        for &symbol in &system.state {
            _ = writeln!(layout.inside, "  {}", layout.script.store.declaration(symbol));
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
    fn declare(&mut self, formulas: &[Expr]) {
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

    pub fn finish(mut self) -> Read<String> {
        let pieces = std::mem::take(&mut self.pieces);
        let formula_of = |piece: &Piece| match *piece {
            Piece::Formula { formula, .. } | Piece::Definition { body: formula, .. } => Some(formula),
            _ => None,
        };
        let formulas: Vec<Expr> = pieces.iter().filter_map(formula_of).collect();
        self.declare(&formulas);
        let repeated = repeated_parts(&self.script.store, &formulas);
        let (mut text, mut state_at) = (String::new(), 0);
        for piece in pieces {
            match piece {
                Piece::Text(part) => text += &part,
                Piece::State => state_at = text.len(),
                Piece::Definition { symbol, params, body } => {
                    let body = self.with_named_parts(body, &repeated)?;
                    self.define(symbol, &[], &params, body)?;
                }
                Piece::Formula { keyword, formula, writes } => {
                    let formula = self.with_named_parts(formula, &repeated)?;
                    let parts = self.priming(formula, &writes);
                    let Some(keyword) = keyword else {
                        let whole = if parts.len() > 1 {
                            self.script.store.verbatim(Op::And, &parts)
                        } else {
                            parts.first().copied().unwrap_or(Expr::TRUE)
                        };
                        text += &self.print(whole, text.len())?;
                        continue;
                    };
                    for part in parts {
                        text += &format!("{keyword}{}\n", self.print(part, text.len())?);
                    }
                }
            }
        }
        text.insert_str(state_at, &self.inside);
        Ok(wrapped((self.top + &text).trim_start()))
    }

    /// The conjuncts of `formula`, and `x' = x'` for each of `writes` that they do not prime.
    fn priming(&mut self, formula: Expr, writes: &OrderedSet<SymbolId>) -> Vec<Expr> {
        let store = &mut self.script.store;
        let (mut parts, slots) = (store.conjuncts(formula), store.slots(&[formula]));
        for &symbol in writes {
            if !slots.contains(&store.slot(symbol, Moment::Next)) {
                let variables = store.parameters(symbol);
                let next = store.app_to_vars(symbol, Moment::Next, &variables);
                let op = if store.sort(next) == Sort::BOOL { Op::Iff } else { Op::Compare(Compare::Eq) };
                let anything = store.verbatim(op, &[next, next]);
                parts.push(store.quantify(true, &variables, anything));
            }
        }
        parts
    }

    /// Defines the `repeated` subformulas of `root` that have no name yet, and uses their names.
    fn with_named_parts(&mut self, root: Expr, repeated: &Set<Expr>) -> Read<Expr> {
        for node in self.script.store.postorder(&[root], |node| !self.printed.contains_key(&node)) {
            if self.printed.contains_key(&node) {
                continue;
            }
            let store = &mut self.script.store;
            let args: Args = store.args(node).iter().map(|arg| self.printed[arg]).collect();
            let mut printed = store.verbatim(store.op(node), &args);
            if repeated.contains(&node) && store.sort(node) == Sort::BOOL {
                let mut constants = Vec::from_iter(store.symbols(&[printed]));
                constants.retain(|symbol| self.locals.contains(symbol));
                let variables = store.free_vars(printed).to_vec();
                let mut args: Args = constants.iter().map(|constant| store.nullary(constant.now())).collect();
                args.extend(variables.iter().map(|&var| store.var(var)));
                let name = self.namer.global("part");
                let symbol = Symbol::new(&name, Vec::new(), Sort::BOOL, !store.has(printed, Has::NON_RIGID));
                let symbol = store.add_symbol(symbol);
                let body = std::mem::replace(&mut printed, store.app(symbol, Moment::Now, &args));
                self.define(symbol, &constants, &variables, body)?;
            }
            self.printed.insert(node, printed);
        }
        Ok(self.printed[&root])
    }

    /// `formula symbol(constants, variables) = body`.
    fn define(&mut self, symbol: SymbolId, constants: &[SymbolId], variables: &[Var], body: Expr) -> Read<()> {
        let (store, mut scope) = (&self.script.store, Names::default());
        let symbols = || constants.iter().map(|&constant| store.symbol(constant));
        scope.reserve(symbols().map(|symbol| symbol.name.clone()));
        let mut header: Vec<String> =
            symbols().map(|it| format!("{}: {}", it.name, store.sort_name(it.result))).collect();
        let (rest, [body]) = self.bind_variables(variables, [body], &mut scope)?;
        header.extend((!variables.is_empty()).then_some(rest));
        let header = if header.is_empty() { String::new() } else { format!("({})", header.join(", ")) };
        let (body, symbol) = (self.print(body, 0)?, self.script.store.symbol(symbol));
        let (lines, indent) = if symbol.rigid { (&mut self.top, "") } else { (&mut self.inside, "  ") };
        _ = writeln!(lines, "{indent}formula {}{header} = {body}", symbol.name);
        Ok(())
    }

    /// `used` bytes of the document are spent already, besides the declarations.
    fn print(&mut self, expr: Expr, used: usize) -> Read<String> {
        let expr = self.script.store.without_negated_comparisons(expr);
        let limit = limits::DOCUMENT_BYTES.saturating_sub(used + self.top.len() + self.inside.len());
        let text = Printer { limit, ..Printer::new(&self.script.store) }.print(expr);
        if text.len() > limit {
            let message = format!("as a document, the system is larger than {} MB", limits::DOCUMENT_BYTES >> 20);
            return Err(Diagnostic::new(self.system.question, message, "check a smaller part of it"));
        }
        Ok(text)
    }
}

/// `text` with its long lines broken before a connective.
fn wrapped(text: &str) -> String {
    let mut result = String::new();
    for line in text.lines() {
        let indent = &line[..line.len() - line.trim_start().len()];
        let breaks = line.match_indices(' ').map(|(at, _)| at);
        let breaks = breaks.filter(|&at| [" & ", " | ", " -> ", " <-> "].iter().any(|it| line[at..].starts_with(it)));
        let (mut start, mut width) = (0, 0);
        for end in breaks.chain([line.len()]) {
            if start > 0 && width + end - start > LINE_WIDTH {
                _ = write!(result, "\n{indent}   ");
                width = indent.len() + 3;
            }
            result += &line[start..end];
            (width, start) = (width + end - start, end);
        }
        result.push('\n');
    }
    result
}
