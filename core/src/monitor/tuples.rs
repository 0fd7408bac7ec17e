//! Relations for people: the offending values of a step, and the rows of the state.

use super::letter::Letter;
use super::offence::Offence;
use super::plan::Plan;
use super::relation::{Level, Piece, Pieces, Relation};
use super::value::Value;
use super::{StateRelation, Violation};
use crate::logic::{Expr, Map, Sort, Store, Var};
use std::collections::BTreeSet;

/// The values of one sort that are remembered only to be listed. Without a limit memory would grow with the log.
const MAX_SEEN: usize = 1000;
const MAX_STATE_ROWS: usize = 50;
const MAX_EXCEPTIONS: usize = 5;

/// A tuple of the relation, without the variables for which any new value will do. `None` if it is empty.
pub fn some_tuple(plan: &Plan, relation: &Relation) -> Option<Vec<(Level, Value)>> {
    if let Some(truth) = relation.as_truth() {
        return truth.then(Vec::new);
    }
    let (level, integers) = (relation.level(), plan.sort_at(relation.level()) == Sort::INT);
    relation.pieces(level, integers).distinct().find_map(|(piece, rest)| {
        let mut tuple = some_tuple(plan, &rest)?;
        tuple.extend(piece.example(integers).map(|value| (level, value)));
        Some(tuple)
    })
}

/// Lists offending values. A relation forgets a value that is like those never seen, yet `null` stands only for the
/// latter, so the values of a sort in which they may offend are remembered here.
#[derive(Clone)]
pub struct Lister {
    seen: Map<Sort, BTreeSet<Value>>,
    limit: usize,
}

struct Listing<'a> {
    plan: &'a Plan,
    seen: &'a Map<Sort, BTreeSet<Value>>,
    row: Vec<Option<Value>>,
    rows: Vec<Vec<Option<Value>>>,
    room: usize,
    truncated: bool,
}

/// Integers and reals are seen together.
fn pool(sort: Sort) -> Sort {
    if sort.is_number() { Sort::REAL } else { sort }
}

impl Lister {
    pub fn new(plan: &Plan, limit: usize) -> Lister {
        let sorts = plan.goals.iter().flat_map(|goal| &goal.open_ended).map(|&var| pool(plan.store.var_sort(var)));
        Lister { seen: sorts.map(|sort| (sort, BTreeSet::new())).collect(), limit }
    }

    pub fn notice(&mut self, store: &Store, letter: &Letter) {
        if self.seen.is_empty() {
            return;
        }
        for fact in letter.facts().iter().filter(|fact| Some(fact.symbol) != store.clock) {
            for (sort, value) in store.symbol(fact.symbol).sorts().zip(&fact.cells) {
                if let Some(seen) = self.seen.get_mut(&pool(sort)).filter(|seen| seen.len() <= MAX_SEEN) {
                    seen.insert(value.clone());
                }
            }
        }
    }

    pub fn violation(&self, plan: &Plan, offence: &Offence) -> Violation {
        let (step, line, text) = (offence.step, offence.line, offence.text.as_deref().map(Into::into));
        let mut violation = Violation { step, line, case: None, bindings: Vec::new(), truncated: false, text };
        for (goal, relation) in &offence.counterexamples {
            let (vars, room) = (&plan.goals[*goal].goal.vars, self.limit - violation.bindings.len());
            if vars.is_empty() {
                continue;
            }
            let mut listing = Listing {
                plan,
                seen: &self.seen,
                row: vec![None; vars.len()],
                rows: Vec::new(),
                room,
                truncated: false,
            };
            listing.list(relation, &columns(plan, vars));
            listing
                .rows
                .sort_by(|a, b| a.iter().map(|it| (it.is_none(), it)).cmp(b.iter().map(|it| (it.is_none(), it))));
            let cell = |(&var, value): (&Var, Option<Value>)| {
                (plan.store.var_name(var).into(), value.map(|it| it.to_string()))
            };
            let earlier = violation.bindings.len().min(MAX_SEEN);
            for binding in listing.rows.into_iter().map(|row| vars.iter().zip(row).map(cell).collect()) {
                if !violation.bindings[..earlier].contains(&binding) {
                    violation.bindings.push(binding);
                }
            }
            violation.truncated |= listing.truncated;
        }
        violation
    }
}

