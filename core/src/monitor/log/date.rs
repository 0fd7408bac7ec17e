//! Dates as seconds since 1970, and times of day as seconds since midnight.

use crate::logic::Number;
use crate::monitor::value::Value;
use jiff::civil::{self, Time};
use jiff::fmt::temporal::Pieces;
use std::borrow::Cow;

const NANOSECONDS: i128 = 1_000_000_000;

/// Times of two kinds cannot be compared.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Number,
    TimeOfDay,
    /// Read as UTC.
    LocalDate,
    ZonedDate,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Kind::Number => "a number",
            Kind::TimeOfDay => "a time of day",
            Kind::LocalDate => "a date without a zone",
            Kind::ZonedDate => "a date with a zone",
        }
    }
}

/// `None` if it is neither, or if the order of day and month is in doubt.
pub fn seconds(text: &str) -> Option<(Value, Kind)> {
    let (nanoseconds, kind) = match text.as_bytes() {
        [_, b':', ..] => (time_of_day(&format!("0{text}"))?, Kind::TimeOfDay),
        [_, _, b':', ..] => (time_of_day(text)?, Kind::TimeOfDay),
        _ => date(text).or_else(|| date(&in_iso_8601(text)?))?,
    };
    let value = match nanoseconds % NANOSECONDS {
        0 => Value::Small((nanoseconds / NANOSECONDS) as i64),
        _ => Value::number(Number::new(nanoseconds.into(), NANOSECONDS.into())),
    };
    Some((value, kind))
}

fn time_of_day(text: &str) -> Option<i128> {
    let is_plain = text.bytes().all(|byte| byte.is_ascii_digit() || b":.,".contains(&byte));
    let time: Time = text.parse().ok()?;
    is_plain.then(|| time.duration_since(Time::midnight()).as_nanos())
}

fn date(text: &str) -> Option<(i128, Kind)> {
    // `20240131` is a number.
    if text.as_bytes().get(4) != Some(&b'-') {
        return None;
    }
    let pieces = Pieces::parse(text).ok()?;
    let local = pieces.date().to_datetime(pieces.time().unwrap_or(Time::midnight()));
    let nanoseconds = local.duration_since(civil::date(1970, 1, 1).to_datetime(Time::midnight())).as_nanos();
    match pieces.to_numeric_offset() {
        Some(offset) => Some((nanoseconds - i128::from(offset.seconds()) * NANOSECONDS, Kind::ZonedDate)),
        // The rules of a named zone are not at hand.
        None if pieces.time_zone_annotation().is_some() => None,
        None => Some((nanoseconds, Kind::LocalDate)),
    }
}

/// For `2024/1/31 9:30 +01:00`, `31.01.2024 09:30:00` and `2024-01-31 09:30:00 UTC`.
fn in_iso_8601(text: &str) -> Option<String> {
    let (day, time) = text.split_once([' ', 'T']).unwrap_or((text, ""));
    let parts: Vec<&str> = day.trim_end_matches(',').split(['-', '/', '.']).collect();
    let [year, month, day] = match parts[..] {
        [year, month, day] if year.len() == 4 => [year, month, day],
        [day_of_month, month, year] if year.len() == 4 && day.contains('.') => [year, month, day_of_month],
        _ => return None,
    };
    let time = time.replace(' ', "");
    let time = match time.strip_suffix("UTC").or(time.strip_suffix("GMT")) {
        Some(rest) if rest.contains("+0000") => Cow::Borrowed(rest),
        Some(rest) => Cow::Owned(format!("{rest}Z")),
        None => Cow::Borrowed(&*time),
    };
    let joint = match time.find(':') {
        _ if time.is_empty() => "",
        Some(1) => "T0",
        _ => "T",
    };
    Some(format!("{year}-{month:0>2}-{day:0>2}{joint}{time}"))
}
