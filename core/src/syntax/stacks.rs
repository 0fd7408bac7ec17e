//! The operators that wait for operands, and how they become nodes.

use super::ast::{Kind, Name, Node, NodeId};
use super::operators::{Infix, UNARY};
use super::parser::Parser;
use crate::Span;
use crate::logic::{Arith, Op};
use smallvec::SmallVec;

pub enum Pending {
    Prefix {
        kind: Kind,
        level: u8,
        span: Span,
    },
    Infix {
        infix: Infix,
        operands: usize,
    },
    /// An open parenthesis: a call's if it has a `callee`.
    Group {
        open: Span,
        callee: Option<Callee>,
        operands_before: usize,
    },
    /// A `let` whose value is being read.
    Binding(Binding),
}

pub struct Binding {
    pub start: Span,
    pub name: Name,
    pub sort: Option<Name>,
}

pub struct Callee {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Default)]
pub struct Stacks {
    pub pending: Vec<Pending>,
    pub operands: Vec<NodeId>,
}

impl Stacks {
    pub fn open_group(&mut self, open: Span, callee: Option<Callee>) {
        self.pending.push(Pending::Group { open, callee, operands_before: self.operands.len() });
    }

    /// Whether a comparison or arithmetic waits for the next operand.
    pub fn is_in_term(&self) -> bool {
        self.top_level().is_some_and(|level| level > UNARY)
    }

    /// How tightly the innermost pending operator binds, unless a parenthesis is nearer.
    fn top_level(&self) -> Option<u8> {
        match self.pending.last()? {
            Pending::Prefix { level, .. } | Pending::Infix { infix: Infix { level, .. }, .. } => Some(*level),
            Pending::Group { .. } | Pending::Binding(_) => None,
        }
    }
}

impl Parser<'_> {
    pub fn push_infix(&mut self, stacks: &mut Stacks, infix: Infix) {
        let chains = infix.op.is_junction();
        self.reduce_while(stacks, |level| {
            level > infix.level || (level == infix.level && !infix.to_the_right && !chains)
        });
        match stacks.pending.last_mut() {
            Some(Pending::Infix { infix: top, operands }) if chains && *top == infix => *operands += 1,
            _ => stacks.pending.push(Pending::Infix { infix, operands: 2 }),
        }
    }

    /// Applies the operators that wait inside the innermost parenthesis.
    pub fn reduce_group(&mut self, stacks: &mut Stacks) {
        self.reduce_while(stacks, |_| true);
    }

    fn reduce_while(&mut self, stacks: &mut Stacks, binds_tighter: impl Fn(u8) -> bool) {
        while stacks.top_level().is_some_and(&binds_tighter) {
            match stacks.pending.pop() {
                Some(Pending::Prefix { kind, span, .. }) => self.apply_prefix(stacks, kind, span),
                Some(Pending::Infix { infix, operands }) => {
                    let span = self.ast.nodes[stacks.operands[stacks.operands.len() - operands]].span;
                    self.push_node(stacks, Kind::Op(infix.op), operands, span);
                    if infix.negated {
                        self.push_node(stacks, Kind::Op(Op::Not), 1, span);
                    }
                }
                _ => {}
            }
        }
    }

    fn apply_prefix(&mut self, stacks: &mut Stacks, kind: Kind, span: Span) {
        let (bound, operands) = match &kind {
            Kind::Quantifier { .. } => (1, 1),
            Kind::Unique { binders } => (binders.len(), 1),
            Kind::Let { .. } => (1, 2),
            _ => (0, 1),
        };
        self.scope.truncate(self.scope.len() - bound);
        match (&kind, self.ast.nodes.last_mut()) {
            (Kind::Op(Op::Arith(Arith::Neg)), Some(Node { kind: Kind::Number { value, .. }, span: numeral, .. })) => {
                **value = -&**value;
                *numeral = numeral.to(span);
            }
            _ => self.push_node(stacks, kind, operands, span),
        }
    }

    /// Makes a node of the last `operands` operands, which takes their place.
    pub fn push_node(&mut self, stacks: &mut Stacks, kind: Kind, operands: usize, span: Span) {
        let args: SmallVec<_> = stacks.operands.drain(stacks.operands.len() - operands..).collect();
        let span = args.last().map_or(span, |&last: &NodeId| span.to(self.ast.nodes[last].span));
        stacks.operands.push(self.ast.nodes.len());
        self.ast.nodes.push(Node { kind, args, span });
    }
}
