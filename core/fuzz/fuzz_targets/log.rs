//! A log's bytes. The first byte picks a formula, the second the size of the chunks, which must not matter, and the
//! third the columns.
#![no_main]

use foltl_core::{Document, MonitorOptions, ReadOptions, Subject};
use foltl_fuzz::{Puppet, within};
use std::rc::Rc;

thread_local! {
    static DOCUMENT: Document = Document::read(include_str!("log.foltl"), &ReadOptions::default()).expect("it is well-formed");
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [pick, size, columns, log @ ..] = bytes else { return };
    DOCUMENT.with(|document| {
        let mut names = document.formula_names();
        let subject = Subject::Named(names.swap_remove(usize::from(*pick) % names.len()));
        let mut options = MonitorOptions::default();
        (options.inspect, options.max_bindings, options.header_rows) =
            (Some(1), 20, usize::from(size % 8).checked_sub(5));
        let column =
            |bits: u8, name: &str| [None, None, Some(name), Some("last")][usize::from(bits % 4)].map(Into::into);
        (options.event, options.time, options.case) =
            (column(*columns, "2"), column(columns >> 2, "1"), column(columns >> 4, "v"));
        options.quote = true;
        let [whole, pieces] = [usize::MAX, 1 + usize::from(size % 16)].map(|size| {
            let (mut monitor, mut violations) = (document.monitor(&subject, &options).expect("it can be"), Vec::new());
            let report = &mut |violation| violations.push(violation);
            let result = log.chunks(size).try_for_each(|chunk| monitor.feed(chunk, report));
            let result = result.and_then(|()| monitor.finish(report));
            (result, violations, monitor.state(), monitor.outcome(&within(10), Rc::new(Puppet::default())))
        });
        // How much of a damaged archive is unpacked before that shows does depend on the chunks.
        if !(log.starts_with(&[0x1f, 0x8b]) && whole.0.is_err() && pieces.0.is_err()) {
            assert_eq!(whole, pieces);
        }
    });
});
