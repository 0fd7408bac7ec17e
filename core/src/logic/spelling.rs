//! What a name is made of. The lexer and the printer must agree on it.

use crate::text::nfkc;

/// Unicode counts these primes as letters, and inside a name they are.
pub const PRIME_LETTERS: [char; 2] = ['ʼ', 'ʹ'];
/// A letter to Unicode, and "next" here.
const CIRCLE: char = '〇';

pub fn continues_name(c: char) -> bool {
    (unicode_ident::is_xid_continue(c) && !matches!(c, '·' | '\u{200c}' | '\u{200d}')) || ('₀'..='₉').contains(&c)
}

fn starts_name(c: char) -> bool {
    c == '_' || (unicode_ident::is_xid_start(c) && c != CIRCLE && !PRIME_LETTERS.contains(&c))
}

/// Whether `text`, unquoted, is one word that spells itself.
pub fn is_plain_name(text: &str) -> bool {
    text.starts_with(starts_name)
        && text.chars().all(continues_name)
        && !text.ends_with(PRIME_LETTERS)
        && (text.is_ascii() || nfkc(text) == text)
}
