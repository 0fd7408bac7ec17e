//! A stretch of a word or of a run as lines with one entry for each step.

use super::{Place, Signature, SymbolInfo, excerpt};
use crate::report::wrapped;
use crate::{Run, RunState, Valuation, ValueRecord, WordRecord};
use std::ops::Range;

/// With more elements than this a symbol is shown by its rows, not element by element.
const MAX_ELEMENTS: usize = 8;
const MAX_LINES: usize = 80;
/// So many lines, or matrix rows, are all shown, however little they tell.
const FEW_LINES: usize = 6;
const MAX_ROWS: usize = 12;
const MAX_OPTIONS: usize = 50;
const MAX_TEXT: usize = 120;
const SHORT_CALL: usize = 12;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Timeline {
    pub lines: Vec<Line>,
    /// Whether some symbols have no line.
    pub is_cut: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub label: String,
    /// The word's symbol that it shows, or nothing.
    symbol: String,
    /// Whether an entry that differs from the one before is worth a mark, as in a state.
    pub marks_changes: bool,
    /// Whether a strategy sets its symbol.
    pub is_locked: bool,
    pub entries: Vec<Entry>,
    /// For a number that changes: its height at each step, from 0 for the least to 1 for the greatest.
    pub plot: Option<Vec<f64>>,
}

/// An entry with a place can be edited.
#[derive(Clone, Debug, PartialEq)]
pub enum Entry {
    Truth(bool, Option<Place>),
    /// The value is empty if the word gives none.
    Element {
        value: String,
        options: Vec<String>,
        place: Place,
    },
    Number(String, Place),
    /// A binary relation, with a row for each first argument.
    Matrix {
        columns: Vec<String>,
        rows: Vec<(String, Vec<Entry>)>,
    },
    /// A predicate's tuples or a function's rows, one to a line.
    Table(Vec<String>),
    Text(String),
}

/// The valuations of a stretch, each with its step.
type Columns<'a> = [(Option<usize>, &'a Valuation)];

impl Timeline {
    pub fn of_steps(signature: &Signature, word: &WordRecord, steps: Range<usize>) -> Timeline {
        let steps = steps.map(|position| word.step_at(position));
        let columns: Vec<_> = steps.filter_map(|step| Some((Some(step), word.steps.get(step)?))).collect();
        Timeline::of_word(signature, word, &columns, false)
    }

    /// The rigid symbols, with one entry each.
    pub fn of_rigid(signature: &Signature, word: &WordRecord) -> Timeline {
        Timeline::of_word(signature, word, &[(None, &word.rigid)], true)
    }

    fn of_word(signature: &Signature, word: &WordRecord, columns: &Columns, rigid: bool) -> Timeline {
        let domain = |sort: &String| {
            let enumerated = || signature.sorts.iter().find(|own| own.name == *sort).map(|own| &own.elements);
            word.domains.get(sort).or_else(enumerated).map_or(&[][..], |elements| &elements[..])
        };
        let symbols = signature.symbols.iter().filter(|symbol| symbol.rigid == rigid);
        Timeline::cut(symbols.flat_map(|symbol| lines(symbol, &domain, columns)), !rigid && signature.omitted > 0)
    }

    /// The states before these steps. A run has one more state than its word has steps, or fewer if it dies.
    pub fn of_run(run: &Run, steps: Range<usize>) -> Timeline {
        // The last state of a run that repeats is an earlier one again.
        let state = |step| run.states.get(wrapped(step, run.states.len().saturating_sub(1), run.loop_start));
        let states: Vec<&RunState> = steps.map_while(state).collect();
        let texts = |label: &str, texts: Vec<&Option<String>>| {
            let entry = |text: &&Option<String>| {
                // An action goes on a line of its own, which keeps the columns narrow.
                let text = excerpt(text.as_deref().unwrap_or(""), MAX_TEXT).replacen(" -> ", " → ", 1);
                match (text.split_once(" on "), text.split_once('(')) {
                    (Some((ends, action)), _) => Entry::Table(vec![ends.into(), format!("on {action}")]),
                    (_, Some((name, args))) if text.len() > SHORT_CALL => {
                        Entry::Table(vec![name.into(), format!("({args}")])
                    }
                    _ => Entry::Text(text),
                }
            };
            texts.iter().any(|text| text.is_some()).then(|| Line::new(label.into(), texts.iter().map(entry).collect()))
        };
        let location = texts("location", states.iter().map(|state| &state.location).collect());
        let edge = texts(
            if location.is_some() { "edge taken" } else { "action taken" },
            states.iter().map(|state| &state.edge).collect(),
        );
        let values = states.first().into_iter().flat_map(|state| state.values.keys()).map(|name| {
            let entries = states.iter().map(|state| fixed(state.values.get(name), false)).collect();
            Line { marks_changes: true, ..Line::new(name.clone(), entries) }
        });
        Timeline::cut(location.into_iter().chain(values).chain(edge), false)
    }

