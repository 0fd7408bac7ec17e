//! The three formats, as they are really saved, and their errors.

use crate::{follow, host, judge, monitor};
use foltl_core::{MonitorOptions, RunOptions};

const SOURCE: &str = "sort V  sort Mode = {r, w}  pred open(V, Mode), close(V), tick, size(Int), load(Real)
    formula it = (forall f . close(f) -> Y (!close(f) S exists m . open(f, m))) & forall x: Real . load(x) -> x < 2";

/// Each has the same four steps.
const CSV: &str = "open,é ü,r\ntick\nclose,é ü\nclose,é ü\n";
const MONPOLY: &str = "@1 open(\"é ü\",r)\n@1 tick\n@2 close(é ü)\n@5 close(\"é ü\")\n";
const JSONL: &str = r#"{"open": [["é ü", "r"]], "tick": false}
{"tick": true, "other": {"a": 1}}
{"close": ["\u00e9 ü"]}
{"close": [["é ü"]], "open": []}
"#;
const EXPECTED: [&str; 1] = ["3: f = é ü"];

#[test]
fn every_format_is_read_in_every_encoding_and_with_any_line_ends() {
    for log in [CSV, MONPOLY, JSONL]
        .into_iter()
        .flat_map(|log| ["\n", "\r\n", "\r", "\n \n"].map(|end| log.replace('\n', end)))
    {
        let marked = format!("\u{feff}{log}");
        let encodings: [Vec<u8>; 9] = [
            log.trim_end().into(),
            marked.clone().into(),
            log.replace('é', "e\u{301}").into(),
            log.chars().map(|c| c as u8).collect(),
            log.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            log.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        ];
        encodings.iter().for_each(|bytes| assert_eq!(judge(SOURCE, bytes), EXPECTED, "{bytes:?}"));
    }
}

#[test]
fn comments_and_markdown_fences_are_no_steps() {
    for log in [CSV, MONPOLY, JSONL] {
        assert_eq!(judge(SOURCE, format!("```text\n// exported today\n{log}# the end\n```\n")), EXPECTED);
    }
    assert_eq!(judge(SOURCE, "close,\"a\n# b\""), ["0: f = a\n# b"]);
}

#[test]
fn csv_is_read_as_spreadsheets_save_it() {
    for log in [
        "sep=;\nopen;é ü;r\ntick;;\n;;\nclose;é ü;\nclose;é ü;",
        "open\té ü\tr\ntick\t\t\nclose\té ü\t\nclose\té ü\t",
        "\"open\",\"é ü\",\"r\"\n\"tick\",\"\",\"\"\n\"\",\"\",\"\"\n\"close\",\"é ü\",\"\"\nclose, \"é ü\" ",
        "# exported today\nopen , é ü , r\nunknown,1,2,3\nclose,é ü\u{a0}\nclose,é ü\n\u{1a}",
    ] {
        assert_eq!(judge(SOURCE, log), EXPECTED, "{log}");
    }
    assert_eq!(
        judge(SOURCE, "close,\"a,\"\"b\"\"\r\n\r\nc\"\nclose,5\" disk;x"),
        ["0: f = a,\"b\"\n\nc", "1: f = 5\" disk;x"]
    );
    assert_eq!(judge(SOURCE, "load;1,5\nload;2,5\nload;−3\nload;2.5E+01"), ["1: x = 5/2", "3: x = 25"]);
}

#[test]
fn a_monpoly_step_has_many_events_on_any_number_of_lines() {
    let log = "# two steps\n@0 open(a,r) (b, w)\n   (\"c\\\"\",r) tick() other(1) # end\n\n@7 close(a)(\"c\\\"\") close (d); @8;";
    let violations = follow(&mut monitor(SOURCE, &MonitorOptions::default()), log.as_bytes(), 5).unwrap();
    assert_eq!(
        violations.iter().map(|it| (it.step, it.line, it.offenders())).collect::<Vec<_>>(),
        [(1, 5, "f = d".into())]
    );
}

#[test]
fn a_pause_ends_a_monpoly_step_and_then_it_cannot_go_on() {
    let (mut monitor, mut steps) = (monitor(SOURCE, &MonitorOptions::default()), Vec::new());
    for (chunk, reported) in [("@0 close(a)", 0), ("\n", 1)] {
        monitor.feed(chunk.as_bytes(), &mut |violation| steps.push(violation.step)).unwrap();
        monitor.pause(&mut |violation| steps.push(violation.step)).unwrap();
        assert_eq!(steps.len(), reported);
    }
    assert!(monitor.feed(b"tick\n", &mut |_| {}).unwrap_err().message.contains("judged during a pause"));
}

