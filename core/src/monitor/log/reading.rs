//! What the readers of all formats share.

use super::table::Roles;
use super::times::Times;
use super::vocabulary::Vocabulary;
use crate::logic::{OrderedSet, SymbolId};
use crate::monitor::LogColumns;
use crate::monitor::letter::Letter;
use crate::text::excerpt;
use crate::{Document, MonitorOptions};

const MAX_QUOTED: usize = 240;

pub struct Reading {
    pub names: Vocabulary,
    /// The symbols of the formula.
    pub used: OrderedSet<SymbolId>,
    /// `None` without a clock, and then the log's times are not read.
    pub times: Option<Times>,
    pub has_unread_times: bool,
    /// Whether the JSON object at hand has members that are declared symbols.
    pub has_declared_members: bool,
    /// The columns that the user has named.
    pub chosen: Roles<Option<String>>,
    /// Those of the first step.
    pub columns: Option<LogColumns>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    quotes: bool,
}

impl Reading {
    pub fn new(document: &Document, used: OrderedSet<SymbolId>, options: &MonitorOptions) -> Reading {
        let times = document.store.clock.map(|clock| Times::new(&document.store, clock, used.contains(&clock)));
        Reading {
            names: Vocabulary::new(document),
            used,
            times,
            has_unread_times: false,
            has_declared_members: false,
            chosen: Roles { event: options.event.clone(), time: options.time.clone(), case: options.case.clone() },
            columns: None,
            notes: Vec::new(),
            warnings: Vec::new(),
            quotes: options.quote,
        }
    }

    pub fn quotes(&self) -> bool {
        self.quotes
    }

    /// `letter` with the start of its `text`, if violations are to quote it.
    pub fn with_text(&self, mut letter: Letter, text: &str) -> Letter {
        if self.quotes {
            letter.text = Some(excerpt(text.trim(), MAX_QUOTED).into());
        }
        letter
    }
}
