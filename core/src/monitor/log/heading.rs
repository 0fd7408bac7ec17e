//! The rows above a table. Read as steps, they would shift every step's number and could change the verdict.

use super::presence::Place;
use super::record::Record;
use super::vocabulary::Vocabulary;
use crate::text::quoted;

const COLUMN_NAMES: [&str; 13] = [
    "event",
    "events",
    "eventname",
    "eventtype",
    "name",
    "type",
    "action",
    "activity",
    "conceptname",
    "predicate",
    "op",
    "operation",
    "column1",
];

/// Rows are counted as a spreadsheet shows them: empty ones too, and once however many lines they take.
pub struct Heading {
    /// How many rows the user says it has.
    given: Option<usize>,
    rows: usize,
    is_over: bool,
    /// The line of a skipped row that starts with a declared event.
    skipped_event: Option<usize>,
}

impl Heading {
    pub fn new(given: Option<usize>) -> Heading {
        Heading { given, rows: 0, is_over: false, skipped_event: None }
    }

    pub fn is_over(&self) -> bool {
        self.is_over
    }

    pub fn wants_a_row(&self) -> bool {
        self.rows < self.given.unwrap_or(0)
    }

    /// Counts a row that is no step. `record` is `None` if it is not valid CSV.
    pub fn skip(&mut self, line: usize, record: Option<&Record>, names: &mut Vocabulary) {
        self.rows += 1;
        let Some((first, others)) = record.and_then(|record| record.cells.split_first()) else { return };
        if names.declares(first) {
            self.skipped_event.get_or_insert(line);
        }
        // A table may have a column for each event. The words of a title do not count.
        for cell in others {
            if names.spelled_like(cell).is_some() {
                names.search(cell, line, Place::Header);
            }
        }
    }

    /// Told of each step.
    pub fn end(&mut self) {
        self.is_over = true;
    }

    /// Refuses a first step, of an undeclared event, that looks like more of the heading.
    pub fn admit(&self, record: &Record) -> Result<(), String> {
        if self.is_over || self.given == Some(0) || !is_heading(record) {
            return Ok(());
        }
        Err(format!(
            "{} looks like a title or a header, not an event; skip it with the option for header rows, `--header={}`, \
             or read it as a step with `--header=0`",
            quoted(&record.cells[0]),
            self.rows + 1
        ))
    }

    pub fn note(&self) -> Option<String> {
        self.skipped_event.map(|line| format!("Line {line} was skipped as a header, but starts with a declared event."))
    }
}

fn is_heading(Record { cells, .. }: &Record) -> bool {
    let is_title = cells[0].contains(char::is_whitespace) || cells[0].ends_with(':');
    let has_numbers = cells.iter().any(|cell| cell.starts_with(|c: char| c.is_ascii_digit()));
    let letters = cells[0].to_ascii_lowercase().replace(['_', '-', ':'], "");
    is_title || (COLUMN_NAMES.contains(&&*letters) && !has_numbers)
}
