//! Tokens, in every spelling that people type or paste. Words are all [`Token::Name`]: the parser knows the keywords.

use crate::Span;
use crate::logic::{PRIME_LETTERS, continues_name};
use crate::text::nfkc;
use logos::{Lexer, Logos};
use std::borrow::Cow;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n\x0b\x0c\x1a\u{85}\u{a0}\u{2000}-\u{200f}\u{2028}\u{2029}\u{202f}\u{205f}\u{2060}\u{2061}\u{3000}\u{feff}]+")]
#[logos(skip(r"(#|//)[^\r\n\u{85}\u{2028}\u{2029}]*", allow_greedy = true))]
#[logos(skip r"\$|\\[ ,;:!\\]|\\(q?quad|left|right|[bB]igg?[lr]?)")]
pub enum Token {
    #[regex("[A-Za-z_]", rest_of_name)]
    #[regex(r"[^\x00-\x7f]", |lexer| lexer.slice().starts_with(unicode_ident::is_xid_start) && rest_of_name(lexer), priority = 0)]
    #[regex(
        r"\\(math(sf|bf|it|rm|tt|cal)|text(sf|bf|it|rm|tt)?|operatorname)\{[A-Za-z_]([A-Za-z0-9_]|\\_)*\}",
        subscript
    )]
    Name,
    #[regex(r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
    #[regex(r"\(|\\[(\[]")]
    Open,
    #[regex(r"\)|\\[)\]]")]
    Close,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("\"")]
    Quote,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    #[regex(r":|\\colon")]
    Colon,
    #[regex(r"∈|\\in")]
    In,
    #[token(";")]
    Semicolon,
    #[regex(":=|≔")]
    Define,
    #[regex("['’′‘´ʼʹ]")]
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

fn rest_of_name(lexer: &mut Lexer<'_, Token>) -> bool {
    let rest = lexer.remainder();
    let letters = &rest[..rest.find(|c| !continues_name(c)).unwrap_or(rest.len())];
    lexer.bump(letters.trim_end_matches(PRIME_LETTERS).len());
    if lexer.slice().len() > 1 && lexer.slice().ends_with('_') {
        lexer.bump(braced_index(lexer.remainder()));
    }
    true
}

/// Takes the subscript of `\mathit{req}_1`.
fn subscript(lexer: &mut Lexer<'_, Token>) -> bool {
    !lexer.remainder().starts_with('_') || rest_of_name(lexer)
}

/// The length of the `{1}` of `p_{1}` at the start of `text`, or 0. `word w_{step}` opens a block instead.
fn braced_index(text: &str) -> usize {
    let Some(inside) = text.strip_prefix('{') else { return 0 };
    let (index, rest) = inside.split_at(inside.bytes().take_while(u8::is_ascii_alphanumeric).count());
    if rest.starts_with('}') && !matches!(index, "" | "step" | "rigid") { index.len() + "{}".len() } else { 0 }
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

/// The name that a [`Token::Name`] spells. LaTeX's markup is dropped, and a PDF's ligatures, mathematical italics and
/// split accents are undone.
pub fn name_text(lexeme: &str) -> Cow<'_, str> {
    if lexeme.bytes().all(|byte| byte.is_ascii() && byte != b'{') {
        return Cow::Borrowed(lexeme);
    }
    let without_font = lexeme.strip_prefix('\\').and_then(|command| command.split_once('{')).map_or(lexeme, |it| it.1);
    Cow::Owned(nfkc(&without_font.replace(['{', '}', '\\'], "")))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::is_plain_name;

    #[test]
    fn the_printer_leaves_unquoted_just_what_reads_as_one_name() {
        for c in char::MIN..='\u{1ffff}' {
            for text in [format!("{c}"), format!("{c}a"), format!("a{c}"), format!("a{c}a")] {
                let Lexeme { token, span } = lexeme_at(&text, 0);
                let spells_itself = token == Token::Name && span.text(&text) == text && name_text(&text) == text;
                assert!(spells_itself || !is_plain_name(&text), "{text:?}");
                assert!(is_plain_name(&text) || !spells_itself || !c.is_ascii(), "{text:?}");
            }
        }
    }
}
