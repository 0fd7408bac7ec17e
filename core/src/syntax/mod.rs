//! From text to a syntax tree. Parsing never fails: it returns what it could read, and the errors.

pub mod ast;
mod binders;
mod decode;
mod expression;
mod latex;
mod lexer;
mod operators;
mod parser;
mod spot;
mod statement;
mod word;

pub use decode::decode_text;
pub use lexer::{Token, lexeme_at};
pub use statement::{AUTOMATON_LINES, STATEMENTS, WORD_LINES};

use crate::{Diagnostic, Dialect};
use ast::Ast;
use parser::Parser;

pub struct Parsed {
    pub ast: Ast,
    pub dialect: Dialect,
    pub errors: Vec<Diagnostic>,
}

pub fn parse(source: &str, dialect: Option<Dialect>) -> Parsed {
    let (dialect, detect_spot) = (dialect.unwrap_or(Dialect::Foltl), dialect.is_none());
    let start = Parser::new(source, dialect);
    if dialect == Dialect::Foltl && start.at_statement() {
        // A keyword may also be the first operand of a bare formula.
        let bare = parse_bare(source, dialect, detect_spot);
        let second = start.token_after(start.peek()).token;
        return if bare.errors.is_empty() || second.is_infix() { bare } else { start.document() };
    }
    parse_bare(source, dialect, detect_spot)
}

fn parse_bare(source: &str, dialect: Dialect, detect_spot: bool) -> Parsed {
    let is_spot = detect_spot && source.contains('[') && Parser::new(source, dialect).has_strong_next();
    Parser::new(source, if is_spot { Dialect::Spot } else { dialect }).bare_formula()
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
