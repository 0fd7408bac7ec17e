//! From text to a syntax tree. Parsing never fails: it returns what it could read, and the errors.

mod action;
pub mod ast;
mod automaton;
mod bare;
mod binders;
mod bounds;
mod calls;
mod check;
mod declaration;
mod decode;
mod errors;
mod exercise;
mod expression;
mod game;
pub mod habits;
mod hindsight;
pub mod keywords;
mod latex;
mod lexer;
mod lines;
mod operand;
mod operators;
mod parser;
mod quantifier;
mod spot;
mod stacks;
mod statement;
mod word;
mod worded;

pub use decode::decode_text;
pub use errors::COMMENT_HELP;
pub use exercise::task_at;
pub use keywords::{AUTOMATON_LINES, STATEMENTS, infix_word, prefix_word};
pub use lexer::{Token, lexeme_at};

use crate::{Diagnostic, Dialect};
use ast::Ast;
use parser::Parser;

pub struct Parsed {
    pub ast: Ast,
    pub dialect: Dialect,
    pub errors: Vec<Diagnostic>,
}

pub fn parse(source: &str, dialect: Option<Dialect>) -> Parsed {
    let as_formula = || {
        let detected = || if spot::has_strong_next(source) { Dialect::Spot } else { Dialect::Foltl };
        parse_by(source, dialect.unwrap_or_else(detected), Parser::bare_formula)
    };
    let start = Parser::new(source, dialect.unwrap_or(Dialect::Foltl));
    if start.dialect != Dialect::Foltl || !start.at_statement() {
        return as_formula();
    }
    // A keyword may also be the first operand of a bare formula.
    let (bare, second) = (as_formula(), start.token_after(start.peek()).token);
    if bare.errors.is_empty() || second.is_infix() { bare } else { parse_by(source, Dialect::Foltl, Parser::document) }
}

/// Where the text as a whole changes how its parts are read, it is read again: at most three times in all.
fn parse_by<'a>(source: &'a str, dialect: Dialect, read: fn(&mut Parser<'a>)) -> Parsed {
    let mut parser = Parser::new(source, dialect);
    read(&mut parser);
    for _ in 0..2 {
        let hindsight = parser.hindsight();
        if hindsight == parser.known {
            break;
        }
        parser = Parser::new(source, dialect);
        parser.known = hindsight;
        read(&mut parser);
    }
    if dialect == Dialect::Foltl && parser.errors.is_empty() {
        parser.settle_calls();
    }
    Parsed { ast: parser.ast, dialect, errors: parser.errors }
}

/// `text` with one space for each run of blanks and comments.
pub fn on_one_line(text: &str) -> String {
    let mut parser = Parser::new(text, Dialect::Spot);
    let (mut line, mut end) = (String::new(), 0);
    while !parser.at(Token::End) {
        let start = parser.peek().span;
        let quotes = matches!(parser.peek().token, Token::OpenBrace | Token::Quote);
        if !quotes || parser.name("").is_err() {
            parser.advance();
        }
        if start.start > end && !line.is_empty() {
            line.push(' ');
        }
        let span = parser.span_from(start);
        line.push_str(span.text(text));
        end = span.end;
    }
    line
}

/// The name that follows `keyword` at the start of `text`.
pub fn name_after(keyword: &str, text: &str) -> Option<std::rc::Rc<str>> {
    let mut parser = Parser::new(text, Dialect::Foltl);
    if parser.eat_word(keyword) { parser.name("").ok().map(|name| name.text) } else { None }
}
