//! The program of a first visit. It answers the checks that the core decides, and leaves the rest to `full.rs`.

mod worker;

use foltl_core::{Document, Host};
use foltl_web::session::Session;
use std::rc::Rc;

fn session(host: Rc<dyn Host>) -> Session {
    Session::new(host, Document::read_basic)
}

fn main() {
    worker::report_panics();
}
