//! A search of another automaton, which has only some of the problem's words. Its failures prove nothing.

use crate::budget::{Limited, Stop};
use crate::engine::description::Description;
use crate::engine::{Context, Engine, Progress};
use crate::model::{Automaton, Word};

pub struct PartialSearch {
    method: &'static Description,
    automaton: Automaton,
    engine: Option<Box<dyn Engine>>,
}

impl PartialSearch {
    /// `automaton` is in negation normal form.
    pub fn new(method: &'static Description, automaton: Automaton) -> PartialSearch {
        PartialSearch { method, automaton, engine: None }
    }

    pub fn advance(&mut self, context: &mut Context) -> Limited<Option<Word>> {
        let (store, oracle) = (&mut *context.store, &mut *context.oracle);
        let mut context = Context { store, oracle, automaton: &self.automaton, lengths_refuted: &mut 0, ..*context };
        let engine = match &mut self.engine {
            Some(engine) => engine,
            None => self.engine.insert((self.method.start)(&mut context)?),
        };
        match engine.advance(&mut context) {
            Ok(Progress::Found(word)) => Ok(Some(word)),
            Ok(Progress::Empty(_)) | Err(Stop::Bound(_)) => Err(Stop::GaveUp("no word has the form looked for".into())),
            other => other.map(|_| None),
        }
    }
}
