//! The winner over all the domains that the environment may choose, and the winner's strategy.

use super::domains;
use super::numbers::Numbers;
use super::race::{self, Won};
use super::regions::{Regions, control};
use super::survey::{Survey, is_propositional};
use crate::Player;
use crate::budget::{Budget, Limited, Stop};
use crate::config::{MAX_GAME_SIZES, SMALL_GAME_DOMAIN};
use crate::dfa::{Preparer, Specification};
use crate::logic::{Expr, Store};
use crate::model::{Game, Plan, Sizes, Strategy};
use crate::solving::Oracle;

pub struct Solver<'a> {
    pub store: &'a mut Store,
    pub oracle: &'a mut Oracle,
    pub game: &'a Game,
    pub budget: &'a Budget,
}

pub struct Solution {
    pub winner: Player,
    /// Whether it rests on z3's quantifier elimination.
    pub is_over_numbers: bool,
    /// For the system, all the domains that have letters. For the environment, those that it chooses.
    rounds: Vec<Round>,
}

/// A game over domains of fixed sizes.
struct Round {
    sizes: Sizes,
    winner: Player,
    evidence: Evidence,
}

enum Evidence {
    Diagrams(Box<Won>),
    Numbers(Box<Limited<Plan>>),
    /// To save memory. The game is solved again if its plan is needed.
    Dropped,
}

impl Solution {
    /// The sizes that the environment wins with, or the first that the system does. There are none without letters.
    pub fn sizes(&self) -> Option<&Sizes> {
        self.rounds.first().map(|round| &round.sizes)
    }

    /// The conjunct that the environment can break, or the disjunct that the system can bring about, by itself.
    pub fn decisive_part(&self) -> Option<Expr> {
        match &self.rounds[..] {
            [Round { evidence: Evidence::Diagrams(won), sizes, .. }] if sizes.is_empty() => won.part,
            _ => None,
        }
    }
}

impl Solver<'_> {
    pub(super) fn prepare(&mut self, sizes: &Sizes) -> Limited<Specification> {
        let preparer = Preparer::new(self.store, self.oracle, self.budget, self.game.axioms, sizes);
        preparer.with_state_over_numbers().prepare(&self.game.language)
    }

    pub fn solve(&mut self, survey: &Survey) -> Limited<Solution> {
        let (choices, are_all) = domains::choices(&survey.ranges, MAX_GAME_SIZES);
        let mut solution = Solution { winner: Player::Environment, is_over_numbers: false, rounds: Vec::new() };
        for (index, sizes) in choices.iter().enumerate() {
            if self.oracle.satisfy_over(self.store, self.game.axioms, sizes.clone(), self.budget)?.is_none() {
                continue;
            }
            let specification = if index == 0 { survey.smallest.clone() } else { self.prepare(sizes)? };
            let mut round = self.play(sizes, &specification)?;
            solution.is_over_numbers |= matches!(round.evidence, Evidence::Numbers(_));
            if round.winner == Player::Environment {
                return Ok(Solution { winner: Player::Environment, rounds: vec![round], ..solution });
            }
            if choices.len() > 1 && matches!(round.evidence, Evidence::Diagrams(_)) {
                round.evidence = Evidence::Dropped;
            }
            solution.winner = Player::System;
            solution.rounds.push(round);
        }
        match &survey.obstacle {
            Some(obstacle) => Err(Stop::GaveUp(format!(
                "the environment has no win with up to {SMALL_GAME_DOMAIN} elements, and larger domains are not decided: \
                 {obstacle}; give each sort a `scope`"
            ))),
            None if are_all => Ok(solution),
            None => {
                Err(Stop::GaveUp("there are too many sizes of domains to try; give each sort a small `scope`".into()))
            }
        }
    }

    fn play(&mut self, sizes: &Sizes, specification: &Specification) -> Limited<Round> {
        let Solver { store, game, budget, .. } = self;
        if is_propositional(store, specification) {
            let won = race::solve(store, game, specification, budget)?;
            return Ok(Round { sizes: sizes.clone(), winner: won.winner, evidence: Evidence::Diagrams(Box::new(won)) });
        }
        let (theory, control) =
            (Numbers::new(store, game, specification, budget)?, control(store, specification, budget)?);
        let mut regions = Regions::new(game, &control, theory, budget);
        let winner = regions.winner(store)?;
        let plan = regions.plan(store, winner);
        let plan = plan.map(|plan| regions.theory.finish(store, Plan { sizes: vec![sizes.clone()], ..plan }));
        Ok(Round { sizes: sizes.clone(), winner, evidence: Evidence::Numbers(Box::new(plan)) })
    }

    /// The winner's strategy. It has yet to be checked.
    pub fn strategy(&mut self, survey: &Survey, solution: Solution) -> Limited<Strategy> {
        let player = solution.winner;
        if player == Player::Environment || survey.ranges.values().all(|range| !range.is_cut_off) {
            let plans = solution.rounds.into_iter().map(|round| self.plan_of(round)).collect::<Limited<_>>()?;
            return Ok(Strategy { player, plans });
        }
        let Some(uniform) = &survey.uniform else {
            let reason = "one for all domains would have to remember the rigid symbols; give each sort a `scope`";
            return Err(Stop::GaveUp(reason.into()));
        };
        let choices: Vec<Sizes> = solution.rounds.into_iter().map(|round| round.sizes).collect();
        Ok(Strategy { player, plans: self.uniform_plans(uniform, &survey.ranges, &choices)? })
    }

    /// The winner's strategy over these domains alone, with guards that name their elements.
    pub fn strategy_over(&mut self, sizes: &Sizes) -> Limited<Strategy> {
        let specification = self.prepare(sizes)?;
        let round = self.play(sizes, &specification)?;
        Ok(Strategy { player: round.winner, plans: vec![self.plan_of(round)?] })
    }

    fn plan_of(&mut self, round: Round) -> Limited<Plan> {
        match round.evidence {
            Evidence::Diagrams(mut won) => {
                won.fixpoint.arena.machine.diagrams.set_budget(self.budget);
                won.fixpoint.plan(self.store, won.winner, self.game.is_infinite, &round.sizes)
            }
            Evidence::Numbers(plan) => *plan,
            Evidence::Dropped => Ok(self.strategy_over(&round.sizes)?.plans.swap_remove(0)),
        }
    }
}
