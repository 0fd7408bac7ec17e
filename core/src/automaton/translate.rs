//! From a language of finite words to an automaton. Complements are pushed down to formulas and to automata that have one.

use super::obligations::obligations;
use super::operations::{self, balanced};
use super::{Encoding, Purpose, Workshop, classify, subset};
use crate::Class;
use crate::budget::Limited;
use crate::logic::{Expr, Op};
use crate::model::{Automaton, FiniteWords, Language, Operation};
use crate::rewrite::{Lowered, lower_bounds, simplify_finite};
use std::rc::Rc;

/// With more state propositions than this, determinism is tried before the subset construction.
const FEW_PROPOSITIONS: usize = 8;

struct Translator<'a, 'b> {
    shop: &'b mut Workshop<'a>,
    finite: FiniteWords,
}

enum Part {
    Sentence { formula: Expr, at_end: bool, with_empty: bool },
    Automaton(Automaton),
}

impl Workshop<'_> {
    /// The automaton of the finite words of `language`.
    pub fn automaton(&mut self, language: &Language, finite: FiniteWords) -> Limited<Automaton> {
        Translator { shop: self, finite }.automaton(language)
    }
}

impl Translator<'_, '_> {
    fn automaton(&mut self, language: &Language) -> Limited<Automaton> {
        let part = self.part(language, true)?;
        self.finish(part)
    }

    fn part(&mut self, language: &Language, positive: bool) -> Limited<Part> {
        self.shop.budget.check(self.shop.store)?;
        let automaton = match language {
            &Language::Formula(formula) | &Language::AtEnd(formula) => {
                let (formula, at_end) =
                    (self.shop.store.with_sign(formula, positive), matches!(language, Language::AtEnd(_)));
                return Ok(Part::Sentence { formula, at_end, with_empty: !positive });
            }
            Language::Written(written) => self.shop.copy(written).0,
            Language::WithRun { written, formula } => {
                let (copy, names) = self.shop.copy(written);
                // To the formula's automaton, the state is part of the letter.
                let formula = self.shop.store.rename(*formula, &names);
                let along = self.finish(Part::Sentence { formula, at_end: false, with_empty: false })?;
                operations::intersection(self.shop.store, &[copy, along])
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
                    balanced(self.shop.store, &pieces, operations::concatenation)
                }
                Operation::Star => {
                    let pieces = self.pieces(operands, positive)?;
                    operations::star(self.shop.store, &pieces[0])
                }
            },
        };
        Ok(Part::Automaton(if positive { automaton } else { self.complement(&automaton, language)? }))
    }

    /// The operands of a concatenation or star. If that is to be complemented, they get the engines' encoding, on which
    /// the subset construction is far smaller.
    fn pieces(&mut self, operands: &[Rc<Language>], positive: bool) -> Limited<Vec<Automaton>> {
        let outer = self.shop.purpose;
        self.shop.purpose = if positive { outer } else { Purpose::Search };
        let automata = operands.iter().map(|operand| self.automaton(operand)).collect();
        self.shop.purpose = outer;
        automata
    }

    fn junction(&mut self, op: Op, parts: Vec<Part>) -> Limited<Part> {
        let (mut formulas, mut empties, mut automata) = (Vec::new(), Vec::new(), Vec::new());
        for part in parts {
            match part {
                Part::Sentence { formula, at_end, with_empty } if self.shop.purpose == Purpose::Search => {
                    formulas.push(if at_end { self.shop.store.finally(formula) } else { formula });
                    empties.push(with_empty);
                }
                other => automata.push(self.finish(other)?),
            }
        }
        if !formulas.is_empty() {
            let with_empty = if op == Op::And { !empties.contains(&false) } else { empties.contains(&true) };
            let merged = Part::Sentence { formula: self.shop.store.junction(op, formulas), at_end: false, with_empty };
            if automata.is_empty() {
                return Ok(merged);
            }
            automata.push(self.finish(merged)?);
        }
        let combined = if op == Op::And {
            operations::intersection(self.shop.store, &automata)
        } else {
            balanced(self.shop.store, &automata, operations::union)
        };
        Ok(Part::Automaton(combined))
    }

    fn finish(&mut self, part: Part) -> Limited<Automaton> {
        Ok(match (part, self.shop.purpose) {
            (Part::Automaton(automaton), _) => automaton,
            (Part::Sentence { formula, at_end: false, with_empty }, Purpose::Paper) => {
                Encoding::at_start(self.shop.store, formula, with_empty, self.finite).automaton
            }
            (Part::Sentence { formula, at_end: true, with_empty }, Purpose::Paper) => {
                Encoding::at_end(self.shop.store, formula, with_empty, self.finite).automaton
            }
            (Part::Sentence { formula, at_end, with_empty }, Purpose::Search) => {
                let formula = if at_end { self.shop.store.finally(formula) } else { formula };
                self.for_search(formula, with_empty)?
            }
        })
    }

    fn for_search(&mut self, original: Expr, with_empty: bool) -> Limited<Automaton> {
        let finite = self.finite;
        let Lowered { formula, registers } = lower_bounds(self.shop.store, original);
        let sentence = self.shop.plain_sentence(formula, |store, formula| simplify_finite(store, formula, finite))?;
        let (mut automaton, bookkeeping) = obligations(self.shop.store, sentence.formula, with_empty);
        self.shop.origins.bookkeeping.extend(bookkeeping);
        automaton.state.extend(registers);
        Ok(sentence.with_its_constants(self.shop.store, automaton))
    }

    fn complement(&mut self, automaton: &Automaton, language: &Language) -> Limited<Automaton> {
        if classify(self.shop.store, &automaton.state) != Class::FiniteControl {
            return self.shop.complement_if_deterministic(automaton, language);
        }
        if automaton.state.len() > FEW_PROPOSITIONS
            && let Some(complement) = self.shop.quick_complement(automaton)
        {
            return Ok(complement);
        }
        subset::complement(self.shop.store, automaton, self.shop.budget)
    }
}
