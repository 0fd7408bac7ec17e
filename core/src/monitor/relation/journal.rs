//! The keys at which a wide node was changed last.
//!
//! Whoever keeps an old version of a relation to compare it with the next forces each change to copy a path of its
//! tree, and in a large tree that is most of the time of a step. Keeping the version's number does not.

use crate::monitor::value::Value;
use std::cell::Cell;
use std::collections::VecDeque;

const LENGTH: usize = 8;

/// Nodes of one version are equal, also if they are copies that were made at different times.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Version(u64);

#[derive(Clone, Default)]
pub struct Journal {
    pub version: Version,
    /// Each with the version that it was made to.
    changes: VecDeque<(Version, Value)>,
}

impl Journal {
    pub fn record(&mut self, key: &Value) {
        thread_local!(static LATEST: Cell<u64> = const { Cell::new(0) });
        LATEST.set(LATEST.get() + 1);
        if self.changes.len() == LENGTH {
            self.changes.pop_front();
        }
        self.changes.push_back((std::mem::replace(&mut self.version, Version(LATEST.get())), key.clone()));
    }

    /// `None` if `old` is too old, or no ancestor.
    pub fn since(&self, old: Version) -> Option<Vec<&Value>> {
        let first = match self.changes.iter().rposition(|&(before, _)| before == old) {
            Some(first) => first,
            None if self.version == old => self.changes.len(),
            None => return None,
        };
        Some(self.changes.range(first..).map(|(_, key)| key).collect())
    }
}
