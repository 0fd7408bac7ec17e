//! The parser's cursor. Tokens are read on demand, because only the parser knows whether `{` quotes a name.

use super::ast::{Ast, Name};
use super::keywords::STATEMENTS;
use super::lexer::{Lexeme, Token, lexeme_at, name_text};
use crate::logic::Set;
use crate::text::{LINE_ENDS, nfc};
use crate::{Diagnostic, Dialect, Span};
use std::borrow::Cow;
use std::rc::Rc;

pub type Parse<T> = Result<T, Diagnostic>;

/// What a parser cannot know as it goes.
#[derive(Clone, Default, PartialEq)]
pub struct Hindsight {
    /// Whether `always` and its kin may be operators without parentheses. Otherwise they are names where they can be.
    pub has_words: bool,
    /// The operators' words that the text declares, anywhere.
    pub declared: Set<Rc<str>>,
    /// The names that are predicates, and not sorts, after a quantifier's `in`.
    pub predicates: Set<Rc<str>>,
}

pub struct Parser<'a> {
    pub source: &'a str,
    pub dialect: Dialect,
    pub ast: Ast,
    pub errors: Vec<Diagnostic>,
    /// The binders in scope, innermost last.
    pub scope: Vec<usize>,
    /// Names introduced so far. They are not read as runs of operators.
    pub declared: Set<Rc<str>>,
    /// Whether a symbol has been declared so far, after which none is inferred.
    pub declares_symbols: bool,
    /// Whether an operator's word stood where an operand was due.
    pub met_operator_word: bool,
    /// What an earlier reading of the text has shown.
    pub known: Hindsight,
    /// The keywords that start a line of the innermost block. A bare formula has none.
    pub keywords: &'static [&'static str],
    /// The digits of the numbers so far, their exponents written out.
    pub digits: usize,
    current: Lexeme,
    previous_end: usize,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a str, dialect: Dialect) -> Self {
        Parser::starting_at(source, 0, dialect)
    }

    pub fn starting_at(source: &'a str, start: usize, dialect: Dialect) -> Self {
        Parser {
            source,
            dialect,
            ast: Ast::default(),
            errors: Vec::new(),
            scope: Vec::new(),
            declared: Set::default(),
            declares_symbols: false,
            met_operator_word: false,
            known: Hindsight::default(),
            keywords: &[],
            digits: 0,
            current: lexeme_at(source, start),
            previous_end: start,
        }
    }

    pub fn peek(&self) -> Lexeme {
        self.current
    }

    pub fn token_after(&self, lexeme: Lexeme) -> Lexeme {
        if lexeme.token == Token::End { lexeme } else { lexeme_at(self.source, lexeme.span.end) }
    }

    pub fn at(&self, token: Token) -> bool {
        self.current.token == token
    }

    pub fn at_statement(&self) -> bool {
        STATEMENTS.contains(&&*self.word())
    }

    /// The innermost binder in scope with this name.
    pub fn binder_of(&self, name: &str) -> Option<usize> {
        self.scope.iter().rev().copied().find(|&binder| &*self.ast.binders[binder].name().text == name)
    }

    /// Whether `name` is declared so far, or bound here.
    pub fn is_known(&self, name: &str) -> bool {
        self.declared.contains(name) || self.binder_of(name).is_some()
    }

    pub fn advance(&mut self) -> Span {
        let span = self.current.span;
        self.previous_end = span.end;
        self.current = self.token_after(self.current);
        span
    }

    /// Takes all up to the byte `end` as one token.
    pub fn skip_to(&mut self, end: usize) {
        self.current.span.end = end;
        self.advance();
    }

    pub fn eat(&mut self, token: Token) -> bool {
        let found = self.at(token);
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, token: Token, wanted: &str, help: &str) -> Parse<Span> {
        if self.at(token) { Ok(self.advance()) } else { Err(self.unexpected(wanted, help)) }
    }

    /// The unquoted word that `lexeme` is, or the empty string.
    pub fn word_of(&self, lexeme: Lexeme) -> Cow<'a, str> {
        if lexeme.token == Token::Name { name_text(lexeme.span.text(self.source)) } else { Cow::Borrowed("") }
    }

    pub fn word(&self) -> Cow<'a, str> {
        self.word_of(self.current)
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.word() == word && self.eat(Token::Name)
    }

    /// The end of the last token taken.
    pub fn previous_end(&self) -> usize {
        self.previous_end
    }

    /// From `start` to the end of the last token taken.
    pub fn span_from(&self, start: Span) -> Span {
        Span { start: start.start, end: self.previous_end.max(start.start) }
    }

    pub fn at_line_start(&self) -> bool {
        self.source.get(self.previous_end..self.current.span.start).is_some_and(|gap| gap.contains(LINE_ENDS))
    }

    /// A plain or a quoted name. `example` shows the construct that wants it.
    pub fn name(&mut self, example: &str) -> Parse<Name> {
        match self.current.token {
            Token::Name => Ok(Name { text: self.word().into(), span: self.advance() }),
            Token::OpenBrace => self.quoted('}'),
            Token::Quote if self.dialect == Dialect::Spot => self.quoted('"'),
            _ => Err(self.unexpected("a name", &format!("write it as in `{example}`"))),
        }
    }

    /// A name that the statement introduces.
    pub fn new_name(&mut self, example: &str) -> Parse<Name> {
        let name = self.name(example)?;
        self.declared.insert(name.text.clone());
        Ok(name)
    }

    fn quoted(&mut self, closer: char) -> Parse<Name> {
        let opener = self.current.span;
        let mut text = String::new();
        let mut chars = self.source[opener.end..].char_indices().peekable();
        while let Some((offset, c)) = chars.next() {
            if c == closer {
                self.current.span.end = opener.end + offset + 1;
                return Ok(Name { text: nfc(&text).into(), span: self.advance() });
            }
            let escapes = |next: char| next == closer || (next == '\\' && self.dialect != Dialect::Black);
            text.push(chars.next_if(|&(_, next)| c == '\\' && escapes(next)).map_or(c, |(_, escaped)| escaped));
        }
        // Nothing after it can be read either.
        self.current = lexeme_at(self.source, self.source.len());
        Err(Diagnostic::new(opener, "this quoted name is never closed", format!("end it with `{closer}`")))
    }

    /// One or more items with commas between them.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(Token::Comma) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// `(a, b)`, `()` or nothing.
    pub fn optional_arguments<T>(&mut self, item: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        if !self.eat(Token::Open) || self.eat(Token::Close) {
            return Ok(Vec::new());
        }
        let items = self.list(item)?;
        self.expect(Token::Close, "`,` or `)`", "separate the arguments with commas and close them with `)`")?;
        Ok(items)
    }
}
