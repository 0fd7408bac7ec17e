//! A list of files in any format that `foltl check` reads, each with one question and its answer.

use crate::list;
use crate::measure::measure;
use crate::solvers::{Attempt, Standing, foltl_answer};
use crate::{Outcome, groups, print_table};
use std::path::{Path, PathBuf};
use std::process::Command;

/// Seconds after its own limit at which foltl is killed.
const GRACE: f64 = 2.0;

#[derive(clap::Args)]
pub struct Args {
    /// `protocols`, `horn`, or the path of a list whose columns are: repository, path, answer
    list: String,
    /// The folder that has a checkout of each repository, under the name that `git clone` gives it
    checkouts: PathBuf,
    /// Seconds for each file
    #[arg(long, default_value_t = 10.0)]
    limit: f64,
    /// More options for `foltl check`
    #[arg(last = true)]
    options: Vec<String>,
}

struct Row {
    repository: String,
    standing: Standing,
    answer: Option<bool>,
    is_listed_with_answer: bool,
}

pub fn run(foltl: &Path, args: &Args) -> Outcome {
    let mut rows = Vec::new();
    for [repository, path, answer] in list::rows(&list::locate(&args.list))? {
        let checkout = args.checkouts.join(repository.rsplit('/').next().unwrap_or(&repository));
        let mut command = Command::new(foltl);
        command.arg("check").arg(list::existing(checkout.join(&path), &repository)?);
        command.args(["--json", "--timeout", &args.limit.to_string()]).args(&args.options);
        let measurement = measure(command, "", args.limit + GRACE)?;
        let (attempt, expected) = (Attempt { answer: foltl_answer(&measurement), measurement }, list::answer(&answer)?);
        let standing = attempt.standing(expected, args.limit);
        eprintln!("{path}\t{answer}\t{standing}");
        rows.push(Row { repository, standing, answer: attempt.answer, is_listed_with_answer: expected.is_some() });
    }
    let header =
        ["Repository", "Files", "Solved", "`yes`", "`no`", "With no listed answer", "Wrong or unread", "PAR-2"];
    let table = groups(&rows, |row| row.repository.clone());
    let table: Vec<_> = table.into_iter().map(|(name, rows)| summary(name, &rows, args.limit)).collect();
    print_table(&header.map(String::from), &table);
    match rows.iter().filter(|row| row.standing.is_fault()).count() {
        0 => Ok(()),
        faults => Err(format!("foltl answered wrongly or failed on {faults} files").into()),
    }
}

fn summary(name: String, rows: &[&Row], limit: f64) -> Vec<String> {
    let solved: Vec<&Row> = rows.iter().copied().filter(|row| row.standing.seconds().is_some()).collect();
    let counts = [
        rows.len(),
        solved.len(),
        solved.iter().filter(|row| row.answer == Some(true)).count(),
        solved.iter().filter(|row| row.answer == Some(false)).count(),
        solved.iter().filter(|row| !row.is_listed_with_answer).count(),
        rows.iter().filter(|row| row.standing.is_fault()).count(),
    ];
    let par2: f64 = rows.iter().map(|row| row.standing.seconds().unwrap_or(2.0 * limit)).sum();
    [name].into_iter().chain(counts.map(|count| count.to_string())).chain([format!("{par2:.2}")]).collect()
}
