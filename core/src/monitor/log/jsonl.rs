//! JSON Lines, each a step as `foltl check --json` writes it: `{"ready": true, "req": [["ann"]], "x": "3"}`,
//! or a row of a table: `{"event": "req", "user": "ann", "time": 12}`.
//!
//! Values stay text until their sort is known, so a long number loses no digit.

use super::entry::Entry;
use super::presence::Place;
use super::reading::Reading;
use super::table::{Facts, Kind, Layouts, Row, simplified};
use crate::monitor::letter::Letter;
use crate::text::quoted;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use std::borrow::Cow;
use std::fmt;

pub fn step(number: usize, line: &str, layouts: &mut Layouts, reading: &mut Reading) -> Result<Letter, String> {
    let mut parser = serde_json::Deserializer::from_str(line);
    let members =
        parser.deserialize_map(Members).and_then(|members| parser.end().map(|()| members)).map_err(|error| {
            let cause = error.to_string();
            let cause = cause.rsplit_once(" at line ").map_or(&*cause, |(cause, _)| cause);
            format!(
                "{cause} at column {}; write each step as one JSON object on a line of its own",
                error.column().max(1)
            )
        })?;
    let (mut facts, mut fields, mut cells, mut nested) = (Facts::new(), Vec::new(), Vec::new(), Vec::new());
    reading.has_declared_members = false;
    for (name, json) in members.iter().map(|(name, value)| (&**name, value.get())) {
        let is_symbol = reading.names.declares(name) && !is_a_field(name, json, reading);
        if is_symbol && let Some(entry) = reading.names.entry(name, number)? {
            add_facts(entry, name, json, &mut facts)?;
            reading.has_declared_members = true;
        } else if let Some(cell) = text(json) {
            fields.push(name);
            cells.push(cell);
        } else {
            nested.push((name, json));
        }
    }
    let layout = layouts.get(Kind::Members, &fields, &cells, reading)?;
    let (letter, _) = layout.step(&Row { line: number, cells: &cells, decimal_comma: false }, facts, reading)?;
    if layout.roles.event.is_none() {
        // Each member is then an event.
        let names = &mut reading.names;
        for column in (0..fields.len()).filter(|&column| layout.is_free(column) && !layout.is_spent[column]) {
            names.entry(fields[column], number)?;
            [&cells[column], fields[column]]
                .iter()
                .for_each(|text| names.search(text, number, Place::Field(fields[column])));
        }
        for (name, json) in nested {
            names.entry(name, number)?;
            strings(json).chain([name.into()]).for_each(|text| names.search(&text, number, Place::Field(name)));
        }
    }
    Ok(letter)
}

/// Whether a member that is called like a symbol holds the time, or something else that a column would.
fn is_a_field(name: &str, json: &str, reading: &Reading) -> bool {
    let is_clock = reading.times.as_ref().is_some_and(|times| times.name == name);
    let is_chosen = reading.chosen.all().into_iter().flatten().any(|choice| choice == name);
    let is_a_value = json.starts_with('"') && reading.names.is_predicate(name);
    is_clock || is_chosen || (is_a_value && reading.names.is_parameter(&simplified(name)))
}

fn add_facts(entry: &Entry, name: &str, json: &str, facts: &mut Facts) -> Result<(), String> {
    let arguments = entry.columns.len() - usize::from(!entry.is_predicate);
    let misfit = || {
        let wanted = match (entry.is_predicate, arguments) {
            (true, 0) => "`true` or `false`",
            (false, 0) => "a string or a number",
            _ => "a list of rows, as in `[[\"a\", 1], [\"b\", 2]]`",
        };
        format!("`{name}` must be {wanted}, but is {}", quoted(json))
    };
    let rows: Vec<Vec<&str>> = match (json, entry.is_predicate, arguments) {
        ("null", ..) | ("false", true, 0) => Vec::new(),
        ("true", true, 0) => vec![Vec::new()],
        (_, false, 0) => vec![vec![json]],
        _ => {
            let row = |row| list(row).or((entry.columns.len() == 1).then(|| vec![row]));
            list(json).and_then(|rows| rows.into_iter().map(row).collect()).ok_or_else(misfit)?
        }
    };
    for row in rows {
        let cells: Vec<Cow<str>> = row.into_iter().map(text).collect::<Option<_>>().ok_or_else(misfit)?;
        facts.push(entry.fact(&cells, false)?);
    }
    Ok(())
}

fn list(json: &str) -> Option<Vec<&str>> {
    let items: Vec<&RawValue> = json.starts_with('[').then(|| serde_json::from_str(json).ok())??;
    Some(items.into_iter().map(RawValue::get).collect())
}

/// What a string holds, or a number or a truth value as it is written.
fn text(json: &str) -> Option<Cow<'_, str>> {
    match json.strip_prefix('"').and_then(|inside| inside.strip_suffix('"')) {
        Some(inside) if !inside.contains('\\') => Some(inside.into()),
        Some(_) => serde_json::from_str::<String>(json).ok().map(Cow::Owned),
        None => (!json.starts_with(['[', '{', 'n'])).then_some(json.into()),
    }
}

/// The strings in a valid JSON text, keys included, however deeply it is nested.
fn strings(mut json: &str) -> impl Iterator<Item = Cow<'_, str>> {
    std::iter::from_fn(move || {
        let rest = &json[json.find('"')?..];
        let string = serde_json::Deserializer::from_str(rest).into_iter::<&RawValue>().next()?.ok()?.get();
        json = &rest[string.len()..];
        Some(text(string).unwrap_or_default())
    })
}

/// An object's members. A map would drop all but one of those with the same name.
struct Members;

impl<'de> Visitor<'de> for Members {
    type Value = Vec<(String, &'de RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}
