//! What to say of a token that is out of place.

use super::ast::{Kind, Node};
use super::habits::{Form, foreign_word};
use super::keywords::{infix_word, prefix_word};
use super::lexer::{Lexeme, Token};
use super::parser::Parser;
use crate::logic::Op;
use crate::text::excerpt;
use crate::{Diagnostic, Dialect, Span};

pub const TILDE_HELP: &str =
    "`~` is a space in LaTeX and a negation here; write a blank for the one, `!` for the other";
pub const COMMENT_HELP: &str = "if this is a comment, start it with `#` or `//`";

impl Parser<'_> {
    /// The error for a token that follows a whole formula.
    pub fn stray_token(&self) -> Diagnostic {
        if self.at(Token::Close) {
            return Diagnostic::new(self.peek().span, "this `)` closes nothing", "remove it, or add its `(`");
        }
        self.foreign_operator()
            .unwrap_or_else(|| self.unexpected("an operator", "join the two parts with an operator such as `&`"))
    }

    /// The error for a token that stands where the parenthesis at `open` should close.
    pub fn unclosed(&self, open: Span) -> Diagnostic {
        if self.at(Token::End) || self.at(Token::CloseBrace) || self.at_statement() || self.word() == "expect" {
            return Diagnostic::new(open, "this `(` is never closed", "add its `)`");
        }
        self.foreign_operator().unwrap_or_else(|| {
            self.unexpected("an operator or `)`", "join the two parts with an operator such as `&`, or add the `)`")
        })
    }

    /// Why no operator joins the last operand to this token, if either is meant as an operator.
    pub fn foreign_operator(&self) -> Option<Diagnostic> {
        let (span, word) = (self.peek().span, self.word());
        let spelled = span.text(self.source);
        if let Some(habit) = foreign_word(if word.is_empty() { spelled } else { &word })
            && habit.form == Form::Infix
        {
            return Some(habit.refusal(span, spelled, self.dialect));
        }
        if infix_word(&word.to_lowercase()).is_some() {
            return Some(self.unread_word(span, &word));
        }
        if !self.peek().token.starts_operand() {
            return None;
        }
        let last = self.last_name()?;
        let word = last.text(self.source);
        match foreign_word(word) {
            Some(_) if self.is_known(word) => None,
            Some(habit) if matches!(habit.form, Form::Prefix | Form::Heading) => {
                Some(habit.refusal(last, word, self.dialect))
            }
            _ => prefix_word(&word.to_lowercase()).map(|_| self.unread_word(last, word)),
        }
    }

    /// The place of the last token taken, if that was an operand by itself.
    fn last_name(&self) -> Option<Span> {
        let leaf = self.ast.nodes.iter().rfind(|node| node.args.is_empty())?;
        let is_name = matches!(leaf, Node { kind: Kind::Name { .. } | Kind::Op(Op::Look(_)), .. });
        (is_name && leaf.span.end == self.previous_end()).then_some(leaf.span)
    }

    /// The error for one of our operators in words that is not read as one.
    fn unread_word(&self, span: Span, word: &str) -> Diagnostic {
        let lower = word.to_lowercase();
        let sign = match prefix_word(&lower).or(infix_word(&lower)) {
            Some(Op::Temporal(temporal)) => temporal.letter(),
            Some(Op::And) => "&",
            Some(Op::Or) => "|",
            Some(Op::Implies) => "->",
            Some(Op::Iff) => "<->",
            _ => "!",
        };
        let cause = if self.is_known(word) || self.known.declared.contains(word) {
            "since the document declares it"
        } else if self.dialect != Dialect::Foltl {
            "in this dialect"
        } else if prefix_word(word).or(infix_word(word)).is_none() {
            "since it mixes lower and upper case"
        } else {
            "here"
        };
        Diagnostic::new(span, format!("`{word}` is a name {cause}"), format!("write `{sign}` for the operator"))
    }

    pub fn unexpected(&self, wanted: &str, help: &str) -> Diagnostic {
        let Lexeme { token, span } = self.peek();
        let text = excerpt(span.text(self.source), 40);
        let (message, help) = match token {
            Token::End => (format!("the text ends where {wanted} is due"), help),
            Token::Command => (
                format!("`{text}` is a LaTeX command that is not read"),
                "write the operator or the name in plain text",
            ),
            Token::Quote => ("`\"` does not quote a name here".into(), "quote a name with braces, as in `{my name}`"),
            Token::Invalid => {
                let c = text.chars().next().unwrap_or(' ');
                let help = match c {
                    '\u{fffd}' => "the text was decoded wrongly before it got here; save or copy it again as UTF-8",
                    '?' => "write `ite(φ, a, b)` for nuXmv's `φ ? a : b`, or quote the name it belongs to with braces",
                    '@' => "write `Y φ` for DejaVu's `@ φ`, or quote the name it belongs to with braces",
                    '∉' => "write `!P(x)`",
                    '%' => "write `mod` for a remainder; comments start with `#` or `//`",
                    'ˆ' | '€' | '‰' | '†' => {
                        "the file may be UTF-8 that was read as Windows-1252; save it again as UTF-8"
                    }
                    _ => "remove it, or quote the name it belongs to with braces, as in `{my name}`",
                };
                (format!("the character `{}` (U+{:04X}) has no meaning here", c.escape_debug(), u32::from(c)), help)
            }
            _ => {
                let help = match &*text {
                    "~" => TILDE_HELP,
                    "[" | "]" => "group with round parentheses; square ones hold bounds, as in `F[1,5] p`",
                    "6" if self.source[span.end..].starts_with('=') => "a PDF's `≠` is copied as `6=`; write `!=`",
                    "*" if self.source[..span.start].ends_with(['(', '/']) => COMMENT_HELP,
                    "/" if self.source[span.end..].starts_with('*') => COMMENT_HELP,
                    "-" if self.source[span.end..].starts_with('-') => COMMENT_HELP,
                    _ => help,
                };
                (format!("found `{text}` where {wanted} is due"), help)
            }
        };
        Diagnostic::new(span, message, help)
    }
}
