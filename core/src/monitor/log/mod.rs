//! From a log's bytes to its steps, a chunk at a time.

mod column;
mod csv;
mod date;
mod entry;
mod gzip;
mod heading;
mod jsonl;
mod lines;
mod monpoly;
mod presence;
mod reading;
mod record;
mod table;
mod times;
mod vocabulary;
mod xes;
mod xml;

use super::letter::LetterSink;
use super::{LogColumns, LogError, LogFormat, MonitorOptions};
use crate::Document;
use crate::logic::{OrderedSet, SymbolId};
use csv::Csv;
use gzip::{Trouble, Unpacker};
use lines::{Lines, Piece};
use monpoly::Monpoly;
use reading::Reading;
use table::Layouts;
use vocabulary::Vocabulary;
use xes::Xes;
use xml::Xml;

pub struct LogReader {
    unpacker: Unpacker,
    lines: Lines,
    formats: Formats,
}

struct Formats {
    /// `None` until a line has shown it.
    format: Option<LogFormat>,
    reading: Reading,
    csv: Csv,
    monpoly: Monpoly,
    objects: Layouts,
    xml: Xml,
    xes: Xes,
}

impl LogReader {
    /// `used` are the symbols of the formula.
    pub fn new(document: &Document, used: OrderedSet<SymbolId>, options: &MonitorOptions) -> LogReader {
        let (reading, csv) = (Reading::new(document, used, options), Csv::new(options.header_rows));
        let (monpoly, objects, xml, xes) = Default::default();
        LogReader {
            unpacker: Unpacker::Undecided(Vec::new()),
            lines: Lines::new(options.format.map(|format| format == LogFormat::Xes)),
            formats: Formats { format: options.format, reading, csv, monpoly, objects, xml, xes },
        }
    }

    pub fn feed(&mut self, bytes: &[u8], is_last: bool, sink: &mut LetterSink) -> Result<(), LogError> {
        let LogReader { unpacker, lines, formats } = self;
        let mut split = |bytes: &[u8], is_last| lines.feed(bytes, is_last, &mut |piece| formats.piece(piece, sink));
        match unpacker.feed(bytes, is_last, &mut |bytes| split(bytes, false)) {
            Ok(()) if is_last => split(&[], true).and_then(|()| formats.finish(sink)),
            Ok(()) => Ok(()),
            Err(Trouble::InSink(error)) => Err(error),
            Err(Trouble::Damaged) => {
                Err(LogError::new(lines.count + 1, "the gzipped log is damaged or cut off; pack or copy it again"))
            }
        }
    }

    pub fn pause(&mut self, sink: &mut LetterSink) -> Result<(), LogError> {
        let Formats { monpoly, reading, .. } = &mut self.formats;
        if self.lines.is_between_lines() { monpoly.pause(reading, sink) } else { Ok(()) }
    }

    pub fn columns(&self) -> Option<LogColumns> {
        self.formats.reading.columns.clone()
    }

    /// Whether the log has times for which the document has no clock.
    pub fn has_unread_times(&self) -> bool {
        self.formats.reading.has_unread_times && self.formats.reading.times.is_none()
    }

    /// Whether a whole clock has been given a fraction of a second.
    pub fn has_strayed(&self) -> bool {
        self.formats.reading.times.as_ref().is_some_and(|times| times.has_strayed)
    }

    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.formats.reading.names.warning().into_iter().chain(self.formats.reading.warnings.clone())
    }

    /// How the log was read, where the user may have meant otherwise.
    pub fn notes(&self) -> impl Iterator<Item = String> {
        let Formats { csv, reading, .. } = &self.formats;
        let legacy =
            self.lines.first_legacy.map(|line| format!("Line {line} is not UTF-8, and was read as Windows-1252."));
        let dates = reading.times.as_ref().and_then(|times| times.note());
        let of_names = [csv.note(), legacy, dates, reading.names.note()].into_iter().flatten();
        of_names.chain(reading.names.learned_names()).chain(reading.notes.clone())
    }
}

impl Formats {
    fn piece(&mut self, Piece { number, text, is_markup }: Piece, sink: &mut LetterSink) -> Result<(), LogError> {
        let Formats { format, reading, csv, monpoly, objects, xml, xes } = self;
        if is_markup {
            return xml.piece(number, text, &mut |tag, line, depth| xes.tag(tag, line, depth, reading, sink));
        }
        if csv.claims(text) {
            return csv.line(number, text, reading, sink);
        }
        if text.trim_start().is_empty() || is_remark(text, &reading.names) {
            csv.heading.pass();
            return Ok(());
        }
        match format.get_or_insert_with(|| format_of(text)) {
            LogFormat::Monpoly => monpoly.line(number, text, reading, sink),
            LogFormat::Jsonl => {
                let step = jsonl::step(number, text, objects, reading);
                sink(reading.with_text(step.map_err(|message| LogError::new(number, message))?, text))
            }
            LogFormat::Csv | LogFormat::Xes => csv.line(number, text, reading, sink),
        }
    }

    fn finish(&mut self, sink: &mut LetterSink) -> Result<(), LogError> {
        let Formats { reading, csv, monpoly, xml, xes, .. } = self;
        csv.finish()?;
        monpoly.finish(reading, sink)?;
        xml.finish(&mut |tag, line, depth| xes.tag(tag, line, depth, reading, sink))?;
        reading.names.check_layout()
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
