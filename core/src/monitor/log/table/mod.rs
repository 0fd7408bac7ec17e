//! Steps with named or numbered cells: the rows of CSV, flat JSON objects, and the events of XES.

mod event;
mod header;
mod layout;
mod roles;
mod row;
mod signal;
mod spare;

pub use header::{EVENT, Header, is_among, simplified};
pub use layout::{Kind, Layout};
pub use roles::{Roles, Spot, looks_like_a_header};
pub use row::{Facts, Row};

use super::reading::Reading;
use crate::logic::OrderedMap;
use std::borrow::Cow;

/// A log whose steps all have different fields must not fill the memory.
const MAX_LAYOUTS: usize = 500;

/// For steps that each name their own fields: a layout for each list of names.
#[derive(Default)]
pub struct Layouts {
    known: OrderedMap<String, Layout>,
    key: String,
}

impl Layouts {
    pub fn get(
        &mut self,
        kind: Kind,
        names: &[impl AsRef<str>],
        cells: &[Cow<str>],
        reading: &mut Reading,
    ) -> Result<&mut Layout, String> {
        self.key.clear();
        for name in names {
            self.key.extend([name.as_ref(), "\0"]);
        }
        if let Some(index) = self.known.get_index_of(&self.key) {
            return Ok(&mut self.known[index]);
        }
        if self.known.len() == MAX_LAYOUTS {
            self.known.clear();
        }
        let layout = Layout::new(kind, Header::new(names), cells, reading)?;
        Ok(self.known.entry(self.key.clone()).or_insert(layout))
    }
}
