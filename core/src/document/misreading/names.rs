//! Inferred names that are another tool's operator or constant, a glued operator, or nearly a defined formula.

use super::glued::{Context, unglued};
use crate::Dialect;
use crate::document::meaning::Target;
use crate::document::reader::{Inferred, Reader};
use crate::logic::Set;
use crate::suggest::closest;
use crate::syntax::ast::{Kind, Statement};
use crate::syntax::habits::{Form, foreign_word};
use crate::syntax::keywords::prefix_word;
use std::rc::Rc;

/// Near misses are looked for among this many pairs of a name and a definition.
const MAX_COMPARISONS: usize = 200_000;

impl Reader<'_> {
    pub(super) fn note_names(&mut self) {
        let (applied_to_terms, is_lower_case) = (self.applied_to_terms(), self.names_are_lower_case());
        let definitions = self.definitions_with_their_ends();
        for index in 0..self.inferred.len() {
            let symbol = &self.inferred[index];
            if symbol.is_action || symbol.name.is_quoted(&self.document.source) {
                continue;
            }
            let mut reading = self.as_foreign_word(symbol, applied_to_terms.contains(&index));
            if symbol.is_predicate && reading.is_none() && index * definitions.len() < MAX_COMPARISONS {
                reading = near_miss(symbol, &definitions).map(|name| format!("Did you mean `{name}`?"));
            }
            let (span, name) = (symbol.name.span, symbol.name.text.clone());
            if let Some(reading) = reading {
                let what = match (symbol.is_predicate, symbol.arity) {
                    (true, 0) => "proposition",
                    (true, _) => "predicate",
                    (false, 0) => "constant",
                    (false, _) => "function",
                };
                let help = format!("{reading} If it is a name, declare it or write `{{{name}}}`");
                self.note(span, format!("`{name}` is read as a new {what}"), help);
            } else if symbol.is_predicate
                && self.dialect == Dialect::Foltl
                && let Some(spaced) = self.unglued(&name, is_lower_case)
            {
                self.note(
                    span,
                    format!("`{name}` is read as one name"),
                    format!("if you mean an operator, write `{spaced}`"),
                );
            }
        }
    }

    /// What else an undeclared name may be meant as.
    pub fn other_reading(&self, name: &str) -> Option<String> {
        if let Some(habit) = foreign_word(name).filter(|habit| matches!(habit.form, Form::Constant | Form::Prefix)) {
            return Some(format!("it is {}; {}", habit.meaning, habit.advice(self.dialect)));
        }
        let spaced = self.unglued(name, false)?;
        let has_known_operand = spaced.split(' ').any(|part| self.globals.contains_key(part));
        has_known_operand.then(|| format!("if you mean an operator, write `{spaced}`"))
    }

    fn unglued(&self, name: &str, is_lower_case: bool) -> Option<String> {
        unglued(name, &Context { is_name: &|part| self.globals.contains_key(part), is_lower_case })
    }

    fn as_foreign_word(&self, symbol: &Inferred, is_applied_to_terms: bool) -> Option<String> {
        let name = &*symbol.name.text;
        let could_be_operator = symbol.arity == 1 && symbol.is_predicate && !is_applied_to_terms;
        if prefix_word(&name.to_lowercase()).is_some() {
            let is_ours = self.dialect == Dialect::Foltl && prefix_word(name).is_some();
            return match symbol.arity {
                _ if could_be_operator && !is_ours => {
                    Some("The operator is not read in this spelling or dialect; write its sign or letter.".into())
                }
                0 if symbol.is_predicate || self.is_followed_by_minus(symbol) => {
                    Some(format!("For the operator, write `{name} (φ)`."))
                }
                1 if !symbol.is_predicate && !name.eq_ignore_ascii_case("next") => {
                    Some(format!("For the operator, put its whole operand in parentheses: `{name} (φ)`."))
                }
                _ => None,
            };
        }
        let habit = foreign_word(name)?;
        let applies = match habit.form {
            // A formula in BLACK's dialect is written for BLACK, whose `true` and `false` alone surprise.
            Form::Constant if self.dialect == Dialect::Black && !matches!(name, "true" | "false") => false,
            Form::Constant => symbol.is_predicate && symbol.arity == 0,
            // `P(a)`, `A(a)` and `E(a)` are everyday atoms.
            Form::Prefix => could_be_operator && !matches!(name, "P" | "A" | "E"),
            Form::Infix | Form::Heading => false,
        };
        applies.then(|| format!("It is {}; {}.", habit.meaning, habit.advice(self.dialect)))
    }

    fn is_followed_by_minus(&self, symbol: &Inferred) -> bool {
        let rest = self.document.source[symbol.name.span.end..].trim_start();
        rest.starts_with('-') && !rest.starts_with("- ")
    }

    /// The inferred symbols with an argument that cannot be meant as a formula.
    fn applied_to_terms(&self) -> Set<usize> {
        let is_term = |&arg: &usize| !matches!(self.targets[arg], Some(Target::Inferred(_)));
        let mut symbols = Set::default();
        for (node, target) in self.ast.nodes.iter().zip(&self.targets) {
            if let (Kind::Name { .. }, &Some(Target::Inferred(index))) = (&node.kind, target)
                && node.args.iter().any(is_term)
            {
                symbols.insert(index);
            }
        }
        symbols
    }

    fn names_are_lower_case(&self) -> bool {
        let predicates = self.inferred.iter().filter(|symbol| symbol.is_predicate);
        let initials: Vec<char> = predicates.filter_map(|symbol| symbol.name.text.chars().next()).collect();
        initials.iter().any(|c| c.is_lowercase()) && initials.iter().all(|&c| !c.is_uppercase() || "FGX".contains(c))
    }

    /// Each named formula and automaton, with the byte after which it may be used.
    fn definitions_with_their_ends(&self) -> Vec<(Rc<str>, usize)> {
        let definition = |statement: &Statement| match statement {
            Statement::Formula { name, body, .. } | Statement::Language { name, body } => {
                Some((name.text.clone(), self.ast.nodes[body.root].span.end))
            }
            Statement::Automaton(block) => Some((block.name.text.clone(), block.name.span.end)),
            _ => None,
        };
        self.ast.statements.iter().filter_map(definition).collect()
    }
}

/// The earlier definition whose name differs from the symbol's by a slip of the keyboard.
fn near_miss<'a>(symbol: &Inferred, definitions: &'a [(Rc<str>, usize)]) -> Option<&'a str> {
    let earlier = definitions.iter().filter(|&&(_, end)| end <= symbol.name.span.start);
    let (distance, name) = closest(&symbol.name.text, earlier.map(|(name, _)| &**name))?;
    let tolerance = match name.chars().count() {
        0..=3 => 0,
        4..=7 => 1,
        _ => 2,
    };
    (distance <= tolerance && name.len() > 1).then_some(name)
}
