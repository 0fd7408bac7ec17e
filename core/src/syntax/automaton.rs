//! The lines of an automaton block.

use super::ast::{AutomatonBlock, Edge, Lemma, Name, Recurrence, Statement};
use super::keywords::AUTOMATON_LINES;
use super::lexer::Token;
use super::parser::{Parse, Parser};

impl Parser<'_> {
    pub fn automaton(&mut self, name: Name) -> Parse<Statement> {
        let mut block = AutomatonBlock::new(name);
        self.block(AUTOMATON_LINES, |parser| {
            let locations = |parser: &mut Self| parser.list(|parser| Ok(parser.literal()?.name));
            if parser.eat_word("init") {
                block.init.push(parser.expression()?);
            } else if parser.eat_word("trans") {
                block.trans.push(parser.expression()?);
            } else if parser.eat_word("accept") {
                block.accept.push(parser.expression()?);
            } else if parser.eat_word("recur") {
                let goal = parser.expression()?;
                let premise = if parser.eat_word("if") { Some(parser.expression()?) } else { None };
                block.recurrences.push(Recurrence { goal, premise });
            } else if parser.eat_word("start") {
                block.starts.extend(locations(parser)?);
            } else if parser.eat_word("final") {
                block.finals.extend(locations(parser)?);
            } else if parser.word() == "edge" {
                block.edges.push(parser.edge()?);
            } else if parser.eat_word("action") {
                block.actions.push(parser.action()?);
            } else if parser.eat_word("lemma") {
                block.lemmas.push(parser.lemma()?);
            } else {
                block.state.extend(parser.symbols()?);
            }
            Ok(())
        })?;
        Ok(Statement::Automaton(block))
    }

    fn lemma(&mut self) -> Parse<Lemma> {
        let mut scan = Parser::starting_at(self.source, self.peek().span.start.max(self.previous_end()), self.dialect);
        let is_named = scan.name("").is_ok() && scan.at(Token::Colon);
        let mut name = None;
        if is_named {
            name = Some(self.name("lemma safe: x > 0")?);
            self.advance();
        }
        Ok(Lemma { name, body: self.expression()? })
    }

    fn edge(&mut self) -> Parse<Edge> {
        const EXAMPLE: &str = "edge from -> to on action: guard";
        self.advance();
        let from = self.literal()?.name;
        self.expect(Token::Implies, "`->`", &format!("write it as in `{EXAMPLE}`"))?;
        let to = self.literal()?.name;
        let action = if self.eat_word("on") { Some(self.name(EXAMPLE)?) } else { None };
        let guard = if self.eat(Token::Colon) { Some(self.expression()?) } else { None };
        Ok(Edge { from, to, action, guard })
    }
}
