//! SMT-LIB: what is sent to z3 and what is read back. The host carries the text.

mod eliminate;
mod instances;
mod model;
mod script;
mod session;
mod sexp;
mod small_model;
mod theory;

pub use model::Reply;
pub use script::Script;
pub use session::Session;
pub use sexp::Sexps;