    /// The lines of the other symbols, and those of the symbols in `background` if there are many lines.
    pub fn split(self, background: &[String]) -> (Vec<Line>, Vec<Line>) {
        let height = |line: &Line| match line.entries.first() {
            Some(Entry::Matrix { rows, .. }) => rows.len() + 1,
            Some(Entry::Table(_)) => 3,
            _ => 1,
        };
        let is_short = self.lines.iter().map(height).sum::<usize>() <= FEW_LINES;
        self.lines.into_iter().partition(|line| is_short || !background.contains(&line.symbol))
    }

    /// Takes the controls out of the lines of these symbols.
    pub fn locking(mut self, symbols: &[String]) -> Timeline {
        for line in self.lines.iter_mut().filter(|line| symbols.contains(&line.symbol)) {
            line.is_locked = true;
            line.entries.iter_mut().for_each(Entry::lock);
        }
        self
    }

    fn cut(mut lines: impl Iterator<Item = Line>, is_cut: bool) -> Timeline {
        let shown = lines.by_ref().take(MAX_LINES).collect();
        Timeline { lines: shown, is_cut: is_cut || lines.next().is_some() }
    }
}

impl Line {
    fn new(label: String, entries: Vec<Entry>) -> Line {
        Line {
            label: excerpt(&label, MAX_TEXT),
            symbol: String::new(),
            marks_changes: false,
            is_locked: false,
            plot: plot(&entries),
            entries,
        }
    }
}

impl Entry {
    fn lock(&mut self) {
        match self {
            Entry::Truth(_, place) => *place = None,
            Entry::Element { value, .. } | Entry::Number(value, _) => *self = Entry::Text(std::mem::take(value)),
            Entry::Matrix { rows, .. } => rows.iter_mut().flat_map(|(_, cells)| cells).for_each(Entry::lock),
            Entry::Table(_) | Entry::Text(_) => {}
        }
    }

    /// A value that cannot be edited.
    pub fn of(value: &ValueRecord) -> Entry {
        fixed(Some(value), false)
    }
}

fn lines<'a>(symbol: &SymbolInfo, domain: &impl Fn(&String) -> &'a [String], columns: &Columns) -> Vec<Line> {
    let options = symbol.result.as_ref().map(domain);
    let line = |args: Vec<String>, entry: &dyn Fn(Place, Option<&ValueRecord>) -> Entry| {
        let place = |step| Place { step, symbol: symbol.name.clone(), args: args.clone() };
        let entries = columns.iter().map(|(step, valuation)| entry(place(*step), valuation.get(&symbol.name)));
        Line { symbol: symbol.name.clone(), ..Line::new(place(None).term(), entries.collect()) }
    };
    let single = |place, value: Option<&ValueRecord>| editable(place, value, options);
    let is_defined = |(_, own): &(_, &Valuation)| matches!(own.get(&symbol.name), Some(ValueRecord::Definition { .. }));
    let is_small =
        |elements: &&[String]| (1..=MAX_ELEMENTS).contains(&elements.len()) && !columns.iter().any(is_defined);
    let domains: Option<Vec<&[String]>> = symbol.args.iter().map(|sort| Some(domain(sort)).filter(is_small)).collect();
    match domains.as_deref() {
        Some([]) => vec![line(Vec::new(), &single)],
        Some([elements]) => elements.iter().map(|element| line(vec![element.clone()], &single)).collect(),
        Some([firsts, seconds]) if options.is_none() => vec![line(Vec::new(), &|place, value| {
            let cell =
                |a: &String, b: &String| single(Place { args: vec![a.clone(), b.clone()], ..place.clone() }, value);
            let row = |first: &String| (first.clone(), seconds.iter().map(|second| cell(first, second)).collect());
            Entry::Matrix { columns: seconds.to_vec(), rows: firsts.iter().map(row).collect() }
        })],
        _ => vec![line(Vec::new(), &|_, value| fixed(value, options.is_some()))],
    }
}

