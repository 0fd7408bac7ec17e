//! A file's bytes as a document.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(text) = foltl_core::decode_text(bytes) {
        foltl_fuzz::read_and_run(&text, &foltl_core::ReadOptions::default());
    }
});
