//! A document as the fragment of an address. Links are kept for years, so both forms must be read for ever:
//!
//! - `src=` and the percent-encoded text, for people and other programs to write;
//! - `doc=1.` and the text in zlib format and unpadded base64url. Its checksum exposes a link that was cut off.
//!   Each edited word follows as `&word=CHECK.QUESTION.` and its block, packed in the same way.

use crate::settings::Settings;
use base64::Engine as _;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde::{Deserialize, Serialize};
use std::fmt;

/// The most bytes of text in a link. A short link could otherwise expand to a thousand times its size.
pub const MAX_TEXT: usize = 8 << 20;
/// The most characters in an address that is made here. Firefox opens none that is much longer.
const MAX_ADDRESS: usize = 1_000_000;

/// The most edited words in a link, which share [`MAX_TEXT`] among them.
const MAX_WORDS: usize = 32;
const WORD: &str = "&word=";

/// A word that the user has put in the place of a check's own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct EditedWord {
    pub check: usize,
    /// The [checksum](crate::storage_key::checksum) of the check's text, by which the word finds it again.
    pub question: String,
    pub block: String,
}

/// Why a link holds no document, or a document fits in no link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LinkError {
    Damaged,
    NewerVersion,
    ExpandsTooFar,
    TooLargeToShare,
}

impl fmt::Display for LinkError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Damaged => f.write_str(
                "This link was cut off or damaged, so its document cannot be read. Copy the whole link and open it again.",
            ),
            Self::NewerVersion => f.write_str(
                "This link was made by a newer version of foltl. Update this page, or ask for the document as a file.",
            ),
            Self::ExpandsTooFar => write!(
                f,
                "This link holds more than {} MB of text, which is the limit. Ask for the document as a file.",
                MAX_TEXT >> 20
            ),
            Self::TooLargeToShare => f.write_str("This document is too large for a link. Send it as a file."),
        }
    }
}

impl std::error::Error for LinkError {}

/// The fragment, without its `#`, that holds `text`. It has only letters, digits and `=._-`.
pub fn encode(text: &str) -> Result<String, LinkError> {
    Ok(format!("doc=1.{}", pack(text, MAX_TEXT)?))
}

/// The same with edited words.
pub fn encode_with(text: &str, words: &[EditedWord]) -> Result<String, LinkError> {
    if words.len() > MAX_WORDS {
        return Err(LinkError::TooLargeToShare);
    }
    words.iter().try_fold(encode(text)?, |fragment, EditedWord { check, question, block }| {
        Ok(format!("{fragment}{WORD}{check}.{question}.{}", pack(block, MAX_TEXT / MAX_WORDS)?))
    })
}

fn pack(text: &str, limit: usize) -> Result<String, LinkError> {
    if text.len() > limit {
        return Err(LinkError::TooLargeToShare);
    }
    Ok(URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(text.as_bytes(), 6)))
}

/// The `src=` fragment, without its `#`, that holds `text`.
pub fn plain(text: &str) -> String {
    format!("src={}", utf8_percent_encode(text, NON_ALPHANUMERIC))
}

/// The address at which `page` opens with these options and this text.
pub fn address(page: &str, settings: &Settings, text: &str, words: &[EditedWord]) -> Result<String, LinkError> {
    let address = format!("{page}{}#{}", settings.to_query(), encode_with(text, words)?);
    if address.len() > MAX_ADDRESS { Err(LinkError::TooLargeToShare) } else { Ok(address) }
}

