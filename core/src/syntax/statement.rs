//! The statements of a document.

use super::ast::{Statement, WordBlock};
use super::keywords::{STATEMENTS, WORD_LINES};
use super::lexer::Token;
use super::parser::{Parse, Parser};
use crate::model::WordKind;

impl Parser<'_> {
    pub fn document(&mut self) {
        self.lines(Token::End, STATEMENTS, |parser| {
            let start = parser.peek().span;
            let result = parser.statement();
            parser.ast.extents.resize(parser.ast.statements.len(), parser.span_from(start));
            result
        });
    }

    fn statement(&mut self) -> Parse<()> {
        let statements = if self.eat_word("sort") {
            self.list(|parser| {
                let name = parser.name("sort Process")?;
                let elements = if parser.eat(Token::Eq) { parser.elements()? } else { Vec::new() };
                Ok(Statement::Sort { name, elements })
            })?
        } else if self.eat_word("scope") {
            self.list(|parser| {
                let sort = parser.name("scope Client = 3")?;
                parser.expect(Token::Eq, "`=`", "write it as in `scope Client = 3`")?;
                Ok(Statement::Scope { sort, size: parser.literal()? })
            })?
        } else if self.eat_word("clock") {
            vec![Statement::Clock(self.clock()?)]
        } else if self.word() == "words" {
            vec![self.kind_of_words()?]
        } else if self.eat_word("input") {
            self.inputs()?
        } else if self.eat_word("axiom") {
            vec![Statement::Axiom(self.expression()?)]
        } else if self.eat_word("formula") {
            let formula = self.formula();
            self.scope.clear();
            vec![formula?]
        } else if self.eat_word("exercise") {
            vec![self.exercise()?]
        } else if self.eat_word("automaton") {
            let name = self.new_name("automaton a { trans p }")?;
            vec![if self.eat(Token::Eq) {
                Statement::Language { name, body: self.expression()? }
            } else {
                self.automaton(name)?
            }]
        } else if self.eat_word("word") {
            let name = self.name("word w { step p }")?;
            let mut word =
                WordBlock { name, domains: Vec::new(), rigid: Vec::new(), steps: Vec::new(), loop_start: None };
            self.block(WORD_LINES, |parser| parser.word_line(&mut word))?;
            vec![Statement::Word(word)]
        } else if self.eat_word("check") {
            vec![Statement::Check(self.check()?)]
        } else {
            self.symbols()?.into_iter().map(Statement::Symbol).collect()
        };
        self.ast.statements.extend(statements);
        Ok(())
    }

    fn kind_of_words(&mut self) -> Parse<Statement> {
        let start = self.peek().span;
        self.advance();
        let Some(kind) = [WordKind::Finite, WordKind::Infinite].into_iter().find(|kind| self.word() == kind.name())
        else {
            return Err(
                self.unexpected("`finite` or `infinite`", "write `words infinite`, or `word w { ... }` for one word")
            );
        };
        self.advance();
        Ok(Statement::Words { kind, span: self.span_from(start) })
    }

    fn formula(&mut self) -> Parse<Statement> {
        let name = self.new_name("formula served = G F p")?;
        let params = self.parameters("formula waits(p: Process) = req(p) & !grant(p)")?;
        self.expect(Token::Eq, "`=`", "write it as in `formula served = G F p`")?;
        Ok(Statement::Formula { name, params, body: self.expression()? })
    }
}
