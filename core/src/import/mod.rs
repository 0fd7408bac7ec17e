//! VMT-LIB systems and linear Horn clauses, translated into the text of a document with one `check invariant`.
//!
//! ```text
//! S-expressions → script → vmt or horn → system → write → text
//! ```
//!
//! The text is then read as any other, so what `foltl show` prints is what is checked.

mod action;
mod binders;
mod clause;
mod definition;
mod derived;
mod horn;
mod layout;
mod names;
mod nodes;
mod operators;
mod print;
mod refusal;
mod script;
mod sharing;
mod signature;
mod system;
mod term;
mod tlsf;
mod vmt;
mod work;
mod write;

pub use tlsf::{looks_like_tlsf, translate as translate_tlsf};

use crate::smt::Sexps;
use crate::text::LINE_ENDS;
use crate::{Diagnostic, Span};
use script::Script;

/// Translating stops at the first error.
type Read<T> = Result<T, Diagnostic>;

pub struct Translation {
    pub text: String,
    /// Where the file states its property or its first query.
    pub question: Span,
    pub notes: Vec<Diagnostic>,
}

/// Whether `source` opens with an SMT-LIB command, after any comments.
pub fn looks_like_smtlib(source: &str) -> bool {
    let mut rest = source.trim_start_matches('\u{feff}').trim_start();
    while rest.starts_with(';') {
        rest = rest.trim_start_matches(|c| !LINE_ENDS.contains(&c)).trim_start();
    }
    let command = rest.strip_prefix('(').unwrap_or("").trim_start();
    ["set-logic", "set-info", "set-option", "declare-", "define-"].iter().any(|start| command.starts_with(start))
}

pub fn translate(source: &str) -> Read<Translation> {
    let sexps = Sexps::parse(source).map_err(|span| match span.text(source) {
        ")" => Diagnostic::new(span, "this `)` closes nothing", "remove it, or add its `(`"),
        opener => Diagnostic::new(span, format!("this `{opener}` is never closed"), "close it; is the file cut off?"),
    })?;
    let is_horn = !sexps.spans.iter().any(|span| vmt::is_keyword(span.text(source)));
    let mut script = Script::read(source, &sexps, is_horn)?;
    let system = if is_horn { horn::system(&mut script)? } else { vmt::system(&mut script)? };
    let text = write::document(&mut script, &system)?;
    Ok(Translation { text, question: system.question, notes: system.notes })
}
