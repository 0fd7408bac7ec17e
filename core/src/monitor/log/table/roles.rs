//! Which columns hold the event, the time and the case: as the user says, or else as the header leaves no doubt.

use super::header::{self, CASE, EVENT, Header, TIME, VAGUE_EVENT, is_among, simplified};
use crate::monitor::log::reading::Reading;
use crate::monitor::log::vocabulary::Vocabulary;
use crate::text::quoted;
use std::borrow::Cow;

#[derive(Clone, Default, PartialEq)]
pub struct Roles<T> {
    pub event: T,
    pub time: T,
    pub case: T,
}

impl<T> Roles<T> {
    pub fn all(&self) -> [&T; 3] {
        [&self.event, &self.time, &self.case]
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Spot {
    At(usize),
    /// In rows of any length.
    Last,
}

impl Spot {
    pub fn column(self, row_length: usize) -> usize {
        match self {
            Spot::At(column) => column,
            Spot::Last => row_length.saturating_sub(1),
        }
    }
}

/// Whether a choice of a column needs no header.
pub fn is_positional(choice: &str) -> bool {
    choice.parse::<usize>().is_ok() || matches!(choice, "last" | "none")
}

/// The column that the user means by `choice`, which the option `flag` gives.
pub fn chosen(header: &Header, choice: &str, flag: &str) -> Result<Option<Spot>, String> {
    let count = header.names.len();
    match (header.find(choice)?, choice, choice.parse::<usize>()) {
        (Some(column), ..) => Ok(Some(Spot::At(column))),
        (_, "none", _) => Ok(None),
        (_, "last", _) => Ok(Some(count.checked_sub(1).map_or(Spot::Last, Spot::At))),
        (.., Ok(number)) if number > 0 && (count == 0 || number <= count) => Ok(Some(Spot::At(number - 1))),
        _ if count == 0 => Err(format!("`{flag}` names no column: without a header, they have numbers from 1")),
        _ => Err(format!("there is no column {} for `{flag}`; there are {}", quoted(choice), header.list(0..count))),
    }
}

/// The one of `columns`, if there is any.
pub fn only(header: &Header, columns: Vec<usize>, role: &str) -> Result<Option<Spot>, String> {
    if columns.len() > 1 {
        return Err(format!("each of {} may hold the {role}; name one with `--{role}`", header.list(columns)));
    }
    Ok(columns.first().copied().map(Spot::At))
}

/// The columns that may hold the event, going by their names and by the `first` row.
pub fn event_candidates(
    header: &Header,
    first: &[Cow<str>],
    has_signals: bool,
    names: &Vocabulary,
    free: impl Fn(usize) -> bool,
) -> Vec<usize> {
    let free = |column: usize| free(column) && !names.is_parameter(&header.simple_names[column]);
    let has_an_event = |column: usize| first.get(column).is_some_and(|cell| names.is_predicate(cell));
    let proven = header.likeliest(&EVENT, |column| free(column) && has_an_event(column));
    let is_vague = |column: usize| is_among(&header.simple_names[column], &[VAGUE_EVENT]);
    if proven.is_empty() { header.likeliest(&EVENT, |it| free(it) && !(has_signals && is_vague(it))) } else { proven }
}

pub fn time_candidates(header: &Header, clock: &str, free: impl Fn(usize) -> bool) -> Vec<usize> {
    let like_the_clock = header.likeliest(&[&simplified(clock)], &free);
    let usual = if like_the_clock.is_empty() { header.likeliest(&TIME, &free) } else { like_the_clock };
    // A day and a time of day make one time.
    let is_a_date = |column: usize| free(column) && header.simple_names[column] == "date";
    if let [only] = usual[..]
        && header.simple_names[only] == "time"
    {
        return (0..header.names.len()).filter(|&column| column == only || is_a_date(column)).collect();
    }
    let mentions_time = |&column: &usize| {
        free(column)
            && ["time", "date"].iter().any(|word| {
                header.simple_names[column].starts_with(word) || header.simple_names[column].ends_with(word)
            })
    };
    if usual.is_empty() { (0..header.names.len()).filter(mentions_time).collect() } else { usual }
}

/// Whether the first row of a CSV log names columns, and is no step.
pub fn looks_like_a_header(cells: &[Cow<str>], reading: &Reading) -> bool {
    let (names, choices) = (&reading.names, reading.chosen.all().into_iter().flatten());
    if choices.clone().any(|choice| !is_positional(choice)) {
        return cells.len() > 1 || choices.clone().any(|choice| simplified(choice) == simplified(&cells[0]));
    }
    let is_called_like_the_event = is_among(&simplified(&cells[0]), &EVENT[..2]) && names.is_nullary(&cells[0]);
    let has_a_value = cells.len() > 1 && names.takes_text(&cells[0]) && !is_called_like_the_event;
    if cells.iter().any(|cell| cell.trim_start_matches(['-', '−', '+', '.']).starts_with(|c: char| c.is_ascii_digit()))
        || has_a_value
    {
        return false;
    }
    // A step would have a time.
    let names_a_time = || cells.iter().any(|cell| is_among(&simplified(cell), &TIME));
    let has_times = match &reading.chosen.time {
        Some(time) => time != "none",
        None => reading.times.is_some() && names_a_time(),
    };
    if has_times && cells.len() > 1 {
        return true;
    }
    let simple: Vec<String> = cells.iter().map(|cell| header::simplified(cell)).collect();
    let is_known = |(cell, simple): (&Cow<str>, &String)| {
        let is_role = [&EVENT[..], &TIME, &CASE].iter().any(|lines| is_among(simple, lines));
        is_role || names.is_parameter(simple) || names.spelled_like(cell).is_some_and(|name| names.is_nullary(name))
    };
    let known = cells.iter().zip(&simple).filter(|&column| is_known(column)).count();
    let names_the_event = !names.declares(&cells[0])
        && (is_among(&simple[0], &EVENT) || simple.iter().any(|name| is_among(name, &EVENT[..EVENT.len() - 1])));
    // Alone in its row, a constant cannot be an event: it has no value.
    let is_a_constant = cells.len() == 1 && names.is_nullary(&cells[0]) && !names.is_predicate(&cells[0]);
    names_the_event
        || is_a_constant
        || known >= 2
        || (known == 1 && choices.count() > 0 && !cells.iter().any(|it| names.declares(it)))
}
