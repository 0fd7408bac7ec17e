//! An automaton as a whole document. Locations become an enumerated sort, and second-order symbols become state.

use super::Exhibit;
use crate::budget::{Limited, Stop};
use crate::logic::{Expr, Printer, quote_name};
use crate::text::one_line;
use crate::{Document, ReadOptions, limits};
use std::fmt::Write;

impl Exhibit<'_> {
    pub(super) fn foltl(&mut self) -> Limited<String> {
        let mut text = String::new();
        for sort in self.sorts_with_locations() {
            let elements: Vec<_> = self.store.elements(sort).iter().map(|element| quote_name(element)).collect();
            let listed = if elements.is_empty() { String::new() } else { format!(" = {{{}}}", elements.join(", ")) };
            _ = writeln!(text, "sort {}{listed}", quote_name(self.store.sort_name(sort)));
        }
        for &symbol in &self.document.symbols {
            _ = writeln!(text, "{}", self.store.declaration(symbol));
        }
        self.write_lines(&mut text, "axiom", self.axioms)?;
        _ = writeln!(
            text,
            "{}automaton {} {{",
            if text.is_empty() { "" } else { "\n" },
            quote_name(&self.written.name)
        );
        let automaton = &self.written.automaton;
        for &symbol in &automaton.state {
            self.budget.check(&self.store)?;
            let meaning = self.store.symbol(symbol).stands_for;
            let remark = meaning.map(|meaning| format!("  # {}", one_line(&self.store.excerpt(meaning))));
            _ = writeln!(text, "  {}{}", self.store.declaration(symbol), remark.unwrap_or_default());
        }
        for (keyword, condition) in ["  init", "  trans", "  accept"].into_iter().zip(automaton.conditions()) {
            self.write_lines(&mut text, keyword, condition)?;
        }
        text += "}\n";
        // A construction can pass a limit that the user's own text kept to, such as that on variables in scope.
        match Document::read(&text, &ReadOptions::default()) {
            Ok(_) => Ok(text),
            Err(errors) => Err(Stop::GaveUp(format!("the result would not read back: {}", errors[0].message))),
        }
    }

    fn write_lines(&self, text: &mut String, keyword: &str, formula: Expr) -> Limited<()> {
        for conjunct in self.store.conjuncts(formula) {
            self.budget.check(&self.store)?;
            let limit = limits::DOCUMENT_BYTES.saturating_sub(text.len());
            _ = writeln!(text, "{keyword} {}", Printer { limit, ..Printer::new(&self.store) }.print(conjunct));
            if text.len() > limits::DOCUMENT_BYTES {
                return Err(too_long(limits::DOCUMENT_BYTES));
            }
        }
        Ok(())
    }
}

pub fn too_long(bytes: usize) -> Stop {
    Stop::GaveUp(format!(
        "the text would be longer than {} MB, since it must repeat each shared subformula; `smt2` and `vmt` name them",
        bytes >> 20
    ))
}
