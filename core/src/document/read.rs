//! The passes, in their order.

use super::reader::Reader;
use super::{Document, SourceMap, unasked};
use crate::engine::Engines;
use crate::import::{looks_like_smtlib, looks_like_tlsf};
use crate::syntax::Parsed;
use crate::{Diagnostic, Dialect, ReadOptions, Span, limits};

impl Document {
    /// Parses a document and checks its names and sorts.
    ///
    /// # Errors
    /// What is wrong with the text, in the order of its places.
    pub fn read(source: &str, options: &ReadOptions) -> Result<Document, Vec<Diagnostic>> {
        let document =
            Document::read_basic(source, options).unwrap_or_else(|| Document::translated(source, options))?;
        Ok(Document { engines: Engines::all(), game_solver: Some(Document::answer_game), ..document })
    }

    /// Whether a check has asked for more than the basic engines, and so has no answer of any worth.
    #[doc(hidden)]
    pub fn has_missed_engines(&self) -> bool {
        self.engines.were_missed()
    }

    /// For a program that must be small: the document has only the basic engines, and a standard file gives `None`.
    #[doc(hidden)]
    pub fn read_basic(source: &str, options: &ReadOptions) -> Option<Result<Document, Vec<Diagnostic>>> {
        if source.len() > limits::DOCUMENT_BYTES {
            let message = format!("the document is larger than {} MB", limits::DOCUMENT_BYTES >> 20);
            return Some(Err(vec![Diagnostic::new(Span::default(), message, "split it, or name its repeated parts")]));
        }
        if matches!(options.dialect, Some(Dialect::Smtlib | Dialect::Tlsf)) {
            return None;
        }
        let parsed =
            crate::syntax::parse(source, options.dialect.or(options.partition.as_ref().map(|_| Dialect::Spot)));
        if options.dialect.is_none()
            && !parsed.errors.is_empty()
            && (looks_like_smtlib(source) || looks_like_tlsf(source))
        {
            return None;
        }
        let is_foltl = parsed.dialect == Dialect::Foltl;
        let result = if parsed.errors.is_empty() { read_tree(source, &parsed, options) } else { Err(parsed.errors) };
        Some(result.map_err(|mut errors| {
            errors.sort_by_key(|error| error.span.start);
            errors.dedup();
            errors.truncate(limits::ERRORS);
            if is_foltl && let Some(advice) = errors.first().and_then(|first| unasked::advice(source, first)) {
                // What follows from the slip in the same stretch of text would only mislead.
                let end = advice.span.end;
                let later = errors.into_iter().skip(1).filter(|error| error.span.start > end);
                return std::iter::once(advice).chain(later).collect();
            }
            errors
        }))
    }
}

fn read_tree(source: &str, parsed: &Parsed, options: &ReadOptions) -> Result<Document, Vec<Diagnostic>> {
    let mut reader = Reader::new(source, parsed, options);
    reader.declare_kind(options.infinite);
    reader.declare();
    // Read as something else, another tool's operator would only cause errors that miss the point.
    let foreign = reader.foreign_forms();
    if !foreign.is_empty() {
        return Err(foreign);
    }
    reader.resolve();
    reader.infer();
    reader.note_misreadings(options);
    reader.define();
    reader.set_up_games(options);
    if !reader.errors.is_empty() {
        return Err(reader.errors);
    }
    if parsed.ast.is_bare && parsed.dialect == Dialect::Foltl {
        let formula = reader.document.checks.first().map(|check| check.info.span);
        reader.document.notes.extend(formula.and_then(|formula| unasked::note(source, formula)));
    }
    reader.document.store.share();
    let source_map = SourceMap::new(&reader);
    Ok(Document { source_map, ..reader.document })
}
