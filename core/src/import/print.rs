//! The pieces of a document as text, with a `formula` for each large part that is repeated.

use super::Read;
use super::definition::Definition;
use super::layout::{Layout, Piece};
use super::sharing::repeated_parts;
use crate::logic::{Args, Compare, Expr, Moment, Names, Op, OrderedSet, Printer, Set, Sort, Symbol, SymbolId, Var};
use crate::{Diagnostic, limits};
use std::fmt::Write;

const LINE_WIDTH: usize = 110;

impl Layout<'_, '_> {
    pub fn finish(mut self) -> Read<String> {
        let pieces = std::mem::take(&mut self.pieces);
        let formula_of = |piece: &Piece| match *piece {
            Piece::Formula { formula, .. } | Piece::Definition(Definition { body: formula, .. }) => Some(formula),
            _ => None,
        };
        let formulas: Vec<Expr> = pieces.iter().filter_map(formula_of).collect();
        self.declare(&formulas);
        let repeated = repeated_parts(&self.script.store, &formulas);
        let mut text = String::new();
        for piece in pieces {
            match piece {
                Piece::Text(part) => text += &part,
                Piece::Definition(Definition { slot, params, body }) => {
                    let body = self.with_named_parts(body, &repeated)?;
                    self.define(slot.symbol, &[], &params, body)?;
                }
                Piece::Formula { keyword, formula, writes } => {
                    let formula = self.with_named_parts(formula, &repeated)?;
                    let parts = self.priming(formula, &writes);
                    match (keyword, &parts[..]) {
                        (Some(keyword), _) => {
                            for part in parts {
                                text += &format!("{keyword}{}\n", self.print(part, text.len())?);
                            }
                        }
                        (None, []) => text += "true",
                        (None, &[only]) => text += &self.print(only, text.len())?,
                        (None, _) => {
                            let whole = self.script.store.verbatim(Op::And, &parts);
                            text += &self.print(whole, text.len())?;
                        }
                    }
                }
            }
        }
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
            let mut printed = match (store.op(node), &args[..]) {
                (Op::Ite, &[condition, then, otherwise]) if then.as_truth().or(otherwise.as_truth()).is_some() => {
                    store.choose(condition, then, otherwise)
                }
                (op, _) => store.verbatim(op, &args),
            };
            if repeated.contains(&node) && store.sort(node) == Sort::BOOL {
                let mut constants = Vec::from_iter(store.symbols(&[printed]));
                constants.retain(|symbol| self.locals.contains(symbol));
                let variables = store.free_vars(printed).to_vec();
                let mut args: Args = constants.iter().map(|constant| store.nullary(constant.now())).collect();
                args.extend(variables.iter().map(|&var| store.var(var)));
                let name = self.namer.global("part");
                let symbol = store.add_symbol(Symbol::proposition(&name));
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
        _ = writeln!(self.top, "formula {}{header} = {body}", symbol.name);
        Ok(())
    }

    /// `used` bytes of the document are spent already, besides the declarations.
    fn print(&mut self, expr: Expr, used: usize) -> Read<String> {
        let expr = self.script.store.without_negated_comparisons(expr);
        let limit = limits::DOCUMENT_BYTES.saturating_sub(used + self.top.len());
        let text = Printer { limit, ..Printer::new(&self.script.store) }.print(expr);
        if text.len() > limit {
            let message = format!("as a document, the system is larger than {} MB", limits::DOCUMENT_BYTES >> 20);
            return Err(Diagnostic::new(self.script.place, message, "check a smaller part of it"));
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
