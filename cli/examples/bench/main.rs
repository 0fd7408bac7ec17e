//! The benchmark. It runs the built `foltl`, and any peers, as separate processes and prints Markdown tables.
//!
//! ```sh
//! cargo build --release
//! cargo run --release --example bench -- formulas FOLDER [--black PATH] [--aaltaf PATH]
//! cargo run --release --example bench -- families SCRIPT [--grow]
//! cargo run --release --example bench -- sizes
//! cargo run --release --example bench -- monitor [FOLDER] [--reelay PYTHON]
//! ```

mod cactus;
mod families;
mod formulas;
mod measure;
mod monitor;
mod sizes;
mod solvers;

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
    /// A folder of formulas with an index.tsv whose columns start: set, family, file, sort, answer
    Formulas(formulas::Args),
    /// A Python script that lists problems as `NAME N`, and prints one as a document when given those arguments
    Families(families::Args),
    /// Generated documents of each awkward shape, at a large size and at ten times that
    Sizes,
    /// Logs with known violations, and generated logs of 110,000 and 1,100,000 events
    Monitor(monitor::Args),
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    let outcome = match &cli.suite {
        Suite::Formulas(args) => formulas::run(&cli.foltl, args),
        Suite::Families(args) => families::run(&cli.foltl, args),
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
