//! z3's replies. An input is a digit that picks the check, a line that answers `check-sat`, and the reply to the rest.
#![no_main]

use foltl_core::{Answer, Document, ReadOptions};
use foltl_fuzz::{Puppet, within};
use std::rc::Rc;

const SOURCE: &str = include_str!("reply.foltl");

thread_local! {
    static DOCUMENT: Document = Document::read(SOURCE, &ReadOptions::default()).expect("it is well-formed");
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut chars = text.chars();
    let (Some(pick), Some((answer, model))) = (chars.next(), chars.as_str().split_once('\n')) else { return };
    DOCUMENT.with(|document| {
        let (check, host) = (pick as usize % document.checks().len(), Puppet::replying(answer, model));
        let report = document.run(check, &within(150), Rc::new(host)).expect("no check needs a word");
        // A false `unsat` cannot be found out, but a false model must be.
        assert!(report.answer != Answer::Yes || report.expect == Some(Answer::Yes), "{report:?}");
    });
});
