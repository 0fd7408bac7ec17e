//! `~` and braces in a formula pasted from LaTeX. There they are a space and a group, and here a negation and a quoted
//! name. Either reading may be meant, and the wrong one would change the answer without a word.

use super::errors::TILDE_HELP;
use super::lexer::Token;
use super::parser::{Parse, Parser};
use crate::Diagnostic;
use crate::logic::is_plain_name;
use crate::text::LINE_ENDS;

impl Parser<'_> {
    /// Refuses both if the text from the byte `start` to the last token taken has LaTeX in it.
    pub fn refuse_ambiguous_latex(&self, start: usize) -> Parse<()> {
        let text = &self.source[..self.previous_end().max(start)];
        if !text[start..].contains(['\\', '$']) || !text[start..].contains(['~', '{']) {
            return Ok(());
        }
        let (mut scan, mut is_latex, mut doubt) = (Parser::starting_at(text, start, self.dialect), false, None);
        while !scan.at(Token::End) {
            let span = scan.peek().span;
            is_latex |= is_command(span.text(text)) || has_spacing(&text[scan.previous_end()..span.start]);
            if scan.at(Token::OpenBrace) || scan.at(Token::Quote) {
                let (is_brace, name) = (scan.at(Token::OpenBrace), scan.name("")?);
                if is_brace && !self.declared.contains(&name.text) && !reads_alike_as_a_group(&name.text) {
                    let help =
                        "braces group in LaTeX and quote a name here; group with parentheses, or declare the name";
                    doubt.get_or_insert_with(|| Diagnostic::new(name.span, "these braces are ambiguous", help));
                }
            } else if scan.advance().text(text) == "~" {
                doubt.get_or_insert_with(|| Diagnostic::new(span, "this `~` is ambiguous", TILDE_HELP));
            }
        }
        match doubt {
            Some(error) if is_latex => Err(error),
            _ => Ok(()),
        }
    }
}

fn is_command(token: &str) -> bool {
    token.starts_with('\\') && token != "\\/"
}

/// Whether the text between two tokens has a `$`, a `\,` or the like outside its comments.
fn has_spacing(gap: &str) -> bool {
    gap.split(LINE_ENDS).any(|line| line.trim_start().starts_with(['$', '\\']))
}

fn reads_alike_as_a_group(name: &str) -> bool {
    is_plain_name(name) && !["true", "false"].iter().any(|constant| name.eq_ignore_ascii_case(constant))
}
