//! Proves emptiness by following a few elements: the constants, and one witness for each existential sentence. This is
//! eager abstraction (McMillan, 2018) with prophecy variables for the witnesses.
//!
//! The witness is the element that serves the sentence when it first holds. Universal sentences are instantiated on
//! the followed elements only, and what is left is propositional. Every run of the automaton gives a run of this
//! abstraction, so IC3 can refute it even where the abstract states are too many to list.

use super::description::{Concludes, Description, Standing};
use super::propositional::{Reached, SkeletonSearch};
use super::{Context, Engine, Progress};
use crate::budget::{Budget, Limited, Stop};
use crate::certificate::{Certificate, Condition, Extension};
use crate::config::{MAX_GROUND_BYTES, MAX_WITNESSES, WITNESS_NESTING};
use crate::logic::{Args, Expr, Has, Map, Op, Set, Sort, Store, Symbol, SymbolId, Var};
use crate::model::{Automaton, Flag};

pub const WITNESSES: Description = Description {
    name: "witnesses",
    summary: "IC3 on the constants and one witness for each existential",
    concludes: Concludes::Emptiness,
    schedule: |profile| {
        (profile.has_quantifiers && !profile.has_finite_control()).then_some(Standing::Helps.with_weight(0.25))
    },
    start: |Context { store, automaton, budget, .. }| {
        let Abstraction { automaton, extensions, .. } = Abstraction::new(store, automaton, false, budget)?;
        Ok(Box::new(Witnesses { search: SkeletonSearch::finite(store, &automaton, None), extensions }))
    },
    traits: &[],
};

struct Witnesses {
    search: SkeletonSearch,
    extensions: Vec<Extension>,
}

/// An automaton without quantifiers. Its conditions follow from those of the original with the extensions.
pub struct Abstraction {
    pub automaton: Automaton,
    pub extensions: Vec<Extension>,
    witnesses_left: usize,
}

impl Abstraction {
    /// With `each_step`, an existential also has a witness in every letter.
    pub fn new(store: &mut Store, automaton: &Automaton, each_step: bool, budget: &Budget) -> Limited<Abstraction> {
        Abstraction::with_witnesses(store, automaton, each_step).instantiated(store, budget)
    }

    /// The first half of [`Abstraction::new`], which leaves the universals.
    pub fn with_witnesses(store: &mut Store, automaton: &Automaton, each_step: bool) -> Abstraction {
        let mut this =
            Abstraction { automaton: automaton.clone(), extensions: Vec::new(), witnesses_left: MAX_WITNESSES };
        for _ in 0..WITNESS_NESTING {
            for condition in [Condition::Init, Condition::Accept] {
                this.replace_existentials(store, condition, |this, store, existential, var| {
                    this.witness(store, condition, existential, var)
                });
            }
            this.add_first_witnesses(store, each_step);
        }
        this
    }

    pub fn instantiated(mut self, store: &mut Store, budget: &Budget) -> Limited<Abstraction> {
        let budget = budget.with_weight(store.weight() + MAX_GROUND_BYTES);
        let mut constants = store.nodes_under(&self.automaton.conditions());
        let applications = constants.iter().filter(|&&node| store.as_slot(node).is_some());
        let arguments: Set<Expr> = applications.flat_map(|&node| store.args(node)).copied().collect();
        constants.retain(|&node| {
            let is_numeral_argument = store.as_number(node).is_some() && arguments.contains(&node);
            is_numeral_argument || (store.as_nullary(node).is_some() && store.sort(node) != Sort::BOOL)
        });
        let rigid: Vec<Expr> = constants.iter().copied().filter(|&it| !store.has(it, Has::NON_RIGID)).collect();
        let Automaton { init, trans, accept, .. } = &mut self.automaton;
        *init = instantiate(store, *init, &rigid, &budget)?;
        *trans = instantiate(store, *trans, &constants, &budget)?;
        *accept = instantiate(store, *accept, &rigid, &budget)?;
        Ok(self)
    }

