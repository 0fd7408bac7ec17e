//! A VMT-LIB, Horn or TLSF file as a document.

use super::Document;
use crate::import::{looks_like_tlsf, translate, translate_tlsf};
use crate::{Diagnostic, Dialect, ReadOptions};

impl Document {
    pub(super) fn translated(source: &str, given: &ReadOptions) -> Result<Document, Vec<Diagnostic>> {
        let is_tlsf = given.dialect.map_or_else(|| looks_like_tlsf(source), |dialect| dialect == Dialect::Tlsf);
        let translation =
            if is_tlsf { translate_tlsf(source) } else { translate(source) }.map_err(|error| vec![error])?;
        let options = ReadOptions { dialect: Some(Dialect::Foltl), ..ReadOptions::default() };
        // Written out, definitions can pass a limit that the file kept to, such as that on variables in scope.
        let mut document = Document::read(&translation.text, &options).map_err(|errors| {
            let message = format!("the system cannot be stated as a document: {}", errors[0].message);
            vec![Diagnostic::new(translation.question, message, &*errors[0].help)]
        })?;
        document.checks.iter_mut().for_each(|check| check.info.span = translation.question);
        Ok(Document { notes: translation.notes, is_translated: true, ..document })
    }

    /// For a VMT-LIB, Horn or TLSF file, the text of the document that is checked in its place.
    pub fn translation(&self) -> Option<&str> {
        self.is_translated.then_some(&self.source)
    }
}
