//! A formula's or an automaton's construction, as text for other tools and as a picture.

mod aiger;
mod circuit;
mod control;
mod dot;
mod foltl;
mod graph;
mod guard;
mod hoa;
mod infinite;
mod labels;
mod latex;
mod listed;
mod names;
mod picture;
mod smtlib;
pub mod tex;
mod tikz;

pub use dot::quoted as dot_string;
pub use graph::{Graph, GraphEdge, GraphKind, GraphNode, GraphRun};
pub use labels::mathematical;
pub use listed::Listing;

use crate::automaton::{Purpose, Workshop};
use crate::budget::{Budget, Limited, Stop};
use crate::dfa::Guarding;
use crate::logic::{Expr, Store};
use crate::model::{Language, Recurrence, Word, WordKind, Written};
use crate::solving::Oracle;
use crate::{Document, Host, RunOptions, Subject};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// What [`Document::show`] writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Format {
    /// A whole document that defines the same language under the same name.
    Foltl,
    /// A picture, for Graphviz.
    Dot,
    /// A picture, as a LaTeX document with one TikZ picture.
    Tikz,
    /// The state signature and the three conditions, as a LaTeX document.
    Latex,
    /// An SMT-LIB script that is satisfiable exactly if there is a word of at most [`RunOptions::bound`] steps, or
    /// ten without a bound. On infinite words it asks for an accepting run that repeats within so many steps.
    Smt2,
    /// A VMT-LIB transition system whose invariant holds exactly if there is no word. On infinite words that is a
    /// liveness property.
    Vmt,
    /// The minimal automaton or the strategy, in the Hanoi Omega-Automata format.
    Hoa,
    /// The minimal automaton or the strategy, as `{"states": [...], "initial": 0, "edges": [...]}`.
    Json,
    /// A strategy as a circuit, in ASCII AIGER.
    Aiger,
}

/// The automaton of a subject, and what it takes to work on it.
struct Exhibit<'a> {
    document: &'a Document,
    language: Rc<Language>,
    /// No two of its state symbols, and none of them and the document's own names, are called alike.
    written: Rc<Written>,
    kind: WordKind,
    /// On infinite words: atoms that each tuple must make true infinitely often, which no `recur` line can say.
    owed_by_each: Vec<Expr>,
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
        let exhibit = |host| Exhibit::new(self, self.store.clone(), subject, options, host);
        let is_listed = matches!(subject, Subject::Minimal(_) | Subject::Strategy { .. });
        let shown = match format {
            Format::Foltl if !is_listed => exhibit(host).and_then(|mut it| it.foltl()),
            Format::Dot if !is_listed => exhibit(host).and_then(|mut it| it.picture(None)).map(|graph| graph.to_dot()),
            Format::Tikz if !is_listed => {
                exhibit(host).and_then(|mut it| it.picture(None)).map(|graph| graph.to_tikz())
            }
            Format::Latex if !is_listed => exhibit(host).and_then(|mut it| it.latex()),
            Format::Smt2 if !is_listed => exhibit(host).and_then(|mut it| {
                if it.kind == WordKind::Infinite { it.lasso(options.bound) } else { it.unrolling(options.bound) }
            }),
            Format::Vmt if !is_listed => exhibit(host).and_then(|mut it| it.vmt()),
            _ => Listing::new(self, subject, format, options, host).and_then(|listing| listing.written(format)),
        };
        shown.map_err(|stop| stop.to_string())
    }
}

/// The automaton of `subject` as a picture, with a run on `word`. `store` holds the word's values.
pub fn picture(
    document: &Document,
    store: Store,
    subject: &Subject,
    word: Option<&Word>,
    options: &RunOptions,
    host: Rc<dyn Host>,
) -> Limited<Graph> {
    match subject {
        Subject::Strategy { .. } => Ok(Listing::new(document, subject, Format::Dot, options, host)?.picture(None)),
        Subject::Minimal(_) => {
            let budget = Budget::new(host, options.timeout, options.smt);
            let mut listing = Listing::minimal(document, store, subject, Guarding::Readable, budget)?;
            let run = word.map(|word| listing.run_on(word)).transpose()?;
            Ok(listing.picture(run))
        }
        _ => Exhibit::new(document, store, subject, options, host)?.picture(word),
    }
}

impl<'a> Exhibit<'a> {
    fn name_of(document: &Document, subject: &Subject, language: &Rc<Language>) -> Rc<str> {
        match (subject, document.named.iter().find(|(_, named)| Rc::ptr_eq(&named.language, language))) {
            (Subject::Named(name), _) => name.as_str().into(),
            (Subject::Minimal(inner), _) => Exhibit::name_of(document, inner, language),
            (_, Some((name, _))) => name.clone(),
            _ => "A".into(),
        }
    }

    fn new(
        document: &'a Document,
        mut store: Store,
        subject: &Subject,
        options: &RunOptions,
        host: Rc<dyn Host>,
    ) -> Limited<Self> {
        let language = document.language_of(subject).map_err(Stop::GaveUp)?;
        let (budget, mut oracle) = (Budget::new(host, options.timeout, options.smt), Oracle::default());
        let axioms = document.theory(&mut store);
        let mut names = document.names_of_the_word();
        let name = names.fresh(&Exhibit::name_of(document, subject, &language));
        let kind = match *subject {
            Subject::Sought { check } => document.checks[check].kind,
            _ => document.kind,
        };
        let (mut shop, mut owed_by_each) =
            (Workshop::new(&mut store, &mut oracle, &budget, axioms, Purpose::Paper), Vec::new());
        let written = match (&*language, kind.finite()) {
            (Language::Written(written), _) => Written { name, ..(**written).clone() },
            (_, Some(finite)) => Written::plain(&name, shop.automaton(&language, finite)?),
            (_, None) => {
                let buchi = shop.buchi(&language)?;
                owed_by_each = buchi.atoms(&mut store);
                let closed = owed_by_each.extract_if(.., |atom| store.is_closed(*atom));
                let recurrences = closed.map(|goal| Recurrence { goal, premise: Expr::TRUE }).collect();
                Written { recurrences, ..Written::plain(&name, buchi.system) }
            }
        };
        names::rename_state(&mut store, &mut names, &written.automaton.state);
        Ok(Exhibit { document, language, written: Rc::new(written), kind, owed_by_each, axioms, store, oracle, budget })
    }
}
