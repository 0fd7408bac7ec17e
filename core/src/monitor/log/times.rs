//! From the text of a time to the clock's value.

use super::column::Column;
use super::date::{self, Kind};
use crate::logic::{Sort, Store, SymbolId};
use crate::monitor::letter::Fact;
use crate::monitor::value::Value;
use crate::text::quoted;

/// Each step subtracts times, which has to be quick.
const MAX_BITS: u64 = 512;

pub struct Times {
    clock: SymbolId,
    pub name: String,
    is_whole: bool,
    /// Whether the formula has the clock as a term. If not, a date's fraction of a second harms no whole clock.
    is_a_term: bool,
    numbers: Column,
    /// That of the first time.
    kind: Option<Kind>,
    /// Whether a whole clock has had such a fraction.
    pub has_strayed: bool,
}

impl Times {
    pub fn new(store: &Store, clock: SymbolId, is_a_term: bool) -> Times {
        let (symbol, numbers) = (store.symbol(clock), Column::new(store, Sort::REAL));
        let (name, is_whole) = (symbol.name.to_string(), symbol.result == Sort::INT);
        Times { clock, name, is_whole, is_a_term, numbers, kind: None, has_strayed: false }
    }

    pub fn fact(&mut self, text: &str, decimal_comma: bool) -> Result<Fact, String> {
        let (time, kind) = self.read(text.trim(), decimal_comma)?;
        let first = *self.kind.get_or_insert(kind);
        if first != kind {
            let (text, kind, first) = (quoted(text), kind.name(), first.name());
            return Err(format!("{text} is {kind}, but the first time is {first}; write all times alike"));
        }
        if self.is_whole && !time.is_integer() {
            if kind == Kind::Number || self.is_a_term {
                let (text, name) = (quoted(text), &self.name);
                return Err(format!("the time {text} has a fraction; declare the clock as `clock {name}: Real`"));
            }
            self.has_strayed = true;
        }
        Ok(Fact { symbol: self.clock, cells: [time].into_iter().collect() })
    }

    fn read(&self, text: &str, decimal_comma: bool) -> Result<(Value, Kind), String> {
        if let Ok(small) = text.parse() {
            return Ok((Value::Small(small), Kind::Number));
        }
        if let Some(date) = date::seconds(text) {
            return Ok(date);
        }
        let is_numeral = text.chars().all(|c| c.is_ascii_digit() || ".,+-−eE".contains(c));
        let fault = match self.numbers.value(text, decimal_comma) {
            Ok(time) if time.extra_bits() > MAX_BITS => "has too many digits",
            Ok(time) => return Ok((time, Kind::Number)),
            Err(cause) if is_numeral && cause.contains("thousands") => return Err(cause),
            Err(_) if text.matches('/').count() == 2 => "may have its day or its month first",
            Err(_) => "is neither a number nor a date",
        };
        Err(format!("the time {} {fault}; write it as in `12`, `1.5` or `2024-01-31T09:30:00+01:00`", quoted(text)))
    }

    pub fn note(&self) -> Option<String> {
        (self.kind == Some(Kind::LocalDate)).then(|| "The dates have no zone, and were read as UTC.".into())
    }
}
