//! Names that can be told apart.

use super::{Map, Set};
use std::rc::Rc;

#[derive(Default)]
pub struct Names {
    taken: Set<Rc<str>>,
    /// The last number tried after each stem, so that many namesakes take linear time.
    numbers: Map<String, usize>,
}

impl Names {
    pub fn reserve(&mut self, names: impl IntoIterator<Item = Rc<str>>) {
        self.taken.extend(names);
    }

    /// `wanted` if it is free, and otherwise `wanted_2` or a later one.
    pub fn fresh(&mut self, wanted: &str) -> Rc<str> {
        let name: Rc<str> = wanted.into();
        if self.taken.insert(name.clone()) { name } else { self.numbered(format!("{wanted}_"), 1) }
    }

    /// A name for an element: its sort's initial and a number, such as `p1`.
    pub fn element(&mut self, sort: &str) -> Rc<str> {
        let initial = sort.chars().next().filter(char::is_ascii_alphabetic).unwrap_or('e');
        self.numbered(initial.to_ascii_lowercase().into(), 0)
    }

    /// `stem` and the first free number that is `above` the given one.
    pub fn numbered(&mut self, stem: String, above: usize) -> Rc<str> {
        let number = self.numbers.entry(stem.clone()).or_insert(above);
        loop {
            *number += 1;
            let name: Rc<str> = format!("{stem}{number}").into();
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}
