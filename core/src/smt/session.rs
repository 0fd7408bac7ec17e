//! A conversation with one z3. Any error from it voids the session, since z3 goes on after errors and may say `sat`.

use super::Script;
use super::instances::with_nearest_integers;
use super::theory::Theory;
use crate::budget::{Budget, Limited, Stop};
use crate::logic::{Expr, Store};
use crate::rewrite::{positive_divisors, restore_equivalences};
use crate::text::excerpt;
use crate::{Solver, SolverError};

/// z3's resource units in a second, roughly. They stand in for a timer where there is none.
const RESOURCES_PER_SECOND: f64 = 1.5e6;
/// Seconds that z3 may take beyond twice its turn, to read its input or because it missed its timer.
const OVERRUN: f64 = 1.0;

pub struct Session {
    solver: Option<Box<dyn Solver>>,
    has_timer: bool,
    /// Whether z3 is in the middle of a check.
    is_paused: bool,
    /// The declarations and assertions sent so far.
    history: String,
    pub script: Script,
    failure: Option<Stop>,
    theory: Theory,
    /// Whether formulas go to z3 as they are, and its general solver has the first word.
    is_verbatim: bool,
}

impl Session {
    pub fn open(budget: &Budget) -> Limited<Session> {
        // Without the first `push`, z3 may pick a tactic that starts a timer thread, which z3.wasm cannot.
        Session::open_with(budget, "(push)\n")
    }

    /// For the certificate checker, which must not rest on the engines' rewrites.
    pub fn open_verbatim(budget: &Budget) -> Limited<Session> {
        Ok(Session { is_verbatim: true, ..Session::open(budget)? })
    }

    pub fn open_with(budget: &Budget, preamble: &str) -> Limited<Session> {
        let script = Script::starting_with(preamble);
        let solver = budget.open_solver()?;
        let (has_timer, solver) = (solver.has_timer(), Some(solver));
        Ok(Session {
            solver,
            has_timer,
            is_paused: false,
            history: String::new(),
            script,
            failure: None,
            theory: Theory::default(),
            is_verbatim: false,
        })
    }

    pub fn is_alive(&self) -> bool {
        self.failure.is_none()
    }

    pub fn assert(&mut self, store: &mut Store, mut formula: Expr) {
        if !self.is_verbatim {
            formula = positive_divisors(store, formula);
            if store.slots(&[formula]).iter().any(|slot| !store.symbol(slot.symbol).args.is_empty()) {
                formula = restore_equivalences(store, formula);
            }
        }
        let formula = with_nearest_integers(store, formula);
        self.theory.include(store, formula);
        self.script.assert(store, formula);
    }

    /// Runs `action` with `formulas` asserted for that time only.
    pub fn with<T>(
        &mut self,
        store: &mut Store,
        formulas: &[Expr],
        action: impl FnOnce(&mut Session, &mut Store) -> T,
    ) -> T {
        let (theory, scope) = (self.theory, self.script.push());
        formulas.iter().for_each(|&formula| self.assert(store, formula));
        let result = action(self, store);
        self.script.pop(scope);
        self.theory = theory;
        result
    }

    /// Whether the assertions are satisfiable.
    pub fn check(&mut self, budget: &Budget) -> Limited<bool> {
        const GENERAL: &str = "(check-sat)";
        const QSAT: &str = "(check-sat-using (then simplify qsat))";
        if !self.theory.suits_qsat() {
            return self.check_by(GENERAL, budget);
        }
        // Instantiating quantifiers may not end where eliminating them does, and the other way round.
        let (first, second, share) = if self.is_verbatim { (GENERAL, QSAT, 0.2) } else { (QSAT, GENERAL, 0.5) };
        match self.check_by(first, &budget.turn(budget.seconds_left() * share)) {
            Err(Stop::GaveUp(_) | Stop::Timeout) if self.is_alive() => self.check_by(second, budget),
            result => result,
        }
    }

    /// The same for a solver that cannot go on after an interruption. Where z3 can be paused, this returns `None` after
    /// `seconds`, and must be called again before anything else. Elsewhere a timeout starts it all again.
    pub fn check_in_turns(&mut self, seconds: f64, budget: &Budget) -> Limited<Option<bool>> {
        let Some(solver) = self.solver.as_mut().filter(|solver| solver.can_pause()) else {
            return self.check(budget).map(Some).inspect_err(|_| self.restart());
        };
        let mut commands = std::mem::take(&mut self.script.text);
        self.history += &commands;
        if !self.is_paused {
            budget.count_smt_call();
            commands += "(check-sat)";
        }
        let reply = solver.run_or_pause(&commands, seconds.min(budget.seconds_to_kill()));
        self.is_paused = reply == Ok(None);
        let Some(reply) = reply.map_err(|error| self.fail(error.into()))? else { return Ok(None) };
        let reply = self.without_error(reply)?;
        self.answer(&reply, budget).map(Some)
    }

