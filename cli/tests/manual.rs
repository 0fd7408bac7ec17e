//! The examples of the README and of `docs/` do what they say.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let docs = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([root.join("README.md")])
        .collect()
}

fn blocks(language: &str) -> Vec<String> {
    let of_page = |path| {
        let text = std::fs::read_to_string(path).unwrap();
        text.split(&format!("```{language}\n"))
            .skip(1)
            .map(|rest| rest.split("```").next().unwrap().to_string())
            .collect::<Vec<_>>()
    };
    pages().into_iter().flat_map(of_page).collect()
}

fn foltl(args: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_foltl")).args(args).args(["--timeout", "300"]).output().unwrap()
}

#[test]
fn documents_meet_their_expectations() {
    let documents = blocks("foltl");
    assert!(documents.len() > 10);
    for document in documents {
        let output = foltl(&["check", "-f", &document]);
        assert!(
            output.status.success(),
            "{document}\n{}{}",
            String::from_utf8_lossy(&output.stdout),
            String::from_utf8_lossy(&output.stderr)
        );
    }
}

/// A transcript is one `foltl check` with its formula in single quotes. `...` stands for lines left out.
#[test]
fn transcripts_show_what_is_printed() {
    let transcripts: Vec<String> =
        blocks("console").into_iter().filter(|block| block.starts_with("$ foltl check")).collect();
    assert!(transcripts.len() > 1);
    for transcript in transcripts {
        let (command, shown) = transcript.split_once('\n').unwrap();
        let (flags, formula) = command["$ foltl".len()..].split_once('\'').unwrap();
        let output = foltl(&flags.split_whitespace().chain(formula.strip_suffix('\'')).collect::<Vec<_>>());
        let printed = String::from_utf8(output.stdout).unwrap();
        let mut lines = printed.lines();
        for line in shown.lines().filter(|line| line.trim() != "...") {
            assert!(lines.any(|own| own == line), "`{line}` is not in:\n{printed}");
        }
    }
}

#[test]
fn links_lead_to_files() {
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let targets = text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.contains("://")) {
            assert!(page.parent().unwrap().join(target).exists(), "{}: {target}", page.display());
        }
    }
}
