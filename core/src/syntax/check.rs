//! The `check` statement.

use super::ast::{Check, Question};
use super::lexer::Token;
use super::parser::{Parse, Parser};
use crate::Answer;
use crate::suggest::nearest;

impl Parser<'_> {
    pub fn check(&mut self) -> Parse<Check> {
        let (start, word) = (self.peek().span, self.word());
        let Some(&(name, question)) = Question::ALL.iter().find(|(name, _)| *name == word) else {
            let names = Question::ALL.map(|(name, _)| name);
            let help = nearest(&word, names)
                .map_or(format!("ask one of `{}`, as in `check sat(G p)`", names.join("`, `")), |name| {
                    format!("did you mean `{name}`?")
                });
            return Err(self.unexpected("a question", &help));
        };
        self.advance();
        let operands = match question {
            Question::Implies | Question::Equiv => "L, M",
            Question::Accepts => "L, w",
            Question::Invariant | Question::Inductive => "A, φ",
            Question::Sat | Question::Valid | Question::Deterministic | Question::Complete | Question::Realizable => {
                "L"
            }
        };
        let help = format!("write it as in `check {name}({operands})`");
        let open = self.expect(Token::Open, "`(`", &help)?;
        let (mut languages, mut word, mut claim) = (vec![self.expression()?], None, None);
        if operands != "L" {
            if let Some(error) = self.foreign_operator() {
                return Err(error);
            }
            self.expect(Token::Comma, "an operator or `,`", &help)?;
            match question {
                Question::Accepts => word = Some(self.name("check accepts(L, w)")?),
                Question::Invariant | Question::Inductive => claim = Some(self.expression()?),
                _ => languages.push(self.expression()?),
            }
        }
        if !self.eat(Token::Close) {
            return Err(if self.at(Token::Comma) { self.unexpected("`)`", &help) } else { self.unclosed(open) });
        }
        let first = self.first_player(question)?;
        let span = self.span_from(start);
        let expect = if self.eat_word("expect") { Some(self.expected_answer()?) } else { None };
        Ok(Check { question, languages, word, claim, first, expect, span })
    }

    fn expected_answer(&mut self) -> Parse<Answer> {
        let answer = [Answer::Yes, Answer::No].into_iter().find(|answer| self.eat_word(&answer.to_string()));
        answer.ok_or_else(|| self.unexpected("`yes` or `no`", "write `expect yes` or `expect no`"))
    }
}
