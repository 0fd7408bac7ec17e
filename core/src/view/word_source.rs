//! Which word a view is about: the one that a check names or found, or one that the user has edited.

use crate::logic::Store;
use crate::model::Word;
use crate::{Document, WordRecord};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum WordSource {
    /// The word of `accepts`.
    Named,
    Record(WordRecord),
    /// The text of a `word` block.
    Block(String),
}

impl WordSource {
    /// The word, and a store that holds its values. The error is a clause.
    pub(super) fn read(&self, document: &Document, check: usize) -> Result<(Store, Word), String> {
        let (block, is_typed) = match self {
            WordSource::Named => {
                let named = document.checks.get(check).and_then(|check| check.word.as_ref());
                let (word, _) = named.ok_or("this check names no word")?;
                return Ok((document.store.clone(), Word::clone(word)));
            }
            WordSource::Record(record) => (&document.word_block("w", record), false),
            WordSource::Block(block) => (block, true),
        };
        let kind = document.checks.get(check).map_or(document.kind, |check| check.kind);
        document.read_word(block, kind).map_err(|error| {
            let place =
                if is_typed { format!("line {}: ", error.span.line_and_column(block).0) } else { String::new() };
            format!("{place}{}; {}", error.message, error.help)
        })
    }
}
