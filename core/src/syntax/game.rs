//! `input a, x`, and the order of play after a check.

use super::ast::{Question, Statement};
use super::parser::{Parse, Parser};
use crate::{Diagnostic, Player};

impl Parser<'_> {
    pub fn inputs(&mut self) -> Parse<Vec<Statement>> {
        self.list(|parser| parser.name("input req, x").map(Statement::Input))
    }

    /// `first system` or `first environment`, if that comes next.
    pub fn first_player(&mut self, question: Question) -> Parse<Option<Player>> {
        let span = self.peek().span;
        if !self.eat_word("first") {
            return Ok(None);
        }
        if question != Question::Realizable {
            return Err(Diagnostic::new(span, "only a game has a first player", "remove it, or ask `realizable`"));
        }
        let player =
            [Player::System, Player::Environment].into_iter().find(|player| self.eat_word(&player.to_string()));
        let help = "write `first system` or `first environment`";
        player.map(Some).ok_or_else(|| self.unexpected("`system` or `environment`", help))
    }
}
