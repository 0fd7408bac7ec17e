//! Every example of the page's gallery, through the command line.

use std::path::Path;
use std::process::Command;

#[test]
fn every_check_of_the_gallery_has_an_expectation_and_meets_it() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../web/gallery");
    let files: Vec<_> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(files.len() >= 20);
    for file in files {
        let mut command = Command::new(env!("CARGO_BIN_EXE_foltl"));
        let output = command.args(["check", "--json", "--timeout", "600"]).arg(&file).output().unwrap();
        let (reports, errors) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
        assert!(output.status.success(), "{}: {reports}{errors}", file.display());
        assert!(!reports.is_empty() && reports.lines().all(|line| line.contains("\"expect\"")), "{}", file.display());
    }
}