/// `options` are the elements of a function's result, none for a number, and `None` for a predicate.
fn editable(place: Place, value: Option<&ValueRecord>, options: Option<&[String]>) -> Entry {
    let found = match value {
        Some(ValueRecord::Truth(truth)) => truth.then_some(""),
        Some(ValueRecord::Value(value)) => Some(&**value),
        Some(ValueRecord::Rows(rows)) => {
            rows.iter().find(|row| row.starts_with(&place.args)).and_then(|row| Some(&**row.last()?))
        }
        Some(definition) => return Entry::of(definition),
        None => None,
    };
    let text = found.unwrap_or("").to_string();
    match options {
        None => Entry::Truth(found.is_some(), Some(place)),
        Some([]) => Entry::Number(text, place),
        Some(options) if options.len() > MAX_OPTIONS => Entry::Text(text),
        Some(options) => Entry::Element { value: text, options: options.to_vec(), place },
    }
}

fn fixed(value: Option<&ValueRecord>, is_function: bool) -> Entry {
    let row = |cells: &Vec<String>| match cells.split_last() {
        Some((result, args)) if is_function => format!("{} ↦ {result}", args.join(", ")),
        _ => cells.join(", "),
    };
    match value {
        None => Entry::Text(String::new()),
        Some(&ValueRecord::Truth(truth)) => Entry::Truth(truth, None),
        Some(ValueRecord::Value(value)) => Entry::Text(excerpt(value, MAX_TEXT)),
        Some(ValueRecord::Rows(rows)) if (1..=MAX_ELEMENTS).contains(&rows.len()) && rows[0].len() == 1 => {
            Entry::Text(excerpt(&format!("{{{}}}", rows.concat().join(", ")), MAX_TEXT))
        }
        Some(ValueRecord::Rows(rows)) => {
            let more = (rows.len() > MAX_ROWS).then(|| format!("and {} more", rows.len() - MAX_ROWS));
            Entry::Table(rows.iter().take(MAX_ROWS).map(|cells| excerpt(&row(cells), MAX_TEXT)).chain(more).collect())
        }
        Some(ValueRecord::Definition { params, body }) => {
            Entry::Text(excerpt(&format!("{} ↦ {body}", params.join(", ")), MAX_TEXT))
        }
    }
}

fn plot(entries: &[Entry]) -> Option<Vec<f64>> {
    // By digits, since the library's reader of floats would add much to the page. A plot needs no exact value.
    let digits =
        |text: &str| text.chars().try_fold(0.0, |sum, digit| Some(sum * 10.0 + f64::from(digit.to_digit(10)?)));
    let number = |entry: &Entry| {
        let (Entry::Number(text, _) | Entry::Text(text)) = entry else { return None };
        let (sign, unsigned) = text.strip_prefix('-').map_or((1.0, &**text), |rest| (-1.0, rest));
        let (above, below) = unsigned.split_once('/').unwrap_or((unsigned, "1"));
        Some(sign * digits(above)? / digits(below)?).filter(|value: &f64| value.is_finite() && !text.is_empty())
    };
    let values: Vec<f64> = entries.iter().map(number).collect::<Option<_>>()?;
    let (least, greatest) = (values.iter().copied().reduce(f64::min)?, values.iter().copied().reduce(f64::max)?);
    let range = Some(greatest - least).filter(|range| range.is_normal())?;
    Some(values.iter().map(|value| (value - least) / range).collect())
}
