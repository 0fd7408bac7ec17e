//! Users' text inside messages, labels and comments.

pub use normal_forms::{nfc, nfkc};

#[cfg(not(all(target_arch = "wasm32", feature = "js")))]
mod normal_forms {
    use unicode_normalization::UnicodeNormalization;

    pub fn nfc(text: &str) -> String {
        text.nfc().collect()
    }

    pub fn nfkc(text: &str) -> String {
        text.nfkc().collect()
    }
}

/// JavaScript has Unicode's tables already, and they would be a twentieth of a first visit.
#[cfg(all(target_arch = "wasm32", feature = "js"))]
mod normal_forms {
    use js_sys::JsString;

    pub fn nfc(text: &str) -> String {
        JsString::from(text).normalize("NFC").into()
    }

    pub fn nfkc(text: &str) -> String {
        JsString::from(text).normalize("NFKC").into()
    }
}

pub const LINE_ENDS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];

/// `text`, or its first `characters` and an ellipsis.
pub fn excerpt(text: &str, characters: usize) -> String {
    text.char_indices().nth(characters).map_or_else(|| text.into(), |(end, _)| format!("{}…", &text[..end]))
}

/// The start of `text` between backticks, for a message.
pub fn quoted(text: &str) -> String {
    format!("`{}`", excerpt(text, 60))
}

/// `text` for a comment or a label, which a line break or a control character in a name must not end.
pub fn one_line(text: &str) -> String {
    let is_hidden = |c: char| c.is_control() || LINE_ENDS.contains(&c) || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.chars().flat_map(|c| if is_hidden(c) { c.escape_default().collect() } else { vec![c] }).collect()
}

/// Such as `1 step` or `2 steps`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
