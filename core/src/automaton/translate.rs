//! From a language to an automaton. Complements are pushed down to formulas and to automata that have one.

use super::obligations::{Bookkeeping, obligations};
use super::{Encoding, classify, complement, nondeterminism, operations, subset};
use crate::Class;
use crate::budget::{Budget, Limited, Stop};
use crate::certificate::Existence;
use crate::logic::{Expr, Map, Op, Set, Store, SymbolId};
use crate::model::{Automaton, Language, Operation, Written};
use crate::rewrite::{
    Looks, Lowered, Nnf, lower_bounds, make_monodic, nnf, non_monodic_parts, quantifiers_into_time, simplify_temporal,
    skolemize,
};
use crate::solving::Oracle;
use std::rc::Rc;

/// With more state propositions than this, determinism is tried before the subset construction.
const FEW_PROPOSITIONS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// The paper's encodings, as they are shown.
    Paper,
    /// The same words, with formulas merged, simplified and encoded for the engines.
    Search,
}

pub struct Translator<'a> {
    store: &'a mut Store,
    oracle: &'a mut Oracle,
    budget: &'a Budget,
    axioms: Expr,
    purpose: Purpose,
    /// The user's first subformula that stays non-monodic.
    pub non_monodic: Option<Expr>,
    /// The written automaton that each copy of a state symbol comes from.
    pub owners: Map<SymbolId, Rc<str>>,
    /// The symbol of a written automaton that each of those is a copy of.
    pub originals: Map<SymbolId, SymbolId>,
    /// What the complements rest on.
    pub assumptions: Vec<Existence>,
    /// The lemmas of the written automata, over the copies of their states.
    pub lemmas: Vec<Expr>,
    pub bookkeeping: Bookkeeping,
}

enum Part {
    Sentence { formula: Expr, at_end: bool, with_empty: bool },
    Automaton(Automaton),
}

impl<'a> Translator<'a> {
    pub fn new(
        store: &'a mut Store,
        oracle: &'a mut Oracle,
        budget: &'a Budget,
        axioms: Expr,
        purpose: Purpose,
    ) -> Self {
        Translator {
            store,
            oracle,
            budget,
            axioms,
            purpose,
            non_monodic: None,
            owners: Map::default(),
            originals: Map::default(),
            assumptions: Vec::new(),
            lemmas: Vec::new(),
            bookkeeping: Bookkeeping::default(),
        }
    }

    pub fn automaton(&mut self, language: &Language) -> Limited<Automaton> {
        let part = self.part(language, true)?;
        self.finish(part)
    }

    fn part(&mut self, language: &Language, positive: bool) -> Limited<Part> {
        self.budget.check(self.store)?;
        let automaton = match language {
            &Language::Formula(formula) | &Language::AtEnd(formula) => {
                let (formula, at_end) =
                    (self.store.with_sign(formula, positive), matches!(language, Language::AtEnd(_)));
                return Ok(Part::Sentence { formula, at_end, with_empty: !positive });
            }
            Language::Written(written) => self.copy(written).0,
            Language::WithRun { written, formula } => {
                let (copy, names) = self.copy(written);
                // To the formula's automaton, the state is part of the letter.
                let formula = self.store.rename(*formula, &names);
                let along = self.finish(Part::Sentence { formula, at_end: false, with_empty: false })?;
                operations::intersection(self.store, &[copy, along])
            }
            Language::Combined { operation, operands, .. } => match operation {
                Operation::Complement => return self.part(&operands[0], !positive),
                Operation::Union | Operation::Inter => {
                    let parts = operands.iter().map(|operand| self.part(operand, positive)).collect::<Limited<_>>()?;
                    return self
                        .junction(if (*operation == Operation::Inter) == positive { Op::And } else { Op::Or }, parts);
                }
                Operation::Concat => {
                    let pieces = self.pieces(operands, positive)?;
                    balanced(self.store, &pieces, operations::concatenation)
                }
                Operation::Star => {
                    let pieces = self.pieces(operands, positive)?;
                    operations::star(self.store, &pieces[0])
                }
            },
        };
        Ok(Part::Automaton(if positive { automaton } else { self.complement(&automaton, language)? }))
    }

    /// The operands of a concatenation or star. If that is to be complemented, they get the engines' encoding, on which
    /// the subset construction is far smaller.
    fn pieces(&mut self, operands: &[Rc<Language>], positive: bool) -> Limited<Vec<Automaton>> {
        let outer = self.purpose;
        self.purpose = if positive { outer } else { Purpose::Search };
        let automata = operands.iter().map(|operand| self.automaton(operand)).collect();
        self.purpose = outer;
        automata
    }

    /// The automaton over new state symbols, and those by the old ones.
    fn copy(&mut self, written: &Written) -> (Automaton, Map<SymbolId, SymbolId>) {
        let copy = written.automaton.renamed_apart(self.store);
        self.owners.extend(copy.state.iter().map(|&symbol| (symbol, written.name.clone())));
        self.originals.extend(copy.state.iter().copied().zip(written.automaton.state.iter().copied()));
        let names = written.automaton.state.iter().copied().zip(copy.state.iter().copied()).collect();
        self.lemmas.extend(written.lemmas.iter().map(|lemma| self.store.rename(lemma.formula, &names)));
        (copy, names)
    }

