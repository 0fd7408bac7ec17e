//! The tags of an XML text that comes in pieces, each of which ends a line or ends in `>`.

use super::lines::MAX_LINE_BYTES;
use crate::monitor::LogError;
use crate::text::quoted;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Error, Reader};

const MAX_DEPTH: usize = 1000;
/// Longer markup that is incomplete is tried again only once it has doubled.
const SHORT_MARKUP: usize = 4096;

pub enum Tag<'a> {
    Open(&'a BytesStart<'a>),
    Close,
}

/// Takes a tag, its line, and the number of elements around it.
pub type TagSink<'a> = dyn FnMut(Tag, usize, usize) -> Result<(), LogError> + 'a;

#[derive(Default)]
pub struct Xml {
    /// Markup that is not complete, the line on which it starts, and that on which it ends.
    pending: String,
    line: usize,
    last_line: usize,
    retry_at: usize,
    open: Vec<String>,
}

impl Xml {
    pub fn piece(&mut self, line: usize, text: &str, sink: &mut TagSink) -> Result<(), LogError> {
        if self.pending.is_empty() {
            let Some(start) = text.find('<') else { return Ok(()) };
            self.pending.push_str(&text[start..]);
            self.line = line;
        } else {
            self.pending.extend([if line > self.last_line { "\n" } else { "" }, text]);
        }
        self.last_line = line;
        if self.pending.len() > MAX_LINE_BYTES {
            return Err(self.unclosed());
        }
        if text.ends_with('>') && self.pending.len() >= self.retry_at { self.parse(sink) } else { Ok(()) }
    }

    pub fn finish(&mut self, sink: &mut TagSink) -> Result<(), LogError> {
        self.parse(sink)?;
        if !self.pending.is_empty() {
            return Err(self.unclosed());
        }
        let Some(name) = self.open.last() else { return Ok(()) };
        Err(LogError::new(
            self.last_line,
            format!("the log ends inside {}; it may be cut off", quoted(&format!("<{name}>"))),
        ))
    }

    fn unclosed(&self) -> LogError {
        LogError::new(self.line, format!("{} is never closed; the log may be cut off", quoted(&self.pending)))
    }

    fn parse(&mut self, sink: &mut TagSink) -> Result<(), LogError> {
        let (mut reader, mut done) = (Reader::from_str(&self.pending), 0);
        // The reader sees only this piece, so the nesting is checked here.
        let config = reader.config_mut();
        (config.check_end_names, config.allow_unmatched_ends, config.allow_dangling_amp) = (false, true, true);
        loop {
            let (line, depth) = (self.line, self.open.len());
            match reader.read_event() {
                Ok(Event::Eof) | Err(Error::Syntax(_)) => break,
                Ok(Event::Start(_)) if depth == MAX_DEPTH => {
                    return Err(LogError::new(line, format!("the elements are nested over {MAX_DEPTH} deep")));
                }
                Ok(Event::Start(start)) => {
                    sink(Tag::Open(&start), line, depth)?;
                    self.open.push(start.name().into_inner().into());
                }
                Ok(Event::Empty(start)) => {
                    sink(Tag::Open(&start), line, depth)?;
                    sink(Tag::Close, line, depth)?;
                }
                Ok(Event::End(end)) if self.open.last().is_some_and(|name| name == end.name().into_inner()) => {
                    self.open.pop();
                    sink(Tag::Close, line, depth - 1)?;
                }
                Ok(Event::End(end)) => {
                    let tag = quoted(&format!("</{}>", end.name().into_inner()));
                    return Err(LogError::new(line, format!("{tag} does not close the element that is open")));
                }
                Ok(_) => {}
                Err(error) => return Err(LogError::new(line, format!("this is not XML: {error}"))),
            }
            let position = reader.buffer_position() as usize;
            self.line += self.pending.as_bytes()[done..position].iter().filter(|&&byte| byte == b'\n').count();
            done = position;
        }
        self.pending.drain(..done);
        self.retry_at = if self.pending.len() > SHORT_MARKUP { 2 * self.pending.len() } else { 0 };
        Ok(())
    }
}
