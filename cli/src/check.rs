//! `foltl check`.

use crate::certificate::CertificateFile;
use crate::input::{Source, SyntaxArgs};
use crate::{Failure, Status, complain, present};
use clap::builder::{PossibleValue, PossibleValuesParser};
use foltl_core::{Answer, Host, RunOptions};
use foltl_solver_bridge::NativeHost;
use std::io::Write;
use std::path::PathBuf;
use std::rc::Rc;

#[derive(clap::Args)]
pub struct Args {
    /// A document, a bare formula, a VMT-LIB system, Horn clauses or TLSF; `-` for standard input
    #[arg(required_unless_present = "formula")]
    file: Option<PathBuf>,
    /// A formula or document to check; with FILE, a formula to check against its declarations in place of its checks
    #[arg(short, long, allow_hyphen_values = true)]
    formula: Option<String>,
    /// Print one line of JSON per check
    #[arg(long)]
    json: bool,
    /// The time limit of each check
    #[arg(long, value_name = "SECONDS", default_value_t = 30.0, value_parser = seconds)]
    timeout: f64,
    /// The longest word to look for
    #[arg(long, value_name = "STEPS")]
    bound: Option<usize>,
    /// Keep to the core: never start z3
    #[arg(long)]
    no_smt: bool,
    /// Verify the certificate of each proof
    #[arg(long)]
    certify: bool,
    /// Write the certificates' proof obligations to FILE, as SMT-LIB for any solver
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Run this engine alone; give it again, or a list with commas, for several
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = engine_names())]
    engine: Vec<String>,
    /// Report the work of each engine
    #[arg(long)]
    stats: bool,
    /// Where there is no word, print a minimal set of conjuncts that conflict
    #[arg(long)]
    explain: bool,
    #[command(flatten)]
    syntax: SyntaxArgs,
}

fn engine_names() -> PossibleValuesParser {
    PossibleValuesParser::new(foltl_core::engines().map(|(name, summary)| PossibleValue::new(name).help(summary)))
}

pub fn seconds(text: &str) -> Result<f64, String> {
    text.parse().ok().filter(|&seconds: &f64| seconds > 0.0).ok_or_else(|| "give a positive number of seconds".into())
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    let (source, first_check) = source(args)?;
    let document = source.read(&args.syntax)?;
    let checks = document.checks();
    if checks.is_empty() {
        complain(&format!("{}: note: there is no check; add one, such as `check sat(...)`\n", source.name));
    }
    let mut options = RunOptions::default();
    (options.timeout, options.bound, options.smt) = (args.timeout, args.bound, !args.no_smt);
    (options.certify, options.explain) = (args.certify, args.explain);
    (options.engines, options.stats) = (args.engine.clone(), args.stats);
    options.obligations = args.certificate.is_some();
    let mut certificates =
        args.certificate.as_deref().map(|path| CertificateFile::create(path, args.file.as_deref())).transpose()?;
    let (host, mut status): (Rc<dyn Host>, _) = (Rc::new(NativeHost::from_env()), Status::Success);
    for index in first_check..checks.len() {
        let mut report = match document.run(index, &options, host.clone()) {
            Ok(report) => report,
            Err(error) => {
                complain(&source.render("error", &[error]));
                status = Status::BadInput;
                continue;
            }
        };
        if let (Some(file), Some(obligations)) = (&mut certificates, report.obligations.take()) {
            file.append(&obligations)?;
        }
        let text = if args.json {
            serde_json::to_string(&report).map_err(std::io::Error::from)? + "\n"
        } else {
            present::report(&report, &source)
        };
        std::io::stdout().write_all(text.as_bytes())?;
        status = status.max(match report.answer {
            Answer::Unknown => Status::Unknown,
            _ if report.contradicts_expectation() => Status::Contradicted,
            _ => Status::Success,
        });
    }
    certificates.iter().for_each(CertificateFile::note_if_empty);
    Ok(status)
}

/// The text to read, and the index of the first of its checks to run.
fn source(args: &Args) -> Result<(Source, usize), Failure> {
    let file = args
        .file
        .as_deref()
        .filter(|file| args.formula.is_none() || file.as_os_str() != "-")
        .map(Source::open)
        .transpose()?;
    Ok(match (file, &args.formula) {
        (Some(file), Some(formula)) => {
            let document = file.read_quietly(&args.syntax)?;
            let (file, own_checks) = (file.behind(&document), document.checks().len());
            // A document can take another statement, and a bare formula cannot.
            if file.clone().with_check_of("true").read_quietly(&args.syntax).is_err() {
                let cause = "it is a bare formula, which declares nothing for `-f` to use; give only one of the two";
                return Err(Failure::Input(format!("{}: error: {cause}\n", file.name)));
            }
            (file.with_check_of(formula), own_checks)
        }
        (Some(file), None) => (file, 0),
        (None, formula) => (Source::of_formula(formula.as_deref().unwrap_or("")), 0),
    })
}
