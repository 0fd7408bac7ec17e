//! `forall`, `exists`, `exists!` and `let`, whose bodies reach as far right as they can.
//!
//! Over a predicate, `forall x in P . φ` becomes the nodes of `forall x . P(x) -> φ`, and `exists` takes `&`.

use super::ast::{Binder, Kind};
use super::binders::{Bounded, Range};
use super::lexer::Token;
use super::operators::{Infix, QUANTIFIER, UNARY};
use super::parser::{Parse, Parser};
use super::stacks::{Binding, Pending, Stacks};
use crate::logic::Op;
use crate::{Diagnostic, Dialect, Span};

const LET_EXAMPLE: &str = "let x = c in X p(x)";

impl Parser<'_> {
    pub fn quantifier(&mut self, stacks: &mut Stacks, universal: bool) -> Parse<()> {
        let span = self.advance();
        let level = if self.dialect == Dialect::Black { UNARY } else { QUANTIFIER };
        for Bounded { binder, range } in self.binders()? {
            let binder = self.bind(binder)?;
            stacks.pending.push(Pending::Prefix { kind: Kind::Quantifier { universal, binder }, level, span });
            self.push_range(stacks, binder, range, if universal { Op::Implies } else { Op::And }, level);
        }
        Ok(())
    }

    /// At an `exists`: whether a `!` follows.
    pub fn bang_follows(&self) -> bool {
        self.dialect == Dialect::Foltl && self.token_after(self.peek()).span.text(self.source) == "!"
    }

    pub fn unique(&mut self, stacks: &mut Stacks) -> Parse<()> {
        let span = self.advance().to(self.advance());
        let (variables, first) = (self.binders()?, self.ast.binders.len());
        let kind = Kind::Unique { binders: first..first + variables.len() };
        stacks.pending.push(Pending::Prefix { kind, level: QUANTIFIER, span });
        for Bounded { binder, range } in variables {
            if matches!(binder, Binder::Symbol(_)) {
                return Err(Diagnostic::new(binder.name().span, "`exists!` takes only variables", "write `exists`"));
            }
            let binder = self.bind(binder)?;
            self.push_range(stacks, binder, range, Op::And, QUANTIFIER);
        }
        Ok(())
    }

    /// Lets `P(x)` and the connective `op` wait for the body.
    fn push_range(&mut self, stacks: &mut Stacks, binder: usize, range: Option<Range>, op: Op, level: u8) {
        if let Some(range) = range {
            self.push_membership(stacks, binder, range);
            let infix = Infix { op, level, to_the_right: true, negated: false };
            stacks.pending.push(Pending::Infix { infix, operands: 2 });
        }
    }

    /// At a `let`: whether a name and `=` or `:` follow, as they cannot where `let` is a name itself.
    pub fn binding_follows(&self) -> bool {
        if self.dialect != Dialect::Foltl {
            return false;
        }
        let mut scan = Parser::starting_at(self.source, self.peek().span.end, self.dialect);
        scan.name("").is_ok() && (scan.at(Token::Eq) || scan.at(Token::Colon))
    }

    /// Reads `x =`, after which the value is due. `start` is the place of the `let`.
    pub fn open_binding(&mut self, stacks: &mut Stacks, start: Span) -> Parse<()> {
        let name = self.name(LET_EXAMPLE)?;
        let sort = if self.eat(Token::Colon) { Some(self.name(LET_EXAMPLE)?) } else { None };
        self.expect(Token::Eq, "`=`", &format!("write it as in `{LET_EXAMPLE}`"))?;
        stacks.pending.push(Pending::Binding(Binding { start, name, sort }));
        Ok(())
    }

    /// Reads the `in` or the comma after the value of `binding`.
    pub fn close_binding(&mut self, stacks: &mut Stacks, Binding { start, name, sort }: Binding) -> Parse<()> {
        let has_more = self.eat(Token::Comma);
        if !has_more && !self.eat_word("in") {
            return Err(self.unexpected("`in`", &format!("write it as in `{LET_EXAMPLE}`")));
        }
        let binder = self.bind(Binder::Variable { name, sort, value: stacks.operands.last().copied() })?;
        stacks.pending.push(Pending::Prefix { kind: Kind::Let { binder }, level: QUANTIFIER, span: start });
        if has_more { self.open_binding(stacks, self.peek().span) } else { Ok(()) }
    }
}
