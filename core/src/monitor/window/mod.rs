//! Operators with bounds. Each keeps the steps of its window, and changes its relation only by those that enter and
//! leave, so that a wide window costs no more time than a narrow one.

mod ahead;
mod backlog;
mod behind;
mod queue;
mod stage;
mod stream;

pub use behind::{Behind, Now};
pub use stream::Stream;
