//! The benchmark. It runs the built `foltl`, and any peers, as separate processes and prints Markdown tables.
//!
//! ```sh
//! cargo build --release
//! cargo run --release --example bench -- formulas BLACK [--list fresh] [--black PATH] [--aaltaf PATH]
//! cargo run --release --example bench -- formulas BLACK --infinite [--black PATH] [--aalta PATH]
//! cargo run --release --example bench -- files protocols|horn|LIST CHECKOUTS
//! cargo run --release --example bench -- families [--grow]
//! cargo run --release --example bench -- synthesis INDEX
//! cargo run --release --example bench -- sizes
//! cargo run --release --example bench -- monitor [DEJAVU] [--reelay PYTHON]
//! ```

mod cactus;
mod draw;
mod families;
mod files;
mod formulas;
mod list;
mod logs;
mod ltlfsynt;
mod measure;
mod monitor;
mod problems;
mod sizes;
mod solvers;
mod synthesis;

use clap::{Parser, Subcommand};
use std::path::PathBuf;
use std::process::ExitCode;

type Outcome = Result<(), Box<dyn std::error::Error>>;

/// Times foltl and its peers. Exits with 1 if foltl answers wrongly or cannot read a file.
#[derive(Parser)]
struct Cli {
    /// The foltl to time
    #[arg(long, global = true, default_value = "target/release/foltl")]
    foltl: PathBuf,
    #[command(subcommand)]
    suite: Suite,
}

#[derive(Subcommand)]
enum Suite {
    /// Formulas from the benchmarks of BLACK, with BLACK, aaltaf and Aalta as peers
    Formulas(formulas::Args),
    /// Print a random list for `formulas`
    Draw(draw::Args),
    /// Files from public repositories, in any format that `foltl check` reads
    Files(files::Args),
    /// Generated monodic problems of growing size
    Families(families::Args),
    /// Print one of those problems
    Problem(families::ProblemArgs),
    /// Generated documents of each awkward shape, at a large size and at ten times that
    Sizes,
    /// Logs with known violations, and generated logs of 110,000 and 1,100,000 events
    Monitor(monitor::Args),
    /// Realizability problems, against the listed times of Spot's ltlfsynt
    Synthesis(synthesis::Args),
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    let outcome = match &cli.suite {
        Suite::Formulas(args) => formulas::run(&cli.foltl, args),
        Suite::Families(args) => families::run(&cli.foltl, args),
        Suite::Problem(args) => families::print(args),
        Suite::Draw(args) => draw::run(args),
        Suite::Files(args) => files::run(&cli.foltl, args),
        Suite::Synthesis(args) => synthesis::run(&cli.foltl, args),
        Suite::Sizes => sizes::run(&cli.foltl),
        Suite::Monitor(args) => monitor::run(&cli.foltl, args),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn print_table(header: &[String], rows: &[Vec<String>]) {
    println!("| {} |\n|{}", header.join(" | "), "---|".repeat(header.len()));
    rows.iter().for_each(|row| println!("| {} |", row.join(" | ")));
    println!();
}

/// The rows with each key, in the order in which the keys first come.
fn groups<R>(rows: &[R], key: impl Fn(&R) -> String) -> Vec<(String, Vec<&R>)> {
    let mut groups: Vec<(String, Vec<&R>)> = Vec::new();
    for row in rows {
        match groups.iter_mut().find(|(name, _)| *name == key(row)) {
            Some((_, members)) => members.push(row),
            None => groups.push((key(row), vec![row])),
        }
    }
    groups
}
