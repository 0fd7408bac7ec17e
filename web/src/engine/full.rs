//! The program with all engines and views, the standard formats and the monitor. It is fetched on first use.

mod worker;

use foltl_core::{Document, Host};
use foltl_web::logs::LogSession;
use foltl_web::protocol::{Reply, Request};
use foltl_web::session;
use std::rc::Rc;

struct Session {
    checks: session::Session,
    logs: LogSession,
    host: Rc<dyn Host>,
}

fn session(host: Rc<dyn Host>) -> Session {
    let checks = session::Session::new(host.clone(), |source, options| Some(Document::read(source, options)));
    Session { checks, logs: LogSession::default(), host }
}

impl Session {
    fn answer(&mut self, request: Request) -> Option<Reply> {
        match request {
            Request::Log(request) => Some(self.logs.answer(request, self.host.clone()).unwrap_or_else(Reply::Errors)),
            request => self.checks.answer_in_full(request),
        }
    }
}

fn main() {
    worker::report_panics();
}
