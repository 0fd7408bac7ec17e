//! `foltl monitor` and `foltl show` as a user runs them.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

const DOCUMENT: &str = "formula safe = forall f . close(f) -> Y (!close(f) S open(f))
formula squares = exists x . x * x = 2
formula unbound = close(f) -> O open(f)
formula wildcard = close(_) -> O open(_)
formula once = forall f . open(f) -> F close(f)";

/// Starts foltl in a folder that holds `doc.foltl`, `bare.foltl` and `log.csv`.
fn start(args: &str) -> (Child, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [("doc.foltl", DOCUMENT), ("bare.foltl", "forall x . O q(x)"), ("log.csv", "open,a\nclose,a\n")]
    {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_foltl"));
    command
        .args(args.split(' '))
        .current_dir(&folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    (command.spawn().unwrap(), folder)
}

/// The exit code, the output and the errors.
fn run(args: &str, input: &str) -> (i32, String, String) {
    let (mut child, _folder) = start(args);
    // It may end without reading.
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn violations_are_printed_as_text_or_as_json() {
    let summary = "1 violation in 2 steps; open: violated now, but further steps can change that\n";
    let (code, output, _) = run("monitor doc.foltl safe -", "open,a\nclose,\x1b[2J");
    assert_eq!((code, output), (1, format!("step 1, line 2: violated for f = \\u{{1b}}[2J\n{summary}")));
    let json = "{\"step\":1,\"line\":3,\"bindings\":[{\"f\":\"b\"}]}\n";
    assert_eq!(run("monitor doc.foltl safe - --json", "open,a\n\nclose,b"), (1, json.into(), summary.into()));
    assert_eq!(run("monitor bare.foltl - --json", "q,1").1, "{\"step\":0,\"line\":1,\"bindings\":[{\"x\":null}]}\n");
    assert_eq!(run("monitor doc.foltl safe log.csv --json", "").0, 0);
}

#[test]
fn columns_are_named_by_flags_and_a_violation_names_its_case() {
    let log = "who,at,what,file\nann,1,open,a\nbob,2,close,a\nann,3,close,a";
    let flags = "monitor doc.foltl safe - --event what --time 2 --case who";
    let text = "case bob, step 0, line 3: violated for f = a\n1 violation in 3 steps; 1 of 2 cases violated\n";
    assert_eq!(run(flags, log), (1, text.into(), String::new()));
    let json = "{\"step\":0,\"line\":3,\"case\":\"bob\",\"bindings\":[{\"f\":\"a\"}]}\n";
    assert_eq!(run(&format!("{flags} --json"), log).1, json);
    assert!(run("monitor doc.foltl safe - --log-format xes", "<html/>").2.contains("this XML is not XES"));
}

#[test]
fn bad_input_exits_with_2_and_names_its_place() {
    for (args, input, message) in [
        ("monitor doc.foltl safe -", "close,a\nopen", "<stdin>:2: error: `open` takes 1 value"),
        ("monitor doc.foltl safe log.csv --log-format jsonl", "", "log.csv:1: error: expected value"),
        ("monitor doc.foltl safe missing.csv", "", "missing.csv: error: cannot read it"),
        ("monitor doc.foltl safe .", "", ".: error: cannot read it"),
        ("monitor doc.foltl squares log.csv", "", "doc.foltl:2:30: error: `x * x = 2` cannot be monitored"),
        ("monitor doc.foltl safe -", "c1,close,b", "<stdin>:1: error: no step has a declared event: the event `close`"),
        ("monitor doc.foltl safe -", r#"{"what":"close","file":"b"}"#, "`close` stands inside the field `what`"),
        ("monitor doc.foltl wildcard log.csv", "", "doc.foltl:4:26: error: `_` is not a wildcard"),
        ("monitor doc.foltl save log.csv", "", "did you mean `safe`?"),
        ("monitor doc.foltl log.csv", "", "give the NAME"),
        ("monitor - safe -", "", "cannot both be standard input"),
        ("show doc.foltl save", "", "did you mean `safe`?"),
        ("show doc.foltl", "", "give the NAME"),
    ] {
        let (code, _, errors) = run(args, input);
        assert!(code == 2 && errors.contains(message), "{args}: {errors}");
    }
}

#[test]
fn what_may_hide_violations_gets_a_warning() {
    for (args, input, warning) in [
        ("monitor doc.foltl safe -", "login,ann", "warning: No step has a declared event"),
        ("monitor doc.foltl unbound - --json", "close,b", "warning: No quantifier binds `f`"),
        ("monitor doc.foltl once -", "close,a\nopen,b", "warning: The formula is judged at step 0 only"),
    ] {
        let (code, _, errors) = run(args, input);
        assert!(code == 0 && errors.contains(warning), "{args}: {errors}");
    }
}

#[test]
fn a_live_log_gets_its_warnings_while_the_pipe_is_open() {
    let (mut child, _folder) = start("monitor doc.foltl safe -");
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"c1,close,b\n").unwrap();
    let mut errors = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(errors.next().unwrap().unwrap().starts_with("warning, so far: On line 1, the event `close`"));
    drop(input);
    assert_eq!(child.wait().unwrap().code(), Some(2));
}

#[test]
fn a_live_log_gets_each_verdict_while_the_pipe_is_open() {
    for event in ["close,a\n", "{\"close\": [[\"a\"]]}\n", "@1 close(a)\n"] {
        let (mut child, _folder) = start("monitor doc.foltl safe -");
        let (mut input, mut lines) =
            (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
        for step in 0..2 {
            input.write_all(event.as_bytes()).unwrap();
            assert!(lines.next().unwrap().unwrap().starts_with(&format!("step {step},")));
        }
        drop(input);
        assert_eq!(child.wait().unwrap().code(), Some(1));
    }
}

#[test]
fn a_closed_output_ends_the_monitor_quietly() {
    let (mut child, _folder) = start("monitor doc.foltl safe -");
    drop(child.stdout.take());
    let mut input = child.stdin.take().unwrap();
    while input.write_all(b"close,a\n").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(1), &b""[..]));
}

#[test]
fn show_prints_a_named_or_a_bare_formula() {
    assert!(run("show doc.foltl safe", "").1.contains("automaton safe {"));
    assert!(run("show - --format smt2 --bound 3 --dialect black", "a U b").1.contains("at most 3 steps"));
    for (format, start) in
        [("dot", "digraph"), ("tikz", "\\documentclass"), ("latex", "\\documentclass"), ("vmt", "; Property")]
    {
        let (code, output, _) = run(&format!("show bare.foltl --format {format}"), "");
        assert!(code == 0 && output.starts_with(start), "{output}");
    }
}
