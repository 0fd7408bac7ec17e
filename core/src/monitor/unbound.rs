//! Names that no quantifier binds and no declaration gives. Each stands for the value of that spelling, as `write`
//! does in `open(f, write)`. With a forgotten `forall`, that hides every violation.

use super::letter::Letter;
use super::value::Value;
use crate::logic::{Expr, Op, Set, SymbolId};
use crate::text::quoted;
use crate::{Diagnostic, Document};
use std::rc::Rc;

pub struct Unbound {
    pub symbol: SymbolId,
    name: Rc<str>,
    value: Value,
    /// It is called like `f` or `x1`, or like a variable of the formula.
    looks_like_a_variable: bool,
    has_occurred: bool,
}

/// The inferred constants of `formula`, but for those in braces or quotes, which say that they are values.
///
/// # Errors
/// One is `_`, which other monitors read as any value.
pub fn find(document: &Document, formula: Expr) -> Result<Vec<Unbound>, Diagnostic> {
    if !document.infers {
        return Ok(Vec::new());
    }
    let store = &document.store;
    let nodes = store.nodes_under(&[formula]);
    let variables: Set<&str> =
        nodes.iter().filter_map(|&node| store.op(node).bound_var()).map(|var| store.var_name(var)).collect();
    let spans = document.source_map.first_spans(|expr| store.as_nullary(expr).is_some());
    let mut found = Vec::new();
    for &node in &nodes {
        let (Op::App(slot), Some(&span)) = (store.op(node), spans.get(&node)) else { continue };
        let symbol = store.symbol(slot.symbol);
        if symbol.is_predicate() || span.text(&document.source).contains(['{', '"']) {
            continue;
        }
        if symbol.name.chars().all(|c| c == '_') {
            let help = "for any value, write `exists v . lock(f, v)` in place of `lock(f, _)`; for the text, `{_}`";
            return Err(Diagnostic::new(span, format!("`{}` is not a wildcard here", symbol.name), help));
        }
        let stem = symbol.name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
        found.push(Unbound {
            symbol: slot.symbol,
            name: symbol.name.clone(),
            value: Value::text(&symbol.name),
            looks_like_a_variable: stem.chars().count() == 1
                || stem.starts_with('_')
                || variables.contains(&*symbol.name),
            has_occurred: false,
        });
    }
    Ok(found)
}

impl Unbound {
    pub fn notice(&mut self, letter: &Letter) {
        if !self.has_occurred {
            self.has_occurred = letter.facts().iter().any(|fact| fact.cells.contains(&self.value));
        }
    }

    pub fn is_suspect(&self) -> bool {
        self.looks_like_a_variable || !self.has_occurred
    }

    pub fn warning(&self) -> String {
        let absence = if self.has_occurred { "" } else { ", which no event has" };
        format!(
            "No quantifier binds {0}, so it stands for the value {0}{absence}; for every value write {1}, and for \
             just this one {2}.",
            quoted(&self.name),
            quoted(&format!("forall {} . ...", self.name)),
            quoted(&format!("{{{}}}", self.name)),
        )
    }
}
