//! The two players of a game, and `.part` files, which say who sets which symbol.

use crate::text::LINE_ENDS;
use crate::{Diagnostic, Span};
use serde::{Deserialize, Serialize};
use std::fmt;

/// One side of the game that `realizable` asks about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Player {
    /// It sets the outputs, and wants a word of the language.
    System,
    /// It chooses the domains and sets the inputs.
    Environment,
}

impl Player {
    /// The other one.
    pub fn opponent(self) -> Player {
        if self == Player::System { Player::Environment } else { Player::System }
    }
}

impl fmt::Display for Player {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Player::System { "system" } else { "environment" })
    }
}

/// The lists of a `.part` file. One that is missing has all the other symbols.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Partition {
    pub(crate) inputs: Option<Vec<String>>,
    pub(crate) outputs: Option<Vec<String>>,
}

impl Partition {
    /// Reads lines such as `.inputs: a b` and `.outputs: c`.
    ///
    /// # Errors
    /// A word before any heading, another heading, a name in both lists, or no list at all.
    pub fn read(text: &str) -> Result<Partition, Diagnostic> {
        const HELP: &str = "write one line `.inputs: a b` and one line `.outputs: c d`";
        let (mut partition, mut is_input) = (Partition::default(), None);
        let mut seen = std::collections::BTreeMap::new();
        let lines =
            text.trim_start_matches('\u{feff}').split(LINE_ENDS).filter(|line| !line.trim_start().starts_with('#'));
        for word in lines.flat_map(|line| line.split(|c: char| c.is_whitespace() || c == ',' || c == ':')) {
            let start = word.as_ptr() as usize - text.as_ptr() as usize;
            let fail = |message: String| Err(Diagnostic::new(Span { start, end: start + word.len() }, message, HELP));
            let is_heading = word.starts_with('.');
            match &*word.to_ascii_lowercase() {
                "" => continue,
                ".inputs" | ".input" => is_input = Some(true),
                ".outputs" | ".output" => is_input = Some(false),
                _ if is_heading => return fail(format!("`{word}` is no list that is read here")),
                _ => {}
            }
            let Some(is_input) = is_input else { return fail(format!("`{word}` stands before any list")) };
            let list = if is_input { &mut partition.inputs } else { &mut partition.outputs }.get_or_insert_default();
            if !is_heading {
                let name = word.trim_matches('"');
                if seen.insert(name, is_input) == Some(!is_input) {
                    return fail(format!("`{name}` is both an input and an output"));
                }
                list.push(name.into());
            }
        }
        if is_input.is_none() {
            return Err(Diagnostic::new(Span::default(), "the partition is empty", HELP));
        }
        Ok(partition)
    }
}
