//! A `word` block that is read after its document, against that document's sorts and symbols.

use super::Document;
use super::meaning::Target;
use super::reader::Reader;
use crate::logic::Store;
use crate::model::{Word, WordKind};
use crate::syntax::ast::Statement;
use crate::{Diagnostic, Dialect, ReadOptions, Span};

impl Document {
    /// The word, and the document's store with the word's values in it. Places refer to `block`.
    pub(crate) fn read_word(&self, block: &str, kind: WordKind) -> Result<(Store, Word), Diagnostic> {
        let parsed = crate::syntax::parse(block, Some(Dialect::Foltl));
        let no_word = || Diagnostic::new(Span::default(), "this is not one word", "write it as in `word w { step p }`");
        let ([Statement::Word(written)], []) = (&parsed.ast.statements[..], &parsed.errors[..]) else {
            return Err(parsed.errors.first().cloned().unwrap_or_else(no_word));
        };
        let mut reader = Reader::new(block, &parsed, &ReadOptions::default());
        (reader.infers, reader.document.store, reader.document.sorts) = (false, self.store.clone(), self.sorts.clone());
        reader.document.kind = kind;
        for &sort in &self.sorts {
            reader.sorts.insert(self.store.sort_name(sort).into(), sort);
            let elements = self.store.elements(sort).iter().enumerate();
            reader.globals.extend(elements.map(|(index, name)| (name.clone(), Target::Element(sort, index))));
        }
        reader.globals.extend(self.symbols.iter().map(|&id| (self.store.symbol(id).name.clone(), Target::Symbol(id))));
        reader.resolve();
        reader.infer();
        let word = reader.build_word(written);
        match reader.errors.into_iter().next() {
            Some(error) => Err(error),
            None => Ok((reader.document.store, word.ok_or_else(no_word)?)),
        }
    }
}
