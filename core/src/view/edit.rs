//! Changes that a user makes to a word by hand.

use super::Signature;
use crate::logic::Names;
use crate::{Valuation, ValueRecord, WordRecord};

/// One fact of a word: a symbol with its arguments, at a step or in the rigid part.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub step: Option<usize>,
    pub symbol: String,
    pub args: Vec<String>,
}

impl Place {
    /// Such as `req(ann)`.
    pub fn term(&self) -> String {
        if self.args.is_empty() { self.symbol.clone() } else { format!("{}({})", self.symbol, self.args.join(", ")) }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    SetTruth(Place, bool),
    SetElement(Place, String),
    /// The number as it was typed.
    SetNumber(Place, String),
    /// Repeats the last step.
    AddStep,
    RemoveStep,
    /// Makes this step follow the last one.
    MoveLoop(usize),
    AddElement(String),
}

impl Edit {
    /// # Errors
    /// A sentence, if what was typed is no number.
    pub fn apply(self, word: &WordRecord, signature: &Signature) -> Result<WordRecord, String> {
        let mut word = word.clone();
        match self {
            Edit::SetTruth(place, truth) => {
                let row = truth.then(|| place.args.clone());
                set(&mut word, place, ValueRecord::Truth(truth), row);
            }
            Edit::SetNumber(place, typed) => {
                let complaint = || format!("“{}” is not a number such as 3, -0.5 or 1/3.", super::excerpt(&typed, 40));
                return Edit::SetElement(place, fraction(&typed).ok_or_else(complaint)?).apply(&word, signature);
            }
            Edit::SetElement(place, value) => {
                let row = [&place.args[..], std::slice::from_ref(&value)].concat();
                set(&mut word, place, ValueRecord::Value(value), Some(row));
            }
            Edit::AddStep => word.steps.push(word.steps.last().cloned().unwrap_or_else(|| first_letter(signature))),
            Edit::RemoveStep => {
                word.steps.pop();
                word.loop_start = word.loop_start.map(|start| start.min(word.steps.len().saturating_sub(1)));
            }
            Edit::MoveLoop(step) => word.loop_start = Some(step),
            Edit::AddElement(sort) => {
                let elements = word.domains.values().chain(signature.sorts.iter().map(|sort| &sort.elements)).flatten();
                let mut names = Names::default();
                names.reserve(
                    elements.chain(signature.symbols.iter().map(|it| &it.name)).map(|name| name.as_str().into()),
                );
                word.domains
                    .get_mut(&sort)
                    .into_iter()
                    .for_each(|domain| domain.push(names.element(&sort).to_string()));
            }
        }
        Ok(word)
    }
}

/// `alone` is the value of a symbol without arguments. For any other, `row` replaces the row of these arguments.
fn set(word: &mut WordRecord, place: Place, alone: ValueRecord, row: Option<Vec<String>>) {
    let Some(valuation) = place.step.map_or(Some(&mut word.rigid), |step| word.steps.get_mut(step)) else { return };
    if place.args.is_empty() {
        valuation.insert(place.symbol, alone);
    } else if let ValueRecord::Rows(rows) = valuation.entry(place.symbol).or_insert(ValueRecord::Rows(Vec::new())) {
        rows.retain(|row| !row.starts_with(&place.args));
        rows.extend(row);
    }
}

fn first_letter(signature: &Signature) -> Valuation {
    let constants = signature.symbols.iter().filter(|symbol| !symbol.rigid && symbol.args.is_empty());
    let numbers = constants.filter(|symbol| matches!(symbol.result.as_deref(), Some("Int" | "Real")));
    numbers.map(|symbol| (symbol.name.clone(), ValueRecord::Value("0".into()))).collect()
}

/// A typed number as an integer or `p/q`. It works on digits, which keeps big-number arithmetic out of the page.
fn fraction(typed: &str) -> Option<String> {
    let typed = typed.trim();
    let (sign, unsigned) = typed.strip_prefix(['-', '−']).map_or(("", typed), |rest| ("-", rest));
    let (above, below) = match unsigned.split_once('.') {
        Some((whole, places)) => (format!("{whole}{places}"), format!("1{}", "0".repeat(places.len()))),
        None => unsigned.split_once('/').map_or((unsigned.into(), "1".into()), |(a, b)| (a.into(), b.into())),
    };
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_number = is_digits(&above) && is_digits(&below) && below.bytes().any(|digit| digit != b'0');
    is_number.then(|| if below == "1" { format!("{sign}{above}") } else { format!("{sign}{above}/{below}") })
}
