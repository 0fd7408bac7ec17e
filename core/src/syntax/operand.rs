//! What may stand where an operand is due: a unary operator, a quantifier, a parenthesis, a number or a name.

use super::ast::{Kind, Name};
use super::lexer::Token;
use super::operators::{MINUS, Prefixes, UNARY};
use super::parser::{Parse, Parser};
use super::spot::refuse_regular_expression;
use super::stacks::{Callee, Pending, Stacks};
use crate::logic::{Arith, Compare, Look, Number, Op, Temporal, number};
use crate::{Diagnostic, Dialect, Span, limits};

impl Parser<'_> {
    /// Takes one token where an operand is due. True if that completed the operand.
    pub fn operand(&mut self, stacks: &mut Stacks) -> Parse<bool> {
        if let Some(prefixes) = self.prefixes() {
            return self.prefixed(stacks, prefixes);
        }
        self.watch_for_operator_word();
        if let Some(op) = self.prefix_in_words() {
            return self.prefixed(stacks, Prefixes { ops: vec![op], rest: None });
        }
        match (self.peek().token, &*self.word()) {
            (Token::Exists, _) | (_, "exists") if self.bang_follows() => self.unique(stacks).map(|()| false),
            (_, "let") if self.binding_follows() => {
                let start = self.advance();
                self.open_binding(stacks, start).map(|()| false)
            }
            (Token::Forall, _) | (_, "forall") if self.binder_follows() => {
                self.quantifier(stacks, true).map(|()| false)
            }
            (Token::Exists, _) | (_, "exists") if self.binder_follows() => {
                self.quantifier(stacks, false).map(|()| false)
            }
            (Token::Open, _) => {
                let open = self.advance();
                stacks.open_group(open, None);
                Ok(false)
            }
            (token @ (Token::True | Token::False), _) => {
                let span = self.advance();
                Ok(self.leaf(stacks, Kind::Op(if token == Token::True { Op::True } else { Op::False }), span))
            }
            (Token::Number, _) => self.number_operand(stacks),
            (Token::StrongNext, _) => Err(Diagnostic::new(
                self.peek().span,
                "`X[!]` is Spot's syntax, which is read only in a bare formula",
                "write `X` for a strong next and `wX` for a weak one",
            )),
            (token @ (Token::Name | Token::OpenBrace | Token::Quote), _) => {
                let name = self.name("p")?;
                if token == Token::OpenBrace && self.dialect == Dialect::Spot {
                    refuse_regular_expression(&name)?;
                }
                Ok(self.named_operand(stacks, name, token != Token::Name))
            }
            _ => Err(self.unexpected("a formula or a term", "add the missing operand")),
        }
    }

    fn prefixed(&mut self, stacks: &mut Stacks, Prefixes { mut ops, rest }: Prefixes) -> Parse<bool> {
        let mut span = self.advance();
        // Spot's `GX[!] p` reaches here as the word `GX`.
        let ends_in_next = self.dialect == Dialect::Spot && span.text(self.source).ends_with('X');
        if ends_in_next && rest.is_none() && self.source[span.end..].starts_with("[!]") {
            ops.pop();
            ops.push(Op::Temporal(Temporal::Next));
            for _ in "[!]".chars() {
                span = span.to(self.advance());
            }
        }
        if let (Some(last), None) = (ops.last_mut(), &rest) {
            *last = self.with_bounds(*last)?;
        }
        for op in ops {
            let level = if op == Op::Arith(Arith::Neg) { MINUS } else { UNARY };
            stacks.pending.push(Pending::Prefix { kind: Kind::Op(op), level, span });
        }
        Ok(rest.is_some_and(|rest| self.named_operand(stacks, Name { text: rest.into(), span }, false)))
    }

    fn number_operand(&mut self, stacks: &mut Stacks) -> Parse<bool> {
        let span = self.peek().span;
        let (text, value) = (span.text(self.source), self.numeral()?);
        let is_term = self.term_goes_on() || stacks.is_in_term();
        let kind = match text {
            "0" if self.dialect == Dialect::Spot && !is_term => Kind::Op(Op::False),
            "1" if self.dialect == Dialect::Spot && !is_term => Kind::Op(Op::True),
            _ => Kind::Number { decimal: text.contains('.') || !value.is_integer(), value: Box::new(value) },
        };
        Ok(self.leaf(stacks, kind, span))
    }

    pub fn numeral(&mut self) -> Parse<Number> {
        let span = self.expect(Token::Number, "a number", "write a number such as `3`, `-0.5` or `1/3`")?;
        if self.digits > limits::DOCUMENT_BYTES {
            let message = format!("written out, the numbers would take over {} MB", limits::DOCUMENT_BYTES >> 20);
            return Err(Diagnostic::new(span, message, "use smaller exponents"));
        }
        let value = number::parse(span.text(self.source)).ok_or_else(|| {
            Diagnostic::new(span, format!("this number has over {} digits", number::MAX_DIGITS), "use a shorter one")
        })?;
        self.digits += (number::bits(&value) as f64 * std::f64::consts::LOG10_2) as usize;
        Ok(value)
    }

    fn named_operand(&mut self, stacks: &mut Stacks, name: Name, quoted: bool) -> bool {
        let start = name.span;
        let builtin = if quoted { None } else { self.builtin(&name.text) };
        let kind = builtin.unwrap_or_else(|| {
            let primed = self.eat(Token::Prime);
            let binder = self.binder_of(&name.text);
            Kind::Name { name, primed, binder }
        });
        if self.at(Token::Open) && !matches!(kind, Kind::Op(Op::True | Op::False)) {
            let open = self.advance();
            if !self.eat(Token::Close) {
                stacks.open_group(open, Some(Callee { kind, span: start }));
                return false;
            }
        }
        self.leaf(stacks, kind, self.span_from(start))
    }

    fn builtin(&self, word: &str) -> Option<Kind> {
        let op = match word {
            "True" => Op::True,
            "False" => Op::False,
            "true" | "TRUE" if self.dialect != Dialect::Black => Op::True,
            "false" | "FALSE" if self.dialect != Dialect::Black => Op::False,
            _ if !self.at(Token::Open) || self.declared.contains(word) => return None,
            "equal" if self.dialect == Dialect::Black => return Some(Kind::Pairwise(Compare::Eq)),
            "distinct" if self.dialect == Dialect::Black => return Some(Kind::Pairwise(Compare::Ne)),
            "to_real" => return Some(Kind::ToReal),
            "to_int" => Op::Arith(Arith::Floor),
            "ite" if self.dialect != Dialect::Black => Op::Ite,
            _ => Op::Look(Look::from_name(word)?),
        };
        Some(Kind::Op(op))
    }

    fn leaf(&mut self, stacks: &mut Stacks, kind: Kind, span: Span) -> bool {
        self.push_node(stacks, kind, 0, span);
        true
    }
}
