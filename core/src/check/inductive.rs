//! `inductive`: whether a claim and the lemmas hold initially, and every step keeps them all.
//!
//! Each claim is checked against each action by itself, as in Ivy (Padon and others, 2016).

use super::Checker;
use crate::automaton::classify;
use crate::budget::{Limited, Stop};
use crate::certificate::Obligation;
use crate::config::PROVER_FIRST_TURN;
use crate::logic::{Expr, Has, Map, Moment, Op, Slot, Store, Symbol, SymbolId};
use crate::model::{Language, Lemma, Written, copies};
use crate::rewrite::unstratified;
use crate::solving::{Prover, cases};
use crate::text::quoted;

/// The initial condition or one kind of step, with the claims that it is yet to be shown to keep.
pub struct Case {
    pub kind: Kind,
    pub condition: Expr,
    open: Vec<usize>,
    prover: Option<Prover>,
}

#[derive(Clone)]
pub enum Kind {
    Initial,
    /// An index into the actions, and constants for its parameters.
    Action(usize, Vec<SymbolId>),
    Edge(usize),
    Step,
}

/// The question as sentences about one structure, in which copies of the state symbols hold the next state.
pub struct Induction<'a> {
    pub written: &'a Written,
    pub claims: Vec<Lemma>,
    pub after: Map<SymbolId, SymbolId>,
    all_claims: Expr,
}

impl Checker<'_> {
    pub(super) fn inductive(&mut self) -> Limited<bool> {
        let (Language::Written(written), Some(claim)) = (&*self.check.operands[0].language, self.check.claim) else {
            return Err(Stop::GaveUp("`inductive` needs an automaton block and a claim".into()));
        };
        let induction = Induction::new(&mut self.store, written, claim);
        let mut cases = induction.cases(&mut self.store, self.axioms);
        self.report.class = classify(&self.store, &written.automaton.state);
        self.describe_queries(&induction, &cases);
        self.budget.host().interim(&self.report);
        let broken = self.first_broken(&induction, &mut cases);
        self.report.engine =
            format!("induction, action by action, {}", if self.budget.smt_used() { "with z3" } else { "on varisat" });
        if let Some((case, claim)) = broken? {
            let mut prover = cases[case].prover.take();
            self.show_cti(&induction, &cases[case], claim, prover.as_mut().and_then(Prover::in_the_core))?;
            return Ok(false);
        }
        if self.wants_certificate() {
            let obligations = induction.obligations(&mut self.store, self.axioms);
            self.certify("that the claims hold initially, and that every step keeps them", Ok(obligations))?;
        }
        self.warn_of_vacuity();
        Ok(true)
    }

    /// A case and a claim that it breaks. The queries get ever longer turns, so that a hard one hides no counterexample.
    fn first_broken(&mut self, induction: &Induction, cases: &mut [Case]) -> Limited<Option<(usize, usize)>> {
        let (mut seconds, mut refusal) = (2.0 * PROVER_FIRST_TURN, None);
        while cases.iter().any(|case| !case.open.is_empty()) {
            for (index, case) in cases.iter_mut().enumerate() {
                for claim in std::mem::take(&mut case.open) {
                    let [premise, failure] = induction.query(&mut self.store, case, claim);
                    let prover = case.prover.get_or_insert_with(|| Prover::new(premise));
                    let result = prover.is_consistent_with(&mut self.store, &[failure], &self.budget.turn(seconds));
                    let what = || {
                        format!(
                            "{} against {}",
                            quoted(&induction.claims[claim].name),
                            induction.name(&self.store, &case.kind)
                        )
                    };
                    match result {
                        Ok(true) => return Ok(Some((index, claim))),
                        Ok(false) => {}
                        Err(stop) if stop.awaits_z3() => return Err(stop),
                        Err(Stop::Timeout) if self.budget.check_time().is_ok() => case.open.push(claim),
                        Err(stop @ Stop::Timeout) => return Err(Stop::GaveUp(format!("for {}, {stop}", what()))),
                        Err(stop) => _ = refusal.get_or_insert_with(|| Stop::GaveUp(format!("for {}, {stop}", what()))),
                    }
                }
                if case.open.is_empty() {
                    case.prover = None;
                }
            }
            seconds *= 2.0;
        }
        refusal.map_or(Ok(None), Err)
    }

    /// Says whether every query is in EPR, and if not, what takes the first one out of it.
    fn describe_queries(&mut self, induction: &Induction, cases: &[Case]) {
        let store = &mut self.store;
        let conditions = induction.written.automaton.conditions();
        if [conditions[0], conditions[1], induction.all_claims, self.axioms]
            .iter()
            .any(|&it| store.has(it, Has::NUMBER))
        {
            let all = store.and([conditions[0], conditions[1], induction.all_claims, self.axioms]);
            let is_nonlinear = store.nodes_under(&[all]).into_iter().any(|node| store.is_nonlinear(node));
            self.report.decidable = !is_nonlinear && !store.has(all, Has::QUANTIFIER);
            let how =
                if self.report.decidable { "linear and without quantifiers" } else { "nonlinear or with quantifiers" };
            self.report.fragment = format!("the queries are not in EPR: they have arithmetic, {how}");
            return;
        }
        for case in cases {
            // The claims come last, so that they are blamed rather than the system.
            let mut sentences = vec![case.condition];
            if !matches!(case.kind, Kind::Initial) {
                sentences.extend(induction.claims.iter().map(|claim| claim.formula));
            }
            for claim in &induction.claims {
                sentences.push(store.not(claim.formula));
                if let Some(dependency) = unstratified(store, &sentences) {
                    let is_within = |claim: &&Lemma| store.nodes_under(&[claim.formula]).contains(&dependency.culprit);
                    let place =
                        induction.claims.iter().find(is_within).map(|claim| format!(" in {}", quoted(&claim.name)));
                    let originals = induction.after.iter().map(|(&own, &copy)| (copy, own)).collect();
                    let culprit = store.rename(dependency.culprit, &originals);
                    let is_negated = matches!(store.op(culprit), Op::Forall(_));
                    self.report.fragment = format!(
                        "`{}`{} takes the query for {} out of EPR: {}it gives an element of `{}` for each of `{}`, which closes a cycle of sorts",
                        store.excerpt(culprit),
                        place.unwrap_or_default(),
                        induction.name(store, &case.kind),
                        if is_negated { "negated, " } else { "" },
                        store.sort_name(dependency.to),
                        store.sort_name(dependency.from),
                    );
                    return;
                }
                sentences.pop();
            }
        }
        (self.report.decidable, self.report.fragment) = (true, "every query is in EPR".into());
    }
}

