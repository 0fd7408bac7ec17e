//! Reading a document from a file, standard input or the command line.

use crate::{Failure, complain};
use clap::ValueEnum;
use foltl_core::{Diagnostic, Dialect, Document, NumberSort, Partition, Player, ReadOptions, Span, decode_text};
use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};

/// Reading stops here, so that an endless stream is refused too. UTF-32 takes four bytes for one of a document.
const MAX_BYTES: u64 = 65 << 20;
const FORMULA: &str = "<formula>";

#[derive(clap::Args)]
pub struct SyntaxArgs {
    /// Whose syntax to read [default: black for .pltl and .ltlfmt files, smtlib for VMT-LIB and Horn clauses, tlsf for TLSF, spot for a formula with X[!], else foltl]
    #[arg(long, value_enum, ignore_case = true)]
    dialect: Option<DialectArg>,
    /// The sort of all inferred symbols
    #[arg(long, value_enum, ignore_case = true)]
    sort: Option<SortArg>,
    /// Make every word infinite, as `words infinite` does
    #[arg(long)]
    infinite: bool,
    /// A .part file that lists the inputs and outputs; a bare formula then asks `realizable`, in Spot's dialect
    #[arg(long, value_name = "FILE")]
    part: Option<PathBuf>,
    /// Who moves first in a game whose check does not say [default: environment]
    #[arg(long, value_enum, ignore_case = true)]
    first: Option<PlayerArg>,
}

#[derive(Clone, Copy, ValueEnum)]
enum DialectArg {
    Foltl,
    Black,
    Spot,
    #[value(alias = "vmt", alias = "horn")]
    Smtlib,
    Tlsf,
}

#[derive(Clone, Copy, ValueEnum)]
enum PlayerArg {
    System,
    Environment,
}

#[derive(Clone, Copy, ValueEnum)]
#[value(rename_all = "verbatim")]
enum SortArg {
    Int,
    Real,
}

/// A text, and the name by which messages refer to it.
#[derive(Clone)]
pub struct Source {
    pub name: String,
    text: String,
    /// Where a formula from the command line stands in the text, after that of a file.
    appended: Option<Range<usize>>,
    /// Whether the text was made from a file in another format.
    is_translation: bool,
}

impl Source {
    pub fn of_formula(text: &str) -> Source {
        Source { name: FORMULA.into(), text: text.into(), appended: None, is_translation: false }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text that `document`, which was read from this one, is written in.
    pub fn behind(self, document: &Document) -> Source {
        match document.translation() {
            Some(text) => Source { text: text.into(), is_translation: true, ..self },
            None => self,
        }
    }

    /// This document with one more check, of `formula`.
    pub fn with_check_of(self, formula: &str) -> Source {
        let opening = format!("{}\ncheck sat(", self.text);
        let appended = Some(opening.len()..opening.len() + formula.len());
        Source { text: format!("{opening}{formula}\n)"), appended, ..self }
    }

    /// The name and the text of the user's own in which `span` lies, and its place there.
    pub fn locate(&self, span: Span) -> (&str, &str, Span) {
        match &self.appended {
            Some(formula) if span.start + "check sat(".len() >= formula.start => {
                let [start, end] =
                    [span.start, span.end].map(|at| at.clamp(formula.start, formula.end) - formula.start);
                (FORMULA, &self.text[formula.clone()], Span { start, end })
            }
            _ => (&self.name, &self.text, span),
        }
    }

    /// `-` is standard input.
    pub fn open(path: &Path) -> Result<Source, Failure> {
        let is_stdin = path.as_os_str() == "-";
        let name = if is_stdin { "<stdin>".into() } else { path.display().to_string() };
        let failure = |cause: String| Failure::Input(format!("{name}: error: {cause}\n"));
        let mut bytes = Vec::new();
        let reader: std::io::Result<Box<dyn Read>> = if is_stdin {
            Ok(Box::new(std::io::stdin()))
        } else {
            std::fs::File::open(path).map(|file| Box::new(file) as _)
        };
        reader.and_then(|reader| reader.take(MAX_BYTES).read_to_end(&mut bytes)).map_err(|error| {
            let looks_like_a_formula =
                name.contains([' ', '&', '|', '(']) && error.kind() == std::io::ErrorKind::NotFound;
            failure(format!(
                "cannot read it: {error}{}",
                if looks_like_a_formula { "; pass a formula with `-f`" } else { "" }
            ))
        })?;
        if bytes.len() as u64 == MAX_BYTES {
            return Err(failure("it is far larger than a document may be; split it".into()));
        }
        let text = decode_text(&bytes).map_err(failure)?;
        if !text.is_ascii() && text.chars().count() == bytes.len() {
            complain(&format!("{name}: note: it is not UTF-8, and was read as Windows-1252\n"));
        }
        Ok(Source { text, name, appended: None, is_translation: false })
    }

    /// Notes go to standard error.
    pub fn read(&self, syntax: &SyntaxArgs) -> Result<Document, Failure> {
        let document = self.read_quietly(syntax)?;
        complain(&self.render("note", document.notes()));
        Ok(document)
    }

    pub fn read_quietly(&self, syntax: &SyntaxArgs) -> Result<Document, Failure> {
        let mut options = ReadOptions::of_file(&self.name);
        options.dialect = syntax.dialect.map_or(options.dialect, |dialect| {
            Some(match dialect {
                DialectArg::Foltl => Dialect::Foltl,
                DialectArg::Black => Dialect::Black,
                DialectArg::Spot => Dialect::Spot,
                DialectArg::Smtlib => Dialect::Smtlib,
                DialectArg::Tlsf => Dialect::Tlsf,
            })
        });
        if self.is_translation {
            options.dialect = Some(Dialect::Foltl);
        }
        options.infinite = syntax.infinite;
        options.sort = syntax.sort.map(|sort| match sort {
            SortArg::Int => NumberSort::Int,
            SortArg::Real => NumberSort::Real,
        });
        options.first = syntax.first.map(|player| match player {
            PlayerArg::System => Player::System,
            PlayerArg::Environment => Player::Environment,
        });
        if let Some(file) = syntax.part.as_deref().map(Source::open).transpose()? {
            options.partition =
                Some(Partition::read(&file.text).map_err(|error| Failure::Input(file.render("error", &[error])))?);
        }
        Document::read(&self.text, &options).map_err(|errors| Failure::Input(self.render("error", &errors)))
    }

    pub fn render(&self, severity: &str, diagnostics: &[Diagnostic]) -> String {
        let render = |mut diagnostic: Diagnostic| {
            let (name, text, span) = self.locate(diagnostic.span);
            diagnostic.span = span;
            diagnostic.render(severity, name, text)
        };
        diagnostics.iter().cloned().map(render).collect()
    }
}
