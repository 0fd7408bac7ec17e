//! Realizability problems in TLSF, with `.part` files, and in the one-line format of pure-past games.

use crate::measure::measure;
use crate::solvers::{Attempt, Standing, foltl_answer};
use crate::{Outcome, groups, list, ltlfsynt, print_table};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Seconds after its own limit at which foltl is killed.
const GRACE: f64 = 2.0;

#[derive(clap::Args)]
pub struct Args {
    /// A list beside its files, with the columns: set, family, file, partition, first player, answer, peer's seconds
    index: PathBuf,
    /// Seconds for each file
    #[arg(long, default_value_t = 5.0)]
    limit: f64,
    /// Only the files whose path has this in it
    #[arg(long, default_value = "")]
    only: String,
    /// Spot's program, to time in this run. Without it, and for pure-past games, the peer's seconds are the list's
    #[arg(long)]
    ltlfsynt: Option<PathBuf>,
}

struct Row {
    family: String,
    standing: Standing,
    has_strategy: bool,
    megabytes: f64,
    peer: Option<f64>,
}

pub fn run(foltl: &Path, args: &Args) -> Outcome {
    let (folder, scratch) = (args.index.parent().unwrap_or(Path::new(".")), tempfile::tempdir()?);
    let mut rows = Vec::new();
    for [set, family, file, partition, first, answer, peer] in list::rows(&args.index)? {
        if !file.contains(&args.only) {
            continue;
        }
        let (path, partition) = (folder.join(&file), (partition != "-").then(|| folder.join(&partition)));
        let (expected, is_pure_past) = (list::answer(&answer)?, set == "pure-past");
        let mut command = Command::new(foltl);
        command.args(["check", "--json", "--timeout", &args.limit.to_string(), "--first", &first]);
        if is_pure_past {
            pass_pure_past(&mut command, &path, scratch.path())?;
        } else {
            command.arg(&path).args(partition.iter().flat_map(|partition| [Path::new("--part"), partition]));
        }
        let measurement = measure(command, "", args.limit + GRACE)?;
        let (has_strategy, megabytes) = (measurement.output.contains("\"strategy\":"), measurement.megabytes);
        let standing = Attempt { answer: foltl_answer(&measurement), measurement }.standing(expected, args.limit);
        let peer = match &args.ltlfsynt {
            Some(program) if !is_pure_past => {
                ltlfsynt::attempt(program, &path, partition.as_deref(), &first, args.limit)?
                    .standing(expected, args.limit)
            }
            _ => peer.parse().map_or(Standing::Unsolved, Standing::Solved),
        };
        eprintln!("{file}\t{answer}\t{standing}\t{}\t{peer}", if has_strategy { "strategy" } else { "-" });
        rows.push(Row { family, standing, has_strategy, megabytes, peer: peer.seconds() });
    }
    let header = ["Family", "Files", "foltl", "With a checked strategy", "ltlfsynt", "Only ltlfsynt", "Peak MB"];
    let families = groups(&rows, |row| row.family.clone()).into_iter().chain([("all".into(), rows.iter().collect())]);
    print_table(
        &header.map(String::from),
        &Vec::from_iter(families.map(|(name, rows)| summary(name, &rows, args.limit))),
    );
    match rows.iter().filter(|row| row.standing.is_fault()).count() {
        0 => Ok(()),
        faults => Err(format!("foltl answered wrongly or failed on {faults} files").into()),
    }
}

/// The file is `'F(α)' inputs` or `'G(α)' inputs`, in BLACK's syntax and about infinite words.
fn pass_pure_past(command: &mut Command, file: &Path, scratch: &Path) -> io::Result<()> {
    let text = std::fs::read_to_string(file)?;
    let parts = text.trim_start().strip_prefix('\'').and_then(|rest| rest.split_once('\''));
    let (formula, inputs) =
        parts.ok_or_else(|| io::Error::other(format!("{} has no quoted formula", file.display())))?;
    let (formula_file, partition) = (scratch.join("game.pltl"), scratch.join("game.part"));
    std::fs::write(&formula_file, formula)?;
    std::fs::write(&partition, format!(".inputs: {inputs}"))?;
    command.arg(formula_file).arg("--infinite").arg("--part").arg(partition);
    Ok(())
}

fn summary(name: String, rows: &[&Row], limit: f64) -> Vec<String> {
    let count = |test: fn(&Row) -> bool| rows.iter().filter(|row| test(row)).count().to_string();
    let score = |seconds: fn(&Row) -> Option<f64>| {
        let par2: f64 = rows.iter().map(|row| seconds(row).unwrap_or(2.0 * limit)).sum();
        format!("{} ({par2:.2})", rows.iter().filter_map(|row| seconds(row)).count())
    };
    vec![
        name,
        rows.len().to_string(),
        score(|row| row.standing.seconds()),
        count(|row| row.has_strategy && row.standing.seconds().is_some()),
        score(|row| row.peer),
        count(|row| row.peer.is_some() && row.standing.seconds().is_none()),
        format!("{:.0}", rows.iter().map(|row| row.megabytes).fold(0.0, f64::max)),
    ]
}
