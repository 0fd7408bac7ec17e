//! Formulas as a sentence quotes them: short, with their names, and with elements in the place of their variables.

use super::Part;
use super::trail::Link;
use crate::Document;
use crate::logic::{Expr, Has, Op, Printer, Var, quote_name};
use crate::semantics::{Judge, Recorder};
use crate::text::excerpt;

/// Characters of one formula in a sentence.
pub const MAX_FORMULA: usize = 70;

pub struct Teller<'a, 'b> {
    pub document: &'a Document,
    pub judge: &'a mut Judge<'b>,
    pub recorder: &'a Recorder,
}

impl Teller<'_, '_> {
    pub fn operand(&self, link: &Link, position: usize) -> String {
        let part = link.part.operand(self.document, self.judge.store, position);
        part.name(self.document).map_or_else(|| self.text(part, &link.bound), |name| format!("`{name}`"))
    }

    /// By its name, if it has one.
    pub fn quoted(&self, part: Part) -> String {
        format!("`{}`", part.name(self.document).unwrap_or_else(|| self.print(part, &[])))
    }

    pub fn text(&self, part: Part, bound: &[(Var, Expr)]) -> String {
        format!("`{}`", self.print(part, bound))
    }

    pub fn print(&self, part: Part, bound: &[(Var, Expr)]) -> String {
        let (store, mut aliases) = (&*self.judge.store, part.names_within(self.document));
        if !bound.is_empty() && store.has(part.expr, Has::TERM) {
            let nodes = store.nodes_under(&[part.expr]);
            for &(var, value) in bound {
                let is_rebound = nodes.iter().any(|&node| store.op(node).bound_var() == Some(var));
                if !is_rebound && let Some(&node) = nodes.iter().find(|&&node| store.op(node) == Op::Var(var)) {
                    aliases.insert(node, quote_name(&self.recorder.value(store, value)).into_owned());
                }
            }
        }
        let printer = Printer { aliases: Some(&aliases), limit: 4 * MAX_FORMULA, ..Printer::new(store) };
        excerpt(&printer.print(part.expr), MAX_FORMULA)
    }
}
