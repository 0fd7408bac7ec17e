//! Whether a question about formulas has the opposite answer on the other kind of word.

use super::Checker;
use crate::document::Check;
use crate::model::{Language, Operation};
use crate::syntax::ast::Question;
use crate::{Answer, Host};
use std::rc::Rc;

/// The answer waits for this, so it is short.
const COMPARING_TIME: f64 = 0.15;

impl Checker<'_> {
    /// `holds` is the answer on the check's own kind. Nothing is said if the other takes long.
    pub(super) fn compare_kinds(&mut self, holds: bool, host: Rc<dyn Host>) {
        let sought = self.check.sought();
        let is_about_words =
            matches!(self.check.question, Question::Sat | Question::Valid | Question::Implies | Question::Equiv);
        if !is_about_words || self.store.clock.is_some() || !suits_both_kinds(&sought) {
            return;
        }
        let check = Check { kind: self.check.kind.other(), ..self.check.clone() };
        let mut other = Checker::new(self.document, &check, self.options, host);
        other.engines = self.engines.without_asking();
        let Ok(is_empty) = other.is_empty(&sought, &self.budget.aside(COMPARING_TIME)) else { return };
        if (is_empty != (check.question == Question::Sat)) != holds {
            self.report.on_the_other_kind = Some(if holds { Answer::No } else { Answer::Yes });
        }
    }
}

/// An automaton's acceptance is written for one kind.
fn suits_both_kinds(language: &Language) -> bool {
    match language {
        Language::Formula(_) => true,
        Language::Combined {
            operation: Operation::Union | Operation::Inter | Operation::Complement, operands, ..
        } => operands.iter().all(|operand| suits_both_kinds(operand)),
        _ => false,
    }
}
