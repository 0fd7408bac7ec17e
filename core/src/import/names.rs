//! Names that need no braces, without the mangling of the tool that wrote the file.

use crate::logic::{Names, Set, Temporal, quote_name};
use crate::syntax::{AUTOMATON_LINES, STATEMENTS, infix_word, prefix_word};
use std::rc::Rc;

/// Words that mean something where a statement or an operand starts, besides the operators.
const KEYWORDS: [&str; 13] =
    ["div", "mod", "in", "let", "distinct", "require", "on", "union", "inter", "concat", "star", "complement", "atend"];

/// Ivy writes `__link` for `link`, and `V__fml:c` for a parameter `c`.
pub fn tidy(name: &str) -> String {
    let name = name.strip_prefix("V__").unwrap_or(name).replace("fml:", "").replace("loc:", "");
    let spelled = |is_kept: fn(char) -> bool| {
        let words: Vec<&str> = name.split(|c| !is_kept(c)).filter(|word| !word.is_empty()).collect();
        words.join("_")
    };
    let mut plain = spelled(char::is_alphanumeric);
    if !plain.is_ascii() && quote_name(&plain) != plain {
        plain = spelled(|c| c.is_ascii_alphanumeric());
    }
    if !plain.starts_with(char::is_alphabetic) {
        plain.insert(0, 'x');
    }
    if is_keyword(&plain) || quote_name(&plain) != plain {
        plain.push('_');
    }
    plain
}

/// A name that is declared may be spelled like a keyword, but an assignment to it would continue the line above.
fn is_keyword(word: &str) -> bool {
    let is_operator = Temporal::from_letter(word).is_some() || infix_word(word).or(prefix_word(word)).is_some();
    is_operator || [&KEYWORDS, STATEMENTS, AUTOMATON_LINES].iter().any(|words| words.contains(&word))
}

/// Ivy's variables are capitals, of which many are operators here.
pub fn variable_name(name: &str) -> String {
    let is_capitals = !name.contains(char::is_lowercase);
    tidy(&if is_capitals && !name.starts_with("V__") { name.to_ascii_lowercase() } else { name.into() })
}

/// The names in use in the document.
#[derive(Default)]
pub struct Namer {
    names: Names,
    global: Set<Rc<str>>,
}

impl Namer {
    pub fn global(&mut self, wanted: &str) -> Rc<str> {
        let name = self.names.fresh(&tidy(wanted));
        self.global.insert(name.clone());
        name
    }

    /// A name that hides no global one, and none of `scope`.
    pub fn local(&mut self, wanted: &str, scope: &mut Names) -> Rc<str> {
        loop {
            let name = scope.fresh(wanted);
            if !self.global.contains(&name) {
                self.names.reserve([name.clone()]);
                return name;
            }
        }
    }
}
