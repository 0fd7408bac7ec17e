//! Notes on an answer that holds for a reason that the user may not have meant.

use super::Checker;
use crate::budget::Budget;
use crate::logic::{Expr, Has, Look, Map, Op, Store, Temporal};
use crate::model::{Language, WordKind};
use crate::syntax::ast::Question;
use std::rc::Rc;

/// The least seconds for the questions that only lead to a warning.
const WARNING_TIME: f64 = 0.25;
/// Added where z3 may have to start, so that a busy machine gives the same warnings.
const Z3_START_TIME: f64 = 0.75;
/// The last step is a beginner's trap, so larger formulas are not worth a second search.
const MAX_NODES_FOR_A_HINT: usize = 300;

impl Checker<'_> {
    pub(super) fn warn_of_vacuity(&mut self) {
        // Proving that the left side is empty may take as long as the proof that has just been found.
        let seconds = WARNING_TIME + self.budget.now() - self.started;
        let left = (self.check.question == Question::Implies).then(|| self.check.operands[0].language.clone());
        let mut formulas = left.iter().flat_map(|left| left.formulas()).chain([self.axioms]);
        let may_need_z3 = formulas.any(|formula| self.store.has(formula, Has::NUMBER));
        let budget = if may_need_z3 { self.budget.part(seconds + Z3_START_TIME) } else { self.budget.aside(seconds) };
        if self.oracle.is_unsatisfiable(&mut self.store, self.axioms, &budget) == Ok(true) {
            self.report.notes.push("The axioms contradict each other, so there are no words at all.".into());
        } else if left.is_some_and(|left| self.is_empty(&self.check.compared([left]), &budget) == Ok(true)) {
            self.report.notes.push("This holds only because the left side has no word to compare.".into());
            self.hint_at_the_last_step(&budget);
        } else if self.check.question == Question::Sat {
            self.hint_at_the_last_step(&self.budget.aside(WARNING_TIME));
        }
    }

    /// The first operand has no word. On finite words that is often because `G` asks the last step for a next one.
    fn hint_at_the_last_step(&mut self, budget: &Budget) {
        let Language::Formula(formula) = *self.check.operands[0].language else { return };
        if self.check.kind == WordKind::Infinite || self.store.nodes_under(&[formula]).len() > MAX_NODES_FOR_A_HINT {
            return;
        }
        let weakened = weaken_under_always(&mut self.store, formula);
        if weakened == formula || self.is_empty(&Rc::new(Language::Formula(weakened)), budget) != Ok(false) {
            return;
        }
        let strong_look = Has::look(Look { ahead: true, weak: false });
        let has_look = self.store.has(formula, strong_look);
        let (strong, weak) = if has_look { ("`X` and `next` need", "`wX` and `wnext`") } else { ("`X` needs", "`wX`") };
        self.report.notes.push(format!(
            "Every word has a last step, and {strong} a next step even there. With {weak} instead, which the last step satisfies, there is a word."
        ));
    }
}

/// `formula` with `wX` for `X` and `wnext` for `next`, wherever an operator may ask for them at every step.
fn weaken_under_always(store: &mut Store, formula: Expr) -> Expr {
    let lasts = |store: &Store, expr| {
        matches!(store.op(expr), Op::Temporal(Temporal::Always | Temporal::Release | Temporal::WeakUntil))
    };
    let mut weakened = Map::default();
    for node in store.nodes_under(&[formula]) {
        let (op, args) = store.parts(node);
        let op_weak = match op {
            Op::Temporal(Temporal::Next) => Op::Temporal(Temporal::WeakNext),
            Op::Look(Look { ahead: true, .. }) => Op::Look(Look { ahead: true, weak: true }),
            _ => op,
        };
        // Each node has a weakened form for inside such an operator, and one for outside.
        let (inside, outside): (Vec<Expr>, Vec<Expr>) = args.iter().map(|arg| weakened[arg]).unzip();
        let inside = store.verbatim(op_weak, &inside);
        let outside = if lasts(store, node) { inside } else { store.verbatim(op, &outside) };
        weakened.insert(node, (inside, outside));
    }
    weakened[&formula].1
}
