//! The `foltl` command. It only reads files and presents results.

mod certificate;
mod check;
mod grade;
mod input;
mod monitor;
mod present;
mod show;

use clap::{Parser, Subcommand};
use std::io::{self, Write};
use std::process::ExitCode;

/// An analyzer for first-order temporal logic and first-order automata, on finite and on infinite words.
#[derive(Parser)]
#[command(name = "foltl", version, after_help = EXIT_CODES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const EXIT_CODES: &str = "Exit codes:
  0  every check was answered and every `expect` met; the monitor saw no violation
  1  an `expect` was contradicted; the monitor saw a violation
  2  bad usage or bad input
  3  some answer is unknown";

#[derive(Subcommand)]
enum Command {
    /// Answer the checks of a document, or whether a formula is satisfiable
    Check(check::Args),
    /// Print the automaton of a formula or language, for people or for other tools
    Show(show::Args),
    /// Report the steps of a log at which a formula is false
    Monitor(monitor::Args),
    /// Mark students' answers to a sheet of exercises
    Grade(grade::Args),
}

/// How a command ended. A later one outranks an earlier one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success,
    Unknown,
    Contradicted,
    BadInput,
}

/// Why a command could not go on.
enum Failure {
    /// The whole text for standard error.
    Input(String),
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Output(error)
    }
}

/// Unlike `eprint!`, this does not panic when standard error is closed.
fn complain(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}

fn main() -> ExitCode {
    let result = match Cli::parse().command {
        Command::Check(args) => check::run(&args),
        Command::Show(args) => show::run(&args),
        Command::Monitor(args) => monitor::run(&args),
        Command::Grade(args) => grade::run(&args),
    };
    let status = result.unwrap_or_else(|failure| {
        match failure {
            Failure::Input(text) => complain(&text),
            // Whoever closed the pipe wants no more, but the checks that were not run have no answer.
            Failure::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => return Status::Unknown,
            Failure::Output(error) => complain(&format!("error: cannot write the output: {error}\n")),
        }
        Status::BadInput
    });
    ExitCode::from(match status {
        Status::Success => 0,
        Status::Contradicted => 1,
        Status::BadInput => 2,
        Status::Unknown => 3,
    })
}