    fn check_by(&mut self, command: &str, budget: &Budget) -> Limited<bool> {
        let reply = self.run_limited(command, budget)?;
        self.answer(&reply, budget)
    }

    /// The reply to a command that z3 is asked to give up when the budget ends.
    pub(super) fn run_limited(&mut self, command: &str, budget: &Budget) -> Limited<String> {
        budget.check_time()?;
        budget.count_smt_call();
        let seconds = budget.seconds_left().min(1000.0);
        let (option, limit, unlimited) = match self.has_timer {
            true => ("timeout", seconds * 1000.0, u32::MAX),
            false => ("rlimit", seconds * RESOURCES_PER_SECOND, 0),
        };
        let request =
            format!("(set-option :{option} {})\n{command}\n(set-option :{option} {unlimited})", limit as u32 + 1);
        self.ask(&request, (2.0 * seconds + OVERRUN).min(budget.seconds_to_kill()), budget)
    }

    fn answer(&mut self, reply: &str, budget: &Budget) -> Limited<bool> {
        match reply.trim() {
            "sat" => Ok(true),
            "unsat" => Ok(false),
            "unknown" | "timeout" => Err(self.why_unknown(budget)?),
            other => {
                let complaint = format!("it replied `{}` instead of an answer", first_line(other));
                Err(self.fail(SolverError::Failed(complaint).into()))
            }
        }
    }

    fn why_unknown(&mut self, budget: &Budget) -> Limited<Stop> {
        let reply = self.ask("(get-info :reason-unknown)", budget.seconds_to_kill(), budget)?;
        let reason = first_line(reply.split('"').nth(1).unwrap_or("no reason given"));
        let ran_out = ["timeout", "canceled", "resource", "interrupted"].iter().any(|sign| reason.contains(sign));
        let advice = "try a simpler formula, with fewer quantifiers or linear arithmetic";
        Ok(if ran_out || budget.check_time().is_err() {
            Stop::Timeout
        } else {
            Stop::GaveUp(format!("z3 gave up ({reason}); {advice}"))
        })
    }

    /// Drops this z3. The next question starts another and tells it all that this one was told.
    fn restart(&mut self) {
        self.solver = None;
    }

    /// Sends the script so far and then `request`. A z3 that takes more than `seconds` is killed.
    fn ask(&mut self, request: &str, seconds: f64, budget: &Budget) -> Limited<String> {
        if let Some(failure) = &self.failure {
            return Err(failure.clone());
        }
        let known = if self.solver.is_some() { self.history.len() } else { 0 };
        self.history += &std::mem::take(&mut self.script.text);
        let mut solver = self.solver.take().map_or_else(|| budget.open_solver(), Ok)?;
        let reply = match solver.run(&format!("{}{request}\n", &self.history[known..]), seconds) {
            Ok(reply) => reply,
            Err(SolverError::Timeout) => return Err(Stop::Timeout),
            Err(error) => return Err(self.fail(error.into())),
        };
        self.solver = Some(solver);
        self.without_error(reply)
    }

    fn without_error(&mut self, reply: String) -> Limited<String> {
        match reply.lines().find(|line| line.starts_with("(error") || line.starts_with("unsupported")) {
            Some(error) if error.contains("out of memory") => Err(self.fail(Stop::TooLarge("z3"))),
            Some(error) if error.contains("canceled") => {
                self.restart();
                Err(Stop::Timeout)
            }
            Some(error) if error.contains("did not produce a numeral") => {
                Err(self.fail(Stop::GaveUp("z3 met an irrational value; try linear arithmetic".into())))
            }
            Some(error) => {
                let complaint = format!("it reported {}; check that it is version 4.8 or later", first_line(error));
                Err(self.fail(SolverError::Failed(complaint).into()))
            }
            None => Ok(reply),
        }
    }

    fn fail(&mut self, failure: Stop) -> Stop {
        self.failure.insert(failure).clone()
    }

    /// After a satisfiable check.
    pub fn model_text(&mut self, budget: &Budget) -> Limited<String> {
        self.ask("(get-model)", budget.seconds_to_kill(), budget)
    }
}

fn first_line(text: &str) -> String {
    excerpt(text.lines().next().unwrap_or(""), 200)
}
