//! A formula's or an automaton's construction, as text for other tools and as a picture.

mod control;
mod dot;
mod foltl;
mod graph;
mod guard;
mod latex;
mod names;
mod picture;
mod smtlib;
mod tex;
mod tikz;

pub use graph::{Graph, GraphEdge, GraphKind, GraphNode, GraphRun, mathematical};

use crate::automaton::{Purpose, Translator};
use crate::budget::{Budget, Limited, Stop};
use crate::document::{Language, Operation, Written};
use crate::logic::{Expr, Store};
use crate::solving::Oracle;
use crate::{Document, Host, RunOptions};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// What [`Document::show`] writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Format {
    /// A whole document that defines the same language under the same name.
    Foltl,
    /// The [`Graph`], for Graphviz.
    Dot,
    /// The [`Graph`], as a LaTeX document with one TikZ picture.
    Tikz,
    /// The state signature and the three conditions, as a LaTeX document.
    Latex,
    /// An SMT-LIB script that is satisfiable exactly if there is a word of at most [`RunOptions::bound`] steps, or
    /// ten without a bound.
    Smt2,
    /// A VMT-LIB transition system whose invariant holds exactly if there is no word.
    Vmt,
}

/// A language of a document.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Subject {
    /// The formula or automaton with this name.
    Named(String),
    /// An operand of a check.
    Operand {
        /// An index into [`Document::checks`].
        check: usize,
        /// Counted from 0.
        operand: usize,
    },
    /// The words that answer a check: those of `sat`, and the counterexamples of `valid`, `implies` and `equiv`.
    Sought {
        /// An index into [`Document::checks`].
        check: usize,
    },
}

/// The automaton of a subject, and what it takes to work on it.
struct Exhibit<'a> {
    document: &'a Document,
    language: Rc<Language>,
    /// No two of its state symbols, and none of them and the document's own names, are called alike.
    written: Rc<Written>,
    axioms: Expr,
    store: Store,
    oracle: Oracle,
    budget: Budget,
}

impl Document {
    /// The automaton that the paper's constructions give for `subject`, as text.
    ///
    /// # Errors
    /// A sentence saying that there is no such subject, or why its automaton cannot be built or written.
    pub fn show(
        &self,
        subject: &Subject,
        format: Format,
        options: &RunOptions,
        host: Rc<dyn Host>,
    ) -> Result<String, String> {
        let shown =
            Exhibit::new(self, self.store.clone(), subject, options, host).and_then(|mut exhibit| match format {
                Format::Foltl => exhibit.foltl(),
                Format::Dot => exhibit.picture(None).map(|graph| graph.to_dot()),
                Format::Tikz => exhibit.picture(None).map(|graph| graph.to_tikz()),
                Format::Latex => exhibit.latex(),
                Format::Smt2 => exhibit.unrolling(options.bound),
                Format::Vmt => exhibit.vmt(),
            });
        shown.map_err(|stop| stop.to_string())
    }

    /// The same automaton as a picture. `word_block` is a `word` block over this document's symbols, such as
    /// [`Report::word_block`](crate::Report::word_block); the picture then has a run on that word.
    ///
    /// # Errors
    /// As for [`Document::show`], or what is wrong with the word.
    pub fn graph(
        &self,
        subject: &Subject,
        word_block: Option<&str>,
        options: &RunOptions,
        host: Rc<dyn Host>,
    ) -> Result<Graph, String> {
        let (store, word) = match word_block.map(|block| self.read_word(block)) {
            Some(Ok((store, word))) => (store, Some(word)),
            Some(Err(error)) => return Err(format!("the word cannot be read: {}", error.message)),
            None => (self.store.clone(), None),
        };
        let graph = Exhibit::new(self, store, subject, options, host).and_then(|mut it| it.picture(word.as_ref()));
        graph.map_err(|stop| stop.to_string())
    }

    /// The formula or automaton called `name`, or a sentence that says what there is instead.
    fn operand_named(&self, name: &str) -> Result<&crate::document::Operand, String> {
        self.named.get(name).ok_or_else(|| {
            let help = match crate::suggest::closest(name, self.named.keys().map(|name| &**name)) {
                Some((_, nearest)) => format!("did you mean `{nearest}`?"),
                None => format!("define it as in `formula {name} = ...`"),
            };
            format!("there is no formula or automaton `{name}`; {help}")
        })
    }

    pub(crate) fn language_of(&self, subject: &Subject) -> Result<Rc<Language>, String> {
        let check = |index: usize| self.checks.get(index).ok_or_else(|| format!("there is no check number {index}"));
        match *subject {
            Subject::Named(ref name) => Ok(self.operand_named(name)?.language.clone()),
            Subject::Operand { check: index, operand } => match check(index)?.operands.get(operand) {
                Some(operand) => Ok(operand.language.clone()),
                None => Err(format!("the check has no operand number {operand}")),
            },
            Subject::Sought { check: index } => Ok(match &check(index)?.sought()[..] {
                [only] => only.clone(),
                directions => Language::combined(Operation::Union, directions.to_vec()),
            }),
        }
    }
}

impl<'a> Exhibit<'a> {
    fn new(
        document: &'a Document,
        mut store: Store,
        subject: &Subject,
        options: &RunOptions,
        host: Rc<dyn Host>,
    ) -> Limited<Self> {
        let language = document.language_of(subject).map_err(Stop::GaveUp)?;
        let (budget, mut oracle) = (Budget::new(host, options.timeout, options.smt), Oracle::default());
        let axioms = store.and(document.axioms.iter().copied());
        let mut names = names::Names::of_the_word(document);
        let name = match (subject, document.named.iter().find(|(_, named)| Rc::ptr_eq(&named.language, &language))) {
            (Subject::Named(name), _) => name.as_str().into(),
            (_, Some((name, _))) => name.clone(),
            _ => "A".into(),
        };
        let name = names.fresh(&name);
        let written = match &*language {
            Language::Written(written) => Written { name, ..(**written).clone() },
            _ => {
                let automaton =
                    Translator::new(&mut store, &mut oracle, &budget, axioms, Purpose::Paper).automaton(&language)?;
                Written { name, automaton, location: None, starts: Vec::new(), finals: Vec::new(), edges: Vec::new() }
            }
        };
        names.rename_state(&mut store, &written.automaton.state);
        Ok(Exhibit { document, language, written: Rc::new(written), axioms, store, oracle, budget })
    }
}

/// `text` for a comment or a label, which a line break or a control character in a name must not end.
fn one_line(text: &str) -> String {
    let is_hidden = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}');
    text.chars().flat_map(|c| if is_hidden(c) { c.escape_default().collect() } else { vec![c] }).collect()
}
