//! A counterexample to induction (CTI): made small, replayed, and shown as what it is.

use super::Checker;
use super::inductive::{Case, Induction, Kind};
use crate::budget::{Budget, Limited, Stop};
use crate::logic::{Expr, Store, SymbolId};
use crate::model::Word;
use crate::semantics::{Judge, shrink};
use crate::solving::{Mbqi, Oracle};
use crate::text::quoted;
use crate::{OffencePart, Valuation, ValueRecord};

/// Seconds for making it smaller, besides as long as it took to find.
const SHRINKING_TIME: f64 = 2.0;

impl Checker<'_> {
    /// `solver` has just found it, unless z3 has.
    pub(super) fn show_cti(
        &mut self,
        induction: &Induction,
        case: &Case,
        claim: usize,
        solver: Option<&mut Mbqi>,
    ) -> Limited<()> {
        let spare = self
            .budget
            .aside((SHRINKING_TIME + self.budget.now() - self.started).min(self.budget.seconds_left() / 2.0));
        let Checker { store, oracle, budget, .. } = self;
        let [premise, failure] = induction.query(store, case, claim);
        let query = store.and([premise, failure]);
        let model = match solver {
            Some(solver) => Some(solver.smallest_model(store, &[failure], &spare)),
            None => oracle.satisfy(store, query, budget)?,
        };
        let mut model = model.ok_or_else(unconfirmed)?.with_length(1);
        let mut symbols = store.symbols(&[query]);
        symbols.extend(
            self.document.symbols.iter().chain(&induction.written.automaton.state).chain(induction.after.values()),
        );
        if let Kind::Action(_, parameters) = &case.kind {
            symbols.extend(parameters);
        }
        model.structures_mut().for_each(|structure| structure.retain(|symbol| symbols.contains(&symbol)));
        model.fill_in(store, &Vec::from_iter(symbols));
        let query = store.unprimed(query);
        if !satisfies(store, oracle, &model, query, budget)? {
            return Err(unconfirmed());
        }
        let model = shrink(store, model, &[query], &spare, |store, smaller| {
            satisfies(store, oracle, smaller, query, &spare) == Ok(true)
        });
        self.describe_cti(induction, &case.kind, claim, &model)
    }

    fn describe_cti(&mut self, induction: &Induction, kind: &Kind, claim: usize, model: &Word) -> Limited<()> {
        let (store, written, claim) = (&mut self.store, induction.written, &induction.claims[claim]);
        let recorder = self.document.recorder(model);
        let single = |name: &str, value: String| Valuation::from_iter([(name.to_string(), ValueRecord::Value(value))]);
        let mut parts = vec![("claim", single(&claim.name, store.excerpt(claim.formula)))];
        let taken = match kind {
            Kind::Initial | Kind::Step => None,
            Kind::Edge(index) => Some(written.edge_label(store, *index)),
            Kind::Action(index, parameters) => {
                let value = |parameter: &SymbolId| Some(recorder.value(store, model.rigid.fact(*parameter, &[])?));
                let args: Vec<String> = parameters.iter().filter_map(value).collect();
                let name = &written.actions[*index].name;
                Some(if args.is_empty() { name.to_string() } else { format!("{name}({})", args.join(", ")) })
            }
        };
        parts.extend(taken.clone().map(|taken| ("action", single("action", taken))));
        parts.push(("domains", self.document.domains(store, &recorder)));
        let (rigid, mut letter): (Vec<SymbolId>, Vec<SymbolId>) =
            self.document.symbols.iter().partition(|&&symbol| store.symbol(symbol).rigid);
        let read = store.symbols(&[written.automaton.trans, self.axioms]);
        letter.retain(|symbol| read.contains(symbol) && written.actions.iter().all(|action| action.symbol != *symbol));
        let before = written.automaton.declared(store);
        let after = before.iter().map(|symbol| *induction.after.get(symbol).unwrap_or(symbol)).collect();
        let structures = match kind {
            Kind::Initial => vec![("rigid", rigid), ("initial state", before)],
            _ => vec![("rigid", rigid), ("state before", before), ("letter", letter), ("state after", after)],
        };
        parts.extend(
            structures.into_iter().map(|(role, symbols)| (role, recorder.valuation(store, &symbols, model, 0))),
        );
        parts.retain(|(role, values)| !values.is_empty() || role.contains("state"));
        self.report.offence =
            parts.into_iter().map(|(role, values)| OffencePart { role: role.into(), values }).collect();
        let broken =
            if &*claim.name == "claim" { "the claim".into() } else { format!("the lemma {}", quoted(&claim.name)) };
        let step = taken.map(|taken| quoted(&taken));
        self.report.notes.push(match kind {
            Kind::Initial => format!("An initial state breaks {broken}."),
            _ => format!(
                "{} breaks {broken}, from a state in which the claim and all lemmas hold. No run need reach that state: if none does, add a lemma that rules it out.",
                step.as_ref().map_or("A step".into(), |step| format!("The step {step}"))
            ),
        });
        if matches!(kind, Kind::Initial) {
            return self.show_broken_claim(model, claim.formula, &broken, "in an initial state");
        }
        let afterwards = self.store.rename(claim.formula, &induction.after);
        self.show_broken_claim(model, afterwards, &broken, &format!("after {}", step.as_deref().unwrap_or("the step")))
    }
}

fn satisfies(store: &mut Store, oracle: &mut Oracle, model: &Word, sentence: Expr, budget: &Budget) -> Limited<bool> {
    Ok(model.steps.len() == 1 && Judge::new(store, oracle, budget, model).holds(sentence, 0..1, 0)?)
}

fn unconfirmed() -> Stop {
    Stop::GaveUp("a counterexample to induction failed its replay; please report this".into())
}
