//! The fragment of a share link.
#![no_main]

use foltl_web::link::{MAX_TEXT, decode, encode};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(Some(document)) = decode(text) {
        assert!(document.len() <= MAX_TEXT);
    }
    let fragment = encode(text).expect("the text is short");
    assert_eq!(decode(&fragment), Ok(Some(text.to_string())));
    // A link that was cut off holds no other document.
    let cut = decode(&fragment[..text.len() % fragment.len()]);
    assert!(!matches!(&cut, Ok(Some(other)) if other != text), "{cut:?}");
});
