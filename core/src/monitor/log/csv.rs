//! One step to a record. Without a header, the event's name comes first: `open,report.txt,read`.

use super::heading::Heading;
use super::presence::Place;
use super::reading::Reading;
use super::record::Record;
use super::table::{Facts, Header, Kind, Layout, Roles, Row, Spot};
use super::vocabulary::Vocabulary;
use crate::monitor::LogError;
use crate::monitor::letter::{Letter, LetterSink};
use crate::text::quoted;
use std::borrow::Cow;

/// A quote that is never closed must not swallow the whole log.
const MAX_RECORD_BYTES: usize = 1 << 20;

pub struct Csv {
    pub heading: Heading,
    /// From the first step on.
    layout: Option<Layout>,
    /// The first line and the text so far of a record that goes on inside quotes.
    unfinished: Option<(usize, String)>,
}

impl Csv {
    pub fn new(header_rows: Option<usize>) -> Csv {
        Csv { heading: Heading::new(header_rows), layout: None, unfinished: None }
    }

    /// Whether `line` is this reader's, even if it looks like a comment. In a table, `#12` may be a case or a number.
    pub fn claims(&self, line: &str) -> bool {
        let is_a_row = || self.heading.delimiter.is_some_and(|delimiter| line.contains(delimiter));
        let is_a_header = || self.layout.is_none() && ["#,", "#;", "#\t"].iter().any(|start| line.starts_with(start));
        let is_marked = line.starts_with('#') && !line.starts_with("# ");
        self.unfinished.is_some() || self.heading.wants_a_row() || (is_marked && (is_a_row() || is_a_header()))
    }

    pub fn line(
        &mut self,
        number: usize,
        line: &str,
        reading: &mut Reading,
        sink: &mut LetterSink,
    ) -> Result<(), LogError> {
        let (number, text) = match self.unfinished.take() {
            Some((first, text)) if text.len() > MAX_RECORD_BYTES => return Err(unclosed(first)),
            Some((first, text)) => (first, Cow::Owned(text + "\n" + line)),
            None if self.layout.is_none() && line.trim_matches('"').starts_with("sep=") => return Ok(()),
            None => (number, Cow::Borrowed(line)),
        };
        let goes_on = matches!(text, Cow::Owned(_)) && line.matches('"').count().is_multiple_of(2);
        if !goes_on && let Some(record) = Record::parse(&text, self.heading.delimiter).transpose() {
            let is_first = self.layout.is_none();
            if is_first && self.heading.takes(number, record.as_ref().ok(), reading)? {
                return Ok(());
            }
            let error = |message| LogError::new(number, message);
            if let Some(letter) = self.step(number, &record.map_err(error)?, reading).map_err(error)? {
                sink(reading.with_text(letter, &text))?;
            }
            return Ok(());
        }
        self.unfinished = Some((number, text.into_owned()));
        Ok(())
    }

    pub fn finish(&mut self) -> Result<(), LogError> {
        self.heading.refuse_title()?;
        self.unfinished.take().map_or(Ok(()), |(first, _)| Err(unclosed(first)))
    }

    pub fn note(&self) -> Option<String> {
        if self.layout.as_ref().is_some_and(|layout| !layout.signals.is_empty()) { None } else { self.heading.note() }
    }

    /// `None` for an empty row, and for the header once more, as files that were joined have it.
    fn step(&mut self, line: usize, record: &Record, reading: &mut Reading) -> Result<Option<Letter>, String> {
        let (cells, is_first) = (&record.cells[..], self.layout.is_none());
        if cells.is_empty() || (self.heading.is_recognised && cells == self.heading.names) {
            return Ok(None);
        }
        let layout = match &mut self.layout {
            Some(layout) => layout,
            None => {
                let kind = Kind::Rows { is_assumed: self.heading.is_given() || !self.heading.is_recognised };
                self.layout.insert(Layout::new(kind, Header::new(&self.heading.names), cells, reading)?)
            }
        };
        let row = Row { line, cells, decimal_comma: record.delimiter.or(self.heading.delimiter) != Some(',') };
        let (letter, is_declared) = layout.step(&row, Facts::new(), reading)?;
        if is_declared {
            return Ok(Some(letter));
        }
        let starts_with_the_event = Roles { event: Some(Spot::At(0)), time: None, case: None };
        if layout.roles == starts_with_the_event && layout.signals.is_empty() && reading.chosen.event.is_none() {
            misplaced_name(&cells[0], &cells[1..], &reading.names)?;
            if is_first {
                self.heading.admit(record)?;
            }
            for (cell, column) in cells.iter().zip(1..) {
                reading.names.search(cell, line, Place::Column(column));
            }
        }
        Ok(Some(letter))
    }
}

/// Refuses a row of an undeclared event in which a declared one hides: it would pass as a step without events.
fn misplaced_name(first: &str, others: &[Cow<str>], names: &Vocabulary) -> Result<(), String> {
    let glued = first.split_once(|c| "|(,;\t".contains(c) || (c == ' ' && others.is_empty()));
    if let Some(meant) = glued.and_then(|(start, _)| names.spelled_like(start)) {
        return Err(format!("{} is not in CSV; write it as in `{meant},a,b`", quoted(first)));
    }
    let is_number_or_date = first.starts_with(|c: char| c.is_ascii_digit());
    match others.iter().position(|cell| is_number_or_date && names.declares(cell)) {
        Some(place) => Err(format!(
            "the event {} must stand in the first cell, unless its column is named, as by `--event {} --time 1`",
            quoted(&others[place]),
            place + 2
        )),
        None if first.is_empty() => Err("the first cell is empty; it must name the event".into()),
        None => Ok(()),
    }
}

fn unclosed(line: usize) -> LogError {
    LogError::new(line, "a quote is never closed; end the cell with `\"`, and write `\"\"` for a quote inside it")
}
