//! `foltl grade` as a process, and the sheet that the page ships.

use serde_json::Value;
use std::fs;
use std::path::Path;
use std::process::Command;

const SHEET: &str = r#"pred p, q
exercise e "Always p." = G p
exercise {=1+1, "x"} "Some q." = F q"#;

/// The exit code and the output of `foltl grade` in a folder with these files.
fn grade(files: &[(&str, &[u8])], args: &[&str]) -> (Option<i32>, String) {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
        fs::write(folder.path().join(name), content).unwrap();
    }
    let output =
        Command::new(env!("CARGO_BIN_EXE_foltl")).current_dir(&folder).arg("grade").args(args).output().unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

fn records(output: &str) -> Vec<Value> {
    output.lines().map(|line| serde_json::from_str(line).unwrap_or_else(|_| panic!("{output}"))).collect()
}

fn grades(output: &str) -> Vec<String> {
    records(output).iter().map(|record| record["grade"].as_str().unwrap().into()).collect()
}

#[test]
fn each_file_and_exercise_has_a_record_and_a_bad_file_spoils_no_other() {
    let files: [(_, &[u8]); 4] = [
        ("s", SHEET.as_bytes()),
        ("a", b"formula e = p\nformula {=1+1, \"x\"} = q"),
        ("b", b"\x89PNG\0\0\xff\xfe"),
        ("c", b"formula e = !F !p"),
    ];
    let (code, output) = grade(&files, &["s", "a", "b", "absent", "c", "--json"]);
    assert_eq!(code, Some(0));
    assert_eq!(grades(&output), ["too weak", "too strong", "error", "error", "error", "error", "right", "missing"]);
    let records = records(&output);
    assert_eq!((&records[0]["file"], &records[0]["exercise"]), (&"a".into(), &"e".into()));
    assert_eq!(records[0]["allows"]["steps"][1]["p"], false);
    assert_eq!(records[1]["forbids"]["steps"][1]["q"], true);
    assert!(records[4]["reason"].as_str().unwrap().starts_with("cannot read it"));
}

#[test]
fn a_slow_answer_is_unknown_and_the_next_is_graded() {
    let files: [(_, &[u8]); 3] = [
        ("s", b"const x, y, z: Int  exercise e \"Nothing.\" = false"),
        ("slow", b"formula e = x * x * x + y * y * y + z * z * z = 33"),
        ("quick", b"formula e = false"),
    ];
    let (code, output) = grade(&files, &["s", "slow", "quick", "--json", "--timeout", "3"]);
    assert_eq!((code, grades(&output)), (Some(3), vec!["unknown".into(), "right".into()]));
}

#[test]
fn names_stay_text_in_a_spreadsheet() {
    let files: [(_, &[u8]); 3] = [("s", SHEET.as_bytes()), ("@a", b"formula e = G p"), ("-b\n", b"")];
    let (_, output) = grade(&files, &["--csv", "--", "s", "@a", "-b\n"]);
    let name = r#""'=1+1, ""x""""#;
    let rows = format!("'@a,e,right\n'@a,{name},missing\n\"'-b\n\",e,missing\n\"'-b\n\",{name},missing\n");
    assert_eq!(output, format!("file,exercise,grade\n{rows}"));
}

#[test]
fn a_folder_stands_for_its_answers() {
    let files: [(_, &[u8]); 4] = [
        ("in/sheet.foltl", b"exercise e \"Always p.\" = G p"),
        ("in/bo/answers.foltl", b"\nformula e = G q"),
        ("in/al.foltl", b"formula e = G p"),
        ("in/notes.txt", b""),
    ];
    let (_, output) = grade(&files, &["in/sheet.foltl", "in"]);
    let lines: Vec<&str> = output.lines().collect();
    assert_eq!(lines[..2], ["in/al.foltl: e: right", "in/al.foltl: 1 of 1 right"]);
    assert!(lines[2].starts_with("in/bo/answers.foltl: e: error (2:15: `q` is not declared"), "{output}");
    assert_eq!(lines.len(), 4);
    let (code, output) = grade(&files, &["in/al.foltl", "in/sheet.foltl"]);
    assert!(code == Some(2) && output.contains("there is no exercise"), "{output}");
}

/// Answers that are written differently from the solutions, so that the tasks are tested too.
#[test]
fn the_shipped_sheet_can_be_solved_without_z3_and_no_exercise_is_trivial() {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let sheet = fs::read(here.join("../web/sheets/print-room.foltl")).unwrap();
    let answers = fs::read_to_string(here.join("tests/print-room-answers.foltl")).unwrap();
    let names = || answers.lines().filter_map(|line| line.strip_prefix("formula ")?.split(' ').next());
    let [lax, strict] =
        ["true", "false"].map(|it| names().map(|name| format!("formula {name} = {it}\n")).collect::<String>());
    let files = [("s", &sheet[..]), ("a", answers.as_bytes()), ("lax", lax.as_bytes()), ("strict", strict.as_bytes())];
    let (_, output) = grade(&files, &["s", "a", "lax", "strict", "--json", "--no-smt", "--timeout", "300"]);
    assert_eq!(grades(&output), [["right"; 20], ["too weak"; 20], ["too strong"; 20]].concat());
}