    fn junction(&mut self, op: Op, parts: Vec<Part>) -> Limited<Part> {
        let (mut formulas, mut empties, mut automata) = (Vec::new(), Vec::new(), Vec::new());
        for part in parts {
            match part {
                Part::Sentence { formula, at_end, with_empty } if self.purpose == Purpose::Search => {
                    formulas.push(if at_end { self.store.finally(formula) } else { formula });
                    empties.push(with_empty);
                }
                other => automata.push(self.finish(other)?),
            }
        }
        if !formulas.is_empty() {
            let with_empty = if op == Op::And { !empties.contains(&false) } else { empties.contains(&true) };
            let merged = Part::Sentence { formula: self.store.junction(op, formulas), at_end: false, with_empty };
            if automata.is_empty() {
                return Ok(merged);
            }
            automata.push(self.finish(merged)?);
        }
        let combined = if op == Op::And {
            operations::intersection(self.store, &automata)
        } else {
            balanced(self.store, &automata, operations::union)
        };
        Ok(Part::Automaton(combined))
    }

    fn finish(&mut self, part: Part) -> Limited<Automaton> {
        Ok(match (part, self.purpose) {
            (Part::Automaton(automaton), _) => automaton,
            (Part::Sentence { formula, at_end: false, with_empty }, Purpose::Paper) => {
                Encoding::at_start(self.store, formula, with_empty).automaton
            }
            (Part::Sentence { formula, at_end: true, with_empty }, Purpose::Paper) => {
                Encoding::at_end(self.store, formula, with_empty).automaton
            }
            (Part::Sentence { formula, at_end, with_empty }, Purpose::Search) => {
                let formula = if at_end { self.store.finally(formula) } else { formula };
                self.for_search(formula, with_empty)?
            }
        })
    }

    fn for_search(&mut self, original: Expr, with_empty: bool) -> Limited<Automaton> {
        let (store, mut looks) = (&mut *self.store, Looks::default());
        let Lowered { formula: original, registers: mut constants } = lower_bounds(store, original);
        let plain = looks.eliminate(store, original);
        let normal = nnf(store, plain);
        let mut sentence = simplify_temporal(store, normal);
        if store.symbols(&[sentence]).iter().any(|&symbol| store.symbol(symbol).args.len() > 1) {
            sentence = quantifiers_into_time(store, sentence);
        }
        self.budget.check_time()?;
        if !non_monodic_parts(store, sentence).is_empty() {
            // Both steps can blow up, and the sentence is good as it is.
            let turn = self.budget.turn((self.budget.seconds_left() / 4.0).min(1.0));
            let pushed = make_monodic(store, sentence, &turn).unwrap_or(sentence);
            self.non_monodic = self.non_monodic.or_else(|| culprit(store, original, pushed));
            sentence = skolemize(store, pushed, &mut constants, &turn).unwrap_or(pushed);
            sentence = make_monodic(store, sentence, &turn).unwrap_or(sentence);
        }
        let (mut automaton, bookkeeping) = obligations(store, sentence, with_empty);
        self.bookkeeping.extend(bookkeeping);
        let ties = looks.transition(store);
        automaton.state.extend(looks.state().chain(constants));
        automaton.trans = store.and([automaton.trans, ties]);
        Ok(automaton)
    }

    fn with_sink(&mut self, automaton: &Automaton, budget: &Budget) -> Limited<Automaton> {
        let (complement, assumptions) = complement::of_deterministic(self.store, automaton, budget)?;
        self.assumptions.extend(assumptions);
        Ok(complement)
    }

    fn complement(&mut self, automaton: &Automaton, language: &Language) -> Limited<Automaton> {
        let is_finite = classify(self.store, &automaton.state) == Class::FiniteControl;
        if is_finite {
            let quickly = self.budget.aside(0.5).without_smt();
            let is_deterministic = automaton.state.len() > FEW_PROPOSITIONS
                && matches!(nondeterminism(self.store, self.oracle, automaton, self.axioms, &quickly), Ok(None));
            if is_deterministic && let Ok(complement) = self.with_sink(automaton, &quickly) {
                return Ok(complement);
            }
            return subset::complement(self.store, automaton, self.budget);
        }
        let what = match language {
            Language::Written(written) => format!("`{}`", written.name),
            Language::WithRun { written, .. } => format!("`{}` with a formula over its state", written.name),
            _ => "this concatenation or star".to_string(),
        };
        let refusal = |why: &str| {
            Stop::GaveUp(format!("there is no complement of {what} here: it is not finite-control, and {why}"))
        };
        let result = match nondeterminism(self.store, self.oracle, automaton, self.axioms, self.budget) {
            Ok(None) => self.with_sink(automaton, self.budget),
            Ok(Some(_)) => {
                return Err(refusal(
                    "it is not deterministic. Some such automata have no complement at all; try stating the property as a formula",
                ));
            }
            Err(stop) => Err(stop),
        };
        result.map_err(|stop| if let Stop::GaveUp(why) = stop { refusal(&why) } else { stop })
    }
}

/// The subformula of `original` to blame for `pushed` not being monodic.
fn culprit(store: &mut Store, original: Expr, pushed: Expr) -> Option<Expr> {
    let remaining = non_monodic_parts(store, pushed);
    let (fallback, remaining) = (*remaining.first()?, remaining.into_iter().collect::<Set<_>>());
    let (candidates, mut normal) = (non_monodic_parts(store, original), Nnf::default());
    let survives = |&candidate: &Expr| {
        [true, false].into_iter().any(|sign| remaining.contains(&normal.convert(store, candidate, sign)))
    };
    candidates.iter().copied().find(survives).or(candidates.first().copied()).or(Some(fallback))
}

/// Combines halves, so that the depth of the conditions grows with the logarithm of the operands.
fn balanced(
    store: &mut Store,
    operands: &[Automaton],
    combine: fn(&mut Store, &Automaton, &Automaton) -> Automaton,
) -> Automaton {
    if let [only] = operands {
        return only.clone();
    }
    let (front, back) = operands.split_at(operands.len() / 2);
    let (front, back) = (balanced(store, front, combine), balanced(store, back, combine));
    combine(store, &front, &back)
}
