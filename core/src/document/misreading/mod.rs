//! Text that can be read, but probably not as its author meant: the habits of other tools, and slips of the keyboard.
//!
//! A name that is declared or quoted is meant as a name, and gets no remark.

mod forms;
mod glued;
mod names;

use super::reader::Reader;
use crate::{Diagnostic, Dialect, ReadOptions, Span};

impl Reader<'_> {
    pub fn note_misreadings(&mut self, options: &ReadOptions) {
        if options.is_ltlf_file && options.dialect.is_none() && self.dialect == Dialect::Foltl {
            self.note_plain_next();
        }
        self.note_names();
        self.note_binders();
        if self.dialect == Dialect::Foltl {
            self.note_operators();
        }
        self.document.notes.sort_by_key(|note| note.span.start);
        if self.dialect == Dialect::Spot {
            let help = "`X[!]` is the strong next, and plain `X` is the weak one";
            self.document.notes.insert(0, Diagnostic::new(Span::default(), "read in Spot's dialect", help));
        }
    }
}
