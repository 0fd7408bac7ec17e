//! The two kinds of word. A document's words are all of one kind.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum WordKind {
    #[default]
    Finite,
    Infinite,
}

/// Shows that words end. Whatever is right only then asks for one, and so cannot be reached with infinite words.
#[derive(Clone, Copy)]
pub struct FiniteWords(());

impl FiniteWords {
    /// A deterministic machine reads finite words, even in a game on infinite ones: there they are the prefixes.
    pub const OF_A_MACHINE: FiniteWords = FiniteWords(());
}

impl WordKind {
    pub fn finite(self) -> Option<FiniteWords> {
        (self == WordKind::Finite).then_some(FiniteWords(()))
    }

    pub fn other(self) -> WordKind {
        if self == WordKind::Finite { WordKind::Infinite } else { WordKind::Finite }
    }

    pub fn name(self) -> &'static str {
        if self == WordKind::Finite { "finite" } else { "infinite" }
    }
}

#[cfg(test)]
pub const FINITE: FiniteWords = FiniteWords(());
