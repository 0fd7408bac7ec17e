//! The switch between finite and infinite words. It changes the text where that can say it, so that a saved file does.

use crate::syntax::{STATEMENTS, Token, lexeme_at};
use crate::{Dialect, ReadOptions, Span};

/// Whether `source`, read with `options`, is about infinite words. It need not be free of errors.
pub fn is_infinite(source: &str, options: &ReadOptions) -> bool {
    options.infinite || statement(source, options).is_some_and(|span| span.text(source).ends_with("infinite"))
}

/// The same document on the other kind of word.
pub fn with_other_kind(source: &str, options: &ReadOptions) -> (String, ReadOptions) {
    let (mut text, to_infinite) = (source.to_string(), !is_infinite(source, options));
    let place = match statement(source, options) {
        Some(span) => Some(span.start..span.end + usize::from(source[span.end..].starts_with('\n'))),
        None => first_statement(source, options).map(|start| start..start),
    };
    let infinite = to_infinite && place.is_none();
    if let Some(place) = place {
        text.replace_range(place, if to_infinite { "words infinite\n" } else { "" });
    }
    (text, ReadOptions { infinite, ..options.clone() })
}

/// Where the statements start, unless the text is a bare formula.
fn first_statement(source: &str, options: &ReadOptions) -> Option<usize> {
    let first = lexeme_at(source, 0).span;
    let is_statement = STATEMENTS.contains(&first.text(source))
        && matches!(lexeme_at(source, first.end).token, Token::Name | Token::OpenBrace | Token::Quote);
    (is_statement && matches!(options.dialect, None | Some(Dialect::Foltl))).then_some(first.start)
}

/// The place of `words finite` or `words infinite`.
fn statement(source: &str, options: &ReadOptions) -> Option<Span> {
    let mut lexeme = lexeme_at(source, first_statement(source, options)?);
    while lexeme.token != Token::End {
        let (before, next) = (&source[..lexeme.span.start], lexeme_at(source, lexeme.span.end));
        // An exercise's task may have the same two words in it.
        let is_quoted = || before.rsplit('\n').next().is_some_and(|line| line.matches('"').count() % 2 == 1);
        if lexeme.span.text(source) == "words"
            && matches!(next.span.text(source), "finite" | "infinite")
            && !is_quoted()
        {
            return Some(Span { start: lexeme.span.start, end: next.span.end });
        }
        lexeme = next;
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_document_gets_the_statement_and_a_bare_formula_the_option() {
        let plain = ReadOptions::default();
        let document = "# words infinite\ncheck sat(p)\nexercise e \"Are words finite?\" = p";
        let (text, options) = with_other_kind(document, &plain);
        assert_eq!((&*text, &options), (&*document.replace("check", "words infinite\ncheck"), &plain));
        assert!(is_infinite(&text, &options) && !is_infinite(document, &plain));
        assert_eq!(with_other_kind(&text, &options).0, document);
        assert_eq!(with_other_kind("pred p\nwords finite\n", &plain).0, "pred p\nwords infinite\n");

        for formula in ["G F p", "check & words", ""] {
            let (text, options) = with_other_kind(formula, &plain);
            assert!(text == formula && options.infinite);
            assert_eq!(with_other_kind(&text, &options), (formula.into(), plain.clone()));
        }
    }
}
