//! VMT-LIB and Horn files on the command line.

use std::process::{Command, Output};

/// The examples of the manual: each file, and the document that is shown for it.
fn examples() -> Vec<(&'static str, &'static str)> {
    let page = include_str!("../../docs/formats.md");
    let blocks = |opening| page.split(opening).skip(1).filter_map(|rest: &'static str| rest.split("```").next());
    blocks("```smt2\n").zip(blocks("```foltl\n")).collect()
}

fn foltl(command: &str, name: &str, text: &str, flags: &[&str]) -> (Option<i32>, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), text).unwrap();
    let mut program = Command::new(env!("CARGO_BIN_EXE_foltl"));
    let Output { status, stdout, stderr } =
        program.current_dir(folder.path()).args([command, name]).args(flags).output().unwrap();
    (status.code(), String::from_utf8([stdout, stderr].concat()).unwrap())
}

#[test]
fn the_manuals_files_are_safe_and_shown_as_it_says() {
    assert_eq!(examples().len(), 2);
    for ((file, document), name) in examples().into_iter().zip(["count.smt2", "add.vmt"]) {
        assert_eq!(foltl("show", name, file, &[]), (Some(0), document.into()));
        let (code, record) = foltl("check", name, file, &["--json", "--timeout", "300"]);
        assert!(code == Some(0) && record.contains(r#""answer":"yes""#), "{record}");
    }
}

#[test]
fn a_file_takes_other_questions_and_formats() {
    let file = examples()[1].0;
    let (_, report) = foltl("check", "add.vmt", file, &["-f", "inter(system, F add = 4)", "--timeout", "300"]);
    assert!(report.starts_with("sat(inter(system, F add = 4)") && report.contains("): no "), "{report}");
    let (_, error) = foltl("check", "add.vmt", file, &["-f", "F sub = 4"]);
    assert!(error.starts_with("<formula>:1:3: error"), "{error}");
    let (_, export) = foltl("show", "add.vmt", &file.replace("(>= x 0)", "(< x 5)"), &["--format", "vmt"]);
    let (_, record) = foltl("check", "again.vmt", &export, &["--json", "--timeout", "300"]);
    assert!(record.contains(r#""answer":"no""#), "{record}");
}

#[test]
fn a_refusal_points_into_the_file() {
    let (code, error) = foltl("check", "a.smt2", "(set-logic HORN)\n(declare-fun p ((Array Int Int)) Bool)", &[]);
    assert!(code == Some(2) && error.starts_with("a.smt2:2:17: error: `(Array Int Int)` needs arrays"), "{error}");
}
