//! Proves emptiness by following a few elements: the constants, and one witness for each existential sentence.
//!
//! The witness is the element that serves the sentence when it first holds. Universal sentences are instantiated on
//! the followed elements only, and what is left is propositional. Every run of the automaton gives a run of this
//! abstraction, so IC3 can refute it even where the abstract states are too many to list.

use super::propositional::{Reachability, Reached};
use super::{Certificate, Context, Engine, Progress};
use crate::budget::{Budget, Limited, Stop};
use crate::logic::{Args, Expr, Has, Map, Op, OrderedSet, Sort, Store, Symbol};
use crate::model::{Automaton, Flag};

const MAX_WITNESSES: usize = 100;
const MAX_WEIGHT: usize = 40 << 20;
/// Existentials nested deeper than this get no witness.
const NESTING: usize = 4;

pub struct Tracked {
    abstraction: Automaton,
    search: Reachability,
}

impl Tracked {
    pub(super) fn new(context: &mut Context) -> Limited<Tracked> {
        let abstraction = follow_elements(context.store, &context.problem.automaton, false, context.budget)?;
        Ok(Tracked { search: Reachability::new(context.store, &abstraction, None), abstraction })
    }
}

/// The abstraction, which has no quantifier. With `each_step`, an existential also has a witness in every letter.
pub fn follow_elements(
    store: &mut Store,
    automaton: &Automaton,
    each_step: bool,
    budget: &Budget,
) -> Limited<Automaton> {
    let (mut automaton, budget) = (automaton.clone(), budget.with_weight(store.weight() + MAX_WEIGHT));
    let mut left = MAX_WITNESSES;
    for _ in 0..NESTING {
        automaton.init = with_witnesses(store, automaton.init, &mut left, |_, _, holds| holds);
        automaton.accept = with_witnesses(store, automaton.accept, &mut left, |_, _, holds| holds);
        add_first_witnesses(store, &mut automaton, each_step, &mut left);
    }
    let nodes = store.nodes_under(&automaton.conditions());
    let is_constant = |&node: &Expr| store.as_nullary(node).is_some() && store.sort(node) != Sort::BOOL;
    let constants: Vec<Expr> = nodes.into_iter().filter(is_constant).collect();
    let rigid: Vec<Expr> = constants.iter().copied().filter(|&constant| !store.has(constant, Has::NON_RIGID)).collect();
    automaton.init = instantiate(store, automaton.init, &rigid, &budget)?;
    automaton.trans = instantiate(store, automaton.trans, &constants, &budget)?;
    automaton.accept = instantiate(store, automaton.accept, &rigid, &budget)?;
    Ok(automaton)
}

/// The body of an existential formula, for a new constant.
fn witnessed(store: &mut Store, existential: Expr, rigid: bool) -> Expr {
    let Op::Exists(var) = store.op(existential) else { return existential };
    let symbol = Symbol::new(&format!("some {}", store.var_name(var)), Vec::new(), store.var_sort(var), rigid);
    let symbol = store.add_symbol(symbol);
    let witness = store.nullary(symbol.now());
    store.substitute(store.arg(existential, 0), var, witness)
}

/// Replaces each closed existential by what `weaken` makes of it and of its body for a new rigid constant.
fn with_witnesses(
    store: &mut Store,
    formula: Expr,
    left: &mut usize,
    mut weaken: impl FnMut(&mut Store, Expr, Expr) -> Expr,
) -> Expr {
    let enter = |store: &Store, expr| store.has(expr, Has::QUANTIFIER);
    store.rewrite(formula, enter, |store, expr, args| {
        let rebuilt = store.remake(expr, args);
        if !matches!(store.op(expr), Op::Exists(_)) || !store.is_closed(expr) || *left == 0 {
            return rebuilt;
        }
        *left -= 1;
        let holds = witnessed(store, rebuilt, true);
        weaken(store, rebuilt, holds)
    })
}

/// In the transition relation an existential says that its witness serves now or has served before.
fn add_first_witnesses(store: &mut Store, automaton: &mut Automaton, each_step: bool, left: &mut usize) {
    let mut flags = Vec::new();
    let trans = with_witnesses(store, automaton.trans, left, |store, existential, holds| {
        let served = Flag::new(store, "it has been found");
        let has_served = store.or([served.on, holds]);
        flags.push((served, store.or([served.next_off, has_served])));
        let in_this_letter = if each_step { witnessed(store, existential, false) } else { Expr::TRUE };
        store.and([has_served, in_this_letter])
    });
    automaton.state.extend(flags.iter().map(|(flag, _)| flag.symbol));
    automaton.init = store.and(flags.iter().map(|(flag, _)| flag.off).chain([automaton.init]));
    automaton.trans = store.and(flags.iter().map(|&(_, rule)| rule).chain([trans]));
}

fn instantiate(store: &mut Store, formula: Expr, constants: &[Expr], budget: &Budget) -> Limited<Expr> {
    store.try_rewrite(
        formula,
        &mut Map::default(),
        |store, expr| store.has(expr, Has::QUANTIFIER),
        |store, expr, args| {
            Ok(match store.op(expr) {
                Op::Exists(_) => Expr::TRUE,
                Op::Forall(var) => {
                    let fitting: OrderedSet<Expr> = constants
                        .iter()
                        .copied()
                        .filter(|&constant| store.sort(constant) == store.var_sort(var))
                        .collect();
                    let instances = fitting
                        .into_iter()
                        .map(|constant| budget.check(store).map(|()| store.substitute(args[0], var, constant)));
                    let instances = instances.collect::<Limited<Args>>()?;
                    store.and(instances)
                }
                op => store.make(op, args),
            })
        },
    )
}

impl Engine for Tracked {
    fn advance(&mut self, context: &mut Context) -> Limited<Progress> {
        match self.search.advance(context.store, context.budget)? {
            Some(Reached::Never(invariant)) => {
                Ok(Progress::Empty(Certificate::OfAbstraction { abstraction: self.abstraction.clone(), invariant }))
            }
            Some(Reached::Path(_)) => Err(Stop::GaveUp("the followed elements have a run".into())),
            None => Ok(Progress::Ongoing),
        }
    }

    fn name(&self) -> &'static str {
        "IC3 on a few followed elements"
    }
}
