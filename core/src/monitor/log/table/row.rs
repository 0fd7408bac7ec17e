//! From the cells of a row to its step.

use super::layout::{Kind, Layout};
use super::roles::Spot;
use super::signal;
use crate::monitor::letter::{Case, Fact, Letter};
use crate::monitor::log::column::composed;
use crate::monitor::log::entry::Entry;
use crate::monitor::log::reading::Reading;
use crate::text::{counted, quoted};
use smallvec::SmallVec;
use std::borrow::Cow;

pub struct Row<'a> {
    pub line: usize,
    pub cells: &'a [Cow<'a, str>],
    /// Whether `1,5` is a number.
    pub decimal_comma: bool,
}

impl<'a> Row<'a> {
    /// A short row is padded.
    fn cell(&self, column: usize) -> &'a str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    pub fn at(&self, spot: Option<Spot>) -> Option<&'a str> {
        spot.map(|spot| self.cell(spot.column(self.cells.len())))
    }
}

pub type Facts = SmallVec<[Fact; 2]>;
type Values<'a> = SmallVec<[&'a str; 4]>;

impl Layout {
    /// `facts` are those that the step has besides. Also tells whether its event is declared.
    pub fn step(&mut self, row: &Row, mut facts: Facts, reading: &mut Reading) -> Result<(Letter, bool), String> {
        let mut is_declared = false;
        if let Some(name) = row.at(self.roles.event).filter(|name| !name.is_empty())
            && (self.signals.iter().all(|signal| self.is_free(signal.0)) || reading.names.declares(name))
            && let Some(entry) = reading.names.entry(name, row.line)?
        {
            is_declared = true;
            if entry.is_predicate || self.signals.iter().all(|signal| signal.1 != entry.name) {
                facts.push(entry.fact(&self.values(entry, row)?, row.decimal_comma)?);
            }
        }
        for (column, name) in &self.signals {
            if let Some(entry) = reading.names.entry(name, row.line)? {
                facts.extend(signal::fact(entry, row.cell(*column), row.decimal_comma)?);
            }
        }
        if let (Some(text), Some(times)) = (row.at(self.roles.time), &mut reading.times) {
            facts.push(times.fact(text, row.decimal_comma)?);
        }
        let mut letter = Letter::new(row.line, facts);
        letter.case = match row.at(self.roles.case) {
            Some("") => return Err("the case is empty; give each step one, or read one log with `--case none`".into()),
            Some(name) => Some(Box::new(Case { name: composed(name).into(), ends_the_others: false })),
            None => None,
        };
        Ok((letter, is_declared))
    }

    fn values<'a>(&mut self, entry: &Entry, row: &Row<'a>) -> Result<Values<'a>, String> {
        let (wanted, length) = (entry.columns.len(), row.cells.len());
        let roles = self.roles.all().map(|spot| spot.map(|spot| spot.column(length)));
        let others = (0..length).filter(|&column| !roles.contains(&Some(column)));
        if self.header.names.is_empty() {
            // Where values follow the event, what stands before it is none of them.
            let event = self.roles.event.map_or(0, |spot| spot.column(length));
            let start = if wanted == 0 || others.clone().any(|column| column > event) { event } else { 0 };
            return Ok(without_padding(
                others.filter(|&column| column >= start).map(|it| row.cell(it)).collect(),
                wanted,
            ));
        }
        if !self.arguments.contains_key(&entry.symbol) {
            self.arguments.insert(entry.symbol, entry.find_columns(&self.header)?);
        }
        if let Some(columns) = &self.arguments[&entry.symbol] {
            let values: Values = columns.iter().map(|&column| row.cell(column)).collect();
            if entry.has_names() || !values.contains(&"") {
                return Ok(values);
            }
        }
        let others = others.filter(|&column| self.is_spent.get(column) != Some(&true));
        let is_of_rows = matches!(self.kind, Kind::Rows { .. });
        let filled: SmallVec<[usize; 4]> =
            others.clone().filter(|&it| !is_of_rows || !row.cell(it).is_empty()).collect();
        if filled.len() > wanted {
            return Err(format!(
                "`{0}` takes {1}, and each of {2} may be one; name its parameters like their columns, as in \
                 `pred {0}({3}: ...)`",
                entry.name,
                counted(wanted, "value"),
                self.header.list(filled.iter().copied()),
                crate::logic::quote_name(self.header.names.get(filled[0]).map_or("name", |name| name)),
            ));
        }
        if filled.len() < wanted {
            return Ok(without_padding(others.map(|column| row.cell(column)).collect(), wanted));
        }
        if !is_of_rows {
            // Fields have no order to rely on, so the first that an event has are its parameters from then on.
            entry.learn_names(filled.iter().map(|&column| self.header.names[column].clone()).collect());
            self.arguments.insert(entry.symbol, Some(filled.to_vec()));
        }
        Ok(filled.into_iter().map(|column| row.cell(column)).collect())
    }
}

/// Padding is dropped, but a quoted empty text in a value's place stays.
fn without_padding(mut values: Values, wanted: usize) -> Values {
    while values.len() > wanted && values.last() == Some(&"") {
        values.pop();
    }
    values
}

impl Entry {
    /// The columns that are called like its parameters, or failing that like their sorts.
    fn find_columns(&self, header: &super::Header) -> Result<Option<Vec<usize>>, String> {
        let Some(names) = self.names() else { return Ok(self.columns_of_sorts(header)) };
        let missing = |name: &str| {
            let all = header.list(0..header.names.len());
            format!("`{}` takes {}, but the step has only {all}; name them alike", self.name, quoted(name))
        };
        names.iter().map(|name| header.find(name)?.ok_or_else(|| missing(name))).collect::<Result<_, _>>().map(Some)
    }

    pub fn columns_of_sorts(&self, header: &super::Header) -> Option<Vec<usize>> {
        let mut found = Vec::new();
        for column in &self.columns {
            let index = header.find(&column.sort_name).ok()??;
            if found.contains(&index) {
                return None;
            }
            found.push(index);
        }
        Some(found)
    }
}
