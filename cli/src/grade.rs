//! `foltl grade`.

use crate::check::seconds;
use crate::input::{Source, SyntaxArgs};
use crate::present::printable;
use crate::{Failure, Status};
use foltl_core::{Document, Grade, Host, Mark, RunOptions, WordRecord};
use foltl_solver_bridge::NativeHost;
use serde::Serialize;
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::rc::Rc;

#[derive(clap::Args)]
pub struct Args {
    /// A document with `exercise` statements
    sheet: PathBuf,
    /// The students' answers; a folder stands for the .foltl files in it and below it
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Print one line of JSON for each file and exercise
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Print one row of CSV for each file and exercise
    #[arg(long)]
    csv: bool,
    /// The time limit of each of an answer's two comparisons
    #[arg(long, value_name = "SECONDS", default_value_t = 10.0, value_parser = seconds)]
    timeout: f64,
    /// Keep to the core: never start z3
    #[arg(long)]
    no_smt: bool,
    #[command(flatten)]
    syntax: SyntaxArgs,
}

#[derive(Serialize)]
struct Record<'a> {
    file: &'a str,
    exercise: &'a str,
    grade: Grade,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    allows: Option<WordRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    forbids: Option<WordRecord>,
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    let source = Source::open(&args.sheet)?;
    let sheet = source.read(&args.syntax)?;
    let exercises = sheet.exercises();
    if exercises.is_empty() {
        let help = r#"name the sheet first; it needs a line such as `exercise e "The task." = G p`"#;
        return Err(Failure::Input(format!("{}: error: there is no exercise; {help}\n", source.name)));
    }
    let mut options = RunOptions::default();
    (options.timeout, options.smt) = (args.timeout, !args.no_smt);
    let (files, mut out, mut status) = (files(args)?, io::stdout(), Status::Success);
    if args.csv {
        out.write_all(b"file,exercise,grade\n")?;
    }
    for path in files {
        let (file, answers, mut right) = (path.display().to_string(), Source::open(&path), 0);
        for (index, exercise) in exercises.iter().enumerate() {
            let mut record = Record {
                file: &file,
                exercise: &exercise.name,
                grade: Grade::Error,
                reason: None,
                allows: None,
                forbids: None,
            };
            match &answers {
                Ok(answers) => record.fill(mark(&sheet, answers.text(), index, &options), answers.text()),
                Err(Failure::Input(text)) => record.reason = text.split_once("error: ").map(|it| it.1.trim().into()),
                Err(Failure::Output(error)) => record.reason = Some(error.to_string()),
            }
            right += usize::from(record.grade == Grade::Right);
            if record.grade == Grade::Unknown {
                status = Status::Unknown;
            }
            writeln!(out, "{}", record.line(args)?)?;
        }
        if !args.json && !args.csv {
            writeln!(out, "{}: {right} of {} right", printable(&file), exercises.len())?;
        }
    }
    Ok(status)
}

/// Not even a fault of foltl's own lets one answer end the grading of the others.
fn mark(sheet: &Document, answers: &str, index: usize, options: &RunOptions) -> Mark {
    let host: Rc<dyn Host> = Rc::new(NativeHost::from_env());
    catch_unwind(AssertUnwindSafe(|| sheet.grade(answers, index, options, host)))
        .unwrap_or_else(|_| Mark::unknown("foltl failed on this answer; please report it"))
}

impl Record<'_> {
    fn fill(&mut self, mark: Mark, answers: &str) {
        let error = mark.errors.first().map(|error| {
            let (line, column) = error.span.line_and_column(answers);
            format!("{line}:{column}: {}; {}", error.message, error.help)
        });
        (self.grade, self.reason) = (mark.grade, error.or(mark.reason));
        (self.allows, self.forbids) = (mark.allows.map(|it| it.word), mark.forbids.map(|it| it.word));
    }

    fn line(&self, args: &Args) -> io::Result<String> {
        let Record { file, exercise, grade, .. } = self;
        Ok(if args.json {
            serde_json::to_string(self)?
        } else if args.csv {
            format!("{},{},{grade}", cell(file), cell(exercise))
        } else {
            let reason = self.reason.as_ref().map_or(String::new(), |reason| format!(" ({reason})"));
            printable(&format!("{file}: {exercise}: {grade}{reason}"))
        })
    }
}

/// A spreadsheet would run a cell that starts like a formula, even between quotation marks. An apostrophe makes it text.
fn cell(text: &str) -> String {
    let is_formula = text.starts_with(['\t', '\r', '\n']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    let text = if is_formula { format!("'{text}") } else { text.into() };
    // Some locales split at semicolons or tabs.
    if text.contains([',', ';', '"', '\t', '\r', '\n']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

fn files(args: &Args) -> Result<Vec<PathBuf>, Failure> {
    let (mut files, sheet) = (Vec::new(), args.sheet.canonicalize().ok());
    for path in &args.files {
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let failure = |cause: String| Failure::Input(format!("{}: error: {cause}\n", path.display()));
        let mut found = files_below(path).map_err(|error| failure(format!("cannot read it: {error}")))?;
        found.retain(|file| file.canonicalize().ok() != sheet);
        if found.is_empty() {
            return Err(failure("there is no .foltl file in it; name the files themselves".into()));
        }
        found.sort();
        files.extend(found);
    }
    Ok(files)
}

/// Links are not followed: one in a student's archive may lead anywhere, or in a circle.
fn files_below(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let (mut files, mut folders) = (Vec::new(), vec![folder.to_path_buf()]);
    while let Some(folder) = folders.pop() {
        for entry in folder.read_dir()? {
            let entry = entry?;
            let (path, kind) = (entry.path(), entry.file_type()?);
            if kind.is_dir() {
                folders.push(path);
            } else if kind.is_file() && path.extension().is_some_and(|it| it.eq_ignore_ascii_case("foltl")) {
                files.push(path);
            }
        }
    }
    Ok(files)
}
