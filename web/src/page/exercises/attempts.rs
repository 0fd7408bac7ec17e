//! A student's answers to a sheet, kept in the browser, and the marks that they have got.

use crate::workspace::Shelf;
use foltl_core::view::{Handout, is_statement};
use foltl_core::{Exercise, Grade, Mark};
use foltl_web::storage_key::storage_key;
use std::rc::Rc;
use yew::Reducible;

/// With an exercise's name and task, holds the answer as text. So a sheet can be mended without losing anyone's work.
const ANSWER: &str = "foltl.answer.1";

#[derive(Clone, PartialEq)]
pub struct Attempts {
    handout: Rc<Handout>,
    pub all: Vec<Attempt>,
    pub unsaved: bool,
}

#[derive(Clone, Default, PartialEq)]
pub struct Attempt {
    pub text: Rc<str>,
    /// What is being graded.
    pub pending: Option<Submission>,
    pub marked: Option<(Submission, Rc<Mark>)>,
}

#[derive(Clone, PartialEq)]
pub struct Submission {
    pub text: Rc<str>,
    /// All the answers, since one may use another.
    pub file: Rc<str>,
    /// Where `text` starts in `file`.
    pub start: usize,
    /// Whether the student asked for it just now.
    pub is_fresh: bool,
}

pub enum Action {
    Typed(usize, Rc<str>),
    Submit(usize),
    Stop(usize),
    Marked(usize, Rc<Mark>),
    /// One text for each exercise, as `formula` statements. An empty one changes nothing.
    Opened(Vec<String>),
    StorageChanged,
}

fn key(exercise: &Exercise) -> String {
    storage_key(ANSWER, &format!("{}\n{}", exercise.name, exercise.task))
}

impl Attempt {
    /// The grade of the text as it stands.
    pub fn grade(&self) -> Option<Grade> {
        let (submission, mark) = self.marked.as_ref()?;
        (submission.text == self.text).then_some(mark.grade)
    }
}

impl Attempts {
    pub fn stored(handout: Rc<Handout>) -> Attempts {
        let mut attempts = Attempts { all: vec![Attempt::default(); handout.exercises.len()], handout, unsaved: false };
        attempts.read_storage();
        attempts.submit_unmarked();
        attempts
    }

    /// The file that `foltl grade` takes, and where each answer starts in it.
    pub fn file(&self) -> (String, Vec<usize>) {
        let (mut file, mut starts) = (String::new(), Vec::new());
        for (exercise, Attempt { text, .. }) in self.handout.exercises.iter().zip(&self.all) {
            let is_blank = text.trim().is_empty();
            file += &format!("# {}\n", exercise.task);
            if !is_blank && !is_statement(text) {
                file += &exercise.heading();
            }
            starts.push(file.len());
            file += &if is_blank { "\n".into() } else { format!("{text}\n\n") };
        }
        (file, starts)
    }

    /// Takes over what another tab has typed, which this one would otherwise overwrite unseen.
    fn read_storage(&mut self) {
        for (exercise, attempt) in self.handout.exercises.iter().zip(&mut self.all) {
            if let Some(text) = Shelf::shared().text(&key(exercise)) {
                attempt.text = text.into();
            }
        }
    }

    fn set(&mut self, index: usize, text: Rc<str>) {
        self.unsaved |= !Shelf::shared().put_text(&key(&self.handout.exercises[index]), &text);
        self.all[index].text = text;
    }

    fn submit(&mut self, index: usize, is_fresh: bool) {
        let ((file, starts), attempt) = (self.file(), &mut self.all[index]);
        attempt.pending =
            Some(Submission { text: attempt.text.clone(), file: file.into(), start: starts[index], is_fresh });
    }

    /// No grade is stored, so none can be out of date.
    fn submit_unmarked(&mut self) {
        for index in 0..self.all.len() {
            if !self.all[index].text.trim().is_empty() && self.all[index].grade().is_none() {
                self.submit(index, false);
            }
        }
    }
}

impl Reducible for Attempts {
    type Action = Action;

    fn reduce(self: Rc<Self>, action: Action) -> Rc<Self> {
        let mut attempts = (*self).clone();
        match action {
            Action::Typed(index, text) => attempts.set(index, text),
            Action::Submit(index) => attempts.submit(index, true),
            Action::Stop(index) => attempts.all[index].pending = None,
            Action::Marked(index, mark) => {
                attempts.all[index].marked = attempts.all[index].pending.take().zip(Some(mark))
            }
            Action::Opened(texts) => {
                for (index, text) in texts.iter().enumerate().filter(|(_, text)| !text.is_empty()) {
                    let heading = self.handout.exercises[index].heading();
                    attempts.set(index, text.strip_prefix(&heading).unwrap_or(text).trim_end().into());
                }
                attempts.submit_unmarked();
            }
            Action::StorageChanged if attempts.unsaved => {}
            Action::StorageChanged => attempts.read_storage(),
        }
        Rc::new(attempts)
    }
}
