//! From a file's bytes to text.

use crate::logic::Set;

/// Different ones. Two characters of Chinese or three of Russian are more.
const MAX_ACCENTS_IN_A_ROW: usize = 2;
/// Windows-1252 from 0x80 to 0x9F, where it differs from Latin-1.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Decodes a file: UTF-8, UTF-16 or UTF-32, or else what looks like Windows-1252. UTF-32 needs a byte-order mark, and
/// so does UTF-16 that is not mostly ASCII.
///
/// # Errors
/// A sentence saying why the bytes are not text.
pub fn decode_text(bytes: &[u8]) -> Result<String, String> {
    let text = match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => String::from_utf8(rest.to_vec()).map_err(|error| {
            format!("the file is marked as UTF-8, but byte {} is not", error.utf8_error().valid_up_to() + 4)
        })?,
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes)?,
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes)?,
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        _ if zeros_at(bytes, 1) > bytes.len() / 4 => utf16(bytes, u16::from_le_bytes)?,
        _ if zeros_at(bytes, 0) > bytes.len() / 4 => utf16(bytes, u16::from_be_bytes)?,
        _ => String::from_utf8(bytes.to_vec()).or_else(|_| western(bytes))?,
    };
    if text.contains('\0') {
        return Err("the file holds NUL bytes, so it is not text; save it as plain text in UTF-8".into());
    }
    Ok(text)
}

/// UTF-16 without a mark shows by the zero half of each ASCII character.
fn zeros_at(bytes: &[u8], parity: usize) -> usize {
    bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count()
}

/// Other code pages, and UTF-8 with a stray byte, would pass as Windows-1252 too, with every name garbled.
fn western(bytes: &[u8]) -> Result<String, String> {
    // Western words have few accented letters in a row. Dashes, quotes and no-break spaces come in longer runs.
    let is_letter = |byte: &&u8| !(0x91..=0x97).contains(*byte) && !b"\x85\xa0\xab\xac\xbb".contains(byte);
    let is_foreign = |run: &[u8]| {
        let letters: Set<&u8> = run.iter().filter(is_letter).collect();
        letters.len() > MAX_ACCENTS_IN_A_ROW || run.iter().any(|&byte| windows_1252(byte).is_control())
    };
    // `Â`, `Ã` and `â` before signs are Latin letters and mathematics in UTF-8.
    let has_utf8 = bytes.utf8_chunks().any(|chunk| chunk.valid().bytes().any(|byte| b"\xc2\xc3\xe2".contains(&byte)));
    if (has_utf8 || bytes.split(u8::is_ascii).any(is_foreign)) && !bytes.contains(&0) {
        return Err(
            "the text is neither UTF-8 nor Windows-1252; it may be in another code page, or damaged; save it as UTF-8"
                .into(),
        );
    }
    Ok(bytes.iter().map(|&byte| windows_1252(byte)).collect())
}

fn windows_1252(byte: u8) -> char {
    byte.checked_sub(0x80).and_then(|offset| WINDOWS_1252.chars().nth(offset.into())).unwrap_or(byte.into())
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (units, rest) = bytes.as_chunks();
    let text = char::decode_utf16(units.iter().copied().map(unit)).collect::<Result<String, _>>();
    match text {
        Ok(text) if rest.is_empty() => Ok(text),
        _ => Err(damaged("UTF-16")),
    }
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, String> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect();
    match text {
        Some(text) if rest.is_empty() => Ok(text),
        _ => Err(damaged("UTF-32")),
    }
}

fn damaged(encoding: &str) -> String {
    format!("the file looks like {encoding} but is cut off or damaged; save it again as UTF-8")
}
