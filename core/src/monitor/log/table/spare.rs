//! The columns that give no event its values: the times, the case, and the numbers of the rows.

use super::header::{BOOKKEEPING, CASE, TIME, is_among};
use super::layout::{Kind, Layout};
use super::roles;
use crate::monitor::log::reading::Reading;
use std::borrow::Cow;

impl Layout {
    /// Sets columns aside for as long as enough are left for the events' values. Only then is one taken for the case.
    pub(super) fn spend(
        &mut self,
        first: &[Cow<str>],
        may_find_case: bool,
        reading: &mut Reading,
    ) -> Result<(), String> {
        let (header, names) = (&self.header, &reading.names);
        let columns = (0..header.names.len()).filter(|&column| self.is_free(column));
        let own_event = self.roles.event.and_then(|spot| first.get(spot.column(first.len())));
        let needed = match (self.kind, own_event) {
            (_, None) => 0,
            (Kind::Rows { .. }, _) => names.most_unnamed_values(header, None),
            (_, Some(event)) => names.most_unnamed_values(header, Some(event)),
        };
        let mut spare = columns.clone().count().saturating_sub(needed);
        let unclaimed = |column: &usize| !names.is_parameter_or_sort(&header.simple_names[*column]);
        let is_signal = |column: &usize| self.signals.iter().any(|signal| signal.0 == *column);
        let is_time = |column: &usize| is_among(&header.simple_names[*column], &TIME) && !is_signal(column);
        let is_bookkeeping = |&column: &usize| {
            let name = &header.simple_names[column];
            let is_of_the_trace = self.kind == Kind::Attributes && header.names[column].starts_with("case:");
            is_of_the_trace || is_among(name, &[BOOKKEEPING]) || (column == 0 && matches!(&**name, "" | "id" | "no"))
        };
        let idle = columns.filter(|it| is_signal(it) || (unclaimed(it) && (is_time(it) || is_bookkeeping(it))));
        for column in idle.take(spare).collect::<Vec<_>>() {
            reading.has_unread_times |= is_time(&column);
            (self.is_spent[column], spare) = (true, spare - 1);
        }
        if may_find_case && spare > 0 && self.kind != Kind::Attributes {
            let free = |column: usize| self.is_free(column) && unclaimed(&column) && !is_signal(&column);
            self.roles.case = roles::only(header, header.likeliest(&CASE, free), "case")?;
        }
        Ok(())
    }
}
