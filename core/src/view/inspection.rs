//! A check's operands on one word.

use super::along_run::with_states;
use super::grid_maker::GridMaker;
use super::origins::leaves;
use super::reading::of_operand;
use super::{Grid, Math, WordSource};
use crate::budget::{Budget, Stop};
use crate::cause::Teller;
use crate::document::Check;
use crate::logic::{Expr, Set, SymbolId};
use crate::model::Language;
use crate::semantics::{Judge, Recorder};
use crate::solving::Oracle;
use crate::syntax::ast::Question;
use crate::{Cause, Document, Host, Run, RunOptions, SolverError, WordRecord};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WordQuery {
    pub check: usize,
    pub word: WordSource,
    /// Whether to find the memberships and the runs, which a report has already for its own word.
    pub judge: bool,
    /// Values for the variables, by the rows of their quantifiers.
    pub choices: Vec<(usize, String)>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Inspection {
    pub word: WordRecord,
    pub block: String,
    pub grid: Grid,
    /// One for each operand.
    pub memberships: Vec<Membership>,
    pub runs: Vec<Run>,
    /// What the word is to the check, such as "accepted" or "not a counterexample".
    pub verdict: Option<String>,
    pub cause: Option<Cause>,
    /// The symbols that tell little: those that the check does not read, and the actions, which a run names.
    pub background: Vec<String>,
    pub notes: Vec<String>,
    /// Whether something was left open because z3 was not allowed.
    pub needs_solver: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Membership {
    pub language: Math,
    pub holds: Option<bool>,
}

/// # Errors
/// What is wrong with the word, in one clause.
pub fn inspect(
    document: &Document,
    query: &WordQuery,
    options: &RunOptions,
    host: Rc<dyn Host>,
) -> Result<Inspection, String> {
    let check = document.checks.get(query.check).ok_or("there is no such check")?;
    let ((mut store, word), mut oracle) = (query.word.read(document, query.check)?, Oracle::default());
    let (budget, recorder) = (Budget::new(host, options.timeout, options.smt), document.recorder(&word));
    let record = document.record(&mut store, &recorder, &word);
    let mut found = Inspection { block: document.word_block("w", &record), word: record, ..Inspection::default() };
    found.background = background(document, check);
    let mut judge = Judge::new(&mut store, &mut oracle, &budget, &word);
    let mut obstacles = if query.judge { found.judge(document, check, &mut judge, &recorder) } else { Vec::new() };

    let mut formulas = leaves(document, check);
    formulas.retain(|leaf| leaf.is_formula());
    let over_state: Vec<Expr> = formulas.iter().filter_map(|leaf| state_formula(document, &leaf.language)).collect();
    let mut extended = None;
    if !over_state.is_empty() {
        extended =
            with_states(document, check, &mut judge, &over_state).map_err(|stop| obstacles.push(stop)).ok().flatten();
        if extended.is_some() {
            found.notes.push("The grid reads the automaton's state along the run that is shown.".into());
        } else {
            formulas.retain(|leaf| state_formula(document, &leaf.language).is_none());
            found.notes.push(
                "The grid leaves out what speaks of the state: there is no one accepting run to read it on.".into(),
            );
        }
    }
    let mut judge = Judge::new(&mut store, &mut oracle, &budget, extended.as_ref().unwrap_or(&word));
    if formulas.iter().any(|leaf| !leaf.reads_whole_word) && !word.steps.is_empty() {
        found
            .notes
            .push("The grid reads the whole word. Under `concat` or `star`, a formula reads only a piece.".into());
    }
    let (recorder, choices) = (&recorder, &query.choices[..]);
    let mut maker =
        GridMaker { document, judge: &mut judge, recorder, choices, obstacle: None, evaluated: Default::default() };
    match maker.grid(&formulas) {
        Ok(grid) => found.grid = grid,
        Err(stop) => found.notes.push(format!("The truth of the subformulas is not shown: {stop}.")),
    }
    obstacles.extend(maker.obstacle);
    obstacles.dedup();
    for stop in obstacles {
        match stop {
            Stop::Solver(SolverError::Unavailable(_)) if !options.smt => found.needs_solver = true,
            stop => found.notes.push(format!("Something is left open: {stop}.")),
        }
    }
    Ok(found)
}

impl Inspection {
    /// Fills in the memberships and the runs, and returns what kept any of them open.
    fn judge(&mut self, document: &Document, check: &Check, judge: &mut Judge, recorder: &Recorder) -> Vec<Stop> {
        let mut obstacles = Vec::new();
        let breach = judge.breach(&document.axioms);
        let keeps_axioms = breach.as_ref().map(Option::is_none).map_err(Stop::clone);
        self.notes.extend(breach.ok().flatten());
        for operand in &check.operands {
            let mut accepts = || match (&check.goal, state_formula(document, &operand.language)) {
                // A property of the state holds of a word if no run on it is a counterexample.
                (Some(goal), Some(_)) => Ok(!judge.accepts(goal)?),
                _ => judge.accepts(&operand.language),
            };
            let holds = keeps_axioms.clone().and_then(|keeps| Ok(keeps && accepts()?));
            let holds = holds.map_err(|stop| obstacles.push(stop)).ok();
            self.memberships.push(Membership { language: of_operand(document, operand), holds });
        }
        if keeps_axioms == Ok(true) {
            for written in &check.automata() {
                match check.describe_run(judge, written, recorder) {
                    Ok(run) => self.runs.push(run),
                    Err(stop) => obstacles.push(stop),
                }
            }
        }
        let holds: Option<Vec<bool>> = self.memberships.iter().map(|membership| membership.holds).collect();
        if let (Some(holds), Ok(keeps_axioms)) = (holds, keeps_axioms) {
            let is_compared = !judge.word.steps.is_empty() || check.operands.iter().all(|it| !it.language.is_formula());
            self.verdict = verdict(check.question, &holds, &self.runs, keeps_axioms && is_compared).map(String::from);
            if keeps_axioms {
                self.cause = Teller { document, judge, recorder }.cause(check, &holds, &self.runs).ok().flatten();
            }
        }
        obstacles
    }
}

/// A word that does not `count` is no counterexample, whatever holds of it.
fn verdict(question: Question, holds: &[bool], runs: &[Run], counts: bool) -> Option<&'static str> {
    let refutes = match (question, holds) {
        (Question::Accepts, &[holds]) => return Some(if holds { "accepted" } else { "rejected" }),
        (Question::Sat, &[holds]) => return Some(if holds { "a witness" } else { "not a witness" }),
        (Question::Valid, &[holds]) => !holds,
        (Question::Implies, &[left, right]) => left && !right,
        (Question::Equiv, &[left, right]) => left != right,
        (Question::Invariant, _) if counts => runs.first()?.claim_holds == Some(false),
        _ => return None,
    };
    Some(if refutes && counts { "a counterexample" } else { "not a counterexample" })
}

fn background(document: &Document, check: &Check) -> Vec<String> {
    let mut telling: Set<SymbolId> = document.symbols_read_by(check).into_iter().collect();
    for written in check.automata() {
        written.actions.iter().for_each(|action| _ = telling.remove(&action.symbol));
    }
    let others = document.symbols.iter().filter(|symbol| !telling.contains(symbol));
    others.map(|&symbol| document.store.symbol(symbol).name.to_string()).collect()
}

/// The formula of `language`, if it speaks of an automaton's state.
fn state_formula(document: &Document, language: &Language) -> Option<Expr> {
    let (Language::Formula(formula) | Language::AtEnd(formula)) = *language else { return None };
    document.state_symbol_in(formula).map(|_| formula)
}
