//! A VMT-LIB or Horn file.
#![no_main]

use foltl_core::{Dialect, Document, ReadOptions};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut options = ReadOptions::default();
    options.dialect = Some(Dialect::Smtlib);
    match Document::read(text, &options) {
        Ok(document) => {
            let shown = document.translation().expect("it was translated");
            foltl_fuzz::read_and_run(shown, &ReadOptions::default());
        }
        Err(errors) => {
            let error = &errors[0];
            assert!(text.get(error.span.start..error.span.end).is_some(), "{error:?} is outside the text");
            assert!(!error.message.contains("as a document:") || error.message.contains("variables"), "{error:?}");
        }
    }
});
