//! Which engines work on which problem, and with what share of the time.

use super::finite_models::FiniteModels;
use super::letters::Letters;
use super::monadic::Monadic;
use super::propositional::Propositional;
use super::tracked::Tracked;
use super::unrolling::{Guesses, Horn, Induction, Unrolling};
use super::{Context, Engine};
use crate::Class;
use crate::automaton::{Fragment, Procedure};
use crate::budget::Limited;
use crate::logic::{Has, Store};
use crate::model::Automaton;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Propositional,
    Types,
    FiniteModels,
    Unrolling,
    Letters,
    Tracked,
    Horn,
    Induction,
    Guesses,
}

/// What an engine's work means for the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// It decides the problem in the core: z3 is held back while it runs.
    Decides,
    /// It looks for words: z3 is held back for a moment, unless this engine asks for it.
    Searches,
    /// It works on an abstraction, or only proves.
    Helps,
}

#[derive(Clone, Copy, Debug)]
pub struct Seat {
    pub method: Method,
    pub standing: Standing,
    pub weight: f64,
}

impl Method {
    pub fn only_proves_on_z3(self) -> bool {
        matches!(self, Method::Horn | Method::Induction | Method::Guesses)
    }

    pub(super) fn start(self, context: &mut Context) -> Limited<Box<dyn Engine>> {
        Ok(match self {
            Method::Propositional => Box::new(Propositional::new(context)),
            Method::Types => Box::new(Monadic::new(context)?),
            Method::FiniteModels => Box::new(FiniteModels::new(context)),
            Method::Unrolling => Box::new(Unrolling::new(context)?),
            Method::Letters => Box::new(Letters::new(context)),
            Method::Tracked => Box::new(Tracked::new(context)?),
            Method::Horn => Box::new(Horn::new(context)?),
            Method::Guesses => Box::new(Guesses::new(context)),
            Method::Induction => Box::new(Induction::new(context)?),
        })
    }
}

pub fn line_up(store: &Store, automaton: &Automaton, fragment: &Fragment) -> Vec<Seat> {
    use Standing::*;
    let (procedure, class) = (fragment.procedure, fragment.dynamic_class);
    if procedure == Procedure::Propositional {
        return vec![Seat { method: Method::Propositional, standing: Decides, weight: 1.0 }];
    }
    let has = |features| automaton.has(store, features);
    let is_about_elements = |&symbol: &_| store.symbol(symbol).args.iter().any(|&sort| store.is_open(sort));
    let has_elements = has(Has::QUANTIFIER) || store.symbols(&automaton.conditions()).iter().any(is_about_elements);
    let by_types = matches!(procedure, Procedure::Types | Procedure::TypesAndGrounding);
    let is_finite = class == Class::FiniteControl;
    let letters = match procedure {
        Procedure::ControlAndGrounding => (Decides, 1.0),
        _ => (Helps, if is_finite { 0.5 } else { 0.2 }),
    };
    let seats = [
        (Method::Types, by_types || (!is_finite && has_elements), if by_types { (Decides, 2.0) } else { (Helps, 0.5) }),
        (Method::FiniteModels, !has(Has::NUMBER), (Searches, if by_types { 0.4 } else { 1.0 })),
        (Method::Unrolling, true, (Searches, if by_types { 0.1 } else { 2.0 })),
        (Method::Letters, true, letters),
        (Method::Tracked, !is_finite && has(Has::QUANTIFIER), (Helps, 0.25)),
        (Method::Horn, has(Has::NUMBER) || (!is_finite && class != Class::Monadic), (Helps, 1.0)),
        (Method::Induction, true, (Helps, 0.5)),
        (Method::Guesses, !is_finite && has(Has::NUMBER), (Helps, 0.5)),
    ];
    let applicable = seats.into_iter().filter(|(_, applies, _)| *applies);
    applicable.map(|(method, _, (standing, weight))| Seat { method, standing, weight }).collect()
}
