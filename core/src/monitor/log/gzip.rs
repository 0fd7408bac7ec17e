//! Unpacks a log that is gzipped, and passes any other on as it is.

use flate2::write::MultiGzDecoder;
use std::io::Write;

const MAGIC: [u8; 2] = [0x1f, 0x8b];

pub enum Unpacker {
    /// Too few bytes to tell.
    Undecided(Vec<u8>),
    Plain,
    Packed(Box<MultiGzDecoder<Vec<u8>>>),
}

pub enum Trouble<E> {
    Damaged,
    InSink(E),
}

impl Unpacker {
    /// `sink` gets some kilobytes at a time, however well they were packed.
    pub fn feed<E>(
        &mut self,
        mut bytes: &[u8],
        is_last: bool,
        sink: &mut dyn FnMut(&[u8]) -> Result<(), E>,
    ) -> Result<(), Trouble<E>> {
        match self {
            Unpacker::Plain => sink(bytes).map_err(Trouble::InSink),
            Unpacker::Undecided(start) => {
                start.extend_from_slice(bytes);
                if start.len() < MAGIC.len() && !is_last {
                    return Ok(());
                }
                let start = std::mem::take(start);
                let packed = || Unpacker::Packed(Box::new(MultiGzDecoder::new(Vec::new())));
                *self = if start.starts_with(&MAGIC) { packed() } else { Unpacker::Plain };
                self.feed(&start, is_last, sink)
            }
            Unpacker::Packed(decoder) => {
                let mut pass_on = |unpacked: &mut Vec<u8>| sink(&std::mem::take(unpacked)).map_err(Trouble::InSink);
                while !bytes.is_empty() {
                    let Ok(taken @ 1..) = decoder.write(bytes) else { return Err(Trouble::Damaged) };
                    bytes = &bytes[taken..];
                    pass_on(decoder.get_mut())?;
                }
                let flushed = if is_last { decoder.try_finish() } else { decoder.flush() };
                pass_on(decoder.get_mut())?;
                flushed.map_err(|_| Trouble::Damaged)
            }
        }
    }
}
