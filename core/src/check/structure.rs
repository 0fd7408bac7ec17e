//! `deterministic` and `complete`, asked of the automaton as the paper constructs it.

use super::Checker;
use crate::OffencePart;
use crate::automaton::{Offence, Purpose, Workshop, classify, has_successor, incompleteness, nondeterminism};
use crate::budget::{Limited, Stop};
use crate::certificate::{Existence, one_initial_state, one_successor};
use crate::logic::SymbolId;
use crate::model::{Automaton, Language};
use crate::semantics::Judge;
use crate::syntax::ast::Question;

impl Checker<'_> {
    pub(super) fn structure(&mut self) -> Limited<bool> {
        let axioms = self.axioms;
        let Checker { store, oracle, budget, check, report, .. } = self;
        let automaton = match (&*check.operands[0].language, check.kind.finite()) {
            (language, Some(finite)) => {
                Workshop::new(store, oracle, budget, axioms, Purpose::Paper).automaton(language, finite)?
            }
            (Language::Written(written), None) => written.automaton.clone(),
            (language, None) => Workshop::new(store, oracle, budget, axioms, Purpose::Paper).buchi(language)?.system,
        };
        report.class = classify(store, &automaton.state);
        report.fragment = "a first-order question about one step".into();
        budget.host().interim(report);
        let find = if check.question == Question::Deterministic { nondeterminism } else { incompleteness };
        let offence = find(store, oracle, &automaton, axioms, budget)?;
        if let Some(Offence::NoSuccessor(model)) = &offence
            && Judge::new(store, oracle, budget, &model.clone().with_length(1)).has_a_successor(&automaton)?
        {
            return Err(Stop::GaveUp("a state without a successor failed its replay; please report this".into()));
        }
        report.decidable = !budget.smt_used();
        report.engine = if budget.smt_used() { "one step on z3" } else { "one step on varisat" }.into();
        let holds = offence.is_none();
        if holds {
            self.certify_structure(&automaton)?;
            self.warn_of_vacuity();
        }
        offence.into_iter().for_each(|offence| self.show_offence(&automaton, offence));
        Ok(holds)
    }

    fn certify_structure(&mut self, automaton: &Automaton) -> Limited<()> {
        if !self.wants_certificate() {
            return Ok(());
        }
        let (store, axioms) = (&mut self.store, self.axioms);
        if self.check.question == Question::Deterministic {
            let (initial, _) = one_initial_state(store, automaton, axioms);
            let obligations = vec![initial, one_successor(store, automaton, axioms)];
            return self.certify("that any two initial states agree, and any two successors", Ok(obligations));
        }
        let always = Existence { premise: axioms, ..has_successor(store, automaton, &self.budget)? };
        let obligation = always.obligation(store, "the state that it chooses is no successor");
        self.certify("a strategy for the next state", obligation.map(|obligation| vec![obligation]))
    }

    fn show_offence(&mut self, automaton: &Automaton, offence: Offence) {
        let (rigid, letter): (Vec<SymbolId>, Vec<SymbolId>) =
            self.document.symbols.iter().partition(|&&symbol| self.store.symbol(symbol).rigid);
        let state = &automaton.declared(&self.store);
        let (model, parts) = match &offence {
            Offence::TwoInitialStates(model, twin) => {
                (model, vec![("one initial state", state, 0), ("another initial state", twin, 0)])
            }
            Offence::TwoSuccessors(model) => (
                model,
                vec![
                    ("state", state, 0),
                    ("letter", &letter, 0),
                    ("one successor", state, 1),
                    ("another successor", state, 2),
                ],
            ),
            Offence::NoSuccessor(model) => (model, vec![("state", state, 0), ("letter", &letter, 0)]),
        };
        let mut model = model.clone().with_length(3);
        let recorder = self.document.recorder(&model);
        self.report
            .offence
            .push(OffencePart { role: "domains".into(), values: self.document.domains(&self.store, &recorder) });
        for (role, symbols, step) in [("rigid", &rigid, 0)].into_iter().chain(parts) {
            model.fill_in(&mut self.store, symbols);
            self.report.offence.push(OffencePart {
                role: role.into(),
                values: recorder.valuation(&mut self.store, symbols, &model, step),
            });
        }
        self.report.offence.retain(|part| !part.values.is_empty() || !matches!(&*part.role, "domains" | "rigid"));
    }
}