impl<'a> Induction<'a> {
    fn new(store: &mut Store, written: &'a Written, claim: Expr) -> Self {
        let own = store.conjuncts(claim).into_iter().map(|formula| Lemma { name: "claim".into(), formula });
        let claims: Vec<Lemma> = own.chain(written.lemmas.iter().cloned()).collect();
        let mut changing = written.automaton.state.clone();
        changing.retain(|&symbol| !store.symbol(symbol).rigid);
        let all_claims = store.and(claims.iter().map(|claim| claim.formula));
        Induction { written, claims, after: copies(store, &changing, |symbol| symbol), all_claims }
    }

    fn cases(&self, store: &mut Store, axioms: Expr) -> Vec<Case> {
        let Written { automaton, actions, edges, lines, .. } = self.written;
        let mut conditions = vec![(Kind::Initial, automaton.init)];
        for (index, action) in actions.iter().enumerate() {
            let constant = |&var: &_| {
                let symbol = Symbol::new(store.var_name(var), Vec::new(), store.var_sort(var), true);
                store.add_symbol(symbol)
            };
            let constants: Vec<SymbolId> = action.params.iter().map(constant).collect();
            let args: Vec<Expr> = constants.iter().map(|constant| store.nullary(constant.now())).collect();
            let taken = store.instantiate(action.taken, &action.params, &args);
            conditions.push((Kind::Action(index, constants), store.and([*lines, taken])));
        }
        conditions
            .extend(edges.iter().enumerate().map(|(index, edge)| (Kind::Edge(index), store.and([*lines, edge.taken]))));
        if actions.is_empty() && edges.is_empty() {
            conditions.extend(cases(store, automaton.trans).into_iter().map(|case| (Kind::Step, case)));
        }
        let case = |(kind, condition)| {
            let condition = store.and([axioms, condition]);
            let condition = store.map_slots(condition, |slot| match (slot.moment, self.after.get(&slot.symbol)) {
                (Moment::Next, Some(&symbol)) => Slot { symbol, moment: Moment::Now },
                _ => slot,
            });
            Case { kind, condition, open: (0..self.claims.len()).collect(), prover: None }
        };
        conditions.into_iter().map(case).collect()
    }

    /// What is given in a case, and that it breaks a claim, both at step 0.
    pub fn query(&self, store: &mut Store, case: &Case, claim: usize) -> [Expr; 2] {
        let (mut premise, mut failure) = (case.condition, store.not(self.claims[claim].formula));
        if !matches!(case.kind, Kind::Initial) {
            (premise, failure) = (store.and([self.all_claims, premise]), store.rename(failure, &self.after));
        }
        [premise, failure].map(|sentence| store.at_step(sentence, 0))
    }

    pub fn name(&self, store: &Store, kind: &Kind) -> String {
        match kind {
            Kind::Initial => "the initial states".into(),
            Kind::Action(index, _) => quoted(&self.written.actions[*index].name),
            Kind::Edge(index) => quoted(&self.written.edge_label(store, *index)),
            Kind::Step => "a step".into(),
        }
    }

    /// They are about the whole transition relation, however it was split above.
    fn obligations(&self, store: &mut Store, axioms: Expr) -> Vec<Obligation> {
        let (automaton, claims) = (&self.written.automaton, self.all_claims);
        let (init, step) = (store.and([axioms, automaton.init]), store.and([axioms, claims, automaton.trans]));
        let [init, step, before] = [init, step, claims].map(|sentence| store.at_step(sentence, 0));
        vec![
            Obligation { premise: init, conclusion: before, flaw: "an initial state breaks a claim" },
            Obligation { premise: step, conclusion: store.at_step(claims, 1), flaw: "a step breaks a claim" },
        ]
    }
}
