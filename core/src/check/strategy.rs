//! Checks a strategy, with nothing of the code that found it.
//!
//! `certificate` checks its moves. That leaves its plays: each that ends in a settled location must be in the language,
//! for the system, or outside it, for the environment. The engines show that, as they would any other implication.

use super::Checker;
use super::emptiness::Manner;
use crate::Player;
use crate::budget::{Budget, Limited};
use crate::certificate::flaw_in_moves;
use crate::engine::Finding;
use crate::logic::{Expr, Store};
use crate::model::{Automaton, Flag, Game, Language, Lemma, Operation, Plan, Sizes, Strategy, Written};
use std::rc::Rc;

impl Checker<'_> {
    /// What is wrong with `strategy`, if anything.
    pub(super) fn flaw_in(
        &mut self,
        game: &Game,
        strategy: &Strategy,
        budget: &Budget,
    ) -> Limited<Option<&'static str>> {
        let lost = match strategy.player {
            Player::System => Language::combined(Operation::Complement, vec![game.language.clone()]),
            Player::Environment => game.language.clone(),
        };
        for plan in &strategy.plans {
            for sizes in &plan.sizes {
                if let Some(flaw) = flaw_in_moves(&mut self.store, game, strategy.player, plan, sizes, budget)? {
                    return Ok(Some(flaw));
                }
            }
            let plays = Rc::new(Language::Written(Rc::new(settled_plays(&mut self.store, plan))));
            let lost_plays = Language::combined(Operation::Inter, vec![plays, lost.clone()]);
            let (axioms, sizes) = match plan.domains {
                Some(_) => (self.axioms, Sizes::default()),
                None => (game.axioms, plan.sizes[0].clone()),
            };
            let mut prepared = self.prepare_over(&lost_plays, axioms, sizes, budget)?;
            prepared.problem.bound = None;
            match self.search_steps(&lost_plays, &prepared, budget, Manner::default())?.finding {
                Finding::Word(_) => return Ok(Some("it loses a play")),
                Finding::Empty(_) => {}
                Finding::Unknown(stop) => return Err(stop),
            }
        }
        Ok(None)
    }
}

/// A proposition for each location. It can become true only along an edge, which is all that a proof needs to know.
fn settled_plays(store: &mut Store, plan: &Plan) -> Written {
    let at: Vec<Flag> = (0..plan.settled.len()).map(|index| Flag::new(store, &format!("s{index}"))).collect();
    let mut ways_in = vec![Vec::new(); at.len()];
    for transition in &plan.transitions {
        ways_in[transition.to].push(store.and([at[transition.from].on, transition.guard]));
    }
    let (mut trans, mut lemmas) = (vec![plan.memory.update], Vec::new());
    for ((location, ways), &known) in at.iter().zip(ways_in).zip(&plan.known) {
        trans.push(store.or(ways.into_iter().chain([location.next_off])));
        if known != Expr::TRUE {
            lemmas.push(Lemma { name: "known".into(), formula: store.implies(location.on, known) });
        }
    }
    let starts = [plan.memory.init, plan.domains.unwrap_or(Expr::TRUE)];
    let settled = at.iter().zip(&plan.settled).filter(|&(_, &is_settled)| is_settled);
    let automaton = Automaton {
        state: at.iter().map(|location| location.symbol).chain(plan.memory.registers.iter().copied()).collect(),
        init: store.and(at[1..].iter().map(|location| location.off).chain(starts)),
        trans: store.and(trans),
        accept: store.or(settled.map(|(location, _)| location.on)),
    };
    Written { lemmas, ..Written::plain("strategy", automaton) }
}
