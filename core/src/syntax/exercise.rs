//! The `exercise` statement.

use super::ast::Statement;
use super::lexer::Token;
use super::parser::{Parse, Parser};
use crate::text::LINE_ENDS;
use crate::{Diagnostic, Span};

const EXAMPLE: &str = r#"exercise served "Every request is granted." = G (req -> F grant)"#;

impl Parser<'_> {
    /// To the rest of its sheet, an exercise is the formula that solves it.
    pub fn exercise(&mut self) -> Parse<Statement> {
        let help = format!("write it as in `{EXAMPLE}`");
        let name = self.new_name(EXAMPLE)?;
        let Some(task) = task_at(self.source, self.peek().span.start) else {
            return Err(self.unexpected("the task in quotation marks", &help));
        };
        if !task.is_closed {
            return Err(Diagnostic::new(self.peek().span, "this task is never closed", "end it with `\"`"));
        }
        self.skip_to(task.span.end);
        self.expect(Token::Eq, "`=`", &help)?;
        let (params, body) = (self.ast.binders.len()..self.ast.binders.len(), self.expression()?);
        self.ast.tasks.push((self.ast.statements.len(), task.text));
        Ok(Statement::Formula { name, params, body })
    }
}

pub struct Task {
    /// With one space for each run of blanks.
    pub text: String,
    /// One that is not closed ends with its line.
    pub span: Span,
    pub is_closed: bool,
}

/// The task whose quotation mark stands at the byte `start`. A word processor's curly marks do too.
pub fn task_at(source: &str, start: usize) -> Option<Task> {
    let mut chars = source[start..].char_indices().peekable();
    let closer = match chars.next()? {
        (_, '"') => '"',
        (_, '“') => '”',
        _ => return None,
    };
    let mut text = String::new();
    while let Some((offset, c)) = chars.next() {
        if c == closer {
            let span = Span { start, end: start + offset + c.len_utf8() };
            return Some(Task { text: text.split_whitespace().collect::<Vec<_>>().join(" "), span, is_closed: true });
        }
        let escaped = chars.next_if(|&(_, next)| c == '\\' && (next == closer || next == '\\'));
        text.push(escaped.map_or(c, |(_, escaped)| escaped));
    }
    let end = source[start..].find(LINE_ENDS).map_or(source.len(), |length| start + length);
    Some(Task { text, span: Span { start, end }, is_closed: false })
}
