//! A list of files in any format that `foltl check` reads, each with one question and its answer.

use crate::list;
use crate::measure::measure;
use crate::solvers::{Attempt, Solver, Standing, foltl_answer};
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
    /// A z3 to time beside foltl, on Horn clauses
    #[arg(long)]
    z3: Option<PathBuf>,
    /// More options for `foltl check`
    #[arg(last = true)]
    options: Vec<String>,
}

struct Row {
    repository: String,
    standing: Standing,
    answer: Option<bool>,
    is_listed_with_answer: bool,
    is_solved_by_z3: bool,
}

pub fn run(foltl: &Path, args: &Args) -> Outcome {
    let mut rows = Vec::new();
    for [repository, path, answer] in list::rows(&list::locate(&args.list))? {
        let checkout = args.checkouts.join(repository.rsplit('/').next().unwrap_or(&repository));
        let (mut command, file) = (Command::new(foltl), list::existing(checkout.join(&path), &repository)?);
        command.arg("check").arg(&file);
        command.args(["--json", "--timeout", &args.limit.to_string()]).args(&args.options);
        let measurement = measure(command, "", args.limit + GRACE)?;
        let (attempt, expected) = (Attempt { answer: foltl_answer(&measurement), measurement }, list::answer(&answer)?);
        let standing = attempt.standing(expected, args.limit);
        let peer =
            args.z3.as_ref().map(|z3| Solver::Z3(z3.clone()).attempt(&file, None, false, args.limit)).transpose()?;
        // Without a listed answer, the two must at least agree.
        let peer = peer.flatten().map(|peer| peer.standing(expected.or(attempt.answer), args.limit));
        eprintln!("{path}\t{answer}\t{standing}\t{}", peer.map(|peer| peer.to_string()).unwrap_or_default());
        rows.push(Row {
            repository,
            standing,
            answer: attempt.answer,
            is_listed_with_answer: expected.is_some(),
            is_solved_by_z3: peer.and_then(Standing::seconds).is_some(),
        });
    }
    let header =
        ["Repository", "Files", "Solved", "`yes`", "`no`", "With no listed answer", "Wrong or unread", "PAR-2"];
    let header: Vec<String> =
        header.into_iter().chain(args.z3.as_ref().map(|_| "Solved by z3")).map(String::from).collect();
    let table = groups(&rows, |row| row.repository.clone());
    let table: Vec<_> = table.into_iter().map(|(name, rows)| summary(name, &rows, args)).collect();
    print_table(&header, &table);
    match rows.iter().filter(|row| row.standing.is_fault()).count() {
        0 => Ok(()),
        faults => Err(format!("foltl answered wrongly or failed on {faults} files").into()),
    }
}

fn summary(name: String, rows: &[&Row], args: &Args) -> Vec<String> {
    let solved: Vec<&Row> = rows.iter().copied().filter(|row| row.standing.seconds().is_some()).collect();
    let counts = [
        rows.len(),
        solved.len(),
        solved.iter().filter(|row| row.answer == Some(true)).count(),
        solved.iter().filter(|row| row.answer == Some(false)).count(),
        solved.iter().filter(|row| !row.is_listed_with_answer).count(),
        rows.iter().filter(|row| row.standing.is_fault()).count(),
    ];
    let par2: f64 = rows.iter().map(|row| row.standing.seconds().unwrap_or(2.0 * args.limit)).sum();
    let mut cells = vec![name];
    cells.extend(counts.map(|count| count.to_string()));
    cells.push(format!("{par2:.2}"));
    cells.extend(args.z3.as_ref().map(|_| rows.iter().filter(|row| row.is_solved_by_z3).count().to_string()));
    cells
}
