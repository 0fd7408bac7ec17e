//! The kind of a document's words, and the errors for what belongs to the other kind.

use super::reader::Reader;
use crate::Span;
use crate::model::WordKind;
use crate::syntax::ast::{AutomatonBlock, Statement, WordBlock};
use num_traits::ToPrimitive;

const MAKE_INFINITE: &str = "add the statement `words infinite`";

impl Reader<'_> {
    /// `is_forced` stands for `--infinite`, which outweighs the document.
    pub fn declare_kind(&mut self, is_forced: bool) {
        let mut stated = None;
        for statement in &self.ast.statements {
            if let &Statement::Words { kind, span } = statement
                && *stated.get_or_insert(kind) != kind
            {
                self.report(span, "the words are said to be both finite and infinite", "keep one of the statements");
            }
        }
        self.document.kind = if is_forced { WordKind::Infinite } else { stated.unwrap_or_default() };
    }

    /// Refuses `what` on infinite words.
    pub fn needs_an_end(&mut self, span: Span, what: &str, help: &str) -> Option<()> {
        match self.document.kind {
            WordKind::Finite => Some(()),
            WordKind::Infinite => {
                self.fail(span, format!("`{what}` needs words that end, and these are infinite"), help)
            }
        }
    }

    pub fn check_acceptance_lines(&mut self, block: &AutomatonBlock) {
        for tree in &block.accept {
            let help = "`recur ψ` accepts the runs with infinitely many states of ψ";
            self.needs_an_end(self.ast.nodes[tree.root].span, "accept", help);
        }
        if let Some(location) = block.finals.first() {
            let help = format!("`recur at = {}` accepts the runs that come there again and again", location.text);
            self.needs_an_end(location.span, "final", &help);
        }
        if let (Some(line), WordKind::Finite) = (block.recurrences.first(), self.document.kind) {
            let help = format!("{MAKE_INFINITE}, or use `accept`");
            self.report(
                self.ast.nodes[line.goal.root].span,
                "`recur` needs infinite words, and these are finite",
                help,
            );
        }
    }

    /// The step that follows the last one. A faulty or missing loop is reported.
    pub fn loop_start(&mut self, block: &WordBlock) -> Option<usize> {
        match (&block.loop_start, self.document.kind) {
            (None, WordKind::Finite) => None,
            (None, WordKind::Infinite) => {
                let help = "end it with `loop from 0`, or with the number of whichever step follows the last";
                self.fail(block.name.span, format!("the infinite word `{}` has no loop", block.name.text), help)
            }
            (Some(step), WordKind::Finite) => {
                let help = format!("{MAKE_INFINITE}, or remove the loop");
                self.fail(step.name.span, "`loop` needs infinite words, and these are finite", help)
            }
            (Some(step), WordKind::Infinite) => {
                let number = step.number.as_ref().filter(|number| number.is_integer());
                match number.and_then(|number| number.to_integer().to_usize()) {
                    Some(start) if start < block.steps.len() => Some(start),
                    _ => {
                        let help = match block.steps.len() {
                            0 => "give it a `step`".into(),
                            count => format!("its steps are numbered from 0 to {}", count - 1),
                        };
                        self.fail(step.name.span, format!("the word has no step {}", step.name.text), help)
                    }
                }
            }
        }
    }
}
