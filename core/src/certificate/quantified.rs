//! Conditions on one step with quantifiers over its symbols, which the moves of a strategy need.

use crate::budget::{Budget, Limited};
use crate::logic::{Expr, Map, Op, OrderedSet, Slot, Store, fold};
use crate::smt::Session;
use crate::solving::{Bdd, Bdds, Projection};

pub trait Logic {
    type Condition: Copy;

    fn formula(&mut self, store: &mut Store, formula: Expr) -> Limited<Self::Condition>;

    fn not(&mut self, store: &mut Store, condition: Self::Condition) -> Limited<Self::Condition>;

    /// That some values of `slots` satisfy all of `parts`.
    fn exists(&mut self, store: &mut Store, slots: &[Slot], parts: &[Self::Condition]) -> Limited<Self::Condition>;

    fn is_satisfiable(&mut self, store: &mut Store, parts: &[Self::Condition]) -> Limited<bool>;
}

/// Over propositions, on the diagrams of `solving`.
pub struct Propositions {
    slots: OrderedSet<Slot>,
    bdds: Bdds,
    projections: Map<Vec<Slot>, Projection>,
    formulas: Map<Expr, Bdd>,
}

impl Propositions {
    pub fn new(slots: &[Slot], budget: &Budget) -> Limited<Propositions> {
        let (slots, bdds) = (slots.iter().copied().collect(), Bdds::new(slots.len(), budget)?);
        Ok(Propositions { slots, bdds, projections: Map::default(), formulas: Map::default() })
    }
}

impl Logic for Propositions {
    type Condition = Bdd;

    fn formula(&mut self, store: &mut Store, formula: Expr) -> Limited<Bdd> {
        let Propositions { slots, bdds, formulas, .. } = self;
        let combine = |store: &mut Store, node, parts: &[Bdd]| match store.op(node) {
            Op::App(slot) => Ok(bdds.literal(slots.get_index_of(&slot).unwrap_or_default() as u32, true)),
            Op::Not => bdds.minus(Bdd::TRUE, parts[0]),
            Op::Or | Op::False => parts.iter().rev().try_fold(Bdd::FALSE, |any, &part| bdds.or(any, part)),
            op @ (Op::Implies | Op::Iff) => {
                let forth = bdds.minus(parts[0], parts[1])?;
                let back = if op == Op::Iff { bdds.minus(parts[1], parts[0])? } else { Bdd::FALSE };
                let fails = bdds.or(forth, back)?;
                bdds.minus(Bdd::TRUE, fails)
            }
            _ => bdds.all(parts.to_vec()),
        };
        fold(store, formula, formulas, |store, node| store.parts(node).1, combine)
    }

    fn not(&mut self, _: &mut Store, condition: Bdd) -> Limited<Bdd> {
        self.bdds.minus(Bdd::TRUE, condition)
    }

    fn exists(&mut self, _: &mut Store, slots: &[Slot], parts: &[Bdd]) -> Limited<Bdd> {
        let projection = *self.projections.entry(slots.to_vec()).or_insert_with(|| {
            let fate = |(index, slot)| if slots.contains(slot) { None } else { Some(index as u32) };
            self.bdds.projection(self.slots.iter().enumerate().map(fate).collect())
        });
        let others = self.bdds.all(parts[1..].to_vec())?;
        if slots.is_empty() { self.bdds.and(parts[0], others) } else { self.bdds.product(parts[0], others, projection) }
    }

    fn is_satisfiable(&mut self, _: &mut Store, parts: &[Bdd]) -> Limited<bool> {
        Ok(self.bdds.all(parts.to_vec())? != Bdd::FALSE)
    }
}

/// Over numbers too, as sentences for z3.
pub struct Formulas {
    session: Session,
    budget: Budget,
}

impl Formulas {
    pub fn new(budget: &Budget) -> Limited<Formulas> {
        Ok(Formulas { session: Session::open(budget)?, budget: budget.clone() })
    }
}

impl Logic for Formulas {
    type Condition = Expr;

    fn formula(&mut self, _: &mut Store, formula: Expr) -> Limited<Expr> {
        Ok(formula)
    }

    fn not(&mut self, store: &mut Store, condition: Expr) -> Limited<Expr> {
        Ok(store.not(condition))
    }

    fn exists(&mut self, store: &mut Store, slots: &[Slot], parts: &[Expr]) -> Limited<Expr> {
        let all = store.and(parts.iter().copied());
        Ok(store.exists_slots(slots, all))
    }

    fn is_satisfiable(&mut self, store: &mut Store, parts: &[Expr]) -> Limited<bool> {
        match store.and(parts.iter().copied()) {
            Expr::FALSE => Ok(false),
            all => self.session.with(store, &[all], |session, _| session.check(&self.budget)),
        }
    }
}
