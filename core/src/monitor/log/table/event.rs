//! The column of the event, where the user names none.

use super::header::{CASE, EVENT, TIME, is_among, simplified};
use super::layout::{Kind, Layout};
use super::roles::{self, Spot};
use crate::monitor::log::reading::Reading;
use std::borrow::Cow;
use std::rc::Rc;

impl Layout {
    pub(super) fn find_event(&mut self, first: &[Cow<str>], reading: &Reading) -> Result<Option<Spot>, String> {
        let (header, names) = (&self.header, &reading.names);
        let has_an_event = |column: usize| first.get(column).is_some_and(|cell| names.is_predicate(cell));
        if header.names.is_empty() && matches!(self.kind, Kind::Rows { .. }) {
            return Ok((0..).find(|&column| self.is_free(column)).map(Spot::At));
        }
        let is_assumed = self.kind == Kind::Rows { is_assumed: true } && self.is_free(0);
        if is_assumed && first.first().is_some_and(|cell| names.declares(cell)) {
            self.signals.retain(|&(column, _)| column != 0);
            return Ok(Some(Spot::At(0)));
        }
        // A column may give both the event and a constant.
        let is_taken = |column: usize| self.signals.iter().any(|signal| signal.0 == column) && !has_an_event(column);
        let is_free = |column: usize| self.is_free(column) && !is_taken(column);
        let has_signals = !self.signals.is_empty() || reading.has_declared_members;
        let mut candidates = roles::event_candidates(header, first, has_signals, names, is_free);
        if candidates.is_empty() && matches!(self.kind, Kind::Rows { .. }) {
            let has_another_role = is_among(&header.simple_names[0], &TIME) || is_among(&header.simple_names[0], &CASE);
            if is_assumed && !has_signals && !has_another_role {
                return Ok(Some(Spot::At(0)));
            }
            candidates = (0..header.names.len()).filter(|&column| is_free(column) && has_an_event(column)).collect();
            if candidates.is_empty() && !has_signals {
                return Err(format!(
                    "no column is called like an event or like a declared proposition; name one of {} with `--event`",
                    header.list(0..header.names.len())
                ));
            }
        }
        roles::only(header, candidates, "event")
    }

    /// `const activity: Activity` reads the event's column, whatever that is called.
    pub(super) fn give_the_event_to_a_constant(&mut self, first: &[Cow<str>], reading: &Reading) {
        let Some(Spot::At(column)) = self.roles.event else { return };
        let is_absent = |name: &Rc<str>| {
            self.signals.iter().all(|signal| signal.1 != *name) && first.get(column).is_some_and(|cell| *cell != **name)
        };
        let is_called_so = |name: &str| is_among(&simplified(name), &EVENT[..2]) && !reading.names.is_predicate(name);
        let constant = reading.names.nullary().find(|name| is_called_so(name) && is_absent(name));
        if let (Some(name), false) = (constant, self.header.names.is_empty() || self.kind == Kind::Members) {
            self.signals.push((column, name.clone()));
        }
    }
}
