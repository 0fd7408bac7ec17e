//! Another word that answers a check, or a longer one. The check is asked again, of the words that differ from those
//! seen, so the new word is found, replayed and explained like the first.

use super::likeness::{Likeness, Sketcher};
use crate::logic::Expr;
use crate::model::{Language, Operation};
use crate::text::counted;
use crate::{Answer, Document, Host, Report, RunOptions, WordRecord};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Wish {
    /// One that is none of these, even with its elements renamed.
    Another(Vec<WordRecord>),
    /// One with more steps than this.
    Longer(WordRecord),
}

/// A report with the new word.
///
/// # Errors
/// Why there is none, in one clause.
pub fn other_word(
    document: &Document,
    check: usize,
    wish: &Wish,
    options: &RunOptions,
    host: Rc<dyn Host>,
) -> Result<Report, String> {
    let original = document.checks.get(check).ok_or("there is no such check")?;
    let (mut document, deadline) = (document.clone(), host.seconds() + options.timeout);
    let mut sketcher = Sketcher::new(&mut document, original);
    // What to keep out, the most first: a word that only adds a fact to an earlier one shows little.
    let mut exclusions: Vec<Vec<Rc<Language>>> = Vec::new();
    match wish {
        Wish::Another(seen) => {
            for likeness in [Likeness::Contains, Likeness::Resembles, Likeness::Equals] {
                exclusions.push(seen.iter().map(|word| unlike(sketcher.sketch(word, likeness))).collect());
            }
        }
        Wish::Longer(word) => exclusions.push(vec![Rc::new(Language::Formula(sketcher.longer_than(word)))]),
    }
    let is_exact = sketcher.is_exact;
    let (directions, mut options, mut obstacle) = (original.directions(), options.clone(), None);
    let mut attempts = exclusions.len() * directions.len();
    for exclusion in exclusions {
        obstacle = None;
        for direction in &directions {
            let parts = std::iter::once(direction.clone()).chain(exclusion.iter().cloned()).collect();
            document.checks[check].goal = Some(Language::combined(Operation::Inter, parts));
            options.timeout = (deadline - host.seconds()).max(0.0) / attempts as f64;
            attempts -= 1;
            let report = document.run(check, &options, host.clone()).map_err(|error| error.message)?;
            if report.word.is_some() {
                return Ok(report);
            }
            if report.answer == Answer::Unknown {
                obstacle = report.reason;
            }
        }
    }
    Err(match (obstacle, wish) {
        (Some(reason), _) => format!("none was found: {reason}"),
        _ if !is_exact => {
            "none was found, though there may be one that differs only in its functions of numbers".into()
        }
        (None, Wish::Longer(word)) if word.loop_start.is_some() => {
            format!("there is none that takes more than {} to write", counted(word.steps.len(), "step"))
        }
        (None, Wish::Longer(word)) => format!("there is none with more than {}", counted(word.steps.len(), "step")),
        (None, Wish::Another(seen)) if seen.iter().any(|word| word.steps.is_empty()) => {
            "there is no other that has a step".into()
        }
        (None, Wish::Another(_)) => {
            "there is no other, apart from the names of elements and what the check does not read".into()
        }
    })
}

/// `None` stands for the empty word.
fn unlike(sketch: Option<Expr>) -> Rc<Language> {
    match sketch {
        Some(sketch) => Language::combined(Operation::Complement, vec![Rc::new(Language::Formula(sketch))]),
        None => Rc::new(Language::Formula(Expr::TRUE)),
    }
}
