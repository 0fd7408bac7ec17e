//! `foltl check` as a process: its output, its exit codes, and what it does when z3 misbehaves.

use serde_json::Value;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

struct Outcome {
    code: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Outcome {
    fn record(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("{}{}", self.stdout, self.stderr))
    }
}

fn foltl(args: &[&str], stdin: &[u8], z3: Option<&Path>) -> Outcome {
    let mut command = Command::new(env!("CARGO_BIN_EXE_foltl"));
    command.arg("check").args(args).envs(z3.map(|z3| ("FOLTL_Z3", z3)));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    _ = child.stdin.take().unwrap().write_all(stdin);
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

fn formula(text: &str, flags: &[&str]) -> Outcome {
    foltl(&[&["-f", text], flags].concat(), b"", None)
}

#[test]
fn exit_codes_follow_the_contract() {
    let unknown = "check sat(x > y & y > 0)";
    for (document, code) in [
        ("check sat(p) expect yes  check sat(p & !p)", 0),
        ("check sat(p) expect no", 1),
        (&format!("{unknown} expect no  check sat(p) expect no"), 1),
        ("check sat(p", 2),
        ("word w { step }  check accepts(x = 1, w)", 2),
        (&format!("{unknown} expect yes"), 3),
    ] {
        assert_eq!(formula(document, &["--no-smt"]).code, Some(code), "{document}");
    }
    for usage in [
        &[][..],
        &["-f", "p", "--timeout", "-1"],
        &["-f", "p", "--timeout", "nan"],
        &["-f", "p", "--dialect", "smv"],
        &["no-such-file"],
    ] {
        let outcome = foltl(usage, b"", None);
        assert_eq!(
            (outcome.code, outcome.stdout.is_empty(), outcome.stderr.is_empty()),
            (Some(2), true, false),
            "{usage:?}"
        );
    }
}

#[test]
fn json_has_one_line_per_check() {
    let outcome = foltl(&["-", "--json"], b"check sat(X p)\ncheck valid(  p # why not\n | !p)", None);
    let records: Vec<Value> = outcome.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let fields = |record: &Value| ["check", "answer", "class", "smt"].map(|field| record[field].to_string()).join(" ");
    assert_eq!(
        records.iter().map(fields).collect::<Vec<_>>(),
        [r#""sat(X p)" "yes" "finite-control" false"#, r#""valid( p | !p)" "yes" "finite-control" false"#]
    );
    assert_eq!(
        records[0]["word"],
        serde_json::json!({"domains": {}, "rigid": {}, "steps": [{"p": false}, {"p": true}]})
    );
    assert!(records[0]["seconds"].is_number());
}

#[test]
fn a_certificate_goes_to_a_file_but_never_over_the_document() {
    let folder = tempfile::tempdir().unwrap();
    let [document, proof] =
        ["d.foltl", "proof.smt2"].map(|name| folder.path().join(name).to_str().unwrap().to_string());
    let source = "check sat(G p & F !p)  check sat(p)  check deterministic(atend(O p))";
    let printed = formula(source, &["--json", "--certificate", &proof]).stdout;
    let script = std::fs::read_to_string(&proof).unwrap();
    assert_eq!(script.matches("; The answer is proved if").count(), 2, "{script}");
    assert!(!printed.contains("check-sat"));
    std::fs::write(&document, source).unwrap();
    assert!(formula("p", &[&document, "--certificate", &document]).stderr.contains("it is the document"));
    assert_eq!(std::fs::read_to_string(&document).unwrap(), source);
}

#[test]
fn one_engine_can_be_run_and_watched() {
    let printed = formula("G p & F !p", &["--engine", "pdr", "--stats"]).stdout;
    assert!(printed.lines().any(|line| line.trim().starts_with("pdr ")) && printed.contains("varisat"), "{printed}");
    assert!(formula("p", &["--engine", "ic4"]).stderr.contains("k-induction"));
}

#[test]
fn text_shows_the_word_the_conflict_and_the_certificate() {
    assert!(formula("!p & X p", &[]).stdout.ends_with("  word witness {\n    step\n    step p\n  }\n"));
    let refuted = formula("G p & q & F !p", &["--explain", "--certify"]).stdout;
    assert!(refuted.starts_with("sat(G p & q & F !p): no (unsatisfiable)\n"), "{refuted}");
    assert!(
        refuted.contains("certificate: the checker verified")
            && refuted.ends_with("<formula>:1:1: G p\n    <formula>:1:11: F !p\n"),
        "{refuted}"
    );
    assert!(!formula("{\u{1b}[2J}", &[]).stdout.contains('\u{1b}'));
}

#[test]
fn errors_go_to_standard_error_with_their_place() {
    let outcome = foltl(&["-"], b"pred p\r\ncheck sat(q)", None);
    assert!(
        outcome.stdout.is_empty() && outcome.stderr.starts_with("<stdin>:2:11: error: `q` is not declared\n"),
        "{}",
        outcome.stderr
    );
}

#[test]
fn the_file_name_and_the_flags_choose_the_dialect() {
    let folder = tempfile::tempdir().unwrap();
    let answer = |name: &str, flags: &[&str]| {
        let path = folder.path().join(name);
        std::fs::write(&path, "False & a -> b").unwrap();
        foltl(&[&[path.to_str().unwrap(), "--json"], flags].concat(), b"", None).record()["answer"].clone()
    };
    assert_eq!(
        [answer("a.foltl", &[]), answer("a.pltl", &[]), answer("a.txt", &["--dialect", "black"])],
        ["yes", "no", "no"]
    );
    assert_eq!(formula("x > 0 & x < 1", &["--sort", "Real", "--json"]).record()["answer"], "yes");
}

#[test]
fn a_formula_can_use_the_declarations_of_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("theory.foltl");
    std::fs::write(&path, "pred p  axiom p  check sat(p) # the end").unwrap();
    assert_eq!(foltl(&[path.to_str().unwrap(), "-f", "F !p", "--json"], b"", None).record()["answer"], "no");
    let with = |formula| foltl(&[path.to_str().unwrap(), "-f", formula, "--explain"], b"", None);
    assert!(with("p &\n F q").stderr.starts_with("<formula>:2:4: error: `q` is not declared"));
    assert!(with("p &").stderr.starts_with("<formula>:1:4: error:"));
    assert!(with("p & F !p").stdout.contains("<formula>:1:5: F !p"));
    std::fs::write(&path, "p & q").unwrap();
    assert!(with("p").stderr.contains("it is a bare formula"));
}

#[test]
fn the_time_limit_holds_inside_a_hard_sat_call() {
    let holes = 0..14;
    let somewhere =
        (0..15).map(|pigeon| holes.clone().map(|hole| format!("p{pigeon}_{hole}")).collect::<Vec<_>>().join(" | "));
    let pairs =
        (0..15).flat_map(|a| (0..a).flat_map(move |b| (0..14).map(move |hole| format!("!p{a}_{hole} | !p{b}_{hole}"))));
    let pigeonhole = somewhere.chain(pairs).map(|clause| format!("({clause})")).collect::<Vec<_>>().join(" & ");
    let outcome = foltl(&["-", "--timeout", "0.3", "--json"], pigeonhole.as_bytes(), None);
    assert_eq!(outcome.code, Some(3));
    assert!(outcome.record()["reason"].as_str().unwrap().contains("time limit"));
}

#[test]
fn a_guessed_code_page_gets_a_note() {
    assert!(foltl(&["-"], b"p & \xacq", None).stderr.contains("read as Windows-1252"));
    assert_eq!(foltl(&["-"], "p & ¬q".as_bytes(), None).stderr, "");
}

#[test]
fn a_closed_pipe_is_no_crash() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_foltl"));
    let mut child = command
        .args(["check", "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"p").unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(3), &b""[..]));
}

const NEEDS_Z3: &str = "x > y & y > 0";

#[test]
fn without_z3_the_core_works_and_the_rest_says_how_to_get_it() {
    let missing = Some(Path::new("no-such-z3"));
    assert_eq!(foltl(&["-f", "forall x . F a(x)"], b"", missing).code, Some(0));
    let outcome = foltl(&["-f", NEEDS_Z3], b"", missing);
    assert_eq!(outcome.code, Some(3));
    assert!(outcome.stdout.contains("pip install z3-solver"), "{}", outcome.stdout);
}

#[cfg(unix)]
mod faulty_z3 {
    use super::{NEEDS_Z3, foltl};
    use std::path::Path;
    use std::process::Command;

    /// Another process writes it: a file that a thread here holds open for writing cannot be run.
    fn install(path: &Path, script: &str) {
        let write = ["-c", "printf %s \"$1\" > \"$2\" && chmod +x \"$2\"", "sh", script];
        assert!(Command::new("sh").args(write).arg(path).status().unwrap().success());
    }

    /// The reason of the `unknown`, with a z3 that runs the shell commands `on_check` for `(check-sat)` and `on_model`
    /// for `(get-model)`. None of its processes may be left.
    fn reason(on_check: &str, on_model: &str, timeout: &str) -> String {
        let folder = tempfile::tempdir().unwrap();
        let (z3, ids) = (folder.path().join("z3"), folder.path().join("ids"));
        let script = format!(
            "#!/bin/sh\necho $$ >> '{}'\nwhile read -r line; do case \"$line\" in
               '(check-sat'*) {on_check} ;;
               '(get-model'*) {on_model} ;;
               '(get-info'*) echo '(:reason-unknown \"incomplete\")' ;;
               '(echo'*) echo foltl-end-of-reply ;;
             esac; done",
            ids.display()
        );
        install(&z3, &script);
        let record = foltl(&["-f", NEEDS_Z3, "--json", "--timeout", timeout, "--bound", "2"], b"", Some(&z3)).record();
        assert_eq!(record["answer"], "unknown", "{record}");
        for id in std::fs::read_to_string(ids).unwrap_or_default().lines() {
            assert!(
                !Command::new("sh").args(["-c", "kill -0 $0", id]).output().unwrap().status.success(),
                "z3 is left running"
            );
        }
        record["reason"].as_str().unwrap().to_string()
    }

    #[test]
    fn an_error_voids_the_answer_that_follows_it() {
        assert!(
            reason("echo '(error \"line 1: unknown option\")'; echo unsat", ":", "60").contains("version 4.8 or later")
        );
        assert!(reason("echo unsupported; echo unsat", ":", "60").contains("z3 failed"));
    }

    #[test]
    fn an_error_is_reported_though_z3_never_finishes_its_reply() {
        assert!(reason("echo '(error \"no such tactic\")'; exec sleep 1000", ":", "60").contains("no such tactic"));
        let out_of_memory = reason("echo '(error \"out of memory\")'; exit 101", ":", "60");
        assert!(out_of_memory.contains("z3 would take too much memory"), "{out_of_memory}");
    }

    #[test]
    fn a_killed_z3_is_reported() {
        assert!(reason("kill -9 $$", ":", "60").contains("ended without a reply"));
    }

    #[test]
    fn giving_up_is_not_a_no() {
        assert!(reason("echo unknown", ":", "60").contains("z3 gave up (incomplete)"));
    }

    #[test]
    fn nonsense_is_reported() {
        assert!(reason("echo Segmentation fault", ":", "60").contains("instead of an answer"));
        assert!(reason("echo sat", "echo '((define-fun'", "60").contains("could not be read"));
    }

    #[test]
    fn a_wrong_model_fails_its_replay() {
        assert!(reason("echo sat", "echo '()'", "60").contains("failed its replay"));
    }

    /// Whether `search`, a shell function that prints its argument and sleeps, gets to its end. z3 runs `launch`.
    #[cfg(target_os = "linux")]
    fn outlives_foltl(launch: &str, stop: impl FnOnce(&mut std::process::Child)) -> bool {
        use std::io::{BufRead, BufReader, Read};
        let folder = tempfile::tempdir().unwrap();
        let (z3, pipe) = (folder.path().join("z3"), folder.path().join("pipe"));
        let search =
            format!("exec 3> '{}'; echo started >&3; echo $1; sleep 20 3>&-; echo survived >&3", pipe.display());
        install(&z3, &format!("#!/bin/sh\nsearch() {{ {search}; }}\n{launch}"));
        assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        let mut foltl = Command::new(env!("CARGO_BIN_EXE_foltl"))
            .args(["check", "-f", NEEDS_Z3])
            .env("FOLTL_Z3", z3)
            .stdout(std::process::Stdio::null())
            .spawn()
            .unwrap();
        let (mut held_by_z3, mut text) = (BufReader::new(std::fs::File::open(pipe).unwrap()), String::new());
        held_by_z3.read_line(&mut text).unwrap();
        stop(&mut foltl);
        foltl.wait().unwrap();
        // The pipe ends only when z3 does.
        held_by_z3.read_to_string(&mut text).unwrap();
        text.contains("survived")
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn z3_does_not_outlive_a_killed_foltl() {
        assert!(!outlives_foltl("search", |foltl| foltl.kill().unwrap()));
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_z3_behind_a_script_is_killed_too() {
        assert!(!outlives_foltl("search '(error)' & wait", |_| {}));
    }

    #[test]
    fn a_z3_that_hangs_is_killed_at_the_time_limit() {
        assert!(reason("exec sleep 1000", ":", "0.5").contains("time limit"));
    }
}

#[test]
fn a_long_conflict_is_cut_short_in_text() {
    let all = (0..210).map(|i| format!("p{i}")).collect::<Vec<_>>().join(" & ");
    let outcome = formula(&format!("{all} & !({all})"), &["--explain", "--timeout", "600"]);
    assert!(outcome.stdout.ends_with("p199\n    and 11 more, which `--json` lists\n"), "{}", outcome.stdout);
}

#[test]
fn a_plain_next_in_an_ltlf_file_gets_a_note() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("plain-next.ltlf");
    std::fs::write(&path, "G X a").unwrap();
    let path = path.to_str().unwrap();
    assert!(foltl(&[path], b"", None).stderr.contains("1:3: note: `X` is read as the strong next"));
    assert_eq!(foltl(&[path, "--dialect", "foltl"], b"", None).stderr, "");
}
