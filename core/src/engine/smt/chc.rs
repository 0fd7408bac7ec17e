//! Invariants of data-control automata, from z3's solver for constrained Horn clauses (CHC): Spacer, a PDR modulo
//! theories (Komuravelli, Gurfinkel and Chaki, 2014).
//!
//! The clauses say that an unknown predicate holds initially, is kept by each step, and excludes acceptance. They are
//! pure arithmetic: quantifiers are instantiated, elements become integers, and each application of a function or
//! predicate, and each nonlinear term, becomes a value of its own. That only adds runs. The invariant that z3 returns
//! is checked before it is believed.

use super::history::{add_history, without_history};
use crate::Class;
use crate::budget::{Limited, Stop};
use crate::certificate::{Certificate, Proof};
use crate::config::{HORN_TURN, MAX_HORN_VARIABLES, MAX_PAIRS};
use crate::engine::description::{Concludes, Description, Standing, Trait};
use crate::engine::role::{Role, Roles};
use crate::engine::witnesses::Abstraction;
use crate::engine::{Context, Engine, Progress};
use crate::logic::{Args, Expr, Has, Map, Moment, Op, OrderedMap, OrderedSet, Sort, Store, Symbol, SymbolId, Var};
use crate::model::Automaton;
use crate::smt::{Reply, Script, Session};

pub const CHC: Description = Description {
    name: "chc",
    summary: "constrained Horn clauses, on z3's Spacer",
    concludes: Concludes::Emptiness,
    schedule: |profile| {
        let applies = profile.has_numbers || matches!(profile.class, Class::DataControl | Class::General);
        let weight = if profile.is_large_system { 6.0 } else { 1.0 };
        applies.then_some(Standing::Helps.with_weight(weight))
    },
    start: |context| Ok(Box::new(Chc::new(context)?)),
    traits: &[Trait::StartsLate, Trait::TakesLemmas],
};

struct Chc {
    session: Session,
    /// What the clauses are about.
    abstraction: Abstraction,
    history: Vec<Expr>,
    predicate: SymbolId,
    /// Its arguments.
    carried: Args,
    proposal: Option<Expr>,
}

impl Chc {
    fn new(context: &mut Context) -> Limited<Chc> {
        let mut session = Session::open_with(context.budget, "(set-logic HORN)\n")?;
        let store = &mut *context.store;
        let mut abstraction = Abstraction::with_witnesses(store, context.automaton, true);
        let history = add_history(store, &mut abstraction.automaton);
        let abstraction = abstraction.instantiated(store, context.budget)?;
        let automaton = &abstraction.automaton;
        let carried = carried(store, automaton);
        let sorts = carried.iter().map(|&part| store.sort(part)).collect();
        let predicate = store.add_symbol(Symbol::new("invariant", sorts, Sort::BOOL, true));
        let carried_next: Args = carried.iter().map(|&part| store.primed(part)).collect();
        let [holds, holds_next] = [&carried, &carried_next].map(|args| store.app(predicate, Moment::Now, args));
        let rules = [
            (automaton.init, holds),
            (store.and([holds, automaton.trans]), holds_next),
            (store.and([holds, automaton.accept]), Expr::FALSE),
        ];
        for (body, head) in rules {
            let consistent = congruences(store, &[body, head], predicate);
            let body = store.and([body, consistent]);
            let rule = store.verbatim(Op::Implies, &[body, head]);
            let closed = universally_closed(store, rule, predicate)?;
            session.script.assert(store, closed);
        }
        Ok(Chc { session, abstraction, history, predicate, carried, proposal: None })
    }

    fn solve(&mut self, context: &mut Context) -> Limited<Option<Expr>> {
        // z3's Horn solver may crash if it is asked again after an interruption.
        let Some(is_solvable) = self.session.check_in_turns(HORN_TURN, context.budget)? else { return Ok(None) };
        if !is_solvable {
            return Err(Stop::GaveUp("the Horn clauses, which may allow more runs, have no solution".into()));
        }
        // z3.wasm may answer after the turn has ended, and the answer must not be lost.
        let budget = &context.budget.rest();
        let (store, text) = (&mut *context.store, self.session.model_text(budget)?);
        let name = Script::slot_name(store, self.predicate.now());
        let invariant = Reply::parse(&text, &self.session.script)?.call(store, &name, &self.carried, budget)?;
        let invariant =
            invariant.filter(|&invariant| store.sort(invariant) == Sort::BOOL && !store.has(invariant, Has::PRIME));
        invariant.map(Some).ok_or_else(|| Stop::GaveUp("z3 gave no invariant".into()))
    }
}

