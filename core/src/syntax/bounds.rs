//! The bounds after a temporal operator: `[1,5]`, `[2m,*]`, `(0,1.5]`, `X[3]`, and other tools' `[1:5]` and `[<=5]`.

use super::ast::Bounds;
use super::lexer::Token;
use super::parser::{Parse, Parser};
use crate::logic::{End, Interval, Number, Op, Temporal, number};
use crate::{Diagnostic, Dialect, Span, limits};

const HELP: &str = "write bounds as in `F[1,5] p`, or `F[1,*] p` for no upper one";

/// Each with its length in milliseconds.
const UNITS: [(&str, u32); 5] = [("ms", 1), ("s", 1000), ("m", 60_000), ("h", 3_600_000), ("d", 86_400_000)];

impl Parser<'_> {
    /// `op`, whose token has just been taken, with the bounds that follow it.
    pub fn with_bounds(&mut self, op: Op) -> Parse<Op> {
        let Op::Temporal(mut temporal) = op else { return Ok(op) };
        if !self.at(Token::OpenBracket) && !self.at_open_end() {
            return Ok(op);
        }
        let start = self.peek().span;
        if self.dialect != Dialect::Foltl {
            let help = "choose the dialect `foltl`, in which `F[1,5] p` needs a step at that distance";
            return Err(Diagnostic::new(start, "bounds are not read in this dialect", help));
        }
        let mut unit = None;
        let interval = self.interval(&mut unit)?;
        let span = self.span_from(start);
        refuse_senseless(temporal, &interval, unit.is_some(), span)?;
        if interval.is_repetition {
            temporal = match temporal {
                Temporal::Next => Temporal::Eventually,
                Temporal::WeakNext => Temporal::Always,
                Temporal::Yesterday => Temporal::Once,
                _ => Temporal::Historically,
            };
        }
        self.ast.bounds.push(Bounds { interval, unit });
        Ok(Op::Bounded(temporal, self.ast.bounds.len() as u32 - 1))
    }

    /// Whether `(0,` starts here, which no formula does.
    fn at_open_end(&self) -> bool {
        let number = self.token_after(self.peek());
        if !self.at(Token::Open) || number.token != Token::Number {
            return false;
        }
        let mut next = self.token_after(number);
        if UNITS.iter().any(|(unit, _)| self.word_of(next) == *unit) {
            next = self.token_after(next);
        }
        next.token == Token::Comma
    }

    fn interval(&mut self, unit: &mut Option<Span>) -> Parse<Interval> {
        let is_included = self.at(Token::OpenBracket);
        self.advance();
        let mut interval = Interval { low: End::included(Number::default()), high: None, is_repetition: false };
        if let token @ (Token::Lt | Token::Le | Token::Gt | Token::Ge) = self.peek().token {
            self.advance();
            let end = End { distance: self.distance(unit)?, is_included: matches!(token, Token::Le | Token::Ge) };
            match token {
                Token::Lt | Token::Le => interval.high = Some(end),
                _ => interval.low = end,
            }
            return self.expect(Token::CloseBracket, "`]`", HELP).map(|_| interval);
        }
        if !self.at(Token::Colon) {
            interval.low = End { distance: self.distance(unit)?, is_included };
        }
        if self.eat(Token::CloseBracket) {
            return Ok(Interval { high: Some(interval.low.clone()), is_repetition: true, ..interval });
        }
        let has_colon = self.eat(Token::Colon);
        if !has_colon {
            self.expect(Token::Comma, "`,`", HELP)?;
        }
        let is_endless = self.eat_infinity() || (has_colon && self.at(Token::CloseBracket));
        if !is_endless {
            interval.high = Some(End { distance: self.distance(unit)?, is_included: !self.at(Token::Close) });
        }
        if !self.eat(Token::Close) {
            self.expect(Token::CloseBracket, "`]`", HELP)?;
        }
        Ok(interval)
    }

    fn eat_infinity(&mut self) -> bool {
        let is_infinity = matches!(self.peek().span.text(self.source), "*" | "∗" | "∞" | "inf" | "\\infty");
        is_infinity && self.eat(self.peek().token)
    }

    fn distance(&mut self, unit: &mut Option<Span>) -> Parse<Number> {
        if !self.at(Token::Number) {
            return Err(self.unexpected("a distance", "a bound is a number that is not negative, as in `F[1,5] p`"));
        }
        let (span, number) = (self.peek().span, self.numeral()?);
        if number::bits(&number) > limits::BOUND_BITS {
            return Err(Diagnostic::new(span, "this bound has too many digits", "write `*` for no upper bound"));
        }
        if !self.at(Token::Name) {
            return Ok(number);
        }
        let Some(&(_, milliseconds)) = UNITS.iter().find(|(name, _)| self.word() == *name) else {
            return Err(self.unexpected("a unit", "the units are `ms`, `s`, `m`, `h` and `d`"));
        };
        *unit = Some(self.advance());
        Ok(number * Number::new(milliseconds.into(), 1000.into()))
    }
}

fn refuse_senseless(op: Temporal, interval: &Interval, has_unit: bool, span: Span) -> Parse<()> {
    let (letter, low) = (op.letter(), &interval.low);
    let is_empty = interval.high.as_ref().is_some_and(|high| {
        high.distance < low.distance || (high.distance == low.distance && !(high.is_included && low.is_included))
    });
    let (message, help) = if matches!(op, Temporal::WeakUntil | Temporal::StrongRelease) {
        (format!("`{letter}` takes no bounds"), "bound `U` or `R` instead, as in `p U[0,5] q | G[0,5] p`".into())
    } else if is_empty {
        ("no distance lies within these bounds".into(), "put the smaller bound first".into())
    } else if interval.is_repetition && !op.is_step() {
        let help = format!("write `{letter}[0,n]` for at most n, or `{letter}[n,n]` for exactly n");
        (format!("`{letter}` takes two bounds"), help)
    } else if interval.is_repetition && (has_unit || !low.distance.is_integer() || !low.is_included) {
        (format!("`{letter}[n]` counts steps"), format!("give a whole number, or two bounds as in `{letter}[0,5]`"))
    } else {
        return Ok(());
    };
    Err(Diagnostic::new(span, message, help))
}
