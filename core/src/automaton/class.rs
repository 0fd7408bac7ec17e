//! An automaton's class, and whether its emptiness is decided here.

use crate::Class;
use crate::logic::{Expr, Has, Moment, Op, Sort, Store, Symbol, SymbolId};
use crate::model::Automaton;
use crate::rewrite::dependent_existential;

/// By the state signature. Enumerated sorts are expanded, so they do not count.
pub fn classify(store: &Store, state: &[SymbolId]) -> Class {
    let shapes = || state.iter().map(|&symbol| shape(store, store.symbol(symbol)));
    if shapes().all(|shape| shape == (0, false)) {
        Class::FiniteControl
    } else if shapes().all(|(arity, has_value)| arity <= 1 && !has_value) {
        Class::Monadic
    } else if shapes().all(|(arity, _)| arity == 0) {
        Class::DataControl
    } else {
        Class::General
    }
}

/// The number of arguments, and whether there is a result, that range over more than a fixed set.
fn shape(store: &Store, symbol: &Symbol) -> (usize, bool) {
    let arity = symbol.args.iter().filter(|&&sort| !store.is_enumerated(sort)).count();
    (arity, !symbol.is_predicate() && !store.is_enumerated(symbol.result))
}

/// The procedure that is complete for an automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Procedure {
    Propositional,
    /// The type abstraction alone.
    Types,
    /// The type abstraction, with each step grounded.
    TypesAndGrounding,
    /// The control graph, with its letters grounded.
    ControlAndGrounding,
    /// The control graph, with its letters decided by z3.
    ControlAndZ3,
    None,
}

#[derive(Clone)]
pub struct Fragment {
    pub procedure: Procedure,
    /// The class by the non-rigid state alone: for emptiness, a rigid state symbol is like a rigid symbol of the word.
    pub dynamic_class: Class,
    pub description: String,
}

impl Fragment {
    /// `automaton` is in negation normal form and has no enumerated sort. `non_monodic` is the subformula behind any
    /// state predicate with two arguments.
    pub fn of(store: &mut Store, automaton: &Automaton, non_monodic: Option<Expr>) -> Fragment {
        let dynamic: Vec<SymbolId> =
            automaton.state.iter().copied().filter(|&symbol| !store.symbol(symbol).rigid).collect();
        let dynamic_class = classify(store, &dynamic);
        let features = Features::of(store, automaton);
        let verdict = match dynamic_class {
            Class::FiniteControl => features.with_finite_control(),
            Class::Monadic => features.with_monadic_state(),
            _ => Err(state_obstacle(store, &dynamic, non_monodic)),
        };
        let (procedure, description) = match verdict {
            Ok((procedure, description)) => (procedure, description.to_string()),
            Err((culprit, complaint)) => {
                let culprit = store.in_users_terms(culprit);
                (Procedure::None, format!("`{}` {complaint}", store.excerpt(culprit)))
            }
        };
        Fragment { procedure, dynamic_class, description }
    }
}

type Obstacle = (Expr, String);

fn state_obstacle(store: &mut Store, state: &[SymbolId], non_monodic: Option<Expr>) -> Obstacle {
    let worst = state.iter().copied().max_by_key(|&symbol| {
        let (arity, has_value) = shape(store, store.symbol(symbol));
        (arity > 1, has_value, std::cmp::Reverse(symbol))
    });
    let Some(worst) = worst else { return (Expr::TRUE, String::new()) };
    let symbol = store.symbol(worst).clone();
    let params = store.parameters(worst);
    let applied = store.app_to_vars(worst, Moment::Now, &params);
    match (non_monodic, symbol.args.len()) {
        (Some(formula), 2..) if symbol.stands_for.is_some() => {
            let count = store.free_vars(formula).len();
            (formula, format!("has {} free variables", if count == 2 { "two".into() } else { count.to_string() }))
        }
        (_, 0) => {
            (applied, format!("carries a value of `{}` from one step to the next", store.sort_name(symbol.result)))
        }
        _ if symbol.is_predicate() => (applied, "is a state predicate with more than one argument".into()),
        _ => (applied, "is a function in the state".into()),
    }
}

