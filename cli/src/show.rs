//! `foltl show`.

use crate::input::{Source, SyntaxArgs};
use crate::present::printable;
use crate::{Failure, Status};
use foltl_core::{Format, RunOptions, Subject};
use foltl_solver_bridge::NativeHost;
use std::io::Write;
use std::path::PathBuf;
use std::rc::Rc;

#[derive(clap::Args)]
pub struct Args {
    /// A document, a bare formula, a VMT-LIB system or Horn clauses; `-` for standard input
    file: PathBuf,
    /// A formula or automaton of the document [default: the words that its only check looks for]
    name: Option<String>,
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
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    let source = Source::open(&args.file)?;
    let document = source.read(&args.syntax)?;
    if let (Some(text), None, FormatArg::Foltl) = (document.translation(), &args.name, args.format) {
        std::io::stdout().write_all(text.as_bytes())?;
        return Ok(Status::Success);
    }
    let failure = |cause: &str| Failure::Input(format!("{}: error: {}\n", source.name, printable(cause)));
    let subject = match &args.name {
        Some(name) => Subject::Named(name.clone()),
        None if document.checks().len() == 1 => Subject::Sought { check: 0 },
        None => return Err(failure("give the NAME of the formula or automaton to show")),
    };
    let format = match args.format {
        FormatArg::Foltl => Format::Foltl,
        FormatArg::Dot => Format::Dot,
        FormatArg::Tikz => Format::Tikz,
        FormatArg::Latex => Format::Latex,
        FormatArg::Smt2 => Format::Smt2,
        FormatArg::Vmt => Format::Vmt,
    };
    let mut options = RunOptions::default();
    options.bound = args.bound;
    let shown = document.show(&subject, format, &options, Rc::new(NativeHost::from_env()));
    std::io::stdout().write_all(shown.map_err(|cause| failure(&cause))?.as_bytes())?;
    Ok(Status::Success)
}
