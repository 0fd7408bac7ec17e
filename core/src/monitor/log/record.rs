//! The cells of one CSV record.
//!
//! Spreadsheets separate them by `;` or a tab too, quote them as RFC 4180 says, and pad short rows with empty ones.

use crate::text::quoted;
use smallvec::SmallVec;
use std::borrow::Cow;

pub const DELIMITERS: [char; 3] = [',', ';', '\t'];

pub struct Record<'a> {
    pub cells: SmallVec<[Cow<'a, str>; 6]>,
    pub delimiter: Option<char>,
}

impl<'a> Record<'a> {
    /// `None` if the text ends inside quotes. Unless it is given, the delimiter is the one after the first cell.
    pub fn parse(text: &'a str, delimiter: Option<char>) -> Result<Option<Record<'a>>, String> {
        let (mut record, mut rest, mut filled) = (Record { cells: SmallVec::new(), delimiter }, text, 0);
        loop {
            let delimiter = record.delimiter;
            let ends_cell = |c: char| delimiter.map_or(DELIMITERS.contains(&c), |delimiter| c == delimiter);
            let in_quotes = match rest.trim_start_matches(' ').strip_prefix('"') {
                Some(inside) => {
                    let Some((cell, after)) = up_to_closing_quote(inside) else { return Ok(None) };
                    rest = after;
                    Some(cell)
                }
                None => None,
            };
            let (bare, after) = rest.split_at(rest.find(ends_cell).unwrap_or(rest.len()));
            let bare = bare.trim();
            if in_quotes.is_some() && !bare.is_empty() {
                return Err(format!(
                    "{} follows a closing quote; write `\"\"` for a quote inside a cell",
                    quoted(bare)
                ));
            }
            if in_quotes.is_some() || !bare.is_empty() {
                filled = record.cells.len() + 1;
            }
            record.cells.push(in_quotes.unwrap_or(Cow::Borrowed(bare)));
            let Some(delimiter) = after.chars().next() else { break };
            (record.delimiter, rest) = (Some(delimiter), &after[1..]);
        }
        record.cells.truncate(if record.cells.iter().all(|cell| cell.is_empty()) { 0 } else { filled });
        Ok(Some(record))
    }
}

/// The cell, and what follows it.
fn up_to_closing_quote(text: &str) -> Option<(Cow<'_, str>, &str)> {
    let mut end = text.find('"')?;
    while text[end + 1..].starts_with('"') {
        end += 2 + text[end + 2..].find('"')?;
    }
    let cell = &text[..end];
    Some((if cell.contains('"') { cell.replace("\"\"", "\"").into() } else { cell.into() }, &text[end + 1..]))
}
