//! What went wrong on a word: the way from a formula that fails down to the fact that makes it fail, and the same as a
//! sentence.

mod part;
mod question;
mod sentence;
mod states;
mod teller;
mod trail;
mod values;

pub use part::Part;
pub use teller::Teller;
pub use trail::{Link, Trail};
