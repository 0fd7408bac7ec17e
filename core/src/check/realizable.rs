//! `realizable`: solves the game, and shows the winner's strategy once it has passed its check.

use super::Checker;
use crate::budget::{Budget, Limited, Stop};
use crate::config::{SMALL_GAME, SMALL_GAME_STRATEGY_SHARE, STRATEGY_SHARE, STRATEGY_TIME};
use crate::document::Check;
use crate::game::{Solution, Solver, Survey};
use crate::logic::{Sort, Store};
use crate::model::{Game, Sizes, Strategy, WordKind};
use crate::syntax::ast::Question;
use crate::text::counted;
use crate::{Certification, Document, Host, Player, Report, RunOptions};
use std::rc::Rc;

impl Document {
    pub(crate) fn answer_game(&self, check: &Check, options: &RunOptions, host: Rc<dyn Host>) -> Report {
        let on_prefixes = on_prefixes(check);
        let mut checker = Checker::new(self, &on_prefixes, options, host);
        checker.report.infinite = self.is_infinite();
        checker.announce();
        let result = checker.realizability();
        checker.finish(result)
    }

    /// The checked strategy of a `realizable` check, in `store`, which extends the document's. If `sizes`, which is told of the
    /// strategy for all domains, gives any, it is the one over those.
    pub(crate) fn strategy(
        &self,
        store: Store,
        index: usize,
        options: &RunOptions,
        host: Rc<dyn Host>,
        sizes: impl FnOnce(&Game, &Strategy) -> Option<Sizes>,
    ) -> Limited<(Store, Game, Strategy)> {
        let check = on_prefixes(self.game_check(index)?);
        let mut checker = Checker::new(self, &check, options, host);
        checker.store = store;
        checker.axioms = self.theory(&mut checker.store);
        let (game, survey, solution) = checker.solve_game()?;
        if solution.sizes().is_none() {
            return Err(Stop::GaveUp("no letter satisfies the axioms, so there is nothing to play".into()));
        }
        let budget = checker.budget.clone();
        let mut solver =
            Solver { store: &mut checker.store, oracle: &mut checker.oracle, game: &game, budget: &budget };
        let mut strategy = solver.strategy(&survey, solution)?;
        if let Some(sizes) = sizes(&game, &strategy) {
            strategy = solver.strategy_over(&sizes)?;
        }
        let strategy = checker.checked(&game, strategy, &budget)?;
        Ok((checker.store, game, strategy))
    }

    pub(crate) fn game_check(&self, index: usize) -> Limited<&Check> {
        let check = self.checks.get(index).filter(|check| check.question == Question::Realizable);
        check.ok_or_else(|| Stop::GaveUp("only `check realizable(...)` has a strategy".into()))
    }
}

impl Checker<'_> {
    /// Whether the system wins.
    fn realizability(&mut self) -> Limited<bool> {
        let (game, survey, solution) = self.solve_game()?;
        let (system_wins, must_be_checked) = (solution.winner == Player::System, solution.is_over_numbers);
        if solution.sizes().is_none() {
            self.report.notes.push("No letter satisfies the axioms, so there is nothing to play.".into());
            return Ok(false);
        }
        // An answer over numbers rests on much of z3, so it needs the check.
        let is_wanted = must_be_checked || self.options.certify;
        let is_small = self.store.nodes_under(&game.language.formulas()).len() <= SMALL_GAME;
        let share = if is_small { SMALL_GAME_STRATEGY_SHARE } else { STRATEGY_SHARE };
        let seconds = (self.options.timeout * share).max(STRATEGY_TIME);
        let budget = if is_wanted { self.budget.clone() } else { self.budget.part(seconds) };
        let strategy = Solver { store: &mut self.store, oracle: &mut self.oracle, game: &game, budget: &budget }
            .strategy(&survey, solution);
        let checked = strategy.and_then(|strategy| {
            let text =
                self.document.block_of_strategy(&mut self.store, &strategy, game.is_infinite).text(&self.store)?;
            Ok((self.flaw_in(&game, &strategy, &budget)?, text))
        });
        match checked {
            Ok((None, text)) => self.report.strategy = Some(text),
            Ok((Some(flaw), _)) => return Err(rejected(flaw)),
            Err(stop) if stop.awaits_z3() => return Err(stop),
            Err(stop) if must_be_checked => return Err(Stop::GaveUp(format!("a strategy was found, but not checked: {stop}"))),
            Err(Stop::Timeout) if !is_wanted => self.report.notes.push(
                "The strategy is left out, since it was not written and checked within its share of the time; `--certify` \
                 gives it all that is left."
                    .into(),
            ),
            Err(stop) => self.report.notes.push(format!("The strategy is left out: {stop}.")),
        }
        if self.options.certify {
            self.report.certificate = Some(match self.report.strategy {
                Some(_) => {
                    Certification { verified: Some(true), detail: "verified: the strategy wins every play".into() }
                }
                None => Certification { verified: None, detail: "not verified: there is no strategy to check".into() },
            });
        }
        Ok(system_wins)
    }

    pub(super) fn solve_game(&mut self) -> Limited<(Game, Survey, Solution)> {
        let game = self.document.game(&mut self.store, self.check);
        let mut solver = Solver { store: &mut self.store, oracle: &mut self.oracle, game: &game, budget: &self.budget };
        let survey = solver.survey()?;
        (self.report.class, self.report.decidable) = (survey.class, survey.is_decidable);
        self.report.fragment.clone_from(&survey.fragment);
        if game.inputs.is_empty() {
            self.report.notes.push("There is no `input`, so the system sets every symbol.".into());
        }
        self.budget.host().interim(&self.report);
        let solution = solver.solve(&survey)?;
        self.report.engine =
            if solution.is_over_numbers { "game by quantifier elimination" } else { "game on decision diagrams" }
                .into();
        self.explain_win(&solution);
        Ok((game, survey, solution))
    }

    fn explain_win(&mut self, solution: &Solution) {
        let store = &mut self.store;
        if let Some(part) = solution.decisive_part() {
            let part = store.in_users_terms(part);
            let is_written = store.symbols(&[part]).iter().all(|symbol| self.document.symbols.contains(symbol));
            let verb = if solution.winner == Player::System { "bring about" } else { "prevent" };
            if is_written {
                self.report.notes.push(format!(
                    "The {} can {verb} `{}`, which is enough.",
                    solution.winner,
                    store.excerpt(part)
                ));
            }
        }
        if let (Player::Environment, Some(sizes)) = (solution.winner, solution.sizes()) {
            let size =
                |sort: &Sort| Some(format!("`{}` {}", store.sort_name(*sort), counted(*sizes.get(sort)?, "element")));
            let chosen: Vec<String> = store.open_sorts().iter().filter_map(size).collect();
            if !chosen.is_empty() {
                self.report.notes.push(format!("The environment gives {}.", chosen.join(", and ")));
            }
        }
    }

    /// `strategy`, if it passes its check.
    pub(super) fn checked(&mut self, game: &Game, strategy: Strategy, budget: &Budget) -> Limited<Strategy> {
        self.flaw_in(game, &strategy, budget)?.map_or(Ok(strategy), |flaw| Err(rejected(flaw)))
    }
}

/// A strategy is checked on the finite prefixes of its plays, whatever the kind of words.
fn on_prefixes(check: &Check) -> Check {
    Check { kind: WordKind::Finite, ..check.clone() }
}

fn rejected(flaw: &str) -> Stop {
    Stop::GaveUp(format!("the strategy that was found failed its check, since {flaw}. Please report this"))
}