/// What the invariant may speak of: the truth values and numbers of the state and the rigid symbols, and which of their
/// elements are equal or have a rigid property.
pub fn carried(store: &mut Store, automaton: &Automaton) -> Args {
    let (roles, mut applications) = (Roles::new(automaton), store.nodes_under(&automaton.conditions()));
    applications.retain(|&node| store.as_slot(node).is_some() && roles.of(store, node) != Role::Input);
    let lasting: OrderedSet<Expr> = applications.into_iter().map(|node| store.unprimed(node)).collect();
    let (elements, mut carried): (Vec<Expr>, OrderedSet<Expr>) =
        (lasting.iter().copied().filter(|&term| store.is_open(store.sort(term))).collect(), lasting);
    let mut properties = store.symbols(&automaton.conditions());
    properties.retain(|&symbol| store.symbol(symbol).rigid);
    for (index, &element) in elements.iter().enumerate().take(MAX_PAIRS.isqrt()) {
        let sort = store.sort(element);
        let (others, own): (Vec<_>, Vec<_>) = (
            elements[..index].iter().filter(|&&other| store.sort(other) == sort).collect(),
            properties.iter().filter(|&&symbol| store.symbol(symbol).args == [sort]).collect(),
        );
        carried.extend(others.into_iter().map(|&other| store.equal(other, element)));
        carried.extend(own.into_iter().map(|&symbol| store.app(symbol, Moment::Now, &[element])));
    }
    carried.into_iter().filter(|&part| !store.is_open(store.sort(part))).collect()
}

/// That applications of one symbol to equal arguments are equal.
fn congruences(store: &mut Store, formulas: &[Expr], predicate: SymbolId) -> Expr {
    let mut applications = store.nodes_under(formulas);
    applications.retain(|&node| {
        store.as_slot(node).is_some_and(|slot| slot.symbol != predicate) && !store.args(node).is_empty()
    });
    applications.sort_by_key(|&node| store.as_slot(node));
    let groups = applications.chunk_by(|&left, &right| store.op(left) == store.op(right));
    let pairs = groups.flat_map(|group| {
        (0..group.len()).flat_map(move |later| (0..later).map(move |earlier| (group[earlier], group[later])))
    });
    let mut rules = Vec::new();
    for (left, right) in pairs.take(MAX_PAIRS).collect::<Vec<_>>() {
        let same_args: Args =
            store.parts(left).1.into_iter().zip(store.parts(right).1).map(|(a, b)| store.equal(a, b)).collect();
        let (premise, conclusion) = (store.and(same_args), store.equal(left, right));
        rules.push(store.implies(premise, conclusion));
    }
    store.and(rules)
}

fn arithmetic_sort(sort: Sort) -> Sort {
    if sort > Sort::REAL { Sort::INT } else { sort }
}

/// `rule` with a bound variable for every nonlinear term, and every application but those of `predicate`.
fn universally_closed(store: &mut Store, rule: Expr, predicate: SymbolId) -> Limited<Expr> {
    let mut vars: OrderedMap<Expr, Var> = OrderedMap::default();
    let is_opaque = |store: &Store, node| {
        store.is_nonlinear(node) || store.as_slot(node).is_some_and(|slot| slot.symbol != predicate)
    };
    for node in store.postorder(&[rule], |node| !is_opaque(store, node)) {
        if is_opaque(store, node) {
            let sort = arithmetic_sort(store.sort(node));
            vars.insert(node, store.fresh_var(sort));
        }
    }
    if vars.len() > MAX_HORN_VARIABLES {
        return Err(Stop::TooLarge("the Horn clauses"));
    }
    let terms: Map<Expr, Expr> = vars.iter().map(|(&node, &var)| (node, store.var(var))).collect();
    let open = store.replace(rule, |_, node| terms.get(&node).copied());
    Ok(store.quantify(true, &vars.into_values().collect::<Vec<_>>(), open))
}

impl Engine for Chc {
    fn advance(&mut self, context: &mut Context) -> Limited<Progress> {
        if self.proposal.is_none() {
            self.proposal = self.solve(context)?;
        }
        let Some(invariant) = self.proposal else { return Ok(Progress::Ongoing) };
        let (store, oracle, automaton) = (&mut *context.store, &mut *context.oracle, &self.abstraction.automaton);
        let lengths_refuted = &mut *context.lengths_refuted;
        let mut abstracted = Context { store, oracle, automaton, lengths_refuted, ..*context };
        if !abstracted.proves(&Proof::Invariant(invariant).into(), &context.budget.rest())? {
            return Err(Stop::GaveUp("z3's invariant was rejected".into()));
        }
        let invariant = without_history(context.store, invariant, &self.history);
        let extensions = self.abstraction.extensions.clone();
        Ok(Progress::Empty(Certificate { extensions, ..Proof::Invariant(invariant).into() }))
    }

    fn name(&self) -> &'static str {
        "Horn clauses on z3"
    }
}
