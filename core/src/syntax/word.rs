//! The lines of a word block.

use super::ast::{Binder, Fact, Literal, Name, Says, WordBlock};
use super::keywords::WORD_LINES;
use super::lexer::Token;
use super::parser::{Parse, Parser};
use crate::Diagnostic;
use crate::logic::{Arith, number};

impl Parser<'_> {
    pub fn word_line(&mut self, word: &mut WordBlock) -> Parse<()> {
        if self.eat_word("domain") {
            let sort = self.name("domain D = {a, b}")?;
            self.expect(Token::Eq, "`=`", "write it as in `domain D = {a, b}`")?;
            word.domains.push((sort, self.elements()?));
            return Ok(());
        }
        if self.word() == "loop" {
            return self.loop_line(word);
        }
        let (start, is_rigid) = (self.peek().span, self.word() == "rigid");
        self.advance();
        if !is_rigid && word.loop_start.is_some() {
            let help = "move `loop from` to the end of the word";
            return Err(Diagnostic::new(start, "this step comes after the word's loop", help));
        }
        let is_empty =
            self.at_word_line() || matches!(self.peek().token, Token::CloseBrace | Token::Semicolon | Token::End);
        let facts = if is_empty { Vec::new() } else { self.list(Self::fact)? };
        if is_rigid {
            word.rigid.extend(facts);
        } else {
            word.steps.push(facts);
        }
        Ok(())
    }

    /// A fact may be about a symbol called `loop`.
    fn at_word_line(&self) -> bool {
        match &*self.word() {
            "loop" => self.token_after(self.peek()).span.text(self.source) == "from",
            word => WORD_LINES.contains(&word),
        }
    }

    fn loop_line(&mut self, word: &mut WordBlock) -> Parse<()> {
        let start = self.peek().span;
        self.advance();
        if !self.eat_word("from") || !self.at(Token::Number) {
            return Err(self.unexpected("`from` and a step's number", "write it as in `loop from 0`"));
        }
        if word.loop_start.replace(self.literal()?).is_some() {
            return Err(Diagnostic::new(self.span_from(start), "the word has a loop already", "keep one of them"));
        }
        Ok(())
    }

    fn fact(&mut self) -> Parse<Fact> {
        let start = self.peek().span;
        let holds = !self.eat(Token::Not);
        let symbol = self.name("step req(ann), x = 3")?;
        let args = self.optional_arguments(Self::literal)?;
        let says = if holds && self.eat(Token::Eq) {
            Says::Value(self.literal()?)
        } else if holds && self.eat(Token::Define) {
            let first_binder = self.ast.binders.len();
            let mut parameters = args.iter().map(|arg| Binder::variable(arg.name.clone(), None));
            let body = parameters.try_for_each(|binder| self.bind(binder).map(drop)).and_then(|()| self.expression());
            self.scope.clear();
            Says::Definition { first_binder, body: body? }
        } else {
            Says::Truth(holds)
        };
        Ok(Fact { symbol, args, says, span: self.span_from(start) })
    }

    pub fn literal(&mut self) -> Parse<Literal> {
        let start = self.peek().span;
        if !self.at(Token::Number) && !self.at(Token::Minus) {
            return Ok(Literal { name: self.name("a")?, number: None });
        }
        let negative = self.eat(Token::Minus);
        let mut value = self.numeral()?;
        if self.eat(Token::Slash) {
            let below = self.numeral()?;
            if !number::is_feasible(Arith::Ratio, &value, &below) {
                return Err(Diagnostic::new(
                    self.span_from(start),
                    "this fraction is too long to reduce",
                    "use a shorter one",
                ));
            }
            value = number::apply(Arith::Ratio, &value, &below);
        }
        let span = self.span_from(start);
        let name = Name { text: span.text(self.source).into(), span };
        Ok(Literal { name, number: Some(if negative { -value } else { value }) })
    }
}
