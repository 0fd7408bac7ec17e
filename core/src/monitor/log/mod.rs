//! From a log's bytes to its steps, a chunk at a time.

mod column;
mod csv;
mod heading;
mod jsonl;
mod lines;
mod monpoly;
mod presence;
mod record;
mod vocabulary;

use super::letter::LetterSink;
use super::{LogError, LogFormat, MonitorOptions};
use crate::Document;
use csv::Csv;
use lines::Lines;
use monpoly::Monpoly;
use vocabulary::Vocabulary;

pub struct LogReader {
    lines: Lines,
    /// `None` until a line has shown it.
    format: Option<LogFormat>,
    csv: Csv,
    monpoly: Monpoly,
    names: Vocabulary,
}

impl LogReader {
    pub fn new(document: &Document, options: &MonitorOptions) -> LogReader {
        LogReader {
            lines: Lines::default(),
            format: options.format,
            csv: Csv::new(options.header_rows),
            monpoly: Monpoly::default(),
            names: Vocabulary::new(&document.store, &document.symbols),
        }
    }

    pub fn feed(&mut self, bytes: &[u8], is_last: bool, sink: &mut LetterSink) -> Result<(), LogError> {
        let LogReader { lines, format, csv, monpoly, names } = self;
        lines.feed(bytes, is_last, &mut |number, line| {
            if csv.claims_the_next_line() {
                return csv.line(number, line, names, sink);
            }
            if line.trim_start().is_empty() || is_remark(line, names) {
                csv.heading.skip(number, None, names);
                return Ok(());
            }
            match format.get_or_insert_with(|| format_of(line)) {
                LogFormat::Csv => csv.line(number, line, names, sink),
                LogFormat::Monpoly => monpoly.line(number, line, names, sink),
                LogFormat::Jsonl => {
                    let step = jsonl::step(number, line, names).map_err(|message| LogError::new(number, message))?;
                    sink(step)
                }
            }
        })?;
        if is_last {
            csv.finish()?;
            monpoly.finish(names, sink)?;
            names.check_layout()?;
        }
        Ok(())
    }

    pub fn pause(&mut self, sink: &mut LetterSink) -> Result<(), LogError> {
        if self.lines.is_between_lines() { self.monpoly.pause(&mut self.names, sink) } else { Ok(()) }
    }

    pub fn warning(&self) -> Option<String> {
        self.names.warning()
    }

    /// How the log was read, where the user may have meant otherwise.
    pub fn notes(&self) -> impl Iterator<Item = String> {
        let legacy =
            self.lines.first_legacy.map(|line| format!("Line {line} is not UTF-8, and was read as Windows-1252."));
        [self.csv.heading.note(), legacy, self.names.note()].into_iter().flatten()
    }
}

/// A comment, or the fence of a log that was pasted from Markdown. A declared event may look like one.
fn is_remark(line: &str, names: &Vocabulary) -> bool {
    ["#", "//", "```"].iter().any(|start| line.trim_start().starts_with(start))
        && !line.split(record::DELIMITERS).next().is_some_and(|first| names.declares(first.trim()))
}

fn format_of(line: &str) -> LogFormat {
    match line.trim_start().chars().next() {
        Some('@') => LogFormat::Monpoly,
        Some('{' | '[') => LogFormat::Jsonl,
        _ => LogFormat::Csv,
    }
}
