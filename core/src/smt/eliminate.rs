//! Quantifier elimination by z3, for formulas over propositions and number constants.

use super::{Reply, Session, Sexps};
use crate::SolverError;
use crate::budget::{Budget, Limited, Stop};
use crate::logic::{Expr, Has, Store};

/// Each has been seen to be wrong: `qe2` on `exists v . v = p + 1 & i = v` after `simplify`, and `qe` with `mod`.
const TACTICS: [&str; 2] = ["qe2", "qe"];

impl Session {
    /// A formula without quantifiers that means the same as `formula`. z3's solver has confirmed that.
    pub fn eliminate(&mut self, store: &mut Store, formula: Expr, budget: &Budget) -> Limited<Expr> {
        for tactic in TACTICS {
            let Some(plain) = self.apply(store, tactic, formula, budget)? else { continue };
            let [not_formula, not_plain] = [formula, plain].map(|it| store.not(it));
            let mut is_possible = |parts: [Expr; 2]| self.with(store, &parts, |session, _| session.check(budget));
            if !is_possible([formula, not_plain])? && !is_possible([not_formula, plain])? {
                return Ok(plain);
            }
        }
        Err(Stop::GaveUp("z3 could not eliminate a quantifier; try linear arithmetic over one sort".into()))
    }

    fn apply(&mut self, store: &mut Store, tactic: &str, formula: Expr, budget: &Budget) -> Limited<Option<Expr>> {
        let plain = self.with(store, &[formula], |session, store| {
            let command = format!("(apply (then (or-else {tactic} skip) simplify ctx-solver-simplify simplify))");
            let goals = session.run_limited(&command, budget)?;
            let body = disjunction(&goals).ok_or_else(|| SolverError::Failed("its goals could not be read".into()))?;
            // Read as a function of the declared constants, as if a model defined it.
            let slots = &session.script.slots;
            let params: Vec<String> = slots.values().map(|name| format!("({name} Any)")).collect();
            let args: Vec<Expr> = slots.keys().map(|&slot| store.nullary(slot)).collect();
            let model = format!("((define-fun goal ({}) Bool {body}))", params.join(" "));
            Reply::parse(&model, &session.script)?.call(store, "goal", &args, budget)
        })?;
        Ok(plain.filter(|&plain| !store.has(plain, Has::QUANTIFIER)))
    }
}

/// `(goals (goal a b :precision precise ...) ...)` as one term.
fn disjunction(goals: &str) -> Option<String> {
    let sexps = Sexps::parse(goals).ok()?;
    let (&head, goals) = sexps.items(*sexps.roots.first()?).split_first()?;
    let mut options = Vec::new();
    for &goal in goals {
        let items = sexps.items(goal).get(1..)?;
        let end = items.iter().position(|&item| sexps.atom(item) == Some(":precision"))?;
        if sexps.atom(*items.get(end + 1)?) != Some("precise") {
            return None;
        }
        let conjuncts: Vec<String> = items[..end].iter().map(|&item| sexps.text(item)).collect();
        options.push(format!("(and true {})", conjuncts.join(" ")));
    }
    (sexps.atom(head) == Some("goals")).then(|| format!("(or false {})", options.join(" ")))
}
