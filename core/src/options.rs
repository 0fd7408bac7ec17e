//! How a document is read and how its checks are run.

use crate::{Partition, Player};
use serde::{Deserialize, Serialize};

/// Whose syntax a text is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Dialect {
    /// This project's language.
    Foltl,
    /// A formula as BLACK reads it.
    Black,
    /// A formula as Spot reads it: `X[!]` is strong and `X` is weak.
    Spot,
    /// A VMT-LIB system or linear Horn clauses, which ask whether the system is safe.
    #[serde(alias = "vmt", alias = "horn")]
    Smtlib,
    /// A specification in TLSF's basic format, which asks whether it is realizable.
    Tlsf,
}

impl Dialect {
    /// The dialect that a file's name announces, if any.
    pub fn of_file(name: &str) -> Option<Dialect> {
        let extension = name.rsplit_once('.')?.1.to_ascii_lowercase();
        match extension.as_str() {
            "pltl" | "ltlfmt" => Some(Dialect::Black),
            "vmt" | "smt2" => Some(Dialect::Smtlib),
            "tlsf" => Some(Dialect::Tlsf),
            _ => None,
        }
    }
}

/// A built-in sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum NumberSort {
    /// The integers.
    Int,
    /// The reals.
    Real,
}

/// Options of [`Document::read`](crate::Document::read).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// `None` reads this project's language, Spot's if a bare formula contains `X[!]`, and SMT-LIB if the text opens
    /// with one of its commands.
    pub dialect: Option<Dialect>,
    /// The sort of every inferred symbol.
    pub sort: Option<NumberSort>,
    /// Whether every word is infinite, as if the document said `words infinite`.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub infinite: bool,
    /// Who sets which symbol. With it a bare formula asks `realizable`, and is in Spot's dialect unless one is given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub partition: Option<Partition>,
    /// Who moves first in a game whose check does not say.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub first: Option<Player>,
    /// Whether the text comes from a `.ltlf` file, in which a plain `X` is usually meant as the weak next.
    #[doc(hidden)]
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub is_ltlf_file: bool,
}

impl ReadOptions {
    /// The options that a file's name announces.
    pub fn of_file(name: &str) -> ReadOptions {
        let is_ltlf_file = name.to_ascii_lowercase().ends_with(".ltlf");
        ReadOptions { dialect: Dialect::of_file(name), is_ltlf_file, ..ReadOptions::default() }
    }
}

/// Options of [`Document::run`](crate::Document::run).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct RunOptions {
    /// Seconds for the check.
    pub timeout: f64,
    /// The longest word to look for.
    pub bound: Option<usize>,
    /// Whether z3 may be asked.
    pub smt: bool,
    /// Verify the certificate of a proof of emptiness.
    pub certify: bool,
    /// Find a minimal set of conflicting conjuncts when there is no word.
    pub explain: bool,
    /// Write the proof obligations of a certificate into the report, as SMT-LIB.
    pub obligations: bool,
    /// The engines to run, by the names that `docs/engines.md` gives. With none, all that apply take turns.
    pub engines: Vec<String>,
    /// Report the work of each engine.
    pub stats: bool,
    /// Keep the abstract states that the type abstraction explored.
    #[doc(hidden)]
    pub explore: bool,
    /// Also ask a question about formulas of the other kind of word, briefly.
    #[doc(hidden)]
    pub compare_kinds: bool,
}

impl Default for RunOptions {
    fn default() -> Self {
        Self {
            timeout: 30.0,
            bound: None,
            smt: true,
            certify: false,
            explain: false,
            obligations: false,
            engines: Vec::new(),
            stats: false,
            explore: false,
            compare_kinds: false,
        }
    }
}
