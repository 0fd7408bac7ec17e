//! Exercises: what a student is shown of a sheet, and the grade of an answer.
//!
//! An answer is graded by two `implies` questions in an ordinary document, which `questions` writes from the `sheet`
//! and from the formulas of the student's `answers`. Nothing else of the student's file gets into it.

mod answers;
mod questions;
mod sheet;

use crate::{Answer, Diagnostic, Document, Host, Report, RunOptions, Span, WordRecord};
use answers::Answers;
use questions::Questions;
use serde::{Deserialize, Serialize};
use sheet::Sheet;
use std::fmt;
use std::rc::Rc;

/// An `exercise` without its solution.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Exercise {
    /// The name of the formula that answers it.
    pub name: String,
    /// What that formula should say.
    pub task: String,
}

/// How an answer compares with the solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Grade {
    /// They have the same words.
    Right,
    /// It allows a word that it should not, and all that it should.
    #[serde(rename = "too weak")]
    TooWeak,
    /// It forbids a word that it should allow, and all that it should forbid.
    #[serde(rename = "too strong")]
    TooStrong,
    /// It is too weak and too strong.
    Both,
    /// There is no answer.
    Missing,
    /// The answer cannot be read.
    Error,
    /// A comparison was left open.
    Unknown,
}

impl fmt::Display for Grade {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Grade::Right => "right",
            Grade::TooWeak => "too weak",
            Grade::TooStrong => "too strong",
            Grade::Both => "both",
            Grade::Missing => "missing",
            Grade::Error => "error",
            Grade::Unknown => "unknown",
        })
    }
}

/// A grade with its evidence.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mark {
    /// The grade.
    pub grade: Grade,
    /// A word that the answer allows and the solution does not. An `unknown` may have one too.
    pub allows: Option<Witness>,
    /// A word that the solution allows and the answer does not.
    pub forbids: Option<Witness>,
    /// For `error`. Places refer to the student's text.
    pub errors: Vec<Diagnostic>,
    /// For `unknown`: why, and what to try.
    pub reason: Option<String>,
}

/// A word on which an answer and the solution differ.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Witness {
    /// The word.
    pub word: WordRecord,
    /// The same as a `word` block.
    pub word_block: String,
    /// A document without the solutions, whose one check asks whether the answer accepts the word.
    pub document: String,
}

impl Mark {
    fn bare(grade: Grade) -> Mark {
        Mark { grade, allows: None, forbids: None, errors: Vec::new(), reason: None }
    }

    fn faulty(errors: Vec<Diagnostic>) -> Mark {
        Mark { errors, ..Mark::bare(Grade::Error) }
    }

    /// The mark of an answer that was not graded, for instance because that was stopped.
    #[doc(hidden)]
    pub fn unknown(reason: impl Into<String>) -> Mark {
        Mark { reason: Some(reason.into()), ..Mark::bare(Grade::Unknown) }
    }
}

impl Document {
    /// The exercises, in order.
    pub fn exercises(&self) -> Vec<Exercise> {
        Sheet::of(self).map_or_else(Vec::new, |sheet| sheet.exercises)
    }

    /// The text that a student may see: all but the exercises, what is built on them, and the checks and words.
    #[doc(hidden)]
    pub fn handout(&self) -> String {
        Sheet::of(self).map_or_else(String::new, |sheet| sheet.handout)
    }

    /// Grades the answer that `answers`, a student's file, has for the exercise with this index. Each of the two
    /// comparisons has the time limit of `options`.
    pub fn grade(&self, answers: &str, index: usize, options: &RunOptions, host: Rc<dyn Host>) -> Mark {
        let Some(sheet) = Sheet::of(self).filter(|sheet| index < sheet.exercises.len()) else {
            let message = format!("there is no exercise number {index}");
            return Mark::faulty(vec![Diagnostic::new(Span::default(), message, "count the exercises from 0")]);
        };
        let answers = Answers::read(&sheet, answers);
        let formulas = match answers.needed_for(&sheet.exercises[index].name) {
            Ok(formulas) if formulas.is_empty() => return Mark::bare(Grade::Missing),
            Ok(formulas) => formulas,
            Err(errors) => return Mark::faulty(errors),
        };
        let questions = Questions::new(&sheet, index, answers.text, &formulas);
        let reports = questions.read().and_then(|mut document| {
            document.engines = self.engines.clone();
            let ask = |check| document.run(check, options, host.clone()).map_err(|error| vec![error]);
            let reports = (ask(0)?, ask(1)?);
            if document.has_missed_engines() {
                // Whoever holds the sheet must learn of it too.
                _ = self.engines.list();
            }
            Ok(compare(&document, &questions, reports))
        });
        reports.unwrap_or_else(|errors| Mark::faulty(questions.in_answers(errors)))
    }

    /// A student's file cut into one text for each exercise. A helper goes with the answer that follows it.
    #[doc(hidden)]
    pub fn split_answers(&self, answers: &str) -> Vec<String> {
        Sheet::of(self).map_or_else(Vec::new, |sheet| Answers::read(&sheet, answers).split(&sheet.exercises))
    }
}

/// `narrow` says whether the answer implies the solution, and `wide` whether the solution implies the answer.
fn compare(document: &Document, questions: &Questions, (narrow, wide): (Report, Report)) -> Mark {
    let grade = match (narrow.answer, wide.answer) {
        (Answer::Yes, Answer::Yes) => Grade::Right,
        (Answer::No, Answer::Yes) => Grade::TooWeak,
        (Answer::Yes, Answer::No) => Grade::TooStrong,
        (Answer::No, Answer::No) => Grade::Both,
        (Answer::Unknown, _) | (_, Answer::Unknown) => Grade::Unknown,
    };
    let witness = |word| questions.witness(document, word);
    let (allows, forbids) = (narrow.word.map(witness), wide.word.map(witness));
    Mark { allows, forbids, reason: narrow.reason.or(wide.reason), ..Mark::bare(grade) }
}
