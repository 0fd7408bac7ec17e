//! From a specification to a machine. Its Boolean structure becomes the acceptance function, and each temporal part
//! below that gets latches of its own: a monitor if it looks only a bounded way ahead, and else a subset construction.

use super::machine::Latch;
use super::monitors::{Monitors, Rule, Until};
use super::{Diagram, Diagrams, Machine, Part, Specification, Variable, atoms_of};
use crate::automaton::Encoding;
use crate::budget::Limited;
use crate::config::MAX_NESTED_STEPS;
use crate::logic::{Expr, Has, Map, Op, OrderedMap, Store, Temporal, fold};
use crate::model::{Automaton, FiniteWords, Flag};
use smallvec::SmallVec;

pub struct Translation<'a> {
    pub store: &'a mut Store,
    pub specification: &'a Specification,
    pub machine: Machine,
    pub monitors: Monitors,
    /// The rank of the first atom of each formula.
    first_ranks: Map<Expr, u32>,
}

/// A formula and the step at which it is read, which is taken to exist.
type Reading = (Expr, u32);

/// A conjunction or a disjunction.
struct Junction {
    is_disjunction: bool,
    /// The operands that share one monitor. Those of a disjunction are negated.
    rules: Vec<Rule>,
    others: Vec<Expr>,
}

impl<'a> Translation<'a> {
    pub fn new(
        store: &'a mut Store,
        specification: &'a Specification,
        order: &[Expr],
        mut diagrams: Diagrams,
    ) -> Limited<Self> {
        let mut letter = OrderedMap::default();
        // The even ranks are for the latches that stand before an atom.
        for (place, &atom) in order.iter().enumerate() {
            letter.insert(atom, diagrams.variable(2 * place as u32 + 3)?);
        }
        let (latches, remembered) = (Vec::new(), Vec::new());
        let machine = Machine { diagrams, letter, latches, accepts: Diagram::FALSE, legal: Diagram::TRUE, remembered };
        Ok(Translation { store, specification, machine, monitors: Monitors::default(), first_ranks: Map::default() })
    }

    pub fn finish(mut self) -> Limited<Machine> {
        self.machine.legal = self.value(self.specification.rules, 0)?;
        let root = (self.specification.formula, 0);
        self.machine.accepts = fold(&mut self, root, &mut Map::default(), Self::needs, Self::combine)?;
        Ok(self.machine)
    }

    fn needs(&mut self, (formula, step): Reading) -> SmallVec<[Reading; 4]> {
        let (op, operands) = self.store.parts(formula);
        if self.is_deeply_nested(formula) {
            return SmallVec::new();
        }
        match (self.regrouped(formula), op) {
            (Some(junction), _) => junction.others.into_iter().map(|part| (part, step)).collect(),
            (None, Op::Not | Op::Implies | Op::Iff) => operands.iter().map(|&operand| (operand, step)).collect(),
            (None, Op::Temporal(Temporal::Next | Temporal::WeakNext)) => {
                [(operands[0], step + 1)].into_iter().collect()
            }
            (None, _) => SmallVec::new(),
        }
    }

    /// Whether the formula holds if the word ends with the current letter.
    fn combine(&mut self, (formula, step): Reading, parts: &[Diagram]) -> Limited<Diagram> {
        if self.is_deeply_nested(formula) {
            return self.temporal_part(formula, step);
        }
        if let Some(Junction { is_disjunction, rules, .. }) = self.regrouped(formula) {
            let (are_kept, others) =
                (self.monitor_of_rules(&rules, step)?, parts.iter().map(|it| it.negated_if(is_disjunction)));
            return Ok(self.machine.diagrams.all(others.chain([are_kept]))?.negated_if(is_disjunction));
        }
        match (self.store.op(formula), parts) {
            (_, []) => self.temporal_part(formula, step),
            (Op::Temporal(op), _) => {
                let exists = self.elapsed(step + 1)?;
                self.machine.diagrams.ite(exists, parts[0], Diagram::truth(op.is_weak()))
            }
            (op, _) => connective(&mut self.machine.diagrams, op, parts),
        }
    }

    /// Taking `X (a | X (a | ...))` apart would give each of its steps a monitor.
    fn is_deeply_nested(&mut self, formula: Expr) -> bool {
        self.horizon(formula);
        matches!(self.store.op(formula), Op::Temporal(op) if op.is_step())
            && self.monitors.nestings[&formula] > MAX_NESTED_STEPS
    }

