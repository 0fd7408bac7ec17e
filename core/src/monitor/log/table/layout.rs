//! What each column of a table is for. It is settled at the first row.

use super::header::{BOOKKEEPING, CASE, Header, TIME, is_among};
use super::roles::{self, Roles, Spot};
use super::signal::truth;
use crate::logic::{Map, SymbolId};
use crate::monitor::LogColumns;
use crate::monitor::log::reading::Reading;
use std::borrow::Cow;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// Of CSV. With `is_assumed`, the header may say nothing, and then the event comes first.
    Rows { is_assumed: bool },
    /// The members of a JSON object that are no declared symbols.
    Members,
    /// Of an event in XES.
    Attributes,
}

pub struct Layout {
    pub kind: Kind,
    pub header: Header,
    pub roles: Roles<Option<Spot>>,
    /// The columns that give a proposition or a constant its value.
    pub signals: Vec<(usize, Rc<str>)>,
    /// By column: whether parameters without a name pass it over.
    pub is_spent: Vec<bool>,
    /// The columns of each event's values, where names tell them.
    pub arguments: Map<SymbolId, Option<Vec<usize>>>,
}

impl Layout {
    pub fn new(kind: Kind, header: Header, first: &[Cow<str>], reading: &mut Reading) -> Result<Layout, String> {
        let (is_spent, is_first) = (vec![false; header.names.len()], reading.columns.is_none());
        let mut layout =
            Layout { kind, header, roles: Roles::default(), signals: Vec::new(), is_spent, arguments: Map::default() };
        let settled = layout.settle(first, reading);
        // Also after an error, so that the user can pick among the columns.
        if is_first {
            layout.describe(first.len(), reading);
        }
        settled.map(|()| layout)
    }

    pub fn is_free(&self, column: usize) -> bool {
        !self.roles.all().contains(&&Some(Spot::At(column)))
    }

    fn settle(&mut self, first: &[Cow<str>], reading: &mut Reading) -> Result<(), String> {
        let chosen = reading.chosen.clone();
        let pick = |choice: &Option<String>, flag| match choice {
            Some(choice) => roles::chosen(&self.header, choice, flag),
            None => Ok(None),
        };
        // A later object may have no event, and only tell the time.
        let event =
            pick(&chosen.event, "--event").or_else(|error| reading.columns.as_ref().map(|_| None).ok_or(error))?;
        self.roles = Roles { event, time: pick(&chosen.time, "--time")?, case: pick(&chosen.case, "--case")? };
        if self
            .roles
            .all()
            .into_iter()
            .flatten()
            .any(|spot| self.roles.all().iter().filter(|it| ***it == Some(*spot)).count() > 1)
        {
            return Err("one column is named twice; give `--event`, `--time` and `--case` different ones".into());
        }
        if let (None, Some(times)) = (&chosen.time, &reading.times) {
            let is_declared = |name: &str| name != times.name && reading.names.declares(name);
            let free = |column: usize| self.is_free(column) && !is_declared(&self.header.names[column]);
            self.roles.time =
                roles::only(&self.header, roles::time_candidates(&self.header, &times.name, free), "time")?;
        }
        self.find_signals(reading)?;
        if chosen.event.is_none() {
            self.roles.event = self.find_event(first, reading)?;
        }
        if self.roles.event.is_some() {
            // Beside events, a column that is called like one of them may hold anything.
            let is_truth = |column: usize| first.get(column).is_none_or(|cell| truth(cell).is_some());
            self.signals.retain(|(column, name)| !reading.names.is_predicate(name) || is_truth(*column));
        }
        self.spend(first, chosen.case.is_none(), reading)
    }

    fn find_signals(&mut self, reading: &Reading) -> Result<(), String> {
        if self.kind == Kind::Members {
            return Ok(());
        }
        for name in reading.names.nullary() {
            let Some(column) = self.header.find(name)? else { continue };
            let own = &self.header.names[column];
            if self.is_free(column) && (**own == **name || !reading.names.declares(own)) {
                self.signals.push((column, name.clone()));
            }
        }
        Ok(())
    }

    fn find_event(&mut self, first: &[Cow<str>], reading: &Reading) -> Result<Option<Spot>, String> {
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
        let is_free = |column: usize| self.is_free(column) && self.signals.iter().all(|signal| signal.0 != column);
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

    /// Sets columns aside for as long as enough are left for the events' values. Only then is one taken for the case.
    fn spend(&mut self, first: &[Cow<str>], may_find_case: bool, reading: &mut Reading) -> Result<(), String> {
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

    /// Tells the user how the first step was read.
    fn describe(&self, row_length: usize, reading: &mut Reading) {
        let mut names = self.header.names.clone();
        if names.is_empty() {
            names.extend((1..=row_length).map(|number| number.to_string()));
        }
        let name = |spot: Option<Spot>| match spot? {
            Spot::At(column) => names.get(column).cloned(),
            Spot::Last => Some("last".into()),
        };
        let (event, time, case) = (name(self.roles.event), name(self.roles.time), name(self.roles.case));
        if let (None, Some(case)) = (&reading.chosen.case, &case) {
            let case = crate::text::quoted(case);
            reading.notes.push(format!("Each value of {case} is a case of its own; `--case none` reads one log."));
        }
        if self.roles.event.is_none() && self.kind != Kind::Members {
            let has_a_column = |name: &str| self.signals.iter().any(|signal| *signal.1 == *name);
            let absent = reading.names.predicates(&reading.used).find(|name| !has_a_column(name));
            let warning = absent.map(|name| format!("The log has no column for `{name}`, so it is never true."));
            reading.warnings.extend(warning);
        }
        // Objects differ in their members, but all have a case or none does.
        if self.kind == Kind::Members {
            reading.chosen.case.get_or_insert(case.clone().unwrap_or("none".into()));
        }
        reading.columns = Some(LogColumns { names, event, time, case });
    }
}
