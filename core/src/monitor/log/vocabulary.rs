//! From the names and texts of a log to the document's symbols and values.

use super::column::composed;
use super::entry::Entry;
use super::presence::{Misplaced, Place, words};
use super::table::{Header, simplified};
use crate::Document;
use crate::logic::{Map, OrderedMap, OrderedSet, Set, SymbolId};
use crate::monitor::LogError;
use crate::suggest::nearest;
use crate::text::quoted;
use std::rc::Rc;
use unicode_normalization::UnicodeNormalization;

/// Undeclared names that are remembered for a note.
const MAX_IGNORED: usize = 5;

pub struct Vocabulary {
    symbols: OrderedMap<Rc<str>, Entry>,
    /// The names of the parameters, and those of their sorts, [`simplified`].
    parameters: Set<String>,
    sorts: Set<String>,
    by_loose_spelling: Map<String, Rc<str>>,
    /// The first names that the document does not declare, with the line of each.
    ignored: OrderedMap<String, usize>,
    misplaced: Misplaced,
}

/// A name without what typing and pasting change: case, full-width letters, and blanks or marks around it.
fn loosely(name: &str) -> String {
    let is_stray = |c: char| c.is_whitespace() || ".:'‘’“”*`[]\u{200b}\u{feff}".contains(c);
    let name = name.trim_matches(is_stray);
    if name.is_ascii() { name.to_ascii_lowercase() } else { name.nfkc().flat_map(char::to_lowercase).collect() }
}

impl Vocabulary {
    pub fn new(document: &Document) -> Vocabulary {
        let entries = document.symbols.iter().map(|&id| Entry::new(document, id));
        let symbols: OrderedMap<Rc<str>, Entry> = entries.map(|entry| (entry.name.clone(), entry)).collect();
        let of_predicates = symbols.values().filter(|entry| entry.is_predicate).flat_map(|entry| &entry.columns);
        Vocabulary {
            by_loose_spelling: symbols.keys().map(|name| (loosely(name), name.clone())).collect(),
            parameters: symbols.values().filter_map(Entry::names).flatten().map(|name| simplified(name)).collect(),
            sorts: of_predicates.map(|column| simplified(&column.sort_name)).collect(),
            symbols,
            ignored: OrderedMap::default(),
            misplaced: Misplaced::default(),
        }
    }

    pub fn is_predicate(&self, name: &str) -> bool {
        self.symbols.get(&*composed(name)).is_some_and(|entry| entry.is_predicate)
    }

    pub fn is_nullary(&self, name: &str) -> bool {
        self.symbols.get(name).is_some_and(Entry::is_nullary)
    }

    /// The propositions and the constants.
    pub fn nullary(&self) -> impl Iterator<Item = &Rc<str>> {
        self.symbols.values().filter(|entry| entry.is_nullary()).map(|entry| &entry.name)
    }

    pub fn predicates<'a>(&'a self, among: &'a OrderedSet<SymbolId>) -> impl Iterator<Item = &'a Rc<str>> {
        self.symbols.values().filter(|it| it.is_predicate && among.contains(&it.symbol)).map(|entry| &entry.name)
    }

    /// Whether a row that starts with this event may go on with a name.
    pub fn takes_text(&self, name: &str) -> bool {
        let entry = self.symbols.get(&*composed(name));
        entry.is_some_and(|entry| entry.columns.iter().any(|column| !column.is_number()))
    }

    /// `simple_name` is [`simplified`].
    pub fn is_parameter(&self, simple_name: &str) -> bool {
        self.parameters.contains(simple_name)
    }

    pub fn is_parameter_or_sort(&self, simple_name: &str) -> bool {
        self.is_parameter(simple_name) || self.sorts.contains(simple_name)
    }

    /// The most values that an event, or just this one, takes from columns that no name tells.
    pub fn most_unnamed_values(&self, header: &Header, event: Option<&str>) -> usize {
        let entries = self.symbols.values().filter(|entry| event.is_none_or(|name| *name == *entry.name));
        let unnamed = entries.filter(|it| it.is_predicate && !it.has_names() && it.columns_of_sorts(header).is_none());
        unnamed.map(|entry| entry.columns.len()).max().unwrap_or(0)
    }

    /// Where the order of fields has decided between several values.
    pub fn learned_names(&self) -> impl Iterator<Item = String> {
        self.symbols.values().filter_map(Entry::note_on_learned_names).take(MAX_IGNORED)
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
