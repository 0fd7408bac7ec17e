//! Places in a text and what is wrong there.

use crate::text::LINE_ENDS;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// The characters shown on each side of a place.
const CONTEXT: usize = 50;

/// A range of bytes in the text that was read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// One past the last byte.
    pub end: usize,
}

impl Span {
    pub(crate) fn to(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub(crate) fn text(self, source: &str) -> &str {
        source.get(self.start..self.end).unwrap_or("")
    }

    /// The line and the column, in characters, at which the span starts. Both count from 1.
    pub fn line_and_column(self, source: &str) -> (usize, usize) {
        let before = source.get(..self.start).unwrap_or(source);
        let line = before.matches(LINE_ENDS).count() - before.matches("\r\n").count() + 1;
        let column =
            before.chars().rev().take_while(|c| !LINE_ENDS.contains(c)).filter(|&c| c != '\u{feff}').count() + 1;
        (line, column)
    }
}

/// An error or a note about a place in a document.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Where.
    pub span: Span,
    /// What is the matter.
    pub message: String,
    /// What to do about it.
    pub help: String,
}

impl Diagnostic {
    pub(crate) fn new(span: Span, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { span, message: message.into(), help: help.into() }
    }

    /// The diagnostic as a terminal shows it: `file:line:column`, the message, the line with a marker, and the help.
    pub fn render(&self, severity: &str, file: &str, source: &str) -> String {
        let (line, column) = self.span.line_and_column(source);
        let (text, marked) = surroundings(self.span, source);
        let snippet = Snippet::source(&*text).line_start(line).annotation(AnnotationKind::Primary.span(marked));
        // Without a title, since editors jump to a first line in this form and not in the library's.
        let group =
            Group::with_level(Level::ERROR).element(snippet).element(Level::HELP.no_name().message(&*self.help));
        let below = Renderer::plain().term_width(usize::from(u16::MAX)).render(&[group]);
        format!("{file}:{line}:{column}: {severity}: {}\n{below}\n", self.message)
    }
}

/// The part of its line around the start of `span`, and the bytes of that which `span` covers. A generated document
/// may be one line of megabytes.
fn surroundings(span: Span, source: &str) -> (String, Range<usize>) {
    let (before, after) = source.split_at_checked(span.start).unwrap_or((source, ""));
    let lead: String = near(before.chars().rev()).chars().rev().collect();
    let rest = near(after.chars());
    let marked: usize = rest.chars().zip(span.text(source).chars()).map(|(shown, _)| shown.len_utf8()).sum();
    let range = lead.len()..lead.len() + marked;
    (lead + &rest, range)
}

/// The first few of `characters` on their line, fit for a terminal.
fn near(characters: impl Iterator<Item = char>) -> String {
    let visible = |c: char| if c.is_control() || c == '\u{feff}' { ' ' } else { c };
    let mut line = characters.take_while(|c| !LINE_ENDS.contains(c)).map(visible);
    let mut text: String = line.by_ref().take(CONTEXT).collect();
    if line.next().is_some() {
        text.push('…');
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The line and the marker under the last `wrong` in `source`.
    fn shown(source: &str, wrong: &str) -> [String; 2] {
        let start = source.rfind(wrong).unwrap();
        let text = Diagnostic::new(Span { start, end: start + wrong.len() }, "m", "h").render("error", "f", source);
        let lines: Vec<&str> = text.lines().collect();
        [lines[2].into(), lines[3].into()]
    }

    #[test]
    fn the_marker_fits_wide_and_combining_characters() {
        assert_eq!(shown("請求 & 許可", "許可"), ["1 | 請求 & 許可", "  |        ^^^^"]);
        assert_eq!(shown("e\u{301} & q", "q"), ["1 | e\u{301} & q", "  |     ^"]);
        assert_eq!(shown("p\r\n\t\u{1b}q r\ns", "q r\ns"), ["2 |   q r", "  |   ^^^"]);
    }

    #[test]
    fn a_long_line_is_cut_around_the_place() {
        let [line, marker] = shown(&format!("{0}!{0}", "a".repeat(100_000)), "!");
        assert_eq!(line, format!("1 | …{}!{}…", "a".repeat(CONTEXT), "a".repeat(CONTEXT - 1)));
        assert_eq!(marker, format!("  | {}^", " ".repeat(CONTEXT + 1)));
    }

    #[test]
    fn any_span_can_be_shown() {
        for source in ["", "\n", "é\n", "  \u{200b}語\r\n\u{2028}\u{202e}\u{301}"] {
            for (start, end) in (0..20).flat_map(|start| (0..20).map(move |end| (start, end))) {
                let text = Diagnostic::new(Span { start, end }, "message", "help").render("note", "f", source);
                assert!(text.contains(": note: message\n") && text.ends_with("= help\n"), "{text}");
            }
        }
    }
}