/// The HTML that shows `address` in a frame.
pub fn frame_snippet(address: &str) -> String {
    let source = address.replace('&', "&amp;").replace('"', "&quot;").replace('<', "&lt;");
    format!(r#"<iframe src="{source}" title="A foltl example" width="900" height="520" style="border: 0"></iframe>"#)
}

/// The text that a fragment holds, with or without its `#`. `None` if it is not meant to hold one.
pub fn decode(fragment: &str) -> Result<Option<String>, LinkError> {
    let fragment = fragment.strip_prefix('#').unwrap_or(fragment);
    let bytes = if let Some(escaped) = fragment.strip_prefix("src=") {
        unescape(escaped)?
    } else if let Some(packed) = fragment.strip_prefix("doc=") {
        unpack(packed.split_once(WORD).map_or(packed, |(document, _)| document))?
    } else if !fragment.is_empty() && "doc=".starts_with(fragment) {
        return Err(LinkError::Damaged);
    } else {
        return Ok(None);
    };
    String::from_utf8(bytes).map(Some).map_err(|_| LinkError::Damaged)
}

/// The edited words that a fragment holds.
pub fn words(fragment: &str) -> Result<Vec<EditedWord>, LinkError> {
    let word = |part: &str| {
        let (check, rest) = part.split_once('.')?;
        let (question, payload) = rest.split_once('.')?;
        let block = String::from_utf8(inflate(payload, MAX_TEXT / MAX_WORDS).ok()?).ok()?;
        Some(EditedWord { check: check.parse().ok()?, question: question.into(), block })
    };
    let packed = fragment.trim_start_matches('#').strip_prefix("doc=").unwrap_or("");
    packed.split(WORD).skip(1).take(MAX_WORDS).map(|part| word(part).ok_or(LinkError::Damaged)).collect()
}

/// All the rest of the fragment is text: to stop at an unescaped `&` would silently drop half of a formula.
fn unescape(escaped: &str) -> Result<Vec<u8>, LinkError> {
    let last_escape = escaped.rsplit_once('%').map(|(_, digits)| digits);
    if last_escape.is_some_and(|digits| digits.len() < 2 && digits.bytes().all(|digit| digit.is_ascii_hexdigit())) {
        return Err(LinkError::Damaged);
    }
    let bytes: Vec<u8> = percent_decode_str(escaped).take(MAX_TEXT + 1).collect();
    if bytes.len() > MAX_TEXT { Err(LinkError::ExpandsTooFar) } else { Ok(bytes) }
}

fn unpack(packed: &str) -> Result<Vec<u8>, LinkError> {
    let (version, payload) = packed.split_once('.').ok_or(LinkError::Damaged)?;
    match version.parse::<u32>() {
        Ok(1) => {}
        Ok(2..) => return Err(LinkError::NewerVersion),
        _ => return Err(LinkError::Damaged),
    }
    inflate(payload, MAX_TEXT)
}

fn inflate(payload: &str, limit: usize) -> Result<Vec<u8>, LinkError> {
    // A link at the end of a sentence is often copied with the punctuation after it.
    let payload = payload.trim_end_matches(['.', ',', ';', ')']);
    let compressed = URL_SAFE_NO_PAD.decode(payload).map_err(|_| LinkError::Damaged)?;
    decompress_to_vec_zlib_with_limit(&compressed, limit).map_err(|error| match error.status {
        TINFLStatus::HasMoreOutput => LinkError::ExpandsTooFar,
        _ => LinkError::Damaged,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "# café\r\n∀x . {</script>&\"'}(x) → F q(x)\n";

    #[test]
    fn a_text_comes_back_unchanged() {
        for text in ["", TEXT, &"p & ".repeat(MAX_TEXT / 4)] {
            assert_eq!(decode(&encode(text).unwrap()), Ok(Some(text.into())));
        }
    }

    #[test]
    fn a_link_of_version_one_stays_readable() {
        assert_eq!(decode("#doc=1.eJxzV9AoUNC1U3BTKNQEABESAqs"), Ok(Some("G (p -> F q)".into())));
    }

    #[test]
    fn edited_words_come_back_and_a_cut_in_one_is_noticed() {
        let edited = [EditedWord { check: 2, question: "9f".into(), block: "word w { step é }".into() }];
        let fragment = encode_with(TEXT, &edited).unwrap();
        assert_eq!((decode(&fragment), words(&fragment)), (Ok(Some(TEXT.into())), Ok(edited.into())));
        for length in encode(TEXT).unwrap().len() + 1..fragment.len() {
            assert!(decode(&fragment[..length]).and(words(&fragment[..length])).is_err(), "cut at {length}");
        }
        assert_eq!(words("src=p&word=q"), Ok(Vec::new()));
    }

    #[test]
    fn every_cut_is_noticed() {
        let fragment = encode(TEXT).unwrap();
        for length in 1..fragment.len() {
            assert_eq!(decode(&fragment[..length]), Err(LinkError::Damaged), "cut at {length}");
        }
    }

    #[test]
    fn no_changed_character_gives_another_text() {
        let fragment = encode(TEXT).unwrap();
        for at in "doc=".len()..fragment.len() {
            let changed = format!("{}A{}", &fragment[..at], &fragment[at + 1..]);
            assert!(decode(&changed).ok().is_none_or(|text| text.as_deref() == Some(TEXT)), "changed at {at}");
        }
    }

    #[test]
    fn punctuation_after_a_link_is_ignored() {
        assert_eq!(decode(&format!("{}).", encode(TEXT).unwrap())), Ok(Some(TEXT.into())));
    }

    #[test]
    fn expansion_is_limited() {
        let bomb = URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(&vec![b' '; MAX_TEXT + 1], 6));
        assert_eq!(decode(&format!("doc=1.{bomb}")), Err(LinkError::ExpandsTooFar));
        assert_eq!(decode(&format!("src={}", "p".repeat(MAX_TEXT + 1))), Err(LinkError::ExpandsTooFar));
        assert_eq!(encode(&" ".repeat(MAX_TEXT + 1)), Err(LinkError::TooLargeToShare));
    }

    #[test]
    fn a_later_version_is_told_from_damage() {
        assert_eq!(decode("doc=2.anything"), Err(LinkError::NewerVersion));
        assert_eq!(decode("doc=x.anything"), Err(LinkError::Damaged));
    }

    #[test]
    fn plain_text_keeps_its_ampersands_and_plus_signs() {
        assert_eq!(decode("#src=x+1=2%20&%20%E2%97%87q"), Ok(Some("x+1=2 & ◇q".into())));
    }

    #[test]
    fn plain_text_cut_inside_a_character_is_noticed() {
        for fragment in ["src=p%", "src=p%2", "src=p%E2%97"] {
            assert_eq!(decode(fragment), Err(LinkError::Damaged), "{fragment}");
        }
    }

    #[test]
    fn an_address_cannot_leave_its_attribute() {
        let settings = Settings::from_query("readonly&theme=dark");
        let snippet = frame_snippet(&address("https://example.org/\"><b>/embed.html", &settings, TEXT, &[]).unwrap());
        assert!(snippet.contains("/&quot;>&lt;b>/embed.html?theme=dark&amp;readonly#doc=1."), "{snippet}");
        assert_eq!((snippet.matches('<').count(), snippet.matches('"').count()), (2, 10));
    }

    #[test]
    fn other_fragments_hold_no_document() {
        assert_eq!((decode(""), decode("#"), decode("#results")), (Ok(None), Ok(None), Ok(None)));
    }
}