    /// `formula` as a junction, with `G` distributed over `&` and `F` over `|`, if that takes it apart at all.
    fn regrouped(&mut self, formula: Expr) -> Option<Junction> {
        let is_disjunction = match self.store.op(formula) {
            Op::Temporal(Temporal::Next | Temporal::WeakNext) => return None,
            _ if self.horizon(formula).is_some() => false,
            Op::And | Op::Temporal(Temporal::Always) => false,
            Op::Or | Op::Temporal(Temporal::Eventually) => true,
            _ => return None,
        };
        let (junction, spanning) =
            if is_disjunction { (Op::Or, Temporal::Eventually) } else { (Op::And, Temporal::Always) };
        let (mut groups, mut others) = (OrderedMap::<_, Vec<Expr>>::default(), Vec::new());
        for operand in self.store.operands(junction, formula) {
            let spans = self.store.op(operand) == Op::Temporal(spanning);
            let inner = if spans { self.store.operands(junction, self.store.arg(operand, 0)) } else { vec![operand] };
            for part in inner {
                match self.horizon(part) {
                    Some(horizon) => {
                        groups.entry((horizon, spans)).or_default().push(self.store.with_sign(part, !is_disjunction))
                    }
                    None => others.push(if spans { self.store.temporal(spanning, &[part]) } else { part }),
                }
            }
        }
        groups.sort_keys();
        let rules =
            groups.into_iter().map(|((horizon, spans), group)| Rule { formula: self.store.and(group), horizon, spans });
        (others != [formula]).then(|| Junction { is_disjunction, rules: rules.collect(), others })
    }

    fn temporal_part(&mut self, formula: Expr, step: u32) -> Limited<Diagram> {
        let automaton = match self.specification.parts.get(&formula) {
            Some(&Part::AtEnd(inner)) if self.horizon(inner).is_some() => return self.value(inner, 0),
            Some(&Part::AtEnd(inner)) => self.encoded(inner, Encoding::at_end),
            Some(Part::Runs(automaton)) => automaton.clone(),
            None => {
                if let Some(until) = self.as_until(formula) {
                    return self.monitor(until, step);
                }
                let later = (0..step).fold(formula, |later, _| self.store.temporal(Temporal::Next, &[later]));
                self.encoded(later, Encoding::at_start)
            }
        };
        self.determinised(&automaton)
    }

    /// The paper's automaton. It would bring the atoms into normal form too, so it sees propositions in their place.
    fn encoded(&mut self, formula: Expr, encode: fn(&mut Store, Expr, bool, FiniteWords) -> Encoding) -> Automaton {
        let (mut stand_ins, mut atoms) = (Map::default(), Map::default());
        for atom in atoms_of(self.store, &[formula]) {
            if self.store.has(atom, Has::TERM) {
                let stand_in = Flag::new(self.store, "atom").on;
                self.first_ranks.insert(stand_in, self.machine.letter[&atom].rank());
                stand_ins.insert(atom, stand_in);
                atoms.insert(stand_in, atom);
            }
        }
        let plain = self.store.replace(formula, |_, part| stand_ins.get(&part).copied());
        let automaton = encode(self.store, plain, false, FiniteWords::OF_A_MACHINE).automaton;
        automaton.map(|condition| self.store.replace(condition, |_, part| atoms.get(&part).copied()))
    }

    fn as_until(&mut self, formula: Expr) -> Option<Until> {
        let (Op::Temporal(op), operands) = self.store.parts(formula) else { return None };
        if !op.is_future() || !op.is_binary() || operands.iter().any(|&operand| self.horizon(operand).is_none()) {
            return None;
        }
        // `a R b` is `!(!a U !b)`, and so on.
        let is_negated = !op.is_until_like();
        let goal = self.store.with_sign(operands[operands.len() - 1], !is_negated);
        let holding = self.store.with_sign(operands[0], !is_negated);
        Some(Until { holding, goal, is_weak: op.is_weak() != is_negated, is_negated })
    }

    /// The rank just before all the atoms of `formulas`.
    pub fn rank_before(&mut self, formulas: &[Expr]) -> u32 {
        let (store, letter, ranks) = (&*self.store, &self.machine.letter, &mut self.first_ranks);
        for node in store.postorder(formulas, |node| !ranks.contains_key(&node) && !letter.contains_key(&node)) {
            let own = letter.get(&node).map(|variable| variable.rank());
            let first = own.or_else(|| store.args(node).iter().filter_map(|arg| ranks.get(arg).copied()).min());
            ranks.entry(node).or_insert(first.unwrap_or(u32::MAX));
        }
        formulas.iter().map(|formula| ranks[formula]).min().filter(|&rank| rank != u32::MAX).map_or(2, |rank| rank - 1)
    }

    pub fn add_latch(&mut self, variable: Variable, next: Diagram, stays: bool) {
        self.machine.latches.push(Latch { variable, next, stays });
    }
}

/// A Boolean connective applied to diagrams.
pub fn connective(diagrams: &mut Diagrams, op: Op, operands: &[Diagram]) -> Limited<Diagram> {
    match op {
        Op::Not => Ok(!operands[0]),
        Op::Implies => diagrams.or(!operands[0], operands[1]),
        Op::Iff => diagrams.iff(operands[0], operands[1]),
        Op::Or | Op::False => diagrams.any(operands.iter().copied()),
        _ => diagrams.all(operands.iter().copied()),
    }
}
