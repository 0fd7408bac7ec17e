//! The `formula` statements of a student's file. All else in it is passed over, so that it can neither cheat nor harm.

use super::Exercise;
use super::sheet::{Sheet, names_in, within};
use crate::logic::{Set, continues_name};
use crate::syntax::ast::{Name, Statement};
use crate::syntax::{STATEMENTS, Token, lexeme_at, name_after, on_one_line, parse};
use crate::text::LINE_ENDS;
use crate::{Diagnostic, Dialect, Span, limits};
use std::rc::Rc;

pub struct Answers<'a> {
    pub text: &'a str,
    formulas: Vec<Formula>,
    /// The pieces of the text that have errors.
    unread: Vec<(Span, Vec<Diagnostic>)>,
}

struct Formula {
    name: Rc<str>,
    extent: Span,
    /// The names that it mentions, or why it cannot be read.
    uses: Result<Vec<Rc<str>>, Vec<Diagnostic>>,
}

impl<'a> Answers<'a> {
    pub fn read(sheet: &Sheet, text: &'a str) -> Answers<'a> {
        let mut answers = Answers { text, formulas: Vec::new(), unread: Vec::new() };
        if text.len() > limits::ANSWERS_BYTES {
            let message = format!("the file is larger than {} KB", limits::ANSWERS_BYTES >> 10);
            let error = Diagnostic::new(Span::default(), message, "hand in only the answers");
            answers.unread.push((Span::default(), vec![error]));
        } else if let Err(errors) = answers.take(sheet, Span { start: 0, end: text.len() }) {
            match pieces(text) {
                pieces if pieces.len() > limits::ANSWERS_PIECES => answers.unread.push((Span::default(), errors)),
                pieces => pieces.into_iter().for_each(|piece| answers.take_piece(sheet, piece)),
            }
        }
        answers
    }

    /// The parser's own recovery would lose the answer after one that ends too early.
    fn take_piece(&mut self, sheet: &Sheet, piece: Span) {
        let Err(errors) = self.take(sheet, piece) else { return };
        if let Some(name) = name_after("formula", piece.text(self.text)) {
            self.formulas.push(Formula { name, extent: piece, uses: Err(errors.clone()) });
        }
        self.unread.push((piece, errors));
    }

    /// Adds the formulas of a stretch, if all of it can be read. How it is read depends on the sheet's declarations.
    fn take(&mut self, sheet: &Sheet, stretch: Span) -> Result<(), Vec<Diagnostic>> {
        let source = format!("{}\n;{}", sheet.key, stretch.text(self.text));
        let offset = source.len() - (stretch.end - stretch.start);
        let place = |span: Span| {
            let [start, end] = [span.start, span.end].map(|at| at.saturating_sub(offset) + stretch.start);
            Span { start, end }
        };
        let parsed = parse(&source, Some(Dialect::Foltl));
        if !parsed.errors.is_empty() {
            return Err(parsed.errors.into_iter().map(|it| Diagnostic { span: place(it.span), ..it }).collect());
        }
        let (ast, mut copies) = (&parsed.ast, Set::default());
        let names = names_in(ast);
        for (index, (statement, &extent)) in ast.statements.iter().zip(&ast.extents).enumerate() {
            let Statement::Formula { name, .. } = statement else { continue };
            let written = on_one_line(extent.text(&source));
            if extent.start < offset {
                copies.insert(written);
                continue;
            }
            // A student may start from a copy of the sheet.
            if copies.contains(&written) || ast.tasks.iter().any(|task| task.0 == index) {
                continue;
            }
            let refusal = |name: &Name| {
                vec![Diagnostic::new(place(name.span), "an answer cannot name a solution", "write the formula out")]
            };
            let uses = match within(&names, extent).find(|name| sheet.secrets.contains(&name.text)) {
                Some(secret) => Err(refusal(secret)),
                None => Ok(within(&names, extent).map(|name| name.text.clone()).collect()),
            };
            self.formulas.push(Formula { name: name.text.clone(), extent: place(extent), uses });
        }
        Ok(())
    }

    /// The places of the formula `name` and of those that it uses. None if the file has no such formula.
    pub fn needed_for(&self, name: &str) -> Result<Vec<Span>, Vec<Diagnostic>> {
        let mut wanted: Set<&str> = [name].into_iter().collect();
        // A formula can use only those above it.
        for formula in self.formulas.iter().rev() {
            if wanted.contains(&*formula.name) {
                wanted.extend(formula.uses.as_ref().map_err(Clone::clone)?.iter().map(|name| &**name));
            }
        }
        let needed: Vec<Span> =
            self.formulas.iter().filter(|it| wanted.contains(&*it.name)).map(|it| it.extent).collect();
        if needed.is_empty() { self.why_unread(name).map_or(Ok(needed), Err) } else { Ok(needed) }
    }

    /// An answer is missing only if it cannot lie in what was not read. These are the errors if it can.
    fn why_unread(&self, name: &str) -> Option<Vec<Diagnostic>> {
        let is_nothing_read = self.formulas.iter().all(|formula| formula.uses.is_err());
        let mentions = |piece: &Span| piece.text(self.text).split(|c| !continues_name(c)).any(|word| word == name);
        let suspect = self.unread.iter().find(|(piece, _)| is_nothing_read || mentions(piece));
        suspect.map(|(_, errors)| errors.clone())
    }

    pub fn split(&self, exercises: &[Exercise]) -> Vec<String> {
        let (mut texts, mut waiting) = (vec![String::new(); exercises.len()], String::new());
        for formula in &self.formulas {
            waiting += formula.extent.text(self.text).trim_end();
            waiting += "\n";
            if let Some(index) = exercises.iter().position(|exercise| *exercise.name == *formula.name) {
                texts[index] += &std::mem::take(&mut waiting);
            }
        }
        texts
    }
}

/// The text, cut before each line that starts with a statement's keyword. No piece ends in a line of comment.
fn pieces(text: &str) -> Vec<Span> {
    let (mut pieces, mut offset) = (Vec::<Span>::new(), 0);
    for line in text.split_inclusive(LINE_ENDS) {
        let (first, span) = (lexeme_at(line, 0), Span { start: offset, end: offset + line.len() });
        offset = span.end;
        match pieces.last_mut() {
            _ if first.token == Token::End => {}
            Some(piece) if !STATEMENTS.contains(&first.span.text(line)) => piece.end = span.end,
            _ => pieces.push(span),
        }
    }
    pieces
}