/// The first occurrence of each thing that matters for decidability.
#[derive(Default)]
struct Features {
    term: Option<Expr>,
    number: Option<Expr>,
    nonlinear: Option<Expr>,
    mixed: Option<Expr>,
    number_quantifier: Option<Expr>,
    function: Option<Expr>,
    equality: Option<Expr>,
    unary: Option<Expr>,
    wide: Option<Expr>,
    rigid_wide: Option<Expr>,
    quantifier: Option<Expr>,
    alternation: Option<Expr>,
}

impl Features {
    fn of(store: &Store, automaton: &Automaton) -> Features {
        let mut found = Features::default();
        for node in store.postorder(&automaton.conditions(), |node| store.has(node, Has::TERM)) {
            let args = store.args(node);
            let note = |feature: &mut Option<Expr>, applies: bool| *feature = feature.or(applies.then_some(node));
            let symbol = store.as_slot(node).map(|slot| store.symbol(slot.symbol));
            note(&mut found.term, store.has(node, Has::TERM));
            note(&mut found.number, store.has(node, Has::NUMBER) && store.sort(node) == Sort::BOOL);
            note(&mut found.nonlinear, store.is_nonlinear(node));
            note(&mut found.mixed, store.mixes_number_sorts(node));
            note(&mut found.number_quantifier, store.has(node, Has::NUMBER_QUANTIFIER));
            note(&mut found.function, symbol.is_some_and(|symbol| !symbol.is_predicate() && !args.is_empty()));
            note(&mut found.equality, matches!(store.op(node), Op::Compare(_)));
            note(&mut found.unary, symbol.is_some() && args.len() == 1);
            note(&mut found.wide, symbol.is_some() && args.len() > 1);
            note(&mut found.rigid_wide, symbol.is_some_and(|symbol| symbol.rigid) && args.len() > 1);
            note(&mut found.quantifier, store.op(node).bound_var().is_some());
        }
        found.alternation =
            automaton.conditions().into_iter().find_map(|condition| dependent_existential(store, condition));
        found
    }

    fn with_finite_control(&self) -> Result<(Procedure, &'static str), Obstacle> {
        if self.term.is_none() {
            return Ok((Procedure::Propositional, "finite control with propositional letters"));
        }
        if self.number.or(self.function).is_some() {
            refuse(self.nonlinear, "is nonlinear arithmetic")?;
            if self.quantifier.is_some() {
                let uninterpreted = self.function.or(self.unary).or(self.wide);
                refuse(uninterpreted, "meets quantifiers in a question with arithmetic or functions")?;
            }
            if self.number_quantifier.is_some() {
                refuse(self.mixed, "mixes integers and reals in a question that quantifies over numbers")?;
            }
            return Ok((Procedure::ControlAndZ3, "finite control with letters in a theory that z3 decides"));
        }
        match (self.wide, self.equality) {
            (None, None) => Ok((Procedure::Types, "finite control over unary predicates")),
            (None, Some(_)) => {
                Ok((Procedure::ControlAndGrounding, "finite control over unary predicates and equality"))
            }
            (Some(_), _) => {
                refuse(self.alternation, ALTERNATES)?;
                Ok((Procedure::ControlAndGrounding, "finite control with function-free ∃*∀* letters"))
            }
        }
    }

    fn with_monadic_state(&self) -> Result<(Procedure, &'static str), Obstacle> {
        refuse(self.number, "speaks of numbers while the state has unary predicates")?;
        refuse(self.equality, "uses equality while the state has unary predicates")?;
        refuse(self.function, "applies a function while the state has unary predicates")?;
        refuse(self.rigid_wide, "is rigid and has more than one argument, while the state has unary predicates")?;
        if self.wide.is_none() {
            return Ok((Procedure::Types, "monadic state over unary predicates, without equality"));
        }
        refuse(self.alternation, ALTERNATES)?;
        Ok((Procedure::TypesAndGrounding, "monadic state with equality-free ∃*∀* letters"))
    }
}

const ALTERNATES: &str = "has an existential quantifier that depends on a universal one, in a question with a predicate of two or more arguments";

fn refuse(culprit: Option<Expr>, complaint: &str) -> Result<(), Obstacle> {
    culprit.map_or(Ok(()), |culprit| Err((culprit, complaint.to_string())))
}
