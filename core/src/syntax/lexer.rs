//! Tokens, in every spelling that people type or paste. Words are all [`Token::Name`]: the parser knows the keywords.

use crate::Span;
use logos::{Lexer, Logos};
use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n\x0b\x0c\x1a\u{85}\u{a0}\u{2000}-\u{200f}\u{2028}\u{2029}\u{202f}\u{205f}\u{2060}\u{2061}\u{3000}\u{feff}]+")]
#[logos(skip(r"(#|//)[^\r\n\u{85}\u{2028}\u{2029}]*", allow_greedy = true))]
#[logos(skip r"\$|\\[ ,;:!\\]|\\(q?quad|left|right|[bB]igg?[lr]?)")]
pub enum Token {
    #[regex("[A-Za-z_]", rest_of_name)]
    #[regex(r"[^\x00-\x7f]", |lexer| lexer.slice().starts_with(unicode_ident::is_xid_start) && rest_of_name(lexer), priority = 0)]
    #[regex(r"\\(math(sf|bf|it|rm|tt|cal)|text(sf|bf|it|rm|tt)?|operatorname)\{[A-Za-z_][A-Za-z0-9_]*\}")]
    Name,
    #[regex(r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("\"")]
    Quote,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    #[regex(r":|\\colon")]
    Colon,
    #[token(";")]
    Semicolon,
    #[regex(":=|≔")]
    Define,
    #[regex("['’′‘´]")]
    Prime,
    #[regex(r"[!~¬∼]|\\neg|\\lnot")]
    Not,
    #[regex(r"&&?|/\\|[∧⋀]|\\land|\\wedge|\\&")]
    And,
    #[regex(r"\|\|?|\\/|[∨⋁]|\\lor|\\vee")]
    Or,
    #[regex(r"[-−–]-?>|==?>|[→⇒⟶⟹]|\\(to|implies|[rR]ightarrow|[lL]ongrightarrow)")]
    Implies,
    #[regex(r"<[-−–]-?>|<==?>|[↔⇔⟷⟺]|\\(iff|[lL]eftrightarrow|[lL]ongleftrightarrow)")]
    Iff,
    #[regex(r"[\^⊕]")]
    Xor,
    #[regex(r"∀|\\forall")]
    Forall,
    #[regex(r"∃|\\exists")]
    Exists,
    #[regex(r"⊤|\\top")]
    True,
    #[regex(r"[⊥⟂]|\\bot|\\perp")]
    False,
    #[regex(r"[◯○〇]|\\bigcirc")]
    Circle,
    #[regex(r"[□◻☐]|\[\]|\\Box|\\square")]
    Square,
    #[regex(r"[◇◊♢⋄]|<>|\\[dD]iamond|\\lozenge")]
    Diamond,
    #[regex(r"X *\[ *! *\]")]
    StrongNext,
    #[regex("==?")]
    Eq,
    #[regex(r"!=|≠|=\u{338}|\u{338} ?=|\\neq?|\\not=")]
    Ne,
    #[regex(r"<|\\lt")]
    Lt,
    #[regex(r"<=|[≤⩽]|\\leq?")]
    Le,
    #[regex(r">|\\gt")]
    Gt,
    #[regex(r">=|[≥⩾]|\\geq?")]
    Ge,
    #[token("+")]
    Plus,
    #[regex("[-−–‐‑]")]
    Minus,
    #[regex(r"[*×·⋅∗]|\\cdot|\\times")]
    Times,
    #[token("/")]
    Slash,
    /// A LaTeX command that is none of the above.
    #[regex(r"\\[A-Za-z]+", priority = 1)]
    Command,
    Invalid,
    End,
}

impl Token {
    /// Whether the token can only stand between two operands.
    pub fn is_infix(self) -> bool {
        use Token::*;
        matches!(self, And | Or | Implies | Iff | Xor | Eq | Ne | Lt | Le | Gt | Ge | Plus | Times | Slash)
    }

    pub fn starts_operand(self) -> bool {
        use Token::*;
        let is_prefix = matches!(self, Not | Minus | Forall | Exists | Circle | Square | Diamond | StrongNext);
        is_prefix || matches!(self, Name | Number | Open | OpenBrace | Quote | True | False)
    }
}

fn continues_name(c: char) -> bool {
    (unicode_ident::is_xid_continue(c) && !matches!(c, '·' | '\u{200c}' | '\u{200d}')) || ('₀'..='₉').contains(&c)
}

fn rest_of_name(lexer: &mut Lexer<'_, Token>) -> bool {
    let rest = lexer.remainder();
    lexer.bump(rest.find(|c| !continues_name(c)).unwrap_or(rest.len()));
    true
}

#[derive(Clone, Copy, Debug)]
pub struct Lexeme {
    pub token: Token,
    pub span: Span,
}

/// The first token at or after the byte `offset`.
pub fn lexeme_at(source: &str, offset: usize) -> Lexeme {
    let mut lexer = Token::lexer(&source[offset..]);
    let Some(result) = lexer.next() else {
        let end = source.trim_end().len();
        return Lexeme { token: Token::End, span: Span { start: end, end } };
    };
    let (start, mut end) = (offset + lexer.span().start, offset + lexer.span().end);
    while !source.is_char_boundary(end) {
        end += 1;
    }
    Lexeme { token: result.unwrap_or(Token::Invalid), span: Span { start, end } }
}

/// The name that a [`Token::Name`] spells. Ligatures, mathematical italics and split accents from a PDF are undone.
pub fn name_text(lexeme: &str) -> Cow<'_, str> {
    match lexeme.strip_suffix('}').and_then(|wrapped| wrapped.split_once('{')) {
        Some((_, inner)) => Cow::Borrowed(inner),
        None if lexeme.is_ascii() => Cow::Borrowed(lexeme),
        None => Cow::Owned(lexeme.nfkc().collect()),
    }
}

/// Whether `text`, unquoted, is one word that spells itself.
pub fn is_plain_name(text: &str) -> bool {
    let lexeme = lexeme_at(text, 0);
    lexeme.token == Token::Name && lexeme.span == Span { start: 0, end: text.len() } && name_text(text) == text
}
