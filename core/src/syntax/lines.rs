//! The lines of a document or a block. After an error, reading resumes at the next line that starts with a keyword.

use super::habits::{Form, foreign_word};
use super::lexer::Token;
use super::parser::{Parse, Parser};
use crate::suggest::nearest;
use crate::{Diagnostic, limits};

type Keywords = &'static [&'static str];

impl Parser<'_> {
    /// Reads lines up to `closer`, each starting with one of `keywords`. A statement ends a block that lacks its `}`.
    pub fn lines(&mut self, closer: Token, keywords: Keywords, mut line: impl FnMut(&mut Self) -> Parse<()>) {
        let is_over =
            |parser: &Self| parser.at(closer) || parser.at(Token::End) || parser.errors.len() >= limits::ERRORS;
        let at_keyword = |parser: &Self| keywords.contains(&&*parser.word());
        let outer = std::mem::replace(&mut self.keywords, keywords);
        while !is_over(self) && (at_keyword(self) || !self.at_statement()) {
            if self.eat(Token::Semicolon) {
                continue;
            }
            let start = self.peek().span;
            let result = if at_keyword(self) { line(self) } else { Err(self.no_keyword(keywords)) };
            let Err(error) = result else { continue };
            self.errors.push(error);
            if self.peek().span == start {
                self.advance();
            }
            while !(is_over(self)
                || self.at(Token::Semicolon)
                || (self.at_line_start() && (at_keyword(self) || self.at_statement())))
            {
                self.advance();
            }
        }
        self.keywords = outer;
    }

    fn no_keyword(&self, keywords: Keywords) -> Diagnostic {
        let slip = nearest(&self.word(), keywords.iter().copied());
        if let Some(error) = self.foreign_operator()
            && !(self.at_line_start() && slip.is_some())
        {
            return error;
        }
        if let Some(habit) = foreign_word(&self.word())
            && habit.form == Form::Heading
        {
            return habit.refusal(self.peek().span, &self.word(), self.dialect);
        }
        match slip {
            Some(keyword) => self.unexpected("a keyword", &format!("did you mean `{keyword}`?")),
            None if self.at(Token::Close) => self.stray_token(),
            None => self.unexpected(
                "a keyword",
                &format!("add a missing operator, or go on with one of `{}`", keywords.join("`, `")),
            ),
        }
    }

    pub fn block(&mut self, keywords: Keywords, line: impl FnMut(&mut Self) -> Parse<()>) -> Parse<()> {
        let open = self.expect(Token::OpenBrace, "`{`", "put the body between braces")?;
        self.lines(Token::CloseBrace, keywords, line);
        if self.eat(Token::CloseBrace) {
            Ok(())
        } else {
            Err(Diagnostic::new(open, "this `{` is never closed", "add its `}`"))
        }
    }
}
