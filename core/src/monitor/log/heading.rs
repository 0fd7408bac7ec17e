//! The rows above a table. Read as steps, they would shift every step's number and could change the verdict.

use super::presence::Place;
use super::reading::Reading;
use super::record::Record;
use super::table::{EVENT, is_among, looks_like_a_header, simplified};
use crate::monitor::LogError;
use crate::text::quoted;

/// Rows are counted as a spreadsheet shows them: empty ones too, and once however many lines they take.
#[derive(Default)]
pub struct Heading {
    /// How many rows the user says it has.
    given: Option<usize>,
    rows: usize,
    /// The cells of the last of them that has any.
    pub names: Vec<String>,
    /// Whether those are names that tables have.
    pub is_recognised: bool,
    /// That of a header in which the event does not come first. The cells of a row may then have the other ones.
    pub delimiter: Option<char>,
    /// The error for a title, unless a header follows.
    title: Option<LogError>,
    /// The line of a skipped row that starts with a declared event.
    skipped_event: Option<usize>,
}

impl Heading {
    pub fn new(given: Option<usize>) -> Heading {
        Heading { given, ..Heading::default() }
    }

    pub fn is_given(&self) -> bool {
        self.given.is_some()
    }

    pub fn wants_a_row(&self) -> bool {
        self.rows < self.given.unwrap_or(0)
    }

    /// Counts a comment or a blank line.
    pub fn pass(&mut self) {
        self.rows += 1;
    }

    /// Whether a row before the first step is no step either. `record` is `None` if it is not valid CSV.
    pub fn takes(&mut self, line: usize, record: Option<&Record>, reading: &mut Reading) -> Result<bool, LogError> {
        let is_wanted = self.wants_a_row();
        let Some(record) = record.filter(|record| !record.cells.is_empty()) else {
            self.pass();
            return Ok(is_wanted || record.is_some());
        };
        let may_be_heading = is_wanted || (!self.is_recognised && self.given != Some(0));
        let is_header = may_be_heading && looks_like_a_header(&record.cells, reading);
        if is_wanted || is_header {
            self.name_the_columns(line, record, is_header, reading);
        } else if may_be_heading
            && let [only] = &record.cells[..]
            && reading.names.spelled_like(only.split([' ', '(', ',', ';', '|']).next().unwrap_or("")).is_none()
            && !reading.names.declares(only)
            && let Err(message) = self.admit(record)
        {
            self.title.get_or_insert(LogError::new(line, message));
        } else if !record.cells[0].starts_with('#') || self.is_recognised || reading.names.declares(&record.cells[0]) {
            return self.refuse_title().map(|()| false);
        }
        self.pass();
        Ok(true)
    }

    fn name_the_columns(&mut self, line: usize, record: &Record, is_recognised: bool, reading: &mut Reading) {
        let (first, names) = (&record.cells[0], &mut reading.names);
        if names.declares(first) {
            self.skipped_event.get_or_insert(line);
        }
        // A table may have a column for each event. The words of a title do not count.
        for cell in &record.cells[1..] {
            if names.spelled_like(cell).is_some_and(|name| !is_recognised || !names.is_nullary(name)) {
                names.search(cell, line, Place::Header);
            }
        }
        let is_a_table = is_recognised && !is_among(&simplified(first), &EVENT);
        self.delimiter = if is_a_table { record.delimiter } else { None };
        self.names = record.cells.iter().map(|cell| super::column::composed(cell).into()).collect();
        (self.is_recognised, self.title) = (is_recognised, None);
    }

    pub fn refuse_title(&mut self) -> Result<(), LogError> {
        self.title.take().map_or(Ok(()), Err)
    }

    /// Refuses a first step, of an undeclared event, that looks like more of the heading.
    pub fn admit(&self, record: &Record) -> Result<(), String> {
        let first = &record.cells[0];
        let is_title = first.contains(char::is_whitespace) || first.ends_with(':');
        if self.is_recognised || self.given == Some(0) || !is_title {
            return Ok(());
        }
        Err(format!(
            "{} looks like a title or a header, not an event; skip it with the option for header rows, `--header={}`, \
             or read it as a step with `--header=0`",
            quoted(first),
            self.rows + 1
        ))
    }

    pub fn note(&self) -> Option<String> {
        self.skipped_event.map(|line| format!("Line {line} was skipped as a header, but starts with a declared event."))
    }
}
