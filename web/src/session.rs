//! The engine's side of the [`protocol`](crate::protocol).

use crate::protocol::{Input, Outline, Reply, Request};
use foltl_core::{Diagnostic, Document, Host, ReadOptions, view};
use std::rc::Rc;

/// Gives `None` for a format that this program lacks.
pub type Reader = fn(&str, &ReadOptions) -> Option<Result<Document, Vec<Diagnostic>>>;

/// The document's errors, or `None` if it could not be read here.
type Unread = Option<Vec<Diagnostic>>;

/// Answers requests, and remembers the last document so that its checks need not each read it again.
pub struct Session {
    host: Rc<dyn Host>,
    reader: Reader,
    last: Option<(Input, Rc<Document>)>,
}

impl Session {
    pub fn new(host: Rc<dyn Host>, reader: Reader) -> Self {
        Self { host, reader, last: None }
    }

    /// Answers what every visit asks. `None` if it takes another reader, more engines or [`Self::answer_in_full`].
    pub fn answer(&mut self, request: Request) -> Option<Reply> {
        let reply = self.common(request).map_or_else(|unread| unread.map(Reply::Errors), Some);
        if self.last.take_if(|(_, document)| document.has_missed_engines()).is_some() { None } else { reply }
    }

    /// Answers the rest too, but for the monitor. A program that never calls this is linked without that code.
    pub fn answer_in_full(&mut self, request: Request) -> Option<Reply> {
        self.rare(request).map_or_else(|unread| unread.map(Reply::Errors), Some)
    }

    fn common(&mut self, request: Request) -> Result<Reply, Unread> {
        Ok(match request {
            Request::Read(input) => {
                let document = self.read(input.clone())?;
                let reading = Rc::new(view::read(&document, &input.options));
                Reply::Outline(Outline { checks: document.checks(), notes: document.notes().to_vec(), reading })
            }
            Request::Run { input, check, options } => {
                let report = self.read(input)?.run(check, &options, self.host.clone()).map_err(|error| vec![error])?;
                Reply::Report(Box::new(report))
            }
            Request::Inspect { input, query, options } => {
                let inspection = view::inspect(&*self.read(input)?, &query, &options, self.host.clone());
                inspection.map(Rc::new).map_or_else(Reply::Refusal, Reply::Inspection)
            }
            Request::Handout(input) => Reply::Handout(Rc::new(view::Handout::of(&*self.read(input)?))),
            Request::Grade { input, answers, exercise, options } => {
                Reply::Mark(Rc::new(self.read(input)?.grade(&answers, exercise, &options, self.host.clone())))
            }
            _ => return Err(None),
        })
    }

    fn rare(&mut self, request: Request) -> Result<Reply, Unread> {
        Ok(match request {
            Request::Translate(input) => {
                Reply::Text(self.read(input.clone())?.translation().unwrap_or(&input.source).into())
            }
            Request::OtherWord { input, check, wish, options } => {
                let report = view::other_word(&*self.read(input)?, check, &wish, &options, self.host.clone());
                report.map(Box::new).map_or_else(Reply::Refusal, Reply::Report)
            }
            Request::Table { input, query, view, format, options } => {
                view::word_table(&*self.read(input)?, &query, &view, format, &options, self.host.clone())
                    .map_or_else(Reply::Refusal, Reply::Text)
            }
            Request::Construct { input, check, options } => {
                Reply::Construction(view::construct(&*self.read(input)?, check, &options, self.host.clone()))
            }
            Request::Draw { input, check, subject, word, options } => {
                let graph = view::draw(&*self.read(input)?, check, &subject, word, &options, self.host.clone());
                graph.map(Rc::new).map_or_else(Reply::Refusal, Reply::Graph)
            }
            Request::Play { input, check, word, choices, options } => {
                let play = view::play(&*self.read(input)?, check, word.as_ref(), choices, &options, self.host.clone());
                play.map(Rc::new).map_or_else(Reply::Refusal, Reply::Play)
            }
            Request::Show { input, subject, format, options } => self
                .read(input)?
                .show(&subject, format, &options, self.host.clone())
                .map_or_else(Reply::Refusal, Reply::Text),
            Request::SplitAnswers { input, answers } => Reply::Answers(self.read(input)?.split_answers(&answers)),
            request => self.common(request)?,
        })
    }

    fn read(&mut self, input: Input) -> Result<Rc<Document>, Unread> {
        let document = match self.last.take() {
            Some((last, document)) if last == input => document,
            _ => Rc::new((self.reader)(&input.source, &input.options).ok_or(None)??),
        };
        self.last = Some((input, document.clone()));
        Ok(document)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use foltl_core::{Answer, RunOptions};

    struct Timeless;

    impl Host for Timeless {
        fn seconds(&self) -> f64 {
            0.0
        }
    }

    fn answer(session: &mut Session, source: &str) -> Option<Answer> {
        let input = Input { source: source.into(), options: ReadOptions::default() };
        match session.answer(Request::Run { input, check: 0, options: RunOptions::default() })? {
            Reply::Report(report) => Some(report.answer),
            other => panic!("{other:?}"),
        }
    }

    #[test]
    fn the_basic_program_answers_what_the_core_decides_and_leaves_the_rest() {
        let mut basic = Session::new(Rc::new(Timeless), Document::read_basic);
        assert_eq!(answer(&mut basic, "sort D  pred r(D, D)  check sat(forall x, y . r(x, y) -> X r(y, x))"), None);
        assert_eq!(answer(&mut basic, "(declare-fun up (Int) Bool) (assert (up 0))"), None);
        assert_eq!(answer(&mut basic, "sort D  pred a(D)  check sat(exists x . a(x) & X !a(x))"), Some(Answer::Yes));
    }
}
