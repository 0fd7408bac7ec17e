//! A subformula together with the place where it is written, which knows the names that the user gave.

use crate::logic::{Expr, Map, Store};
use crate::syntax::ast::NodeId;
use crate::syntax::on_one_line;
use crate::text::excerpt;
use crate::{Document, Span};

const MAX_NAME: usize = 60;
/// Nodes that are searched for names. No more of a formula is ever printed.
const MAX_SEARCHED: usize = 500;

#[derive(Clone, Copy)]
pub struct Part {
    pub expr: Expr,
    /// The parts of an unfolded definition have only the place of its use.
    node: Option<NodeId>,
}

impl Part {
    /// `None` for an automaton or an operation on languages.
    pub fn at(document: &Document, node: NodeId) -> Option<Part> {
        Some(Part { expr: document.source_map.at(node).expr?, node: Some(node) })
    }

    /// `expr`, with its place if it is written within `span`.
    pub fn within(document: &Document, span: Span, expr: Expr) -> Part {
        Part { expr, node: document.source_map.node_within(span, expr) }
    }

    pub fn unwritten(expr: Expr) -> Part {
        Part { expr, node: None }
    }

    pub fn operand(self, document: &Document, store: &Store, position: usize) -> Part {
        let written = self.written_operands(document).get(position).copied();
        Part { expr: store.arg(self.expr, position), node: written.or(self.node) }
    }

    fn written_operands(self, document: &Document) -> &[NodeId] {
        let map = &document.source_map;
        match self.node.map(|node| map.at(map.definition(node))) {
            Some(written) if written.expr == Some(self.expr) => &written.parts,
            _ => &[],
        }
    }

    /// For a name, that of its definition.
    pub fn span(self, document: &Document) -> Span {
        let map = &document.source_map;
        self.node.map(|node| map.at(map.definition(node)).span).unwrap_or_default()
    }

    /// Such as `mutex` or `waits(p)`, if it is written as the use of a `formula`.
    pub fn name(self, document: &Document) -> Option<String> {
        let written = document.source_map.at(self.node?);
        let is_named = written.expr == Some(self.expr) && written.is_named;
        is_named.then(|| excerpt(&on_one_line(written.span.text(&document.source)), MAX_NAME))
    }

    /// The outermost named formulas among its proper parts.
    pub fn names_within(self, document: &Document) -> Map<Expr, String> {
        let mut names = Map::default();
        let mut nodes: Vec<NodeId> = self.written_operands(document).iter().copied().take(MAX_SEARCHED).collect();
        let mut searched = 0;
        while let Some(part) = nodes.get(searched).and_then(|&node| Part::at(document, node)) {
            match part.name(document) {
                Some(name) => _ = names.entry(part.expr).or_insert(name),
                None => nodes.extend(part.written_operands(document).iter().take(MAX_SEARCHED - nodes.len())),
            }
            searched += 1;
        }
        names
    }
}
