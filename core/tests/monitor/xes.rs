//! XES, and gzipped logs.

use crate::{follow, judge, judge_with, monitor, options};
use flate2::{Compression, write::GzEncoder};
use std::io::Write;

const SOURCE: &str = "sort User  pred {Check & sign}(resource: User), pay(resource: User)  const amount: Real  clock t
    formula it = forall u . pay(u) & amount > 100 -> exists v . v != u & O[0,1d] {Check & sign}(v)";

const LOG: &str = r#"<?xml version="1.0" encoding="UTF-8" ?>
<!-- <trace> in a comment -->
<log xes.version="1.0" xmlns="http://www.xes-standard.org/">
  <global scope="event"><string key="concept:name" value="__INVALID__"/></global>
  <string key="concept:name" value="the log"/>
  <trace>
    <string key="concept:name" value="é > 1"/>
    <float key="amount" value="250.0"/>
    <event>
      <string key="concept:name" value="Check &amp; sign"><string key="concept:name" value="pay"/></string>
      <date key="time:timestamp" value="2024-01-01T10:00:00.125+01:00"/>
      <string key="org:resource" value="ann"/>
    </event>
    <event>
      <string key='org:resource' value='bob'/><string key="concept:name" value="pay"/>
      <date key="time:timestamp"
            value="2024-01-02T09:00:00.125Z"/>
    </event>
    <event>
      <string key="concept:name" value="pay"/><string key="org:resource" value="bob"/>
      <date key="time:timestamp" value="2024-01-02T09:00:00.126Z"/>
    </event>
  </trace>
  <trace/>
  <trace>
    <event>
      <string key="concept:name" value="pay"/><string key="org:resource" value="cy"/><int key="amount" value="101"/>
      <date key="time:timestamp" value="2020-01-01T00:00:00Z"/>
    </event>
    <string key="concept:name" value="late"/>
  </trace>
</log>
"#;
const EXPECTED: [&str; 2] = ["é > 1/2: u = bob", "late/0: u = cy"];

pub fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn each_trace_is_a_case_however_the_file_is_saved() {
    let (start, end) = LOG.as_bytes().split_at(500);
    let forms: [Vec<u8>; 7] = [
        LOG.into(),
        LOG.replace('\n', " ").into(),
        format!("\u{feff}{}", LOG.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect(),
        LOG.chars().map(|c| c as u8).collect(),
        LOG[LOG.find("<log").unwrap()..].into(),
        gzipped(LOG.as_bytes()),
        [gzipped(start), gzipped(end)].concat(),
    ];
    forms.iter().for_each(|bytes| assert_eq!(judge(SOURCE, bytes), EXPECTED));
    assert_eq!(judge(SOURCE, LOG.replace(r#"<string key="concept:name" value="late"/>"#, ""))[1], "trace 3/0: u = cy");
}

#[test]
fn a_violation_has_the_line_of_its_event() {
    let mut options = options("");
    options.quote = true;
    let violations = follow(&mut monitor(SOURCE, &options), LOG.as_bytes(), 50).unwrap();
    assert_eq!(Vec::from_iter(violations.iter().map(|it| it.line)), [19, 26]);
    assert!(violations[0].text.as_ref().unwrap().starts_with("concept:name=pay, org:resource=bob"));
}

#[test]
fn other_attributes_may_be_the_event_or_the_case() {
    assert_eq!(judge_with("formula it = !ann", LOG, "--event org:resource"), ["é > 1/0:"]);
    assert_eq!(judge_with("formula it = pay -> !Y pay", LOG, "--case resource"), ["bob/1:"]);
    assert_eq!(judge_with("formula it = pay -> !Y pay", LOG, "--case none"), ["2:", "3:"]);
}

#[test]
fn a_broken_file_is_reported_with_its_line() {
    let packed = gzipped(LOG.as_bytes());
    let deep = format!("<log>{}", "<list>".repeat(2000));
    for (log, expected) in [
        (&LOG.as_bytes()[..LOG.find("</trace>").unwrap()], "line 22: the log ends inside `<trace>`"),
        (b"<log>\n<trace><string key=\"a", "line 2: `<string key=\"a` is never closed"),
        (b"<log>\n<trace></event>", "line 2: `</event>` does not close"),
        (b"<?xml?><html/>", "line 1: this XML is not XES"),
        (b"<log><event><int key=a/></event></log>", "line 1: this is not XML"),
        (b"<!DOCTYPE l [<!ENTITY a 'b'>]><log><event><id key='&a;'/></event></log>", "line 1: this is not XML"),
        (b"<log><event><id key='concept:name' value='pay'/></event></log>", "line 1: `pay` takes `resource`"),
        (deep.as_bytes(), "line 1: the elements are nested"),
        (&packed[..packed.len() - 3], "line 33: the gzipped log is damaged or cut off"),
    ] {
        let reported = judge(SOURCE, log);
        assert!(reported[0].starts_with(expected), "{reported:?} is not {expected}");
    }
}

#[test]
fn any_format_may_be_gzipped_and_an_event_may_look_like_a_tag() {
    assert_eq!(judge("formula it = !{<init>}", gzipped(b"a\n<init>\n")), ["1:"]);
    assert_eq!(judge("formula it = forall x . !{<init>}(x)", "<init>,a>b\n"), ["0: x = a>b"]);
}
