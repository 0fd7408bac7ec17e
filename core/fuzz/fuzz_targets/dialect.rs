//! A formula as BLACK and as Spot read it.
#![no_main]

use foltl_core::{Dialect, NumberSort, ReadOptions};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for dialect in [Dialect::Black, Dialect::Spot] {
        let mut options = ReadOptions::default();
        options.dialect = Some(dialect);
        options.sort = [None, Some(NumberSort::Int), Some(NumberSort::Real)][text.len() % 3];
        foltl_fuzz::read_and_run(text, &options);
    }
});
