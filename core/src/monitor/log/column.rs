//! From the text of a cell to a value of its sort.

use crate::logic::{Set, Sort, Store, number};
use crate::monitor::value::Value;
use crate::suggest::closest;
use crate::text::quoted;
use std::borrow::Cow;
use std::rc::Rc;
use unicode_normalization::UnicodeNormalization;

pub struct Column {
    sort: Sort,
    pub sort_name: String,
    elements: Set<Rc<str>>,
}

/// An accent may be a character of its own or part of its letter.
pub fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { Cow::Borrowed(text) } else { Cow::Owned(text.nfc().collect()) }
}

impl Column {
    pub fn new(store: &Store, sort: Sort) -> Column {
        Column {
            sort,
            sort_name: store.sort_name(sort).into(),
            elements: store.elements(sort).iter().cloned().collect(),
        }
    }

    pub fn is_number(&self) -> bool {
        self.sort.is_number()
    }

    /// With `decimal_comma`, `1,5` is a number.
    pub fn value(&self, text: &str, decimal_comma: bool) -> Result<Value, String> {
        if self.sort.is_number() {
            return self.number(text.trim(), decimal_comma);
        }
        let text = composed(text);
        match (!self.elements.is_empty() && !self.elements.contains(&*text))
            .then(|| closest(&text, self.elements.iter().map(|name| &**name)))
        {
            Some(Some((_, near))) => {
                Err(format!("{} is not an element of `{}`; is `{near}` meant?", quoted(&text), self.sort_name))
            }
            _ => Ok(Value::text(&text)),
        }
    }

    fn number(&self, text: &str, decimal_comma: bool) -> Result<Value, String> {
        if let Ok(small) = text.parse() {
            return Ok(Value::Small(small));
        }
        let magnitude = text.strip_prefix(['-', '−', '+']).unwrap_or(text);
        let may_be_grouped = magnitude.split_once(['.', ',']).is_some_and(|(lead, rest)| {
            (1..=3).contains(&lead.len()) && !lead.starts_with('0') && rest.len() == 3 && !rest.contains(['e', 'E'])
        });
        if may_be_grouped && decimal_comma {
            return Err(format!(
                "{} may be a decimal or have a thousands separator; save numbers without separators, or with another number of decimals",
                quoted(text)
            ));
        }
        let pointed = if decimal_comma { text.replacen(',', ".", 1) } else { text.into() };
        match number::parse_fraction(&pointed).map(Value::number) {
            Some(value) if self.sort == Sort::REAL || (value.is_integer() && !may_be_grouped) => Ok(value),
            Some(_) => {
                Err(format!("{} is not an integer; write it in digits alone, or declare a `Real`", quoted(text)))
            }
            None => match super::date::seconds(text) {
                Some((seconds, _)) if self.sort == Sort::REAL || seconds.is_integer() => Ok(seconds),
                Some(_) => Err(format!("{} has a fraction of a second; declare a `Real`", quoted(text))),
                None => Err(format!("{} is not a number; write it as in `-12`, `1.5` or `2/3`", quoted(text))),
            },
        }
    }
}
