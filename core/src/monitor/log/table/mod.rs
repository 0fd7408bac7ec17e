//! Steps with named or numbered cells: the rows of CSV, flat JSON objects, and the events of XES.

mod header;
mod layout;
mod roles;
mod row;
mod signal;

pub use header::{EVENT, Header, is_among, simplified};
pub use layout::{Kind, Layout};
pub use roles::{Roles, Spot, looks_like_a_header};
pub use row::{Facts, Row};

use super::reading::Reading;
use crate::logic::Map;
use std::borrow::Cow;

/// A log whose steps all have different fields must not fill the memory.
const MAX_LAYOUTS: usize = 500;

/// For steps that each name their own fields: a layout for each list of names.
#[derive(Default)]
pub struct Layouts {
    known: Map<String, Layout>,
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
        if !self.known.contains_key(&self.key) {
            if self.known.len() == MAX_LAYOUTS {
                self.known.clear();
            }
            self.known.insert(self.key.clone(), Layout::new(kind, Header::new(names), cells, reading)?);
        }
        self.known.get_mut(&self.key).ok_or_else(String::new)
    }
}
