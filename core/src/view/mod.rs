//! The data behind the views of foltl's own page. It is no part of the crate's supported interface, and any release
//! may change it.
//!
//! [`read`], [`inspect`], [`construct`] and [`draw`] need a document and run in the worker. All else is small and quick, and
//! runs in the page. Whatever could be huge is cut, and says so.

mod checks;
mod construction;
mod edit;
mod explanation;
mod grid;
mod grouping;
mod inspection;
mod math;
mod origins;
mod reading;
mod text;
mod timeline;

pub use crate::export::mathematical;
pub use checks::{CheckKind, draw};
pub use construction::{Condition, Construction, Part, Stages, StateSymbol, construct};
pub use edit::{Edit, Place};
pub use explanation::Explanation;
pub use grid::{Binder, Grid, Row, Truth};
pub use grouping::Grouping;
pub use inspection::{Inspection, Membership, WordQuery, WordSource, inspect};
pub use math::{Math, Style};
pub use reading::{Reading, Signature, SortInfo, Statement, SymbolInfo, read};
pub use text::{Highlight, completions, editor_offsets, excerpt, highlights};
pub use timeline::{Entry, Line, Timeline};
