//! A cell that gives a proposition or a constant its value.

use crate::monitor::letter::Fact;
use crate::monitor::log::entry::Entry;
use crate::text::quoted;

pub fn truth(cell: &str) -> Option<bool> {
    let is_any = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(cell));
    if is_any(&["1", "true", "t", "yes", "y", "1.0", "1,0"]) {
        return Some(true);
    }
    is_any(&["0", "false", "f", "no", "n", "0.0", "0,0", ""]).then_some(false)
}

/// An empty cell gives a constant no value.
pub fn fact(entry: &Entry, cell: &str, decimal_comma: bool) -> Result<Option<Fact>, String> {
    if !entry.is_predicate {
        return (!cell.is_empty()).then(|| entry.fact(&[cell], decimal_comma)).transpose();
    }
    match truth(cell) {
        Some(truth) => truth.then(|| entry.fact(&[""; 0], decimal_comma)).transpose(),
        None => Err(format!("`{}` is {} here; write `true`, `false`, `1` or `0`", entry.name, quoted(cell))),
    }
}
