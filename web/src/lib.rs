//! The parts of the site that need no browser: what page and engine say to each other, what an address holds, the
//! keys of what is stored, and the examples.

pub mod gallery;
pub mod interim;
pub mod link;
pub mod logs;
pub mod protocol;
pub mod session;
pub mod settings;
pub mod storage_key;
