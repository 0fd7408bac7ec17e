//! The program that answers checks and fills their views.

mod worker;

use foltl_web::session::Session;

fn main() {
    worker::report_panics();
}
