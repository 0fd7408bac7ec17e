//! The engine's side of the [`protocol`](crate::protocol).

use crate::protocol::{Input, Outline, Reply, Request};
use foltl_core::{Diagnostic, Document, Host, view};
use std::rc::Rc;

/// Answers requests, and remembers the last document so that its checks need not each read it again.
pub struct Session {
    host: Rc<dyn Host>,
    last: Option<(Input, Rc<Document>)>,
}

impl Session {
    pub fn new(host: Rc<dyn Host>) -> Self {
        Self { host, last: None }
    }

    pub fn answer(&mut self, request: Request) -> Reply {
        self.try_answer(request).unwrap_or_else(Reply::Errors)
    }

    fn try_answer(&mut self, request: Request) -> Result<Reply, Vec<Diagnostic>> {
        Ok(match request {
            Request::Read(input) => {
                let document = self.read(input.clone())?;
                let reading = Rc::new(view::read(&document, &input.options));
                Reply::Outline(Outline { checks: document.checks(), notes: document.notes().to_vec(), reading })
            }
            Request::Translate(input) => {
                Reply::Text(self.read(input.clone())?.translation().unwrap_or(&input.source).into())
            }
            Request::Run { input, check, options } => {
                let report = self.read(input)?.run(check, &options, self.host.clone()).map_err(|error| vec![error])?;
                Reply::Report(Box::new(report))
            }
            Request::Inspect { input, query, options } => {
                let inspection = view::inspect(&*self.read(input)?, &query, &options, self.host.clone());
                inspection.map(Rc::new).map_or_else(Reply::Refusal, Reply::Inspection)
            }
            Request::Construct { input, check, options } => {
                Reply::Construction(view::construct(&*self.read(input)?, check, &options, self.host.clone()))
            }
            Request::Draw { input, check, subject, word, options } => {
                let graph = view::draw(&*self.read(input)?, check, &subject, word, &options, self.host.clone());
                graph.map(Rc::new).map_or_else(Reply::Refusal, Reply::Graph)
            }
            Request::Show { input, subject, format, options } => self
                .read(input)?
                .show(&subject, format, &options, self.host.clone())
                .map_or_else(Reply::Refusal, Reply::Text),
            Request::Log(_) => Reply::Refusal("logs go to the monitor".into()),
        })
    }

    fn read(&mut self, input: Input) -> Result<Rc<Document>, Vec<Diagnostic>> {
        let document = match self.last.take() {
            Some((last, document)) if last == input => document,
            _ => Rc::new(Document::read(&input.source, &input.options)?),
        };
        self.last = Some((input, document.clone()));
        Ok(document)
    }
}
