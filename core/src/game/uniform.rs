//! One strategy for domains of all sizes, whose guards are sentences over unary predicates.
//!
//! The control is the same at every size. Only what the system can force in one step differs, and that is a game of one
//! step over propositions. Most sizes get the same plan.

use super::domains::{self, Ranges};
use super::regions::{Regions, Theory, control};
use super::{Solver, race};
use crate::Player;
use crate::budget::{Budget, Limited, Stop};
use crate::config::MAX_OPENING_PREDICATES;
use crate::dfa::{Preparer, Specification};
use crate::logic::{Expr, Map, Moment, Store};
use crate::model::{Game, Language, Plan, Sizes, tuples};
use crate::solving::Oracle;

struct OneStep<'a> {
    game: Game,
    sizes: &'a Sizes,
    oracle: &'a mut Oracle,
    budget: &'a Budget,
    winners: Map<Expr, Player>,
}

impl Theory for OneStep<'_> {
    fn forced(&mut self, store: &mut Store, good: Expr, _: bool) -> Limited<Expr> {
        if !self.winners.contains_key(&good) {
            let preparer = Preparer::new(store, self.oracle, self.budget, self.game.axioms, self.sizes);
            let specification = preparer.prepare(&Language::Formula(good))?;
            self.winners.insert(good, race::solve(store, &self.game, &specification, self.budget)?.winner);
        }
        Ok(Expr::truth(self.winners[&good] == Player::System))
    }

    /// Tries the moves that treat every element alike.
    fn openings(&mut self, store: &mut Store, good: Expr, _: bool) -> Limited<Option<Expr>> {
        let mut own = store.symbols(&[good, self.game.axioms]);
        own.retain(|&symbol| self.game.owner(store, symbol) == Player::System);
        if own.len() > MAX_OPENING_PREDICATES || own.iter().any(|&symbol| !store.symbol(symbol).is_predicate()) {
            return Ok(None);
        }
        let mut options = Vec::new();
        for symbol in own {
            let params = store.parameters(symbol);
            let holds = store.app_to_vars(symbol, Moment::Now, &params);
            options.push([store.not(holds), holds].map(|body| store.quantify(true, &params, body)).to_vec());
        }
        for parts in tuples(&options) {
            let opening = store.and(parts);
            let played = store.and([opening, good]);
            if self.forced(store, played, false)? == Expr::TRUE {
                return Ok(Some(opening));
            }
        }
        Ok(None)
    }

    fn next(&mut self, _: &mut Store, region: Expr) -> Expr {
        region
    }

    fn is_possible(&mut self, store: &mut Store, formula: Expr) -> Limited<bool> {
        match formula.as_truth() {
            Some(truth) => Ok(truth),
            None => Ok(!self.oracle.is_unsatisfiable(store, formula, self.budget)?),
        }
    }
}

impl Solver<'_> {
    /// The system's plans. It wins at each of `choices`, and `unary` has no rigid symbol.
    pub(super) fn uniform_plans(
        &mut self,
        unary: &Specification,
        ranges: &Ranges,
        choices: &[Sizes],
    ) -> Limited<Vec<Plan>> {
        let Solver { store, oracle, game, budget } = self;
        let (mut control, mut plans) = (control(store, unary, budget)?, Vec::<Plan>::new());
        for transition in &mut control.transitions {
            transition.guard = store.in_users_terms(transition.guard);
        }
        for sizes in choices {
            let one_step = Game { is_infinite: false, ..(*game).clone() };
            let theory = OneStep { game: one_step, sizes, oracle, budget, winners: Map::default() };
            let mut regions = Regions::new(game, &control, theory, budget);
            if regions.winner(store)? != Player::System {
                return Err(Stop::GaveUp("the game on the control has another winner".into()));
            }
            let plan = regions.plan(store, Player::System)?;
            let is_same = |other: &&mut Plan| {
                other.transitions == plan.transitions && other.settled == plan.settled && other.commits == plan.commits
            };
            match plans.iter_mut().find(is_same) {
                Some(same) => same.sizes.push(sizes.clone()),
                None => plans.push(Plan { sizes: vec![sizes.clone()], ..plan }),
            }
        }
        let is_for_all = plans.len() == 1;
        for plan in &mut plans {
            plan.domains = Some(if is_for_all { Expr::TRUE } else { domains::sentence(store, ranges, &plan.sizes) });
        }
        Ok(plans)
    }
}
