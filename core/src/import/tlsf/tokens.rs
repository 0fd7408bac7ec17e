//! The words, strings and single signs of a TLSF file, without its comments.

use crate::import::Read;
use crate::text::LINE_ENDS;
use crate::{Diagnostic, Span};

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl Token<'_> {
    pub fn is_name(&self) -> bool {
        self.text.starts_with(|c: char| continues_name(c) && !c.is_ascii_digit() && c != '\'')
    }
}

fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '@' | '\'')
}

pub struct Tokens<'a> {
    source: &'a str,
    position: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a str) -> Self {
        Tokens { source, position: 0 }
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Read<Token<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (start, rest) = (self.position, &self.source[self.position..]);
            let first = rest.chars().next()?;
            let (length, is_token) = match first {
                _ if first.is_whitespace() || first == '\u{feff}' => (Some(first.len_utf8()), false),
                _ if rest.starts_with("//") => (rest.find(LINE_ENDS).or(Some(rest.len())), false),
                _ if rest.starts_with("/*") => (rest[2..].find("*/").map(|end| end + 4), false),
                '"' => (end_of_string(rest), true),
                _ if continues_name(first) => (rest.find(|c| !continues_name(c)).or(Some(rest.len())), true),
                _ => (Some(first.len_utf8()), true),
            };
            let Some(length) = length else {
                self.position = self.source.len();
                let opener = Span { start, end: start + 1 };
                return Some(Err(Diagnostic::new(opener, "this is never closed", "close it; is the file cut off?")));
            };
            self.position += length;
            if is_token {
                return Some(Ok(Token { text: &rest[..length], span: Span { start, end: self.position } }));
            }
        }
    }
}

fn end_of_string(text: &str) -> Option<usize> {
    let mut chars = text.char_indices().skip(1);
    while let Some((offset, c)) = chars.next() {
        match c {
            '"' => return Some(offset + 1),
            '\\' => _ = chars.next(),
            _ => {}
        }
    }
    None
}