    /// Replaces each closed existential of a condition by what `weaken` makes of it, innermost first.
    fn replace_existentials(
        &mut self,
        store: &mut Store,
        condition: Condition,
        mut weaken: impl FnMut(&mut Self, &mut Store, Expr, Var) -> Expr,
    ) {
        let formula = *condition.of(&mut self.automaton);
        let weakened = store.rewrite(formula, is_positive_place, |store, expr, args| {
            let rebuilt = store.remake(expr, args);
            match (store.op(expr), store.op(rebuilt)) {
                (Op::Exists(_), Op::Exists(var)) if store.is_closed(rebuilt) && self.witnesses_left > 0 => {
                    self.witnesses_left -= 1;
                    weaken(self, store, rebuilt, var)
                }
                _ => rebuilt,
            }
        });
        *condition.of(&mut self.automaton) = weakened;
    }

    /// The body of `existential` for a witness in that condition.
    fn witness(&mut self, store: &mut Store, condition: Condition, existential: Expr, var: Var) -> Expr {
        let (witness, serves) = with_constant(store, existential, var, condition != Condition::Trans);
        self.extensions.push(Extension::Witness { condition, existential, witness });
        serves
    }

    /// In the transition relation an existential says that its witness serves now or has served before.
    fn add_first_witnesses(&mut self, store: &mut Store, each_step: bool) {
        let (mut at_first, mut rules) = (Vec::new(), Vec::new());
        self.replace_existentials(store, Condition::Trans, |this, store, existential, var| {
            let (witness, serves) = with_constant(store, existential, var, true);
            let found = Flag::new(store, "it has been found");
            this.extensions.push(Extension::FirstWitness { existential, witness, found: found.symbol });
            this.automaton.state.push(found.symbol);
            let has_served = store.or([found.on, serves]);
            at_first.push(found.off);
            rules.push(store.or([found.next_off, has_served]));
            let in_this_letter =
                if each_step { this.witness(store, Condition::Trans, existential, var) } else { Expr::TRUE };
            store.and([has_served, in_this_letter])
        });
        self.automaton.init = store.and(at_first.into_iter().chain([self.automaton.init]));
        self.automaton.trans = store.and(rules.into_iter().chain([self.automaton.trans]));
    }
}

/// Only under connectives does weakening a part weaken the whole.
fn is_positive_place(store: &Store, expr: Expr) -> bool {
    store.has(expr, Has::QUANTIFIER) && matches!(store.op(expr), Op::And | Op::Or | Op::Forall(_) | Op::Exists(_))
}

/// A new constant, and the body of `existential` for it.
fn with_constant(store: &mut Store, existential: Expr, var: Var, rigid: bool) -> (SymbolId, Expr) {
    let symbol = Symbol::new(&format!("some {}", store.var_name(var)), Vec::new(), store.var_sort(var), rigid);
    let symbol = store.add_symbol(symbol);
    let constant = store.nullary(symbol.now());
    (symbol, store.substitute(store.arg(existential, 0), var, constant))
}

fn instantiate(store: &mut Store, formula: Expr, constants: &[Expr], budget: &Budget) -> Limited<Expr> {
    store.try_rewrite(formula, &mut Map::default(), is_positive_place, |store, expr, args| match store.op(expr) {
        Op::Exists(_) => Ok(Expr::TRUE),
        Op::Forall(var) => {
            let mut instances = Args::new();
            for &constant in constants {
                if store.sort(constant) == store.var_sort(var) {
                    budget.check(store)?;
                    instances.push(store.substitute(args[0], var, constant));
                }
            }
            Ok(store.and(instances))
        }
        op => Ok(store.make(op, args)),
    })
}

impl Engine for Witnesses {
    fn advance(&mut self, context: &mut Context) -> Limited<Progress> {
        match self.search.advance(context.store, context.budget)? {
            Some(Reached::Never(proof)) => {
                let extensions = self.extensions.clone();
                Ok(Progress::Empty(Certificate { extensions, ..proof.into() }))
            }
            Some(Reached::Path(_)) => Err(Stop::GaveUp("the followed elements have a run".into())),
            None => Ok(Progress::Ongoing),
        }
    }

    fn name(&self) -> &'static str {
        "IC3 on a few followed elements"
    }
}
