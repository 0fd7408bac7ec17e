//! All that the portfolio knows of an engine.

use super::{Acceptance, Context, Engine, Problem};
use crate::Class;
use crate::automaton::Procedure;
use crate::budget::Limited;
use crate::config::LARGE_SYSTEM;
use crate::logic::{Has, Store, SymbolId};
use std::fmt;

pub struct Description {
    /// For `--engine` and `--stats`.
    pub name: &'static str,
    pub summary: &'static str,
    pub concludes: Concludes,
    /// Its part in a problem, if it applies.
    pub(super) schedule: fn(&Profile) -> Option<Schedule>,
    pub(super) start: fn(&mut Context) -> Limited<Box<dyn Engine>>,
    pub(super) traits: &'static [Trait],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Concludes {
    Words,
    Emptiness,
    Both,
}

impl fmt::Display for Concludes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Concludes::Words => "finds words",
            Concludes::Emptiness => "proves that there is no word",
            Concludes::Both => "finds words, and proves that there is none",
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trait {
    /// It runs only when it is asked for by name, since another engine includes it.
    OnRequest,
    /// It starts a z3 of its own, so the searches get a moment first.
    StartsLate,
    /// It starts again, on a stronger automaton, whenever another engine has proved a lemma.
    TakesLemmas,
    /// It has abstract states to show.
    Explores,
    /// It works on infinite words too. Without this or the next, it never sees one.
    BothKinds,
    InfiniteOnly,
}

#[derive(Clone, Copy, Debug)]
pub struct Schedule {
    pub standing: Standing,
    /// Its share of the time, against the weights of the others.
    pub weight: f64,
}

/// What an engine's work means for the others, and how much it means if it fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// It works on an abstraction, or only proves.
    Helps,
    /// It looks for some of the words: z3 is held back for a moment, unless this engine asks for it.
    Searches,
    /// The same for a search that would find any word.
    SearchesAll,
    /// It decides the problem in the core: z3 is held back while it runs.
    Decides,
}

impl Standing {
    pub fn with_weight(self, weight: f64) -> Schedule {
        Schedule { standing: self, weight }
    }
}

impl Description {
    pub(super) fn has(&self, wanted: Trait) -> bool {
        self.traits.contains(&wanted)
    }

    pub(super) fn schedule_for(&self, profile: &Profile) -> Option<Schedule> {
        let fits = self.has(Trait::BothKinds) || self.has(Trait::InfiniteOnly) == profile.is_infinite;
        if fits { (self.schedule)(profile) } else { None }
    }
}

/// What decides whether an engine applies to a problem.
pub struct Profile {
    pub is_infinite: bool,
    pub procedure: Procedure,
    /// By the state that changes.
    pub class: Class,
    pub has_numbers: bool,
    pub has_quantifiers: bool,
    /// Whether there are quantifiers, or symbols with arguments of an open sort.
    pub has_elements: bool,
    /// Whether the user has stated lemmas.
    pub has_hints: bool,
    /// Whether there are numbers, and besides them only propositions.
    pub is_arithmetic: bool,
    /// Whether it is arithmetic and so large that each step and each query takes long.
    pub is_large_system: bool,
    /// Whether a predicate or a function takes a number.
    pub has_tables_over_numbers: bool,
}

impl Profile {
    pub fn of(store: &Store, Problem { automaton, acceptance, fragment, hints, .. }: &Problem) -> Profile {
        let has_quantifiers = automaton.has(store, Has::QUANTIFIER);
        let is_about_elements = |&symbol: &SymbolId| store.symbol(symbol).args.iter().any(|&sort| store.is_open(sort));
        let has_elements = has_quantifiers
            || (automaton.has(store, Has::TERM)
                && store.symbols(&automaton.conditions()).iter().any(is_about_elements));
        let has_numbers = automaton.has(store, Has::NUMBER);
        let symbols = if has_numbers { store.symbols(&automaton.conditions()) } else { Default::default() };
        let mut symbols = symbols.iter().map(|&symbol| store.symbol(symbol));
        let are_all_scalars = symbols.clone().all(|symbol| symbol.args.is_empty() && !store.is_open(symbol.result));
        let is_arithmetic = has_numbers && !has_quantifiers && are_all_scalars;
        Profile {
            is_infinite: matches!(acceptance, Acceptance::Justice(_)),
            is_arithmetic,
            is_large_system: is_arithmetic && store.nodes_under(&automaton.conditions()).len() >= LARGE_SYSTEM,
            has_tables_over_numbers: symbols.any(|symbol| symbol.args.iter().any(|sort| sort.is_number())),
            procedure: fragment.procedure,
            class: fragment.dynamic_class,
            has_numbers,
            has_quantifiers,
            has_elements,
            has_hints: !hints.is_empty(),
        }
    }

    pub fn is_propositional(&self) -> bool {
        self.procedure == Procedure::Propositional
    }

    pub fn has_finite_control(&self) -> bool {
        self.class == Class::FiniteControl
    }

    pub fn is_decided(&self) -> bool {
        self.procedure != Procedure::None
    }

    /// Whether it is about elements and not numbers, and no engine decides it.
    pub fn is_open_and_relational(&self) -> bool {
        self.has_elements && !self.has_numbers && !self.is_decided()
    }

    /// Whether words are infinite, and no search of the control states decides the problem.
    pub fn needs_rounds(&self) -> bool {
        self.is_infinite && !(self.has_finite_control() && self.is_decided())
    }

    pub fn is_decided_by_types(&self) -> bool {
        matches!(self.procedure, Procedure::Types | Procedure::TypesAndGrounding)
    }
}
