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
        // Inferred declarations stand above the comment.
        let start = if document.infers { lines.iter().position(|line| line.starts_with('#')) } else { Some(0) };
        let start = start.unwrap_or(0);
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
    let mut lexeme = lexeme_at(text, 0);
    while text.len() > lexeme.span.end && lexeme.token != Token::End {
        if lexeme.span.text(text) == "exercise" && task_of_exercise(text, lexeme.span.end).is_some() {
            return true;
        }
        lexeme = lexeme_at(text, lexeme.span.end);
    }
    false
}

/// Where the task starts, if a name and a task follow the byte `from`.
fn task_of_exercise(text: &str, from: usize) -> Option<usize> {
    let name = lexeme_at(text, from);
    let end = match name.token {
        Token::Name => name.span.end,
        Token::OpenBrace => name.span.end + text[name.span.end..].find('}')? + 1,
        _ => return None,
    };
    let start = lexeme_at(text, end).span.start;
    task_at(text, start).map(|_| start)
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
