//! Picking one language of a document, to be shown or monitored.

use super::Document;
use crate::logic::SymbolId;
use crate::model::Language;
use crate::suggest::closest;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// A language of a document.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Subject {
    /// The formula or automaton with this name.
    Named(String),
    /// An operand of a check.
    Operand {
        /// An index into [`Document::checks`].
        check: usize,
        /// Counted from 0.
        operand: usize,
    },
    /// The words that answer a check: those of `sat`, and the counterexamples of `valid`, `implies`, `equiv` and
    /// `invariant`.
    Sought {
        /// An index into [`Document::checks`].
        check: usize,
    },
    /// The minimal deterministic automaton of a finite-control language, without its rejecting sink.
    Minimal(Box<Subject>),
    /// The winner's strategy in a `realizable` check.
    Strategy {
        /// An index into [`Document::checks`].
        check: usize,
    },
}

impl Document {
    /// The names of the formulas and of the `atend` automata, which is what can be monitored.
    pub fn formula_names(&self) -> Vec<String> {
        let is_formula = |language: &Language| language.is_formula() && self.state_read_by(language).is_none();
        let formulas = self.named.iter().filter(|(_, named)| is_formula(&named.language));
        formulas.map(|(name, _)| name.to_string()).collect()
    }

    /// The error says what there is instead.
    pub(crate) fn language_of(&self, subject: &Subject) -> Result<Rc<Language>, String> {
        let language = self.written_as(subject)?;
        match self.state_read_by(&language) {
            Some(symbol) => Err(format!(
                "this formula speaks of `{}`, which is an automaton's state; name `inter(A, φ)` as an automaton",
                self.store.symbol(symbol).name
            )),
            None => Ok(language),
        }
    }

    /// A state symbol that keeps the formula `language` from being a language by itself.
    pub(crate) fn state_read_by(&self, language: &Language) -> Option<SymbolId> {
        match *language {
            Language::Formula(formula) | Language::AtEnd(formula) => self.state_symbol_in(formula),
            _ => None,
        }
    }

    fn written_as(&self, subject: &Subject) -> Result<Rc<Language>, String> {
        let check = |index: usize| self.checks.get(index).ok_or_else(|| format!("there is no check number {index}"));
        match *subject {
            Subject::Named(ref name) => {
                self.named.get(&**name).map(|named| named.language.clone()).ok_or_else(|| self.no_such_name(name))
            }
            Subject::Operand { check: index, operand } => match check(index)?.operands.get(operand) {
                Some(operand) => Ok(operand.language.clone()),
                None => Err(format!("the check has no operand number {operand}")),
            },
            Subject::Minimal(ref inner) => self.written_as(inner),
            Subject::Strategy { .. } => {
                Err("a strategy is no language of the document; paste its block into it".into())
            }
            Subject::Sought { check: index } => Ok(check(index)?.sought()),
        }
    }

    fn no_such_name(&self, name: &str) -> String {
        if self.definitions.contains_key(name) {
            return format!(
                "`{name}` has parameters; name a formula that uses it, as in `formula all = forall x . {name}(x)`"
            );
        }
        let help = match closest(name, self.named.keys().map(|name| &**name)) {
            Some((_, nearest)) => format!("did you mean `{nearest}`?"),
            None => format!("define it as in `formula {name} = ...`"),
        };
        format!("there is no formula or automaton `{name}`; {help}")
    }
}
