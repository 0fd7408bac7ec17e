//! From the names and texts of a log to the document's symbols and values.

use crate::logic::{Arith, Map, OrderedMap, Set, Sort, Store, SymbolId, number};
use crate::monitor::letter::{Cells, Fact};
use crate::monitor::value::Value;
use crate::suggest::{closest, nearest};
use std::borrow::Cow;
use std::rc::Rc;
use unicode_normalization::UnicodeNormalization;

/// Undeclared names that are remembered for a note.
const MAX_IGNORED: usize = 5;

pub struct Vocabulary {
    symbols: Map<Rc<str>, Entry>,
    /// The first names that the document does not declare, with the line of each.
    ignored: OrderedMap<String, usize>,
}

pub struct Entry {
    symbol: SymbolId,
    name: Rc<str>,
    /// The arguments, then any result.
    pub columns: Vec<Column>,
    pub is_predicate: bool,
}

pub struct Column {
    sort: Sort,
    sort_name: String,
    elements: Set<Rc<str>>,
}

/// The start of a text from the log, for a message.
pub fn quoted(text: &str) -> String {
    let start: String = text.chars().take(60).collect();
    format!("`{start}{}`", if start.len() < text.len() { "…" } else { "" })
}

fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { Cow::Borrowed(text) } else { Cow::Owned(text.nfc().collect()) }
}

impl Vocabulary {
    pub fn new(store: &Store, symbols: &[SymbolId]) -> Vocabulary {
        let column = |sort| Column {
            sort,
            sort_name: store.sort_name(sort).into(),
            elements: store.elements(sort).iter().cloned().collect(),
        };
        let entry = |&id: &SymbolId| {
            let symbol = store.symbol(id);
            let columns = symbol.sorts().filter(|&sort| sort != Sort::BOOL).map(column).collect();
            (
                symbol.name.clone(),
                Entry { symbol: id, name: symbol.name.clone(), columns, is_predicate: symbol.is_predicate() },
            )
        };
        Vocabulary { symbols: symbols.iter().map(entry).collect(), ignored: OrderedMap::default() }
    }

    pub fn declares(&self, name: &str) -> bool {
        self.symbols.contains_key(name)
    }

    /// `None` for a name that the document does not declare. Such an event is no error.
    pub fn entry(&mut self, name: &str, line: usize) -> Option<&Entry> {
        let entry = self.symbols.get(&*composed(name));
        if entry.is_none() && self.ignored.len() < MAX_IGNORED && !self.ignored.contains_key(name) {
            self.ignored.insert(name.into(), line);
        }
        entry
    }

    /// A misspelt event would otherwise pass without a word.
    pub fn note(&self) -> Option<String> {
        let describe = |(name, line): (&String, &usize)| {
            let near = nearest(name, self.symbols.keys().map(|name| &**name))
                .filter(|near| near.len() > 2 || near.eq_ignore_ascii_case(name));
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
            let values = |count: usize| format!("{count} value{}", if count == 1 { "" } else { "s" });
            return Err(format!("`{}` takes {}, but has {} here", self.name, values(self.columns.len()), cells.len()));
        }
        let mut fact = Fact { symbol: self.symbol, cells: Cells::new() };
        for (column, cell) in self.columns.iter().zip(cells) {
            let value = column.value(cell.as_ref(), decimal_comma);
            fact.cells.push(value.map_err(|cause| format!("in `{}`, {cause}", self.name))?);
        }
        Ok(fact)
    }
}

impl Column {
    fn value(&self, text: &str, decimal_comma: bool) -> Result<Value, String> {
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
        let magnitude = if decimal_comma { magnitude.replacen(',', ".", 1) } else { magnitude.into() };
        let parsed =
            match magnitude.split_once('/').map(|(above, below)| number::parse(above).zip(number::parse(below))) {
                Some(parts) => parts
                    .filter(|(_, below)| *below != Default::default())
                    .map(|(a, b)| number::apply(Arith::Ratio, &a, &b)),
                None => number::parse(&magnitude),
            };
        match parsed.map(|number| Value::number(if text.starts_with(['-', '−']) { -number } else { number })) {
            Some(value) if self.sort == Sort::REAL || (value.is_integer() && !may_be_grouped) => Ok(value),
            Some(_) => {
                Err(format!("{} is not an integer; write it in digits alone, or declare a `Real`", quoted(text)))
            }
            None => Err(format!("{} is not a number; write it as in `-12`, `1.5` or `2/3`", quoted(text))),
        }
    }
}
