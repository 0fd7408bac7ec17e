//! Where each subformula is written. Equal subformulas are one expression, so places hang on the syntax tree.

use super::meaning::Target;
use super::reader::Reader;
use crate::Span;
use crate::logic::{Expr, Map, Op, Set};
use crate::model::{Combinator, Language, Operation};
use crate::syntax::ast::{Kind, NodeId};
use smallvec::SmallVec;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct SourceMap {
    nodes: Vec<Occurrence>,
    /// The nodes at which a language is due.
    languages: Map<NodeId, Rc<Language>>,
}

#[derive(Clone)]
pub struct Occurrence {
    /// `None` for an automaton or an operation on languages.
    pub expr: Option<Expr>,
    pub span: Span,
    /// The operands; for the name of a formula, its definition. None where the expression is not the one written, as
    /// with `let` or a definition with parameters.
    pub parts: SmallVec<[NodeId; 2]>,
    pub kind: OccurrenceKind,
    /// Whether it is the use of a named formula, with or without arguments.
    pub is_named: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OccurrenceKind {
    /// `&` or `inter`.
    Conjunction,
    /// The name of a formula or of a combination of languages.
    Reference,
    Other,
}

impl SourceMap {
    pub(super) fn new(reader: &Reader) -> SourceMap {
        let nodes = reader.ast.nodes.iter().enumerate().map(|(id, node)| {
            let definition = match (&node.kind, reader.targets[id]) {
                (Kind::Name { name, .. }, Some(Target::Named(_))) => reader.document.named[&name.text].node,
                _ => None,
            };
            let kind = match (&node.kind, reader.targets[id]) {
                _ if definition.is_some() => OccurrenceKind::Reference,
                _ if reader.inseparable.contains(&id) => OccurrenceKind::Other,
                (Kind::Op(Op::And), _) | (_, Some(Target::Operation(Combinator::Of(Operation::Inter)))) => {
                    OccurrenceKind::Conjunction
                }
                _ => OccurrenceKind::Other,
            };
            let mut parts: SmallVec<_> = node.args.iter().copied().chain(definition).collect();
            let operands = node.args.iter().map(|&arg| reader.exprs[arg]);
            let is_unfolded = |expr| !reader.document.store.args(expr).iter().copied().map(Some).eq(operands);
            if definition.is_none() && reader.exprs[id].is_some_and(is_unfolded) {
                parts.clear();
            }
            let is_named = matches!(reader.targets[id], Some(Target::Named(_) | Target::Defined(_)));
            Occurrence { expr: reader.exprs[id], span: node.span, parts, kind, is_named }
        });
        SourceMap { nodes: nodes.collect(), languages: reader.languages.clone() }
    }

    pub fn at(&self, node: NodeId) -> &Occurrence {
        &self.nodes[node]
    }

    /// The first place at which `expr` is written.
    pub fn span_of(&self, expr: Expr) -> Option<Span> {
        self.nodes.iter().find(|node| node.expr == Some(expr)).map(|node| node.span)
    }

    /// The outermost node within `span` at which `expr` is written.
    pub fn node_within(&self, span: Span, expr: Expr) -> Option<NodeId> {
        self.nodes.iter().rposition(|node| node.expr == Some(expr) && span.to(node.span) == span)
    }

    /// The first places of all the expressions of some kind.
    pub fn first_spans(&self, is_wanted: impl Fn(Expr) -> bool) -> Map<Expr, Span> {
        let written = self.nodes.iter().rev().filter_map(|node| Some((node.expr?, node.span)));
        written.filter(|&(expr, _)| is_wanted(expr)).collect()
    }

    /// The language of a formula or of an operand of a check.
    pub fn language(&self, node: NodeId) -> Option<Rc<Language>> {
        self.languages.get(&node).cloned().or_else(|| Some(Rc::new(Language::Formula(self.nodes[node].expr?))))
    }

    /// The conjuncts under `root`, from left to right. A name is unfolded if it names a conjunction.
    pub fn conjuncts(&self, root: NodeId) -> Vec<NodeId> {
        let (mut conjuncts, mut stack, mut seen) = (Vec::new(), vec![root], Set::default());
        while let Some(node) = stack.pop() {
            let definition = &self.nodes[self.definition(node)];
            if !seen.insert(self.definition(node)) {
                continue;
            }
            match definition.kind {
                OccurrenceKind::Conjunction => stack.extend(definition.parts.iter().rev()),
                _ => conjuncts.push(node),
            }
        }
        conjuncts
    }

    /// `node`, or what it names.
    pub fn definition(&self, mut node: NodeId) -> NodeId {
        while self.nodes[node].kind == OccurrenceKind::Reference {
            node = self.nodes[node].parts[0];
        }
        node
    }
}
