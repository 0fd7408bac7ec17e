//! The data behind the views of foltl's own page. It is no part of the crate's supported interface, and any release
//! may change it.
//!
//! [`read`], [`inspect`], [`construct`] and [`draw`] need a document and run in the worker. All else is small and
//! quick, and runs in the page. Whatever could be huge is cut, and says so.

mod along_run;
mod bounded;
mod checks;
mod completion;
mod construction;
mod edit;
mod explanation;
mod facts;
mod grid;
mod grid_maker;
mod grouping;
mod highlight;
mod inspection;
mod kind;
mod likeness;
mod math;
mod offsets;
mod origins;
mod other_word;
mod outline;
mod play;
mod reading;
mod scenes;
mod sheet;
mod story;
mod table_latex;
mod table_svg;
mod timeline;
mod word_source;
mod word_table;

pub use crate::export::{Graph, GraphEdge, GraphKind, GraphNode, GraphRun, mathematical};
pub use crate::monitor::{LogColumns, MonitorState, StateRelation};
pub use crate::report::{AbstractState, AbstractStep, Exploration};
pub use crate::text::excerpt;
pub use checks::{CheckKind, draw};
pub use completion::completions;
pub use construction::{Condition, Construction, Part, Stages, StateSymbol, construct};
pub use edit::{Edit, Place};
pub use explanation::Explanation;
pub use grid::{Binder, Grid, Row, Truth};
pub use grouping::Grouping;
pub use highlight::{Highlight, highlights};
pub use inspection::{Inspection, Membership, WordQuery, inspect};
pub use kind::{is_infinite, with_other_kind};
pub use math::{Math, Style};
pub use offsets::editor_offsets;
pub use other_word::{Wish, other_word};
pub use outline::Folds;
pub use play::{Play, play};
pub use reading::{Reading, Signature, SortInfo, Statement, SymbolInfo, read};
pub use scenes::{Change, Lettering, Scene, Scenes};
pub use sheet::{Handout, is_statement, sets_exercises};
pub use story::Story;
pub use timeline::{Entry, Line, Timeline};
pub use word_source::WordSource;
pub use word_table::{TableFormat, TableView, word_table};
