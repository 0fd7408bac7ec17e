//! Whether the declared events occur where they are read. A log in another layout would pass as steps without events.
//!
//! One row cannot tell: in `status,open`, `open` may be just a value. So the whole log is refused only if it has
//! declared events elsewhere and none in its place.

use crate::logic::OrderedMap;
use crate::monitor::LogError;
use crate::text::quoted;
use std::rc::Rc;

/// Where an event's name is not read as one.
#[derive(Clone, Copy)]
pub enum Place<'a> {
    /// Of a CSV row, counted from 1.
    Column(usize),
    Header,
    /// A member of a JSON object, at any depth below it.
    Field(&'a str),
    /// The values of an event in MonPoly's format.
    ValuesOf(&'a str),
}

#[derive(Default)]
pub struct Misplaced {
    /// For each event, the first such place.
    sightings: OrderedMap<Rc<str>, LogError>,
    first_in_a_step: Option<LogError>,
}

impl Misplaced {
    pub fn add(&mut self, event: &Rc<str>, line: usize, place: Place) {
        let sighting = || LogError::new(line, explain(event, place));
        self.sightings.entry(event.clone()).or_insert_with(sighting);
        if !matches!(place, Place::Header) {
            self.first_in_a_step.get_or_insert_with(sighting);
        }
    }

    /// A header may well call a column of values like an event.
    pub fn first_in_a_step(&self) -> Option<&LogError> {
        self.first_in_a_step.as_ref()
    }

    /// In the order of the log.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &LogError)> {
        self.sightings.iter().map(|(event, sighting)| (&**event, sighting))
    }
}

fn explain(event: &str, place: Place) -> String {
    let in_csv = format!("start each row with its event, as in `{event},a,b`");
    let (place, cure) = match place {
        Place::Column(1) => ("inside a longer first cell".into(), in_csv),
        Place::Column(number) => {
            (format!("in column {number}"), format!("name it with `--event {number}`, or {in_csv}"))
        }
        Place::Header => ("in the header".into(), in_csv),
        Place::Field(field) => (
            format!("inside the field {}", quoted(field)),
            format!(
                "name a field that holds just the event with `--event`, or make each event a field, as in `{{\"{event}\": [[\"a\", \"b\"]]}}`"
            ),
        ),
        Place::ValuesOf(other) => (
            format!("among the values of {}", quoted(other)),
            format!("write each event before its values, as in `@12 {event}(a,b)`"),
        ),
    };
    format!("the event {} stands {place}, where it is not read; {cure}", quoted(event))
}

/// What may be an event's name in a cell: all of it, or a word as in `12:00 INFO close(b)` and `event=close`.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    let parts = text.split(|c: char| c.is_whitespace() || ",;:|=()[]{}<>\"'".contains(c));
    std::iter::once(text).chain(parts.filter(move |part| !part.is_empty() && part.len() < text.len()))
}
