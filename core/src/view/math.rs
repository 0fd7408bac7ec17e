//! Formulas in mathematical notation, in pieces that the page can style.

use crate::Document;
use crate::cause::Part;
use crate::logic::{Arith, Compare, Expr, Map, Notation, Op, Printer, Store, SymbolId, quote_name};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::fmt;

/// The printer yields one string, so pieces are marked inside it. No name is printed with a control character.
const NAME: char = '\u{1}';
const TEMPORAL: char = '\u{2}';
const END: char = '\u{3}';

const MATH: Notation = Notation { operator, name, dot: ". " };

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Style {
    Plain,
    Name,
    Temporal,
    /// The name of the state symbol with this index.
    State(usize),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Math(pub Vec<(Style, String)>);

impl Math {
    /// `expr`, cut after about `limit` bytes.
    pub(super) fn of(store: &Store, expr: Expr, limit: usize) -> Math {
        Math::with_names(store, expr, limit, None)
    }

    pub(super) fn with_names(store: &Store, expr: Expr, limit: usize, names: Option<&Map<SymbolId, String>>) -> Math {
        Math::printed(Printer { notation: &MATH, names, limit, ..Printer::new(store) }, expr)
    }

    /// With the named formulas in it by their names.
    pub(super) fn as_written(document: &Document, part: Part, limit: usize) -> Math {
        let mut aliases = part.names_within(document);
        aliases
            .values_mut()
            .for_each(|name| *name = format!("{NAME}{}{END}", name.replace(char::is_control, "\u{fffd}")));
        let printer = Printer { notation: &MATH, aliases: Some(&aliases), limit, ..Printer::new(&document.store) };
        Math::printed(printer, part.expr)
    }

    fn printed(printer: Printer, expr: Expr) -> Math {
        let (marked, limit) = (printer.print(expr), printer.limit);
        let mut pieces = Vec::new();
        for stretch in marked.split(END) {
            let (plain, styled) = stretch.split_at(stretch.find([NAME, TEMPORAL]).unwrap_or(stretch.len()));
            pieces.extend((!plain.is_empty()).then(|| (Style::Plain, super::excerpt(plain, limit))));
            pieces.extend(styled.strip_prefix(NAME).map(|text| (Style::Name, super::excerpt(text, limit))));
            pieces.extend(styled.strip_prefix(TEMPORAL).map(|text| (Style::Temporal, text.into())));
        }
        Math(pieces)
    }

    /// At most so many characters, and an ellipsis.
    pub(super) fn cut(self, mut characters: usize) -> Math {
        let mut pieces = Vec::new();
        for (style, text) in self.0 {
            pieces.push((style, super::excerpt(&text, characters)));
            let Some(left) = characters.checked_sub(text.chars().count()) else { break };
            characters = left;
        }
        Math(pieces)
    }

    pub(super) fn name(text: &str) -> Math {
        Math(vec![(Style::Name, shown_name(text))])
    }
}

impl fmt::Display for Math {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|(_, text)| f.write_str(text))
    }
}

/// A name as a formula shows it.
pub(super) fn shown_name(name: &str) -> String {
    quote_name(name).replace(char::is_control, "\u{fffd}")
}

fn name(name: &str) -> Cow<'_, str> {
    format!("{NAME}{}{END}", shown_name(name)).into()
}

fn operator(op: Op) -> Cow<'static, str> {
    Cow::Borrowed(match op {
        Op::True => "⊤",
        Op::False => "⊥",
        Op::Not => "¬",
        Op::And => " ∧ ",
        Op::Or => " ∨ ",
        Op::Implies => " → ",
        Op::Iff => " ↔ ",
        Op::Forall(_) => "∀",
        Op::Exists(_) => "∃",
        Op::Temporal(temporal) => {
            let before = if temporal.is_binary() { " " } else { "" };
            return format!("{before}{TEMPORAL}{}{END} ", temporal.letter()).into();
        }
        Op::Compare(Compare::Ne) => " ≠ ",
        Op::Compare(Compare::Le) => " ≤ ",
        Op::Compare(Compare::Ge) => " ≥ ",
        Op::Arith(Arith::Neg) => "−",
        Op::Arith(Arith::Sub) => " − ",
        Op::Arith(Arith::Mul) => " · ",
        _ => return (Notation::PLAIN.operator)(op),
    })
}
