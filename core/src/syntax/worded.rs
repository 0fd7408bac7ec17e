//! Whether `always` or one of its kin, where an operand is due, is the operator or a name.

use super::ast::Kind;
use super::keywords::{STATEMENTS, infix_word, prefix_word};
use super::lexer::{Lexeme, Token};
use super::operators::binary_letter;
use super::parser::Parser;
use super::stacks::{Callee, Stacks};
use crate::logic::Op;
use crate::text::LINE_ENDS;
use crate::{Dialect, Span};

impl Parser<'_> {
    /// The current token as an operator. Before `(` it is read as a call, which `calls` settles.
    pub fn prefix_in_words(&self) -> Option<Op> {
        let op = self.free_prefix(&self.word())?;
        let next = self.token_after(self.peek());
        let is_operator = match next.token {
            // `not T(x)` could also be `not T (x)`, but is not written so.
            Token::Name if binary_letter(&self.word_of(next)).is_some() && self.is_call(next) => true,
            Token::OpenBracket => true,
            _ if !self.known.has_words => false,
            Token::Open => false,
            // `next - 1` may subtract from an inferred constant.
            Token::Minus => self.declares_symbols,
            Token::Name => !self.follows_an_operand(next),
            token => token.starts_operand(),
        };
        is_operator.then_some(op)
    }

    /// The operator of `always (x + 1) > y`, whose parenthesis looked like a call's until it closed.
    pub fn operator_before_a_term(&self, stacks: &Stacks, callee: &Callee, open: Span) -> Option<Op> {
        let op = self.free_prefix(callee.span.text(self.source))?;
        let starts_a_comparison = self.term_goes_on() && !stacks.is_in_term();
        // `once(x) = 3` may apply an inferred function.
        let is_set_apart = callee.span.end < open.start && !self.ast.nodes.last()?.args.is_empty();
        let is_no_call = matches!(callee.kind, Kind::Name { .. }) && (self.declares_symbols || is_set_apart);
        (starts_a_comparison && is_no_call).then_some(op)
    }

    /// Notes that the text may have to be read again, if the current token is an operator's word.
    pub fn watch_for_operator_word(&mut self) {
        let word = self.word();
        let is_look = word == "next" && self.token_after(self.peek()).token == Token::Open;
        let is_word = prefix_word(&word).or(infix_word(&word)).is_some();
        self.met_operator_word |= is_word && !is_look && self.dialect == Dialect::Foltl;
    }

    fn free_prefix(&self, word: &str) -> Option<Op> {
        let op = prefix_word(word)?;
        (self.dialect == Dialect::Foltl && !self.is_name(word)).then_some(op)
    }

    fn is_name(&self, word: &str) -> bool {
        self.is_known(word) || self.known.declared.contains(word)
    }

    fn is_call(&self, name: Lexeme) -> bool {
        self.source[name.span.end..].starts_with('(')
    }

    /// Whether the word `lexeme` is a binary operator or starts a line, by what comes after it.
    pub fn follows_an_operand(&self, lexeme: Lexeme) -> bool {
        let (word, after) = (self.word_of(lexeme), self.token_after(lexeme));
        let goes_on = after.token.starts_operand() || after.token == Token::OpenBracket;
        if self.is_call(lexeme) || !goes_on || self.is_name(&word) {
            return false;
        }
        let is_infix =
            |word: &str| binary_letter(word).or(infix_word(word)).is_some() || matches!(word, "div" | "mod" | "in");
        let is_keyword = self.keywords.contains(&&*word) || (!self.ast.is_bare && STATEMENTS.contains(&&*word));
        let next_word = self.word_of(after);
        let starts_next_line =
            self.source[lexeme.span.end..after.span.start].contains(LINE_ENDS) && self.keywords.contains(&&*next_word);
        (is_infix(&word) || is_keyword) && !is_infix(&next_word) && !starts_next_line
    }
}
