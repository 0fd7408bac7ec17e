//! `foltl monitor`.

use crate::input::{Source, SyntaxArgs};
use crate::present::printable;
use crate::{Failure, Status, complain};
use foltl_core::{LogError, LogFormat, Monitor, MonitorOptions, RunOptions, Subject, Violation};
use foltl_solver_bridge::NativeHost;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::{Duration, Instant};

const CHUNK_BYTES: usize = 1 << 16;
/// A live log that is quiet for this long has paused.
const PAUSE: Duration = Duration::from_millis(250);
/// A log that is still open after this long may never end, so its warnings do not wait for that.
const WARN_AFTER: Duration = Duration::from_secs(1);
/// More offending values than this do not fit on a line.
const BINDINGS_IN_TEXT: usize = 10;

#[derive(clap::Args)]
#[command(allow_missing_positional = true)]
pub struct Args {
    /// A document or a bare formula
    file: PathBuf,
    /// The formula to monitor; may be left out if the document has only one
    name: Option<String>,
    /// The log, which may be gzipped; `-` for standard input
    log: PathBuf,
    /// Print one line of JSON per violation, and the summary on standard error
    #[arg(long)]
    json: bool,
    /// How the log is written [default: by its first character]
    #[arg(long, value_enum, ignore_case = true, value_name = "FORMAT")]
    log_format: Option<FormatArg>,
    /// The column with each step's event: a header's name, a field, a number from 1, `last` or `none` [default: by
    /// the header, or else the first]
    #[arg(long, value_name = "COLUMN")]
    event: Option<String>,
    /// The column with each step's time, a number or a date, which sets the clock [default: by the header]
    #[arg(long, value_name = "COLUMN")]
    time: Option<String>,
    /// The column with each step's case; each case is judged as a log of its own [default: by the header]
    #[arg(long, value_name = "COLUMN")]
    case: Option<String>,
    /// The first row of a CSV log is a header, or the last of so many is; with 0, it is a step [default: by its names]
    #[arg(long, value_name = "ROWS", num_args = 0..=1, require_equals = true, default_missing_value = "1")]
    header: Option<usize>,
    /// The time limit for deciding whether the final verdict can change
    #[arg(long, value_name = "SECONDS", default_value_t = 2.0, value_parser = crate::check::seconds)]
    timeout: f64,
    /// Never start z3 for that
    #[arg(long)]
    no_smt: bool,
    #[command(flatten)]
    syntax: SyntaxArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum FormatArg {
    Csv,
    Jsonl,
    Monpoly,
    Xes,
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    let mut monitor = monitor(args)?;
    let mut printer = Printer { out: BufWriter::new(io::stdout().lock()), json: args.json, count: 0, failure: None };
    let followed = follow(&mut monitor, &args.log, &mut printer).and_then(|()| {
        let mut options = RunOptions::default();
        (options.timeout, options.smt) = (args.timeout, !args.no_smt);
        let outcome = monitor.outcome(&options, Rc::new(NativeHost::from_env()));
        outcome.notes.iter().for_each(|note| complain(&format!("note: {}\n", printable(note))));
        outcome.warnings.iter().for_each(|warning| complain(&format!("warning: {}\n", printable(warning))));
        let summary = printable(&outcome.to_string()) + "\n";
        if args.json {
            complain(&summary);
        } else {
            printer.out.write_all(summary.as_bytes())?;
        }
        Ok(printer.flush()?)
    });
    match followed {
        // Whoever closed the pipe has had a violation, and wants no more.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {}
        other => other?,
    }
    Ok(if printer.count > 0 { Status::Contradicted } else { Status::Success })
}

fn monitor(args: &Args) -> Result<Monitor, Failure> {
    if args.file.as_os_str() == "-" && args.log.as_os_str() == "-" {
        return Err(Failure::Input("error: the document and the log cannot both be standard input\n".into()));
    }
    let source = Source::open(&args.file)?;
    let document = source.read(&args.syntax)?;
    let subject = match (&args.name, &document.formula_names()[..]) {
        (Some(name), _) | (None, [name]) => Subject::Named(name.clone()),
        (None, []) if document.checks().len() == 1 => Subject::Operand { check: 0, operand: 0 },
        _ => return Err(Failure::Input(format!("{}: error: give the NAME of the formula to monitor\n", source.name))),
    };
    let mut options = MonitorOptions::default();
    options.header_rows = args.header;
    (options.event, options.time, options.case) = (args.event.clone(), args.time.clone(), args.case.clone());
    options.max_bindings = if args.json { options.max_bindings } else { BINDINGS_IN_TEXT };
    options.format = args.log_format.map(|format| match format {
        FormatArg::Csv => LogFormat::Csv,
        FormatArg::Jsonl => LogFormat::Jsonl,
        FormatArg::Monpoly => LogFormat::Monpoly,
        FormatArg::Xes => LogFormat::Xes,
    });
    document.monitor(&subject, &options).map_err(|error| {
        Failure::Input(match error.span.end {
            0 => format!("{}: error: {}\n  = {}\n", source.name, printable(&error.message), error.help),
            _ => source.render("error", &[error]),
        })
    })
}

/// Feeds the whole log. What a chunk gives is flushed before the next is awaited.
fn follow(monitor: &mut Monitor, log: &Path, printer: &mut Printer) -> Result<(), Failure> {
    let is_stdin = log.as_os_str() == "-";
    let name = if is_stdin { "<stdin>".into() } else { log.display().to_string() };
    let unreadable = |error: io::Error| Failure::Input(format!("{name}: error: cannot read it: {error}\n"));
    let malformed =
        |error: LogError| Failure::Input(format!("{name}:{}: error: {}\n", error.line, printable(&error.message)));
    let chunks = match is_stdin {
        true => chunks_of(io::stdin()),
        false => chunks_of(std::fs::File::open(log).map_err(unreadable)?),
    };
    // A slow disk is no pause.
    let is_live = is_stdin || !log.is_file();
    let patience = if is_live { PAUSE } else { Duration::MAX };
    let (started, mut warned) = (Instant::now(), Vec::new());
    loop {
        let (next, report) = (chunks.recv_timeout(patience), &mut |violation| printer.print(&violation));
        let is_over = matches!(next, Err(RecvTimeoutError::Disconnected));
        let result = match next {
            Ok(chunk) => monitor.feed(&chunk.map_err(unreadable)?, report),
            Err(RecvTimeoutError::Timeout) => monitor.pause(report),
            Err(RecvTimeoutError::Disconnected) => monitor.finish(report),
        };
        printer.flush()?;
        if is_over || result.is_err() {
            return result.map_err(malformed);
        }
        if is_live && started.elapsed() > WARN_AFTER {
            warn_early(monitor, &mut warned);
        }
    }
}

fn warn_early(monitor: &Monitor, warned: &mut Vec<String>) {
    for warning in monitor.warnings() {
        if !warned.contains(&warning) {
            complain(&format!("warning, so far: {}\n", printable(&warning)));
            warned.push(warning);
        }
    }
}

/// Reads on a thread of its own, since only a channel can be waited on with a time limit.
fn chunks_of(mut reader: impl Read + Send + 'static) -> Receiver<io::Result<Vec<u8>>> {
    let (sender, receiver) = sync_channel(4);
    std::thread::spawn(move || {
        let mut buffer = vec![0; CHUNK_BYTES];
        loop {
            let chunk = match reader.read(&mut buffer) {
                Ok(0) => return,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                read => read.map(|count| buffer[..count].to_vec()),
            };
            if sender.send(chunk).is_err() {
                return;
            }
        }
    });
    receiver
}

struct Printer {
    out: BufWriter<io::StdoutLock<'static>>,
    json: bool,
    count: usize,
    /// The first write that failed, until the next flush.
    failure: Option<io::Error>,
}

impl Printer {
    fn print(&mut self, violation: &Violation) {
        self.count += 1;
        if self.failure.is_none() {
            let line =
                if self.json { serde_json::to_string(violation).map_err(io::Error::from) } else { Ok(text(violation)) };
            self.failure = line.and_then(|line| writeln!(self.out, "{line}")).err();
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.failure.take().map_or_else(|| self.out.flush(), Err)
    }
}

fn text(violation: &Violation) -> String {
    let values = violation.offenders();
    let offenders = if values.is_empty() { values } else { format!(" for {values}") };
    let case = violation.case.as_ref().map_or(String::new(), |case| format!("case {case}, "));
    printable(&format!("{case}step {}, line {}: violated{offenders}", violation.step, violation.line))
}
