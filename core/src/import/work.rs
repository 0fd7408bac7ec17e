//! The limit on a translation. A short file can stand for an exponentially large system.

use super::Read;
use super::script::Script;
use crate::logic::{Expr, Var};
use crate::{Diagnostic, limits};

impl Script<'_> {
    /// Counts `work` against the limits.
    pub fn spend(&mut self, work: usize) -> Read<()> {
        self.work = self.work.saturating_add(work);
        if self.work > limits::IMPORT_WORK || self.store.weight() > limits::IMPORT_BYTES {
            let help = "its definitions or cases multiply when they are written out; simplify them";
            return Err(Diagnostic::new(self.place, "the system is too large to translate", help));
        }
        Ok(())
    }

    /// Counts some passes over `expr`.
    pub fn spend_on(&mut self, expr: Expr, passes: usize) -> Read<()> {
        let size: usize = self.store.nodes_under(&[expr]).iter().map(|&node| self.store.args(node).len().max(1)).sum();
        self.spend(size.saturating_mul(passes))
    }

    pub fn instantiate(&mut self, body: Expr, params: &[Var], args: &[Expr]) -> Read<Expr> {
        if !params.is_empty() {
            self.spend_on(body, params.len())?;
        }
        Ok(self.store.instantiate(body, params, args))
    }
}
