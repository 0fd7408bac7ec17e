//! `foltl show`.

use crate::input::{Source, SyntaxArgs};
use crate::present::printable;
use crate::{Failure, Status};
use foltl_core::{Document, Format, RunOptions, Subject};
use foltl_solver_bridge::NativeHost;
use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::rc::Rc;

#[derive(clap::Args)]
pub struct Args {
    /// A document, a bare formula, a VMT-LIB system, Horn clauses or TLSF; `-` for standard input
    file: PathBuf,
    /// A formula or automaton of the document [default: the words that its only check looks for]
    name: Option<String>,
    /// The minimal deterministic automaton, in place of the paper's construction
    #[arg(long)]
    dfa: bool,
    /// The winner's strategy in the document's `realizable` check, or in its check number N, counted from 1
    #[arg(long, value_name = "N", num_args = 0..=1, require_equals = true, conflicts_with_all = ["name", "dfa"])]
    strategy: Option<Option<NonZeroUsize>>,
    /// The time limit
    #[arg(long, value_name = "SECONDS", default_value_t = 30.0, value_parser = crate::check::seconds)]
    timeout: f64,
    /// What to write
    #[arg(long, value_enum, ignore_case = true, default_value = "foltl")]
    format: FormatArg,
    /// The longest word of an smt2 unrolling [default: 10]
    #[arg(long, value_name = "STEPS")]
    bound: Option<usize>,
    #[command(flatten)]
    syntax: SyntaxArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum FormatArg {
    /// A document that reads back to the same language
    Foltl,
    /// A picture for Graphviz
    Dot,
    /// A picture for pdflatex
    Tikz,
    /// The definition, for pdflatex
    Latex,
    /// An SMT-LIB unrolling, satisfiable if there is a word within the bound
    Smt2,
    /// A VMT-LIB transition system whose invariant holds if there is no word
    Vmt,
    /// The minimal automaton or the strategy, for Spot and other tools
    Hoa,
    /// The minimal automaton or the strategy, as states and edges
    Json,
    /// The strategy as a circuit, in ASCII AIGER
    Aiger,
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    let source = Source::open(&args.file)?;
    let document = source.read(&args.syntax)?;
    if let (Some(text), None, FormatArg::Foltl) = (document.translation(), &args.name, args.format)
        && !args.dfa
        && args.strategy.is_none()
    {
        std::io::stdout().write_all(text.as_bytes())?;
        return Ok(Status::Success);
    }
    let failure = |cause: &str| Failure::Input(format!("{}: error: {}\n", source.name, printable(cause)));
    let subject = match &args.name {
        None if args.strategy.is_some() => {
            Subject::Strategy { check: game(&document, args.strategy.flatten()).map_err(|cause| failure(&cause))? }
        }
        Some(name) => Subject::Named(name.clone()),
        None if document.checks().len() == 1 => Subject::Sought { check: 0 },
        None => return Err(failure("give the NAME of the formula or automaton to show")),
    };
    let subject = if args.dfa { Subject::Minimal(Box::new(subject)) } else { subject };
    let format = match args.format {
        FormatArg::Foltl => Format::Foltl,
        FormatArg::Dot => Format::Dot,
        FormatArg::Tikz => Format::Tikz,
        FormatArg::Latex => Format::Latex,
        FormatArg::Smt2 => Format::Smt2,
        FormatArg::Vmt => Format::Vmt,
        FormatArg::Hoa => Format::Hoa,
        FormatArg::Json => Format::Json,
        FormatArg::Aiger => Format::Aiger,
    };
    let mut options = RunOptions::default();
    (options.bound, options.timeout) = (args.bound, args.timeout);
    let shown = document.show(&subject, format, &options, Rc::new(NativeHost::from_env()));
    std::io::stdout().write_all(shown.map_err(|cause| failure(&cause))?.as_bytes())?;
    Ok(Status::Success)
}

/// The index of the check with this number, or else of the only game.
fn game(document: &Document, number: Option<NonZeroUsize>) -> Result<usize, String> {
    let checks = document.checks();
    let games: Vec<usize> = (0..checks.len()).filter(|&index| checks[index].text.starts_with("realizable")).collect();
    match (number, &games[..]) {
        (Some(number), _) => Ok(number.get() - 1),
        (None, &[only]) => Ok(only),
        (None, []) => Err("there is no game; add `check realizable(...)`, or give `--part`".into()),
        (None, [first, ..]) => {
            Err(format!("there are several games; choose a check, as in `--strategy={}`", first + 1))
        }
    }
}
