//! The program that monitors logs. It stands apart so that a first visit need not fetch it.

mod worker;

use foltl_core::Host;
use foltl_web::logs::LogSession;
use foltl_web::protocol::{Reply, Request};
use std::rc::Rc;

struct Session(LogSession, Rc<dyn Host>);

impl Session {
    fn new(host: Rc<dyn Host>) -> Self {
        Self(LogSession::default(), host)
    }

    fn answer(&mut self, request: Request) -> Reply {
        match request {
            Request::Log(request) => self.0.answer(request, self.1.clone()).unwrap_or_else(Reply::Errors),
            _ => Reply::Refusal("the monitor answers only about logs".into()),
        }
    }
}

fn main() {
    worker::report_panics();
}