/// The variables' levels in ascending order, each with its place among them.
fn columns(plan: &Plan, vars: &[Var]) -> Vec<(Level, usize)> {
    let mut columns: Vec<(Level, usize)> = vars.iter().map(|&var| plan.level(var)).zip(0..).collect();
    columns.sort_unstable();
    columns
}

impl Listing<'_> {
    /// `None` once there is no room for a row.
    fn list(&mut self, relation: &Relation, columns: &[(Level, usize)]) -> Option<()> {
        let Some((&(level, place), later)) = columns.split_first() else {
            self.truncated |= self.rows.len() == self.room;
            return (self.rows.len() < self.room).then(|| self.rows.push(self.row.clone()));
        };
        let (plan, sort) = (self.plan, self.plan.sort_at(level));
        let (integers, seen) = (sort == Sort::INT, self.seen.get(&pool(sort)));
        for (piece, rest) in relation.pieces(level, integers).filter(|(_, rest)| some_tuple(plan, rest).is_some()) {
            let (mut values, is_all): (Box<dyn Iterator<Item = Option<Value>>>, bool) = match piece {
                Piece::Others if seen.is_some_and(|seen| seen.len() > MAX_SEEN) => {
                    (Box::new([None].into_iter()), false)
                }
                Piece::Others => {
                    let is_no_key = |value: &&Value| relation.cut(level, value).at.is(&rest);
                    let of_the_sort = seen.into_iter().flatten().filter(|value| !integers || value.is_integer());
                    (Box::new([None].into_iter().chain(of_the_sort.filter(is_no_key).cloned().map(Some))), true)
                }
                Piece::Between(Some(low), Some(high)) if integers => {
                    (Box::new((1..).map(|offset| low.plus(offset)).take_while(move |it| it < high).map(Some)), true)
                }
                _ => (Box::new([piece.example(integers)].into_iter()), matches!(piece, Piece::Key(_))),
            };
            self.truncated |= !is_all;
            values.try_for_each(|value| {
                self.row[place] = value;
                self.list(&rest, later)
            })?;
        }
        Some(())
    }
}

/// The first rows of the relation of a temporal subformula.
pub fn describe(plan: &Plan, formula: Expr, relation: &Relation) -> StateRelation {
    let (vars, mut rows) = (plan.store.free_vars(formula), Vec::new());
    add_rows(plan, relation, &columns(plan, vars), &mut vec![String::new(); vars.len()], &mut rows);
    let truncated = rows.len() > MAX_STATE_ROWS;
    rows.truncate(MAX_STATE_ROWS);
    let variables = vars.iter().map(|&var| plan.store.var_name(var).into()).collect();
    StateRelation { formula: plan.store.excerpt(formula), variables, rows, truncated }
}

fn add_rows(
    plan: &Plan,
    relation: &Relation,
    columns: &[(Level, usize)],
    row: &mut [String],
    rows: &mut Vec<Vec<String>>,
) {
    let Some((&(level, place), later)) = columns.split_first() else {
        return rows.extend((relation.as_truth() == Some(true)).then(|| row.to_vec()));
    };
    for (piece, rest) in relation.pieces(level, plan.sort_at(level) == Sort::INT) {
        if rows.len() > MAX_STATE_ROWS {
            return;
        }
        row[place] = match piece {
            Piece::Key(key) => key.to_string(),
            Piece::Between(Some(low), Some(high)) => format!("above {low}, below {high}"),
            Piece::Between(Some(low), None) => format!("above {low}"),
            Piece::Between(None, Some(high)) => format!("below {high}"),
            _ if relation.width(level) == 0 => "any".into(),
            _ => {
                let keys: Vec<String> =
                    relation.cuts(level, None).take(MAX_EXCEPTIONS).map(|(key, _)| key.to_string()).collect();
                let more = relation.width(level) - keys.len();
                format!(
                    "any but {}{}",
                    keys.join(", "),
                    if more > 0 { format!(" and {more} more") } else { String::new() }
                )
            }
        };
        if rest.as_truth() != Some(false) {
            add_rows(plan, &rest, later, row, rows);
        }
    }
}
