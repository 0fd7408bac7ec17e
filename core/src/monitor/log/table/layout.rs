//! What each column of a table is for. It is settled at the first row.

use super::header::Header;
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
        let Roles { event, time, case } = self.roles;
        if [(event, time), (event, case), (time, case)].iter().any(|(one, other)| one.is_some() && one == other) {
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
        self.give_the_event_to_a_constant(first, reading);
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
