//! From the names and texts of a log to the document's symbols and values.

use super::column::{Column, composed};
use super::presence::{Misplaced, Place, words};
use crate::logic::{Map, OrderedMap, Sort, Store, SymbolId};
use crate::monitor::LogError;
use crate::monitor::letter::{Cells, Fact};
use crate::suggest::nearest;
use crate::text::{counted, quoted};
use std::cell::Cell;
use std::rc::Rc;
use unicode_normalization::UnicodeNormalization;

/// Undeclared names that are remembered for a note.
const MAX_IGNORED: usize = 5;

pub struct Vocabulary {
    symbols: Map<Rc<str>, Entry>,
    by_loose_spelling: Map<String, Rc<str>>,
    /// The first names that the document does not declare, with the line of each.
    ignored: OrderedMap<String, usize>,
    misplaced: Misplaced,
}

pub struct Entry {
    symbol: SymbolId,
    name: Rc<str>,
    /// The arguments, then any result.
    pub columns: Vec<Column>,
    pub is_predicate: bool,
    /// Whether the log has named it in its place, if only as in `"alarm": false`.
    is_named: Cell<bool>,
    has_occurred: Cell<bool>,
}

/// A name without what typing and pasting change: case, full-width letters, and blanks or marks around it.
fn loosely(name: &str) -> String {
    let is_stray = |c: char| c.is_whitespace() || ".:'‘’“”*`[]\u{200b}\u{feff}".contains(c);
    let name = name.trim_matches(is_stray);
    if name.is_ascii() { name.to_ascii_lowercase() } else { name.nfkc().flat_map(char::to_lowercase).collect() }
}

impl Vocabulary {
    pub fn new(store: &Store, symbols: &[SymbolId]) -> Vocabulary {
        let entry = |&id: &SymbolId| {
            let symbol = store.symbol(id);
            let columns =
                symbol.sorts().filter(|&sort| sort != Sort::BOOL).map(|sort| Column::new(store, sort)).collect();
            let entry = Entry {
                symbol: id,
                name: symbol.name.clone(),
                columns,
                is_predicate: symbol.is_predicate(),
                is_named: Cell::new(false),
                has_occurred: Cell::new(false),
            };
            (symbol.name.clone(), entry)
        };
        let names = symbols.iter().map(|&id| &store.symbol(id).name);
        let by_loose_spelling = names.map(|name| (loosely(name), name.clone())).collect();
        Vocabulary {
            symbols: symbols.iter().map(entry).collect(),
            by_loose_spelling,
            ignored: OrderedMap::default(),
            misplaced: Misplaced::default(),
        }
    }

    pub fn declares(&self, name: &str) -> bool {
        self.symbols.contains_key(&*composed(name))
    }

    pub fn spelled_like(&self, name: &str) -> Option<&str> {
        self.by_loose_spelling.get(&loosely(name)).map(|declared| &**declared)
    }

    /// `None` for a name that the document does not declare. Such an event is no error, unless it may be a declared
    /// one in other letters.
    pub fn entry(&mut self, name: &str, line: usize) -> Result<Option<&Entry>, String> {
        let entry = self.symbols.get(&*composed(name));
        if let Some(entry) = entry {
            entry.is_named.set(true);
        } else if !self.ignored.contains_key(name) {
            if name.contains('\u{1b}') {
                return Err("the event's name holds a terminal's colour codes; write the log without colours".into());
            }
            if let Some(meant) = self.spelled_like(name) {
                return Err(format!(
                    "{} is not declared, but {} is; spell them alike, or declare both",
                    quoted(name),
                    quoted(meant)
                ));
            }
            if self.ignored.len() < MAX_IGNORED {
                self.ignored.insert(name.into(), line);
            }
        }
        Ok(entry)
    }

    /// Looks for declared events in a text that is otherwise ignored.
    pub fn search(&mut self, text: &str, line: usize, place: Place) {
        for word in words(text) {
            if let Some(name) = self.by_loose_spelling.get(&loosely(word))
                && self.symbols[name].is_predicate
            {
                self.misplaced.add(name, line, place);
            }
        }
    }

    /// The first misplaced event that the log never names in its place.
    fn only_misplaced(&self) -> Option<&LogError> {
        self.misplaced.iter().find(|(event, _)| !self.symbols[*event].is_named.get()).map(|(_, sighting)| sighting)
    }

    /// Refuses a finished log whose declared events all stand elsewhere.
    pub fn check_layout(&self) -> Result<(), LogError> {
        let has_event = self.symbols.values().any(|entry| entry.is_predicate && entry.has_occurred.get());
        match self.only_misplaced() {
            Some(LogError { line, message }) if !has_event => {
                Err(LogError::new(*line, format!("no step has a declared event: {message}")))
            }
            _ => Ok(()),
        }
    }

    /// Why the steps so far may say less than the user thinks.
    pub fn warning(&self) -> Option<String> {
        if let Some(LogError { line, message }) = self.only_misplaced().or(self.misplaced.first_in_a_step()) {
            return Some(format!("On line {line}, {message}."));
        }
        if self.symbols.values().any(|entry| entry.is_named.get()) {
            return None;
        }
        let example = self.symbols.values().min_by_key(|entry| (!entry.is_predicate, entry.symbol))?;
        Some(format!(
            "No step has a declared event, such as {}, so the formula was judged on empty steps; check that the log \
             and the document belong together.",
            quoted(&example.name)
        ))
    }

    /// A misspelt event would otherwise pass without a word.
    pub fn note(&self) -> Option<String> {
        let describe = |(name, line): (&String, &usize)| {
            let near = nearest(name, self.symbols.keys().map(|name| &**name)).filter(|near| near.len() > 2);
            let hint = near.map_or(String::new(), |near| format!("; is `{near}` meant?"));
            format!("{} (line {line}{hint})", quoted(name))
        };
        let names: Vec<String> = self.ignored.iter().map(describe).collect();
        let more = if names.len() == MAX_IGNORED { ", and perhaps more" } else { "" };
        (!names.is_empty()).then(|| {
            format!("The document does not declare these events, which were read as steps: {}{more}.", names.join(", "))
        })
    }
}

impl Entry {
    /// With `decimal_comma`, `1,5` is a number.
    pub fn fact(&self, cells: &[impl AsRef<str>], decimal_comma: bool) -> Result<Fact, String> {
        if cells.len() != self.columns.len() {
            return Err(format!(
                "`{}` takes {}, but has {} here",
                self.name,
                counted(self.columns.len(), "value"),
                cells.len()
            ));
        }
        self.has_occurred.set(true);
        let mut fact = Fact { symbol: self.symbol, cells: Cells::new() };
        for (column, cell) in self.columns.iter().zip(cells) {
            let value = column.value(cell.as_ref(), decimal_comma);
            fact.cells.push(value.map_err(|cause| format!("in `{}`, {cause}", self.name))?);
        }
        Ok(fact)
    }
}
