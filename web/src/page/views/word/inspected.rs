//! What the engine has found out about the word that a check shows.

use super::kept::use_kept_word;
use super::state::WordState;
use crate::client::Progress;
use crate::views::case::{Case, use_reply};
use foltl_core::WordRecord;
use foltl_core::view::{Inspection, WordQuery, WordSource};
use foltl_web::protocol::{Reply, Request};
use std::rc::Rc;
use yew::prelude::*;

#[derive(Clone)]
pub struct Inspected {
    /// That of the last word that could be read, which stays in sight while a typed one has an error.
    pub inspection: Option<Rc<Inspection>>,
    /// A clause.
    pub error: Option<String>,
    /// False while the engine is at work.
    pub is_fresh: bool,
    pub progress: Progress,
    /// The word as text.
    pub block: Option<String>,
}

impl PartialEq for Inspected {
    fn eq(&self, other: &Self) -> bool {
        self.inspection.as_ref().map(Rc::as_ptr) == other.inspection.as_ref().map(Rc::as_ptr)
            && (&self.error, self.is_fresh, &self.progress, &self.block)
                == (&other.error, other.is_fresh, &other.progress, &other.block)
    }
}

impl Inspected {
    pub fn is_current(&self) -> bool {
        self.is_fresh && self.error.is_none()
    }

    /// A word that is at hand need not wait for the engine.
    pub fn word<'a>(&'a self, source: &'a WordSource) -> Option<&'a WordRecord> {
        match source {
            WordSource::Record(word) if !self.is_current() => Some(word),
            _ => self.inspection.as_ref().map(|inspection| &inspection.word),
        }
    }
}

#[hook]
pub fn use_inspection(case: &Case, state: &UseReducerHandle<WordState>, is_wanted: bool) -> Inspected {
    let act = use_callback(state.dispatcher(), |action, dispatcher| dispatcher.dispatch(action));
    let (source, is_edited) = (if is_wanted { case.word() } else { None }, case.edited.is_some());
    let mut options = case.view_options();
    options.smt |= state.allows_solver;
    let request = source.clone().map(|word| Request::Inspect {
        input: case.input.clone(),
        query: WordQuery { check: case.check, word, judge: is_edited, choices: state.choices.clone() },
        options,
    });
    let asked = use_reply(case, request);
    let last_good = use_mut_ref(|| None::<Rc<Inspection>>);
    match asked.reply.as_deref() {
        Some(Ok(Reply::Inspection(inspection))) => _ = last_good.replace(Some(inspection.clone())),
        _ if !is_edited => _ = last_good.take(),
        _ => {}
    }
    let (inspection, error) =
        (last_good.borrow().clone(), asked.fresh().and_then(|reply| reply.as_ref().err()).cloned());
    let block = match &source {
        Some(WordSource::Block(typed)) => Some(typed.clone()),
        _ => inspection.as_ref().map(|inspection| inspection.block.clone()),
    };
    let inspected = Inspected { inspection, error, is_fresh: asked.is_fresh, progress: asked.progress, block };
    let is_worth_keeping = is_edited && (matches!(source, Some(WordSource::Block(_))) || inspected.is_current());
    use_kept_word(case, if is_worth_keeping { inspected.block.clone() } else { None }, &act);
    inspected
}
