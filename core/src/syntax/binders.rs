//! The variables that a quantifier or a list of parameters binds, with their sorts and ranges.

use super::ast::{Binder, Kind, Name};
use super::lexer::Token;
use super::parser::{Parse, Parser};
use super::stacks::Stacks;
use crate::{Diagnostic, Dialect, limits};

const EXAMPLE: &str = "forall x, y: D . p(x, y)";

pub struct Bounded {
    pub binder: Binder,
    /// The predicate after `in`.
    pub range: Option<Range>,
}

#[derive(Clone)]
pub struct Range {
    name: Name,
    primed: bool,
}

impl Parser<'_> {
    /// The operand `P(x)`.
    pub fn push_membership(&mut self, stacks: &mut Stacks, binder: usize, range: Range) {
        let whole = self.ast.binders[binder].name().span.to(range.name.span);
        self.push_variable(stacks, binder);
        let binder = self.binder_of(&range.name.text);
        self.push_node(stacks, Kind::Name { name: range.name, primed: range.primed, binder }, 1, whole);
    }

    pub fn push_variable(&mut self, stacks: &mut Stacks, binder: usize) {
        let name = self.ast.binders[binder].name().clone();
        let span = name.span;
        self.push_node(stacks, Kind::Name { name, primed: false, binder: Some(binder) }, 0, span);
    }

    /// Binds `(x, y: A, z)`, if that is what comes next. A sort is also that of the names before it.
    pub fn parameters(&mut self, example: &str) -> Parse<std::ops::Range<usize>> {
        let mut parameters = self.optional_arguments(|parser| {
            let name = parser.name(example)?;
            let has_sort = parser.eat(Token::Colon) || parser.eat(Token::In);
            Ok((name, if has_sort { Some(parser.name(example)?) } else { None }))
        })?;
        let mut shared = None;
        for (_, sort) in parameters.iter_mut().rev() {
            shared = sort.take().or(shared);
            sort.clone_from(&shared);
        }
        let first = self.ast.binders.len();
        for (name, sort) in parameters {
            if self.binder_of(&name.text).is_some() {
                let message = format!("there are two parameters `{}`", name.text);
                return Err(Diagnostic::new(name.span, message, "give one of them another name"));
            }
            self.bind(Binder::variable(name, sort))?;
        }
        Ok(first..self.ast.binders.len())
    }

    pub fn bind(&mut self, binder: Binder) -> Parse<usize> {
        if self.scope.len() >= limits::VARIABLES_IN_SCOPE {
            let message = format!("more than {} variables are in scope here", limits::VARIABLES_IN_SCOPE);
            return Err(Diagnostic::new(binder.name().span, message, "close some quantifiers with parentheses"));
        }
        self.scope.push(self.ast.binders.len());
        self.ast.binders.push(binder);
        Ok(self.ast.binders.len() - 1)
    }

    /// What stands between a quantifier and its body.
    pub fn binders(&mut self) -> Parse<Vec<Bounded>> {
        let mut binders = Vec::new();
        while self.dialect == Dialect::Foltl && self.at_declaration() {
            let symbols = self.declarations(false)?.into_iter();
            binders.extend(symbols.map(|symbol| Bounded { binder: Binder::Symbol(symbol), range: None }));
        }
        while binders.is_empty() || self.at_variable() {
            binders.extend(self.variables()?);
            self.eat(Token::Comma);
        }
        // `∀x ∃y . φ` needs no dot between its quantifiers.
        if !matches!(self.peek().token, Token::Name | Token::Forall | Token::Exists) {
            self.expect(Token::Dot, "`.`", &format!("end the variables with a dot, as in `{EXAMPLE}`"))?;
        }
        Ok(binders)
    }

    pub fn binder_follows(&self) -> bool {
        !self.at(Token::Name) || self.name_follows()
    }

    fn name_follows(&self) -> bool {
        matches!(self.token_after(self.peek()).token, Token::Name | Token::OpenBrace)
    }

    fn at_variable(&self) -> bool {
        let is_quantifier = matches!(&*self.word(), "forall" | "exists") && self.name_follows();
        (self.at(Token::Name) || self.at(Token::OpenBrace)) && !is_quantifier
    }

    /// Variables that share a sort or a range, or the last ones, which may have neither.
    fn variables(&mut self) -> Parse<Vec<Bounded>> {
        let mut names = vec![self.name(EXAMPLE)?];
        while !self.at_in() {
            let has_comma = self.eat(Token::Comma);
            if !self.at_variable() {
                break;
            }
            let name = self.name(EXAMPLE)?;
            if !has_comma && &*name.text == "not" && self.at_in() {
                let help = "write it as in `forall x . !P(x) -> φ`";
                return Err(Diagnostic::new(name.span.to(self.peek().span), "`not in` is not read", help));
            }
            if !has_comma {
                self.ast.without_comma.push(name.clone());
            }
            names.push(name);
        }
        let mut sort = if self.eat(Token::Colon) { Some(self.name(EXAMPLE)?) } else { None };
        let mut range = None;
        if self.at_in() {
            self.advance();
            let name = self.name("forall x in P . q(x)")?;
            let primed = self.eat(Token::Prime);
            if sort.is_some() || primed || self.known.predicates.contains(&name.text) {
                range = Some(Range { name, primed });
            } else {
                self.ast.sorts_after_in.push(name.clone());
                sort = Some(name);
            }
        }
        let bounded = |name| Bounded { binder: Binder::variable(name, sort.clone()), range: range.clone() };
        Ok(names.into_iter().map(bounded).collect())
    }

    /// In `forall out in . φ` and `forall x in y: D . φ`, the word `in` is a variable.
    fn at_in(&self) -> bool {
        if self.dialect != Dialect::Foltl || self.word() != "in" {
            return self.at(Token::In);
        }
        let range = self.token_after(self.peek());
        let after = self.token_after(range);
        let is_sort = after.token == Token::Colon && self.token_after(self.token_after(after)).token == Token::Dot;
        self.name_follows() && !is_sort
    }
}
