//! The answer to a check with its evidence. Serialized, a [`Report`] is one line of `foltl check --json`.

mod cause;
mod exploration;
mod stats;

pub use cause::Cause;
pub use exploration::{AbstractState, AbstractStep, Exploration};
pub use stats::EngineStats;

use crate::Span;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use std::fmt;

/// The answer to a question.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Answer {
    /// The property holds.
    Yes,
    /// It does not.
    No,
    /// Neither was established; [`Report::reason`] says why.
    #[default]
    Unknown,
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Yes => "yes",
            Self::No => "no",
            Self::Unknown => "unknown",
        })
    }
}

/// An automaton's class, by its state signature.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Class {
    /// Only propositions.
    FiniteControl,
    /// Propositions and unary predicates.
    Monadic,
    /// Propositions and constants.
    DataControl,
    /// Anything else.
    #[default]
    General,
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::FiniteControl => "finite-control",
            Self::Monadic => "monadic",
            Self::DataControl => "data-control",
            Self::General => "general",
        })
    }
}

/// The result of one check.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Report {
    /// The check as written, such as `sat(both)`.
    pub check: String,
    /// The answer.
    pub answer: Answer,
    /// The answer in plain words, such as "not valid".
    pub verdict: String,
    /// The document's `expect`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expect: Option<Answer>,
    /// Whether the question was asked of infinite words.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub infinite: bool,
    /// The class of the automaton that was searched.
    pub class: Class,
    /// Whether the question lies in a fragment for which there is a decision procedure here.
    pub decidable: bool,
    /// That fragment, or the subformula or symbol that takes the question out of them all.
    pub fragment: String,
    /// The method that gave the answer; empty for `unknown`.
    pub engine: String,
    /// Whether z3 took part.
    pub smt: bool,
    /// The time taken.
    pub seconds: f64,
    /// The most elements that each sort with a `scope` may have. The answer says nothing of larger domains.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub scope: IndexMap<String, usize>,
    /// Why the answer is `unknown`, and what to try.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The word that shows the answer, replayed against the direct semantics.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub word: Option<WordRecord>,
    /// The same word as a `word` block that can be pasted into the document.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub word_block: Option<String>,
    /// What goes wrong on that word, on the word of `accepts`, or in a counterexample to induction.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cause: Option<Cause>,
    /// What the written automata of the check do on the word found, or on the word of `accepts`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub runs: Vec<Run>,
    /// The state and the letter at which `deterministic` or `complete` fails.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub offence: Vec<OffencePart>,
    /// A property of every state on a run that rules out acceptance.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub invariant: Option<String>,
    /// For one automaton block, the same as `lemma` lines with which the block passes `inductive`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub lemmas: Vec<String>,
    /// For `realizable`: the winner's strategy as an automaton block, if it has passed its check.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub strategy: Option<String>,
    /// What the certificate checker found, if it was asked.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub certificate: Option<Certification>,
    /// The certificate's proof obligations as an SMT-LIB script, if they were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub obligations: Option<String>,
    /// The work of each engine, if it was asked for.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub stats: Vec<EngineStats>,
    /// A minimal set of conjuncts that conflict, if one was asked for.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub conflict: Vec<Conjunct>,
    /// Warnings and remarks, one sentence each.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    /// The answer on the other kind of word, if that was asked for and is the opposite.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[doc(hidden)]
    pub on_the_other_kind: Option<Answer>,
    /// The abstract states explored, if they were asked for and the type abstraction applies.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[doc(hidden)]
    pub exploration: Option<Exploration>,
}

impl Report {
    /// Whether the answer is the opposite of the document's `expect`.
    pub fn contradicts_expectation(&self) -> bool {
        self.answer != Answer::Unknown && self.expect.is_some_and(|expected| expected != self.answer)
    }
}

/// The values of some symbols, in the order of their declaration.
pub type Valuation = IndexMap<String, ValueRecord>;

/// A word with its values as text.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct WordRecord {
    /// The elements of each declared sort.
    pub domains: IndexMap<String, Vec<String>>,
    /// The rigid symbols.
    pub rigid: Valuation,
    /// The other symbols, letter by letter.
    pub steps: Vec<Valuation>,
    /// In an infinite word, the step that follows the last one.
    #[serde(rename = "loop", default, skip_serializing_if = "Option::is_none")]
    pub loop_start: Option<usize>,
}

impl WordRecord {
    /// The index into [`WordRecord::steps`] of the letter at `position`, which may lie in a later round of the loop.
    pub fn step_at(&self, position: usize) -> usize {
        wrapped(position, self.steps.len(), self.loop_start)
    }
}

/// The same for any lasso of this `length`.
pub(crate) fn wrapped(position: usize, length: usize, loop_start: Option<usize>) -> usize {
    match loop_start {
        Some(start) if position >= length && start < length => start + (position - start) % (length - start),
        _ => position,
    }
}

/// What one symbol means in one letter or state.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum ValueRecord {
    /// A proposition.
    Truth(bool),
    /// A constant: an element's name, an integer or `p/q`.
    Value(String),
    /// The true tuples of a predicate, or the rows of a function with the result last.
    Rows(Vec<Vec<String>>),
    /// A predicate or function over an infinite sort.
    Definition {
        /// The names of the arguments.
        params: Vec<String>,
        /// A formula or term over them.
        body: String,
    },
}

/// A written automaton's behaviour on a word.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Run {
    /// The automaton's name.
    pub automaton: String,
    /// Whether the run accepts.
    pub accepted: bool,
    /// The step whose letter no run can read. `states` then shows a run up to that letter.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dies_at: Option<usize>,
    /// For `invariant`: whether the claim holds in the last state. The run counts as accepted if it does not.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub claim_holds: Option<bool>,
    /// The state before each letter, and after the last. Empty if there is no initial state.
    pub states: Vec<RunState>,
    /// In an accepting run on an infinite word, the earlier state that the last one repeats. The run may take several
    /// rounds of the word's loop to get there.
    #[serde(rename = "loop", skip_serializing_if = "Option::is_none")]
    pub loop_start: Option<usize>,
}

/// One state of a [`Run`].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct RunState {
    /// The location, if the automaton has locations.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub location: Option<String>,
    /// The state symbols.
    pub values: Valuation,
    /// The edge taken out of this state, as `from -> to on action`, or the action, as `connect(c1, s1)`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub edge: Option<String>,
    /// Its position among the automaton's edges or actions.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub edge_index: Option<usize>,
}

/// One structure of a counterexample to `deterministic` or `complete`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct OffencePart {
    /// Its part in the counterexample, such as "state", "letter" or "one successor".
    pub role: String,
    /// Its symbols.
    pub values: Valuation,
}

/// The certificate checker's finding.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Certification {
    /// `Some(true)` if the certificate holds, `Some(false)` if it was rejected, and `None` if there is none or the
    /// checker could not finish.
    pub verified: Option<bool>,
    /// What was checked, or why nothing was.
    pub detail: String,
}

/// One conjunct of a check.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Conjunct {
    /// As written.
    pub text: String,
    /// Where.
    pub span: Span,
}
