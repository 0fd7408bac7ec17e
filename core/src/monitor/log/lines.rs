//! From chunks of bytes to lines of text, in the encodings of [`decode_text`] and with any line ends.
//!
//! XML may be one long line, so it is also cut after each `>`.

use crate::decode_text;
use crate::monitor::LogError;
use std::borrow::Cow;

pub const MAX_LINE_BYTES: usize = 16 << 20;

/// An encoding, by its byte-order mark, the bytes of a code unit, and the place of the least significant one.
#[derive(Clone, Copy)]
struct Encoding {
    mark: &'static [u8],
    width: usize,
    low: usize,
}

/// Longer marks come before those that start alike.
const ENCODINGS: [Encoding; 5] = [
    Encoding { mark: &[0xFF, 0xFE, 0, 0], width: 4, low: 0 },
    Encoding { mark: &[0, 0, 0xFE, 0xFF], width: 4, low: 3 },
    Encoding { mark: &[0xFF, 0xFE], width: 2, low: 0 },
    Encoding { mark: &[0xFE, 0xFF], width: 2, low: 1 },
    Encoding { mark: &[0xEF, 0xBB, 0xBF], width: 1, low: 0 },
];

#[derive(Default)]
pub struct Lines {
    encoding: Option<Encoding>,
    /// `None` until its first characters have shown whether the text is XML.
    is_markup: Option<bool>,
    /// The bytes of the line that has not ended yet, and how many of them are known to hold no line end.
    pending: Vec<u8>,
    scanned: usize,
    follows_return: bool,
    /// The lines that have ended.
    pub count: usize,
    /// Whether a line has shown that the log is in UTF-8.
    is_utf8: bool,
    /// The first line that was read as Windows-1252.
    pub first_legacy: Option<usize>,
}

pub struct Piece<'a> {
    /// That of its line.
    pub number: usize,
    pub text: &'a str,
    pub is_markup: bool,
}

pub type LineSink<'a> = dyn FnMut(Piece) -> Result<(), LogError> + 'a;

impl Lines {
    pub fn new(is_markup: Option<bool>) -> Lines {
        Lines { is_markup, ..Lines::default() }
    }

    /// Passes on each line that `bytes` complete, with its number. With `is_last`, the rest is a line too.
    pub fn feed(&mut self, bytes: &[u8], is_last: bool, sink: &mut LineSink) -> Result<(), LogError> {
        self.pending.extend_from_slice(bytes);
        let Some(encoding) = self.encoding.or_else(|| self.detect(is_last)) else { return Ok(()) };
        let (mut buffer, mut start) = (std::mem::take(&mut self.pending), 0);
        while let Some((offset, byte)) = encoding.end(&buffer[self.scanned..], self.is_markup != Some(false)) {
            let end = self.scanned + offset;
            if self.is_markup.is_none() {
                self.is_markup = encoding.starts_markup(&buffer[start..end + encoding.width]);
            }
            if byte == b'>' && self.is_markup != Some(true) {
                self.scanned = end + encoding.width;
                continue;
            }
            // A return ends the line at once, so that a live log need not wait for the next byte.
            if byte == b'>' {
                self.pass_on(encoding, &buffer[start..end + encoding.width], sink)?;
            } else if !(byte == b'\n' && self.follows_return && end == start) {
                self.pass_on(encoding, &buffer[start..end], sink)?;
                self.count += 1;
            }
            (start, self.scanned, self.follows_return) = (end + encoding.width, end + encoding.width, byte == b'\r');
        }
        buffer.drain(..start);
        if buffer.len() > MAX_LINE_BYTES || (is_last && !buffer.is_empty()) {
            self.pass_on(encoding, &std::mem::take(&mut buffer), sink)?;
        }
        (self.scanned, self.pending) = (buffer.len() - buffer.len() % encoding.width, buffer);
        Ok(())
    }

    pub fn is_between_lines(&self) -> bool {
        self.pending.is_empty()
    }

    /// `None` while the first bytes could still be those of a mark.
    fn detect(&mut self, is_last: bool) -> Option<Encoding> {
        let bytes = &self.pending;
        let may_grow = |encoding: &Encoding| encoding.mark.len() > bytes.len() && encoding.mark.starts_with(bytes);
        if !is_last && (bytes.len() < 2 || ENCODINGS.iter().any(may_grow)) {
            return None;
        }
        let marked = ENCODINGS.into_iter().find(|encoding| bytes.starts_with(encoding.mark));
        let encoding = marked.unwrap_or(match bytes[..] {
            [1..=0x7F, 0, ..] => ENCODINGS[2],
            [0, 1..=0x7F, ..] => ENCODINGS[3],
            _ => ENCODINGS[4],
        });
        self.pending.drain(..marked.map_or(0, |encoding| encoding.mark.len()));
        (self.encoding, self.is_utf8) = (Some(encoding), marked.is_some());
        self.encoding
    }

    fn pass_on(&mut self, encoding: Encoding, bytes: &[u8], sink: &mut LineSink) -> Result<(), LogError> {
        let (number, is_markup) = (self.count + 1, self.is_markup == Some(true));
        let text = self.decode(encoding, bytes).map_err(|message| LogError::new(number, message))?;
        // Joined files leave marks in the middle, and DOS leaves one at the end.
        sink(Piece { number, text: text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}'), is_markup })
    }

    fn decode<'a>(&mut self, encoding: Encoding, bytes: &'a [u8]) -> Result<Cow<'a, str>, String> {
        if bytes.len() > MAX_LINE_BYTES {
            return Err(format!("the line is longer than {} MB; a log has a line for each step", MAX_LINE_BYTES >> 20));
        }
        if encoding.width > 1 {
            return decode_text(&[encoding.mark, bytes].concat()).map(Cow::Owned);
        }
        if bytes.contains(&0) {
            return Err(
                "this is not text; unpack the file unless it is gzipped, or save it from the spreadsheet as CSV".into(),
            );
        }
        let utf8 = std::str::from_utf8(bytes).ok();
        self.is_utf8 |= utf8.is_some_and(|text| !text.is_ascii()) && self.first_legacy.is_none();
        match utf8 {
            Some(text) => Ok(Cow::Borrowed(text)),
            None if self.is_utf8 => Err("the log is in UTF-8, but this line is not; it may be cut off".into()),
            None => {
                self.first_legacy.get_or_insert(self.count);
                decode_text(bytes).map(Cow::Owned)
            }
        }
    }
}

impl Encoding {
    /// The offset of the first return or line feed, or `with_tags` of the first `>`, and which it is.
    fn end(self, bytes: &[u8], with_tags: bool) -> Option<(usize, u8)> {
        let is_end = |unit: &[u8]| {
            (matches!(unit[self.low], b'\n' | b'\r') || (with_tags && unit[self.low] == b'>'))
                && unit.iter().filter(|&&byte| byte != 0).count() == 1
        };
        let offset = bytes.chunks_exact(self.width).position(is_end)? * self.width;
        Some((offset, bytes[offset + self.low]))
    }

    /// `None` for a blank text. An event may be called `<init>`, so a bracket is not enough.
    fn starts_markup(self, bytes: &[u8]) -> Option<bool> {
        let characters = bytes.chunks_exact(self.width).map(|unit| unit[self.low]);
        let start: Vec<u8> = characters.skip_while(u8::is_ascii_whitespace).take(5).collect();
        let is_log = start.starts_with(b"<log") && start.get(4).is_some_and(|next| !next.is_ascii_alphanumeric());
        (!start.is_empty()).then(|| is_log || start.starts_with(b"<?") || start.starts_with(b"<!"))
    }
}
