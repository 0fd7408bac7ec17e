//! A sheet of exercises as a student meets it.

use crate::logic::quote_name;
use crate::syntax::{Token, lexeme_at, task_at};
use crate::{Document, Exercise};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Handout {
    /// The sheet's opening comment, by paragraphs.
    pub introduction: Vec<String>,
    pub declarations: String,
    pub exercises: Vec<Exercise>,
}

impl Handout {
    pub fn of(document: &Document) -> Handout {
        let (text, mut paragraphs) = (document.handout(), vec![String::new()]);
        let mut lines: Vec<&str> = text.lines().collect();
        // What was inferred stands above the comment.
        let opens_with_comment = document.source.trim_start_matches(['\u{feff}', ' ', '\r', '\n']).starts_with('#');
        let start =
            if opens_with_comment { lines.iter().position(|line| line.starts_with('#')).unwrap_or(0) } else { 0 };
        let length = lines[start..].iter().take_while(|line| line.starts_with('#')).count();
        for line in lines.drain(start..start + length) {
            match (line.trim_start_matches('#').trim(), paragraphs.last_mut()) {
                (line, Some(last)) if !line.is_empty() => *last = format!("{last} {line}").trim_start().into(),
                _ => paragraphs.push(String::new()),
            }
        }
        paragraphs.retain(|paragraph| !paragraph.is_empty());
        let declarations = lines.join("\n").trim().into();
        Handout { introduction: paragraphs, declarations, exercises: document.exercises() }
    }
}

/// Whether `text` sets an exercise. The page must know before it shows the text, and cannot wait for the engine.
pub fn sets_exercises(text: &str) -> bool {
    let Some(last) = text.rfind("exercise") else { return false };
    let mut lexeme = lexeme_at(text, 0);
    while lexeme.span.start <= last && lexeme.token != Token::End {
        if lexeme.span.text(text) == "exercise" && has_a_task(text, lexeme.span.end) {
            return true;
        }
        lexeme = lexeme_at(text, lexeme.span.end);
    }
    false
}

/// Whether a name and a task follow the byte `from`. In Spot's `exercise U "done"` they only seem to.
fn has_a_task(text: &str, from: usize) -> bool {
    let name = lexeme_at(text, from);
    let end = match name.token {
        Token::Name => Some(name.span.end),
        Token::OpenBrace => text[name.span.end..].find('}').map(|length| name.span.end + length + 1),
        _ => None,
    };
    let task = end.and_then(|end| task_at(text, lexeme_at(text, end).span.start));
    task.is_some_and(|task| !task.is_closed || lexeme_at(text, task.span.end).token == Token::Eq)
}

impl Exercise {
    /// What stands before a bare answer in a student's file.
    #[doc(hidden)]
    pub fn heading(&self) -> String {
        format!("formula {} = ", quote_name(&self.name))
    }
}

/// Whether an answer is written as `formula` statements, and so needs no [`Exercise::heading`].
pub fn is_statement(answer: &str) -> bool {
    let keyword = lexeme_at(answer, 0);
    keyword.span.text(answer) == "formula"
        && matches!(lexeme_at(answer, keyword.span.end).token, Token::Name | Token::OpenBrace)
}
