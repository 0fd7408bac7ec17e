//! Advice for a question without its `check`, and for a formula that stands alone among statements.
//!
//! Such a text fails in many ways, few of which point at the slip. So it is mended on trial, and the advice is given
//! only if the mended text can be parsed.

use crate::syntax::ast::Question;
use crate::syntax::{STATEMENTS, on_one_line, parse};
use crate::text::excerpt;
use crate::{Diagnostic, Dialect, Span};

/// Longer documents are written by programs.
const MAX_BYTES: usize = 100_000;
const MAX_QUOTED: usize = 60;

/// What to say in the place of `error`, the first of `source`.
pub fn advice(source: &str, error: &Diagnostic) -> Option<Diagnostic> {
    if source.len() > MAX_BYTES {
        return None;
    }
    let mut lines = Vec::new();
    let mut start = 0;
    for line in source.split_inclusive('\n') {
        let text = line.trim_start();
        if !on_one_line(text).is_empty() {
            lines.push(Span { start: start + line.len() - text.len(), end: start + line.trim_end().len() });
        }
        start += line.len();
    }
    let at_fault = lines.iter().rposition(|line| line.start <= error.span.start)?;
    let starts_statement = |line: &Span| STATEMENTS.contains(&first_word(line.text(source)));
    let starts_anew = |line: &Span| starts_statement(line) || question(line.text(source)).is_some();
    // From a line up to the next statement.
    let stretch = |first: usize| {
        let count = lines[first + 1..].iter().take_while(|line| !starts_anew(line)).count();
        lines[first].to(lines[first + count])
    };
    let parses = |span: Span, before: &str, after: &str| {
        let mended = [&source[..span.start], before, span.text(source), after, &source[span.end..]].concat();
        let end = span.end + before.len() + after.len();
        parse(&mended, Some(Dialect::Foltl)).errors.iter().all(|error| error.span.start > end)
    };
    let shown = |span: Span| excerpt(&on_one_line(span.text(source)), MAX_QUOTED);

    let asking = lines[..=at_fault].iter().rposition(starts_anew);
    for first in [Some(0), asking].into_iter().flatten() {
        if let Some(name) = question(lines[first].text(source))
            && parses(stretch(first), "check ", "\n;")
        {
            let help = format!("write `check {}`", shown(stretch(first)));
            return Some(Diagnostic::new(
                stretch(first),
                format!("the question `{name}` needs `check` before it"),
                help,
            ));
        }
    }
    // A formula that opens the text is read as the whole document, until a statement follows it.
    let opens = at_fault > 0 && stretch(0).end == lines[at_fault - 1].end && starts_statement(&lines[at_fault]);
    let first = if opens { 0 } else { at_fault };
    let is_at_start = source[lines[at_fault].start..error.span.start].chars().all(|c| c == '(');
    let is_among_statements = lines.iter().any(starts_statement) && !starts_statement(&lines[first]);
    let is_slip = error.help.starts_with("did you mean");
    if !(is_at_start && is_among_statements && !is_slip && parses(stretch(first), "check sat(", "\n);")) {
        return None;
    }
    let mut help = format!("ask about it with `check sat({})`, or name it with `formula f = …`", shown(stretch(first)));
    if !opens {
        help += "; if it goes on from the line above, add a missing operator";
    }
    Some(Diagnostic::new(stretch(first), "among statements, a formula cannot stand alone", help))
}

/// `sat(p)` can be read, as a predicate called `sat`. That is seldom meant.
pub fn note(source: &str, formula: Span) -> Option<Diagnostic> {
    let text = formula.text(source);
    let name = question(text)?;
    let is_meant = text.len() <= MAX_BYTES && parse(&format!("check {text}"), Some(Dialect::Foltl)).errors.is_empty();
    let help = format!("to ask the question, write `check {}`", excerpt(&on_one_line(text), MAX_QUOTED));
    is_meant.then(|| Diagnostic::new(formula, format!("`{name}` is read as a predicate here"), help))
}

fn first_word(line: &str) -> &str {
    line.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or("")
}

/// The question that `line` starts with, as in `sat(`.
fn question(line: &str) -> Option<&str> {
    let word = first_word(line);
    let is_question = Question::ALL.iter().any(|(name, _)| *name == word);
    (is_question && line[word.len()..].trim_start().starts_with('(')).then_some(word)
}