#[test]
fn a_fault_is_reported_with_its_line() {
    let cases: &[(&[u8], &str)] = &[
        (b"tick\n\nopen,a", "line 3: `open` takes 2 values, but has 1 here"),
        (b"size,1,000", "line 1: `size` takes 1 value, but has 2 here"),
        (b"tick\nopen,a,x", "line 2: in `open`, `x` is not an element of `Mode`"),
        (b"size,1.5", "line 1: in `size`, `1.5` is not an integer"),
        (b"size,1.000", "line 1: in `size`, `1.000` is not an integer"),
        (b"load;1,000", "line 1: in `load`, `1,000` may be a decimal or have a thousands separator"),
        (b"load,1/0", "line 1: in `load`, `1/0` is not a number"),
        (b"load,1e999999999", "line 1: in `load`, `1e999999999` is not a number"),
        (b"tick\nclose,\"a\ntick", "line 2: a quote is never closed"),
        (b"close,\"a\"b", "line 1: `b` follows a closing quote"),
        (b"close a", "line 1: `close a` is not in CSV"),
        (b"\"close,a\"", "line 1: `close,a` is not in CSV"),
        (b"Close(a)", "line 1: `Close(a)` is not in CSV; write it as in `close,a,b`"),
        (b"id,what\n2026-05-01,close,a", "line 2: the event `close` must stand in the first cell"),
        (b",close,a", "line 1: the first cell is empty"),
        (b"PK\x03\x04\x14\0\0", "line 1: this is not text"),
        (b"close,\xc3\xa9\nclose,\xc3", "line 2: the log is in UTF-8, but this line is not"),
        (b"tick\nclose,\xd6\xd0\xce\xc4", "line 2: the text is neither UTF-8 nor Windows-1252"),
        (b"@0 tick\n@1 close(a", "line 2: the tuple `(a` is not closed"),
        (b"@0 close(a,b)", "line 1: `close` takes 1 value, but has 2 here"),
        (b"@0 close", "line 1: `close` takes 1 value, but has 0 here"),
        (b"@noon tick", "line 1: `noon` is not a time"),
        (b"@0; tick", "line 1: `tick` belongs to no step"),
        (b"{}\n{\"tick\": tru", "line 2: EOF while parsing"),
        (b"[{}]", "line 1: invalid type: sequence, expected an object"),
        (b"{\"tick\": 1}", "line 1: `tick` must be `true` or `false`"),
        (b"{\"open\": [\"a\", \"r\"]}", "line 1: `open` must be a list of rows"),
        (b"{\"close\": {\"params\": [\"x\"], \"body\": \"true\"}}", "line 1: `close` must be a list of rows"),
    ];
    for (log, expected) in cases {
        let reported = judge(SOURCE, log);
        assert!(reported[0].starts_with(expected), "{reported:?} is not {expected}");
    }
}

#[test]
fn an_endless_line_is_refused() {
    let mut monitor = monitor(SOURCE, &MonitorOptions::default());
    let error = std::iter::repeat_n([b'a'; 1 << 16], 1000).find_map(|chunk| monitor.feed(&chunk, &mut |_| {}).err());
    assert!(error.unwrap().message.contains("longer than 16 MB"));
}

#[test]
fn json_numbers_keep_their_digits() {
    assert_eq!(
        judge(SOURCE, "{\"load\": [[1.99999999999999999999]]}\n{\"load\": [18446744073709551617]}"),
        ["1: x = 18446744073709551617"]
    );
}

#[test]
fn rows_above_the_table_are_no_steps_and_stop_the_log_if_in_doubt() {
    let read = |above: &str, header_rows| {
        let mut options = MonitorOptions::default();
        options.header_rows = header_rows;
        let violations = follow(&mut monitor(SOURCE, &options), format!("{above}{CSV}").as_bytes(), 7);
        violations.map(|violations| violations[0].step).map_err(|error| error.to_string())
    };
    let titled = "Export of May,,\n,,\nEvent,File,Mode\n";
    assert_eq!([read("event_type,file\n", None), read(titled, None), read(titled, Some(1))], [Ok(3), Ok(3), Ok(3)]);
    assert!(read("Export of May\n", None).unwrap_err().starts_with("line 1: `Export of May` looks like a title"));
    let in_doubt = "Export of May,,\n,,\nWhat happened,File\n";
    assert!(read(in_doubt, None).unwrap_err().contains("`--header=1`"));
    assert!(read(in_doubt, Some(1)).is_err_and(|error| error.starts_with("line 3") && error.contains("`--header=3`")));
    assert_eq!([read(titled, Some(3)), read(titled, Some(0))], [Ok(3), Ok(5)]);
    for above in ["# Event,File\n", "[Draft] log\n", "\"Audit\" log\n", "sep=,\nE,\"File\nname\"\n"] {
        assert_eq!(read(above, Some(1)), Ok(3), "{above}");
    }
    assert_eq!([read("action,7\n", None), read("login,ann\nuser left\n", None)], [Ok(4), Ok(5)]);
}

#[test]
fn a_declared_event_in_other_letters_is_an_error_in_every_format() {
    let marked = ["close.,a", "**close**,a", "“close”,a"];
    for log in ["Close,a", "tick\nｃｌｏｓｅ,a", "@1 CLOSE(a)", r#"{"close ": ["a"]}"#].into_iter().chain(marked) {
        assert!(judge(SOURCE, log)[0].contains("is not declared, but `close` is"), "{log}");
    }
    assert_eq!(judge("pred p, P  formula it = !p", "P\np"), ["1:"]);
}

#[test]
fn a_declared_event_is_no_comment() {
    assert_eq!(judge("pred {#tag}, q  formula it = !{#tag}", "q\n# a comment\n#tag"), ["1:"]);
}

#[test]
fn a_coloured_event_is_an_error() {
    for log in ["\x1b[32mclose\x1b[0m,a", "tick\n\x1b[1;32mclose\x1b[0m,a", r#"{"\u001b[32mclose": ["a"]}"#] {
        assert!(judge(SOURCE, log)[0].contains("colour codes"), "{log}");
    }
}

#[test]
fn a_misspelt_event_does_not_pass_in_silence() {
    let mut monitor = monitor(SOURCE, &MonitorOptions::default());
    follow(&mut monitor, b"tick\nclsoe,a", 100).unwrap();
    assert!(monitor.outcome(&RunOptions::default(), host()).notes[0].contains("`clsoe` (line 2; is `close` meant?)"));
}

#[test]
fn neither_does_an_event_that_is_skipped_as_a_header() {
    let mut options = MonitorOptions::default();
    options.header_rows = Some(1);
    let mut monitor = monitor(SOURCE, &options);
    follow(&mut monitor, CSV.as_bytes(), 100).unwrap();
    assert!(monitor.outcome(&RunOptions::default(), host()).notes[0].starts_with("Line 1 was skipped as a header"));
}
