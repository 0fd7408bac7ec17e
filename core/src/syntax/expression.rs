//! Expressions, by operator precedence with explicit stacks, so that nesting costs no call stack.

use super::ast::{Kind, Tree};
use super::lexer::Token;
use super::operators::UNARY;
use super::parser::{Parse, Parser};
use super::stacks::{Callee, Pending, Stacks};
use crate::Span;

impl Parser<'_> {
    /// Reads as far as an expression can reach.
    pub fn expression(&mut self) -> Parse<Tree> {
        let (first, scope, start) = (self.ast.nodes.len(), self.scope.len(), self.previous_end());
        let result = self.operands_and_operators().and_then(|()| self.refuse_ambiguous_latex(start));
        self.scope.truncate(scope);
        result.map(|()| self.tree_from(first))
    }

    /// The nodes from `first` on.
    pub fn tree_from(&self, first: usize) -> Tree {
        Tree { first, root: self.ast.nodes.len() - 1 }
    }

    fn operands_and_operators(&mut self) -> Parse<()> {
        let mut stacks = Stacks::default();
        loop {
            while !self.operand(&mut stacks)? {}
            if !self.after_operand(&mut stacks)? {
                return Ok(());
            }
        }
    }

    /// Closes parentheses, and takes what joins the next operand on. False at the end of the expression.
    fn after_operand(&mut self, stacks: &mut Stacks) -> Parse<bool> {
        loop {
            if let Some(mut infix) = self.infix() {
                self.advance();
                infix.op = self.with_bounds(infix.op)?;
                self.push_infix(stacks, infix);
                return Ok(true);
            }
            self.reduce_group(stacks);
            match stacks.pending.pop() {
                Some(Pending::Group { open, callee, operands_before }) if self.at(Token::Close) => {
                    self.close_group(stacks, open, callee, operands_before);
                }
                Some(call @ Pending::Group { callee: Some(_), .. }) if self.eat(Token::Comma) => {
                    stacks.pending.push(call);
                    return Ok(true);
                }
                Some(Pending::Group { open, .. }) => return Err(self.unclosed(open)),
                Some(Pending::Binding(binding)) => return self.close_binding(stacks, binding).map(|()| true),
                _ => return Ok(false),
            }
        }
    }

    fn close_group(&mut self, stacks: &mut Stacks, open: Span, callee: Option<Callee>, operands_before: usize) {
        let close = self.advance();
        let (last, count) = (self.ast.nodes.len() - 1, stacks.operands.len() - operands_before);
        if let Some(callee) = callee {
            match self.operator_before_a_term(stacks, &callee, open) {
                Some(op) if count == 1 => {
                    stacks.pending.push(Pending::Prefix { kind: Kind::Op(op), level: UNARY, span: callee.span });
                }
                _ => return self.push_node(stacks, callee.kind, count, callee.span.to(close)),
            }
        }
        self.ast.nodes[last].span = open.to(close);
    }
}
