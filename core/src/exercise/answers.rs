//! The `formula` statements of a student's file. All else in it is passed over, so that it can neither cheat nor harm.

use super::Exercise;
use super::sheet::{Sheet, names_in, within};
use crate::logic::Set;
use crate::syntax::ast::{Name, Statement};
use crate::syntax::{STATEMENTS, Token, lexeme_at, name_after, on_one_line, parse};
use crate::text::LINE_ENDS;
use crate::{Diagnostic, Dialect, Span, limits};
use std::rc::Rc;

pub struct Answers<'a> {
    pub text: &'a str,
    formulas: Vec<Formula>,
    /// The errors that lie in no formula.
    stray: Vec<Diagnostic>,
}

struct Formula {
    name: Rc<str>,
    extent: Span,
    /// The names that it mentions, or why it cannot be read.
    uses: Result<Vec<Rc<str>>, Vec<Diagnostic>>,
}

impl<'a> Answers<'a> {
    pub fn read(sheet: &Sheet, text: &'a str) -> Answers<'a> {
        let mut answers = Answers { text, formulas: Vec::new(), stray: Vec::new() };
        if text.len() > limits::ANSWERS_BYTES {
            let message = format!("the file is larger than {} KB", limits::ANSWERS_BYTES >> 10);
            answers.stray.push(Diagnostic::new(Span::default(), message, "hand in only the answers"));
        } else if answers.take(sheet, Span { start: 0, end: text.len() }).is_err() {
            // The parser's own recovery would lose the answer after one that ends too early.
            for piece in pieces(text) {
                let Err(errors) = answers.take(sheet, piece) else { continue };
                match name_after("formula", piece.text(text)) {
                    Some(name) => answers.formulas.push(Formula { name, extent: piece, uses: Err(errors) }),
                    None => answers.stray.extend(errors),
                }
            }
        }
        answers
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
        let (mut wanted, mut needed): (Set<&str>, _) = ([name].into_iter().collect(), Vec::new());
        // A formula can use only those above it.
        for formula in self.formulas.iter().rev() {
            if wanted.contains(&*formula.name) {
                wanted.extend(formula.uses.as_ref().map_err(Clone::clone)?.iter().map(|name| &**name));
            }
        }
        needed.extend(self.formulas.iter().filter(|it| wanted.contains(&*it.name)).map(|it| it.extent));
        if !needed.is_empty() {
            return Ok(needed);
        }
        // An answer is only missing if it cannot be hiding in what was not read.
        let broken = self.formulas.iter().filter_map(|formula| formula.uses.as_ref().err());
        let errors: Vec<Diagnostic> = self.stray.iter().chain(broken.clone().flatten()).cloned().collect();
        let is_unread = !errors.is_empty() && broken.count() == self.formulas.len();
        let mut after_a_break = self.formulas.iter().filter(|formula| formula.uses.is_err());
        let may_hide = !self.stray.is_empty() && self.text.contains(name)
            || after_a_break.any(|formula| formula.extent.text(self.text).contains(&format!("formula {name} ")));
        if is_unread || may_hide { Err(errors.into_iter().take(limits::ERRORS).collect()) } else { Ok(needed) }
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

/// The text, cut before each line that starts with a statement's keyword.
fn pieces(text: &str) -> Vec<Span> {
    let (mut starts, mut offset) = (vec![0], 0);
    for line in text.split_inclusive(LINE_ENDS) {
        let first = lexeme_at(line, 0);
        if offset > 0 && first.token == Token::Name && STATEMENTS.contains(&first.span.text(line)) {
            starts.push(offset);
        }
        offset += line.len();
    }
    starts.push(text.len());
    starts.windows(2).map(|pair| Span { start: pair[0], end: pair[1] }).collect()
}
