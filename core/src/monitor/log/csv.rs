//! One event to a record, its name first: `open,report.txt,read`.

use super::heading::Heading;
use super::presence::Place;
use super::record::Record;
use super::vocabulary::Vocabulary;
use crate::monitor::LogError;
use crate::monitor::letter::{Letter, LetterSink};
use crate::text::quoted;
use std::borrow::Cow;

/// A quote that is never closed must not swallow the whole log.
const MAX_RECORD_BYTES: usize = 1 << 20;

pub struct Csv {
    pub heading: Heading,
    /// The first line and the text so far of a record that goes on inside quotes.
    unfinished: Option<(usize, String)>,
}

impl Csv {
    pub fn new(header_rows: Option<usize>) -> Csv {
        Csv { heading: Heading::new(header_rows), unfinished: None }
    }

    /// Whether the next line is this reader's, whatever it looks like.
    pub fn claims_the_next_line(&self) -> bool {
        self.unfinished.is_some() || self.heading.wants_a_row()
    }

    pub fn line(
        &mut self,
        number: usize,
        line: &str,
        names: &mut Vocabulary,
        sink: &mut LetterSink,
    ) -> Result<(), LogError> {
        let (number, text) = match self.unfinished.take() {
            Some((first, text)) if text.len() > MAX_RECORD_BYTES => return Err(unclosed(first)),
            Some((first, text)) => (first, Cow::Owned(text + "\n" + line)),
            None if !self.heading.is_over() && line.trim_matches('"').starts_with("sep=") => return Ok(()),
            None => (number, Cow::Borrowed(line)),
        };
        let goes_on = matches!(text, Cow::Owned(_)) && line.matches('"').count().is_multiple_of(2);
        if !goes_on && let Some(record) = Record::parse(&text).transpose() {
            if self.heading.wants_a_row() || record.as_ref().is_ok_and(|record| record.cells.is_empty()) {
                self.heading.skip(number, record.as_ref().ok(), names);
                return Ok(());
            }
            let step = record.and_then(|record| self.step(number, &record, names));
            self.heading.end();
            return sink(step.map_err(|message| LogError::new(number, message))?);
        }
        self.unfinished = Some((number, text.into_owned()));
        Ok(())
    }

    pub fn finish(&mut self) -> Result<(), LogError> {
        self.unfinished.take().map_or(Ok(()), |(first, _)| Err(unclosed(first)))
    }

    fn step(&self, line: usize, record: &Record, names: &mut Vocabulary) -> Result<Letter, String> {
        let (name, cells) = (&record.cells[0], &record.cells[1..]);
        let Some(entry) = names.entry(name, line)? else {
            misplaced_name(name, cells, names)?;
            self.heading.admit(record)?;
            for (cell, column) in record.cells.iter().zip(1..) {
                names.search(cell, line, Place::Column(column));
            }
            return Ok(Letter::new(line, []));
        };
        // Padding is dropped, but a quoted empty text in an argument's place stays.
        let padding = cells.iter().skip(entry.columns.len()).rev().take_while(|cell| cell.is_empty()).count();
        let fact = entry.fact(&cells[..cells.len() - padding], record.delimiter != Some(','))?;
        Ok(Letter::new(line, [fact]))
    }
}

/// Refuses a row of an undeclared event in which a declared one hides: it would pass as a step without events.
fn misplaced_name(first: &str, others: &[Cow<str>], names: &Vocabulary) -> Result<(), String> {
    let glued = first.split_once(|c| "|(,;\t".contains(c) || (c == ' ' && others.is_empty()));
    if let Some(meant) = glued.and_then(|(start, _)| names.spelled_like(start)) {
        return Err(format!("{} is not in CSV; write it as in `{meant},a,b`", quoted(first)));
    }
    let is_number_or_date = first.starts_with(|c: char| c.is_ascii_digit());
    match others.iter().find(|cell| is_number_or_date && names.declares(cell)) {
        Some(name) => {
            Err(format!("the event {} must stand in the first cell; remove the columns before it", quoted(name)))
        }
        None if first.is_empty() => Err("the first cell is empty; it must name the event".into()),
        None => Ok(()),
    }
}

fn unclosed(line: usize) -> LogError {
    LogError::new(line, "a quote is never closed; end the cell with `\"`, and write `\"\"` for a quote inside it")
}
