//! `clock t`, and the operators whose bounds it measures.

use super::meaning::Target;
use super::reader::Reader;
use crate::logic::{Expr, Temporal};
use crate::syntax::ast::Declaration;

impl Reader<'_> {
    pub fn declare_clock(&mut self, declaration: &Declaration) {
        let (name, symbol) = (&declaration.name, self.declare_symbol(declaration, false));
        self.document.symbols.extend(symbol);
        self.declare_global(name, symbol.map_or(Target::Faulty, Target::Symbol));
        let Some(symbol) = symbol else { return };
        if self.document.is_infinite() {
            let message = "an infinite word has no clock: its steps repeat, so time would stand still";
            self.report(name.span, message, "leave out the clock, and bounds count steps; or ask about finite words");
        } else if !self.document.store.symbol(symbol).result.is_number() {
            let help = format!("write `clock {0}` for whole numbers, or `clock {0}: Real` for fractions", name.text);
            self.report(name.span, "a clock is a number", help);
        } else if self.store().clock.replace(symbol).is_some() {
            self.report(name.span, "there is a clock already", "keep one, and declare the other with `const`");
        }
    }

    /// `bounds` is an index into those of the syntax tree.
    pub fn build_bounded(&mut self, op: Temporal, bounds: u32, args: &[Expr]) -> Option<Expr> {
        let bounds = &self.ast.bounds[bounds as usize];
        if let (Some(unit), None) = (bounds.unit, self.document.store.clock) {
            let help = "declare one with `clock t`; without it, bounds count steps";
            return self.fail(unit, "a unit of time needs a clock", help);
        }
        Some(self.store().bounded(op, bounds.interval.clone(), args))
    }
}
