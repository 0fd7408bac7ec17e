//! The parts of the site that need no browser: what page and engine say to each other, and what an address holds.

pub mod link;
pub mod protocol;
pub mod session;
pub mod settings;
