//! What the page asks of the engine, and what comes back.
//!
//! Both ends always come from one build, so this is not a public format. Every request carries all that it needs,
//! because a worker may be ended and replaced between any two of them.

use crate::logs::{Findings, LogRequest};
use foltl_core::view::{
    Construction, Graph, Handout, Inspection, Play, Reading, TableFormat, TableView, Wish, WordQuery, WordSource,
};
use foltl_core::{CheckInfo, Diagnostic, Format, Mark, ReadOptions, Report, RunOptions, Subject, WordRecord};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// A document's text and how to read it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Input {
    pub source: Rc<str>,
    pub options: ReadOptions,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Request {
    /// Answered by [`Reply::Outline`].
    Read(Input),
    /// A VMT-LIB, Horn or TLSF file as a document. Answered by [`Reply::Text`].
    Translate(Input),
    /// Answered by [`Reply::Report`].
    Run { input: Input, check: usize, options: RunOptions },
    /// Answered by [`Reply::Inspection`].
    Inspect { input: Input, query: WordQuery, options: RunOptions },
    /// Answered by [`Reply::Report`].
    OtherWord { input: Input, check: usize, wish: Wish, options: RunOptions },
    /// The word's table as a file. Answered by [`Reply::Text`].
    Table { input: Input, query: WordQuery, view: TableView, format: TableFormat, options: RunOptions },
    /// The strategy's answers to the moves in `word`. Answered by [`Reply::Play`].
    Play { input: Input, check: usize, word: Option<WordRecord>, choices: Vec<(usize, String)>, options: RunOptions },
    /// Answered by [`Reply::Construction`].
    Construct { input: Input, check: usize, options: RunOptions },
    /// Answered by [`Reply::Graph`].
    Draw { input: Input, check: usize, subject: Subject, word: Option<WordSource>, options: RunOptions },
    /// Answered by [`Reply::Text`].
    Show { input: Input, subject: Subject, format: Format, options: RunOptions },
    /// Answered by [`Reply::Handout`].
    Handout(Input),
    /// `answers` is a student's whole file. Answered by [`Reply::Mark`].
    Grade { input: Input, answers: String, exercise: usize, options: RunOptions },
    /// Answered by [`Reply::Answers`].
    SplitAnswers { input: Input, answers: String },
    /// The one kind that depends on those before it, and that goes to the monitor.
    Log(LogRequest),
}

impl Request {
    pub fn options(&self) -> Option<&RunOptions> {
        use Request::*;
        match self {
            Run { options, .. }
            | Inspect { options, .. }
            | OtherWord { options, .. }
            | Table { options, .. }
            | Play { options, .. }
            | Construct { options, .. }
            | Draw { options, .. }
            | Show { options, .. } => Some(options),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Reply {
    Outline(Outline),
    Report(Box<Report>),
    Inspection(Rc<Inspection>),
    Construction(Construction),
    Graph(Rc<Graph>),
    Play(Rc<Play>),
    Text(String),
    Handout(Rc<Handout>),
    Mark(Rc<Mark>),
    /// One for each exercise.
    Answers(Vec<String>),
    /// What can be monitored, each with its caption.
    Formulas(Vec<(String, Subject)>),
    Log(Box<Findings>),
    /// Why a view has no data, in one clause.
    Refusal(String),
    /// May answer any request: the document is at fault.
    Errors(Vec<Diagnostic>),
}

/// A document that was read without errors.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Outline {
    pub checks: Vec<CheckInfo>,
    pub notes: Vec<Diagnostic>,
    pub reading: Rc<Reading>,
}
