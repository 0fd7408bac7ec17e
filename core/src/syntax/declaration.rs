//! The declarations of symbols and of elements.

use super::ast::{Declaration, Name};
use super::lexer::Token;
use super::parser::{Parse, Parser};
use crate::Diagnostic;
use crate::logic::Set;

impl Parser<'_> {
    pub fn elements(&mut self) -> Parse<Vec<Name>> {
        const HELP: &str = "list at least one element, as in `{idle, busy}`";
        self.expect(Token::OpenBrace, "`{`", HELP)?;
        if self.at(Token::CloseBrace) {
            return Err(self.unexpected("an element", HELP));
        }
        let elements = self.list(|parser| parser.literal().map(|literal| literal.name))?;
        self.declared.extend(elements.iter().map(|element| element.text.clone()));
        self.expect(Token::CloseBrace, "`,` or `}`", HELP)?;
        Ok(elements)
    }

    pub fn symbols(&mut self) -> Parse<Vec<Declaration>> {
        let rigid = self.eat_word("rigid");
        self.declares_symbols = true;
        self.declarations(rigid)
    }

    /// What follows `clock`. It leaves the other symbols to be inferred.
    pub fn clock(&mut self) -> Parse<Declaration> {
        let name = self.new_name("clock t")?;
        let whole = Name { text: "Int".into(), span: name.span };
        let sort = if self.eat(Token::Colon) || self.eat(Token::In) { self.name("clock t: Real")? } else { whole };
        Ok(Declaration { name, args: Vec::new(), params: Vec::new(), result: Some(sort), rigid: false })
    }

    /// Whether a second-order binder starts here, and not a variable that is called `pred`.
    pub fn at_declaration(&self) -> bool {
        let name_follows = matches!(self.token_after(self.peek()).token, Token::Name | Token::OpenBrace);
        matches!(&*self.word(), "pred" | "const" | "fun") && name_follows
    }

    /// The names and the sorts of `(file: File, Mode)`.
    fn named_sorts(&mut self, example: &str) -> Parse<(Vec<Name>, Vec<Name>)> {
        let mut has_names = false;
        let pairs = self.optional_arguments(|parser| {
            let first = parser.name(example)?;
            let is_named = parser.eat(Token::Colon);
            has_names |= is_named;
            Ok((first.clone(), if is_named { parser.name("pred open(file: File)")? } else { first }))
        })?;
        let (names, sorts): (Vec<Name>, Vec<Name>) = pairs.into_iter().unzip();
        let mut seen = Set::default();
        match names.iter().find(|name| !seen.insert(&name.text)) {
            _ if !has_names => Ok((Vec::new(), sorts)),
            Some(again) => {
                let message = format!("two parameters are called `{}`", again.text);
                Err(Diagnostic::new(again.span, message, "give each a name of its own, as in `(from: Node, to: Node)`"))
            }
            None => Ok((names, sorts)),
        }
    }

    /// `pred ...`, `const ...` or `fun ...`.
    pub fn declarations(&mut self, rigid: bool) -> Parse<Vec<Declaration>> {
        let example = match &*self.word() {
            "pred" => "pred p, req(Process)",
            "const" => "const x, y: Int",
            "fun" => "fun boss(Process): Process",
            _ => {
                return Err(self.unexpected("`pred`, `const` or `fun`", "write it as in `rigid const leader: Process`"));
            }
        };
        let is_predicate = self.word() == "pred";
        self.advance();
        let mut symbols = self.list(|parser| {
            let name = parser.new_name(example)?;
            let (params, args) = parser.named_sorts(example)?;
            let has_sort = !is_predicate && (parser.eat(Token::Colon) || parser.eat(Token::In));
            let result = if has_sort { Some(parser.name(example)?) } else { None };
            Ok(Declaration { name, args, params, result, rigid })
        })?;
        if is_predicate {
            return Ok(symbols);
        }
        // In `const x, y: Int` the sort is also that of `x`.
        let mut shared_result = None;
        for symbol in symbols.iter_mut().rev() {
            shared_result = symbol.result.take().or(shared_result);
            symbol.result = shared_result.clone();
            if symbol.result.is_none() {
                let message = format!("`{}` has no sort", symbol.name.text);
                return Err(Diagnostic::new(symbol.name.span, message, format!("write it as in `{example}`")));
            }
        }
        Ok(symbols)
    }
}
