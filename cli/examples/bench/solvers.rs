//! How each solver is called, and how its answer is read.

use crate::measure::{Measurement, measure};
use std::path::{Path, PathBuf, absolute};
use std::process::Command;
use std::{fmt, io};

pub enum Solver {
    Foltl(PathBuf),
    /// With the name of its back end.
    Black(PathBuf, String),
    /// For finite words only.
    Aaltaf(PathBuf),
    /// For infinite words only.
    Aalta(PathBuf),
    /// For Horn clauses, whose `sat` means safe.
    Z3(PathBuf),
}

pub struct Attempt {
    /// Whether the answer is `yes`, if the solver gave one.
    pub answer: Option<bool>,
    pub measurement: Measurement,
}

#[derive(Clone, Copy)]
pub enum Standing {
    /// In so many seconds.
    Solved(f64),
    Unsolved,
    Wrong,
    Failed,
}

impl Attempt {
    /// Where no answer is `expected`, either counts.
    pub fn standing(&self, expected: Option<bool>, limit: f64) -> Standing {
        let Measurement { seconds, exit_code, .. } = self.measurement;
        match (self.answer, exit_code) {
            (Some(answer), _) if expected == Some(!answer) => Standing::Wrong,
            (Some(_), _) if seconds <= limit => Standing::Solved(seconds),
            (Some(_), _) | (None, Some(0 | 3)) => Standing::Unsolved,
            // Only a signal at the limit is the benchmark's own.
            (None, None) if seconds >= limit => Standing::Unsolved,
            (None, _) => Standing::Failed,
        }
    }
}

impl Standing {
    pub fn seconds(self) -> Option<f64> {
        if let Standing::Solved(seconds) = self { Some(seconds) } else { None }
    }

    pub fn is_fault(self) -> bool {
        matches!(self, Standing::Wrong | Standing::Failed)
    }
}

impl fmt::Display for Standing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Standing::Solved(seconds) => write!(f, "{seconds:.3}"),
            Standing::Unsolved => f.write_str("-"),
            Standing::Wrong => f.write_str("WRONG"),
            Standing::Failed => f.write_str("ERROR"),
        }
    }
}

impl Solver {
    pub fn name(&self) -> String {
        match self {
            Solver::Foltl(_) => "foltl".into(),
            Solver::Black(_, backend) => format!("BLACK ({backend})"),
            Solver::Aaltaf(_) => "aaltaf".into(),
            Solver::Aalta(_) => "Aalta".into(),
            Solver::Z3(_) => "z3".into(),
        }
    }

    /// `None` if the solver lacks the file's operators or theory.
    pub fn attempt(&self, file: &Path, sort: Option<&str>, infinite: bool, limit: f64) -> io::Result<Option<Attempt>> {
        let (Solver::Foltl(program)
        | Solver::Black(program, _)
        | Solver::Aaltaf(program)
        | Solver::Aalta(program)
        | Solver::Z3(program)) = self;
        let (mut command, mut input) = (Command::new(absolute(program)?), String::new());
        let file = &absolute(file)?;
        let finite = (!infinite).then_some("--finite");
        match (self, sort) {
            (Solver::Foltl(_), _) => {
                _ = command
                    .arg("check")
                    .arg(file)
                    .args(["--json", "--dialect", "black"])
                    .args(infinite.then_some("--infinite"))
                    .args(sort.iter().flat_map(|sort| ["--sort", sort]))
            }
            (Solver::Black(_, backend), None) => _ = command.args(["solve", "-B", backend]).args(finite).arg(file),
            (Solver::Black(_, backend), Some(sort)) if backend == "z3" => {
                _ = command.args(["solve", "-B", "z3", "-s", "-d", sort]).args(finite).arg(file)
            }
            (Solver::Aaltaf(_) | Solver::Aalta(_), None) => {
                match for_aalta(&std::fs::read_to_string(file)?, infinite) {
                    Some(line) => input = line,
                    None => return Ok(None),
                }
            }
            (Solver::Z3(_), _) => _ = command.arg(file),
            _ => return Ok(None),
        }
        // Aalta and aaltaf leave files in their working folder.
        let scratch = tempfile::tempdir()?;
        command.current_dir(&scratch);
        let measurement = measure(command, &input, limit)?;
        let answer = match self {
            Solver::Foltl(_) => foltl_answer(&measurement),
            _ => measurement
                .output
                .lines()
                .find_map(|line| ["unsat", "sat"].iter().position(|word| line.trim().eq_ignore_ascii_case(word)))
                .map(|index| index == 1),
        };
        Ok(Some(Attempt { answer, measurement }))
    }
}

pub fn foltl_answer(measurement: &Measurement) -> Option<bool> {
    let record: serde_json::Value = serde_json::from_str(measurement.output.lines().last()?).ok()?;
    ["no", "yes"].iter().position(|answer| record["answer"] == *answer).map(|index| index == 1)
}

/// The formula in the spelling of Aalta and aaltaf, unless it has past operators.
fn for_aalta(formula: &str, infinite: bool) -> Option<String> {
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut line = String::new();
    for piece in formula.split_inclusive(|c| !is_in_word(c)) {
        let (word, rest) = piece.split_at(piece.find(|c| !is_in_word(c)).unwrap_or(piece.len()));
        line += match word {
            "Y" | "Z" | "O" | "H" | "S" | "T" => return None,
            "wX" if infinite => "X",
            "wX" => "N",
            _ => word,
        };
        line += rest;
    }
    Some(line.replace("=>", "->").replace('~', "!").split_whitespace().collect::<Vec<_>>().join(" ") + "\n")
}
