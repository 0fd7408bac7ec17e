//! The document that compares one answer with its solution.

use super::Witness;
use super::sheet::{Sheet, secret_name};
use crate::document::DECLARE_HELP;
use crate::logic::quote_name;
use crate::syntax::ast::Statement;
use crate::syntax::parse;
use crate::{Diagnostic, Dialect, Document, ReadOptions, Span, WordRecord};

pub struct Questions<'a> {
    sheet: &'a Sheet,
    name: String,
    /// The student's formulas.
    formulas: String,
    /// Where each of them starts in `source`, and where it stands in the student's text.
    places: Vec<(usize, Span)>,
    source: String,
}

impl<'a> Questions<'a> {
    pub fn new(sheet: &'a Sheet, index: usize, answers: &str, extents: &[Span]) -> Questions<'a> {
        let (mut source, mut places) = (sheet.key.clone(), Vec::new());
        for &extent in extents {
            source += "\n;";
            places.push((source.len(), extent));
            source += extent.text(answers);
        }
        let formulas = source[sheet.key.len()..].to_string();
        let own = &sheet.exercises[index].name;
        let (name, solution) = (quote_name(own).to_string(), quote_name(&secret_name(own)).to_string());
        source += &format!("\n;check implies({name}, {solution})\ncheck implies({solution}, {name})");
        Questions { sheet, name, formulas, places, source }
    }

    pub fn read(&self) -> Result<Document, Vec<Diagnostic>> {
        let options = ReadOptions { dialect: Some(Dialect::Foltl), ..ReadOptions::default() };
        let document = Document::read_basic(&self.source, &options).unwrap_or(Err(Vec::new()))?;
        // Without the rest of its file, a formula might end earlier and leave another statement behind.
        let ast = parse(&self.source, options.dialect).ast;
        let formulas =
            ast.statements.iter().zip(&ast.extents).filter(|(it, _)| matches!(it, Statement::Formula { .. }));
        let found: Vec<Span> = formulas.map(|(_, &extent)| extent).collect();
        let whole = |&(start, extent): &(usize, Span)| Span { start, end: start + extent.end - extent.start };
        match self.places.iter().map(whole).find(|span| !found.contains(span)) {
            Some(span) => Err(vec![Diagnostic::new(span, "this is not one formula", "put it between parentheses")]),
            None => Ok(document),
        }
    }

    /// Moves the errors of [`Questions::read`] to their places in the student's text.
    pub fn in_answers(&self, errors: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let moved = |error: &Diagnostic| {
            let &(start, extent) = self.places.iter().rfind(|(start, _)| *start <= error.span.start)?;
            let [start, end] = [error.span.start, error.span.end].map(|at| at - start + extent.start);
            let help = error.help.replace(DECLARE_HELP, "use one of the sheet's symbols");
            (start <= extent.end)
                .then(|| Diagnostic::new(Span { start, end: end.min(extent.end) }, &error.message, help))
        };
        let own: Vec<Diagnostic> = errors.iter().filter_map(moved).collect();
        if !own.is_empty() {
            return own;
        }
        // An error elsewhere may quote a solution, so it is not passed on.
        let span = self.places.last().map_or(Span::default(), |place| place.1);
        let help = "give it no parameters, and no formula the name of an operator or of something in the sheet";
        vec![Diagnostic::new(span, "this formula cannot be compared with the solution", help)]
    }

    pub fn witness(&self, document: &Document, word: WordRecord) -> Witness {
        let word_block = document.word_block("w", &word);
        let (handout, formulas, name) = (&self.sheet.handout, &self.formulas, &self.name);
        Witness { document: format!("{handout}{formulas}\n;{word_block}\ncheck accepts({name}, w)"), word, word_block }
    }
}
