//! The shapes of S-expressions, and errors that point at them.

use super::Read;
use super::script::{Node, Script};
use crate::Diagnostic;
use crate::text::quoted;

impl<'a> Script<'a> {
    /// As written, so that `|let|` is no keyword and `|1|` no number.
    pub fn text(&self, node: Node) -> &'a str {
        self.sexps.spans[node].text(self.source)
    }

    /// The text of a list's first item.
    pub fn head(&self, node: Node) -> &'a str {
        self.sexps.items(node).first().map_or("", |&first| self.text(first))
    }

    pub fn name(&self, node: Node) -> Read<&'a str> {
        match self.sexps.atom(node) {
            Some(name) if !self.text(node).starts_with(|c: char| c.is_ascii_digit() || "\":#".contains(c)) => Ok(name),
            _ => self.fail(node, "is not a name", "write a symbol, between bars if it is unusual"),
        }
    }

    pub fn list(&self, node: Node) -> Read<&'a [Node]> {
        match self.sexps.atom(node) {
            Some(_) => self.fail(node, "is not a list", "put it in parentheses"),
            None => Ok(self.sexps.items(node)),
        }
    }

    /// `(name second)`.
    pub fn pair(&self, node: Node) -> Read<(&'a str, Node)> {
        match *self.sexps.items(node) {
            [name, second] => Ok((self.name(name)?, second)),
            _ => self.fail(node, "is not a binding", "write it as in `(forall ((x Int)) ...)` or `(let ((x 1)) ...)`"),
        }
    }

    pub fn error(&self, node: Node, complaint: &str, help: &str) -> Diagnostic {
        let shown = quoted(self.text(node)).replace(char::is_whitespace, " ");
        Diagnostic::new(self.sexps.spans[node], format!("{shown} {complaint}"), help)
    }

    pub fn fail<T>(&self, node: Node, complaint: &str, help: &str) -> Read<T> {
        Err(self.error(node, complaint, help))
    }
}
