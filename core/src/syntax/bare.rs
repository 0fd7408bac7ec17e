//! A text that is one formula, which asks `sat`.

use super::ast::{Check, Question, Statement};
use super::keywords::STATEMENTS;
use super::lexer::Token;
use super::parser::{Parse, Parser};
use super::spot::read_truth_suffixes;
use crate::suggest::nearest;
use crate::{Diagnostic, Dialect};

impl Parser<'_> {
    pub fn bare_formula(&mut self) {
        self.ast.is_bare = true;
        if let Err(error) = self.whole_formula() {
            self.errors.push(error);
        } else if self.dialect == Dialect::Spot {
            read_truth_suffixes(&mut self.ast);
        }
    }

    fn whole_formula(&mut self) -> Parse<()> {
        if self.at(Token::End) {
            let help = "type a formula, such as `G (p -> F q)`";
            return Err(Diagnostic::new(self.peek().span, "the document is empty", help));
        }
        let first_word = self.word();
        let tree = self.expression()?;
        self.eat(Token::Semicolon);
        if !self.at(Token::End) {
            let mut error = self.stray_token();
            let is_one_word = tree.first == tree.root && self.foreign_operator().is_none();
            if is_one_word && let Some(keyword) = nearest(&first_word, STATEMENTS.iter().copied()) {
                error.help = format!("if this is a statement, start it with `{keyword}`");
            }
            return Err(error);
        }
        let span = self.ast.nodes[tree.root].span;
        let check = Check {
            question: Question::Sat,
            languages: vec![tree],
            word: None,
            claim: None,
            first: None,
            expect: None,
            span,
        };
        self.ast.statements.push(Statement::Check(check));
        Ok(())
    }
}
