//! A formula made ready for monitoring: a program for each temporal subformula, and one for each goal.

mod agenda;
mod bounds;
mod compile;
mod goal;
mod program;
mod repair;
mod stages;
mod summary;
mod term;

pub use agenda::{Action, agenda};
pub use bounds::Bounds;
pub use goal::{Goal, goals};
pub use program::{Argument, Comparison, Instruction, Operands};
pub use term::{literal_value, looked_at};

use super::relation::Level;
use crate::logic::{Expr, Has, Map, Op, OrderedMap, OrderedSet, Sort, Store, Temporal, Var};
use crate::rewrite::Looks;
use compile::{Compiler, Obstacle};
use std::ops::Range;

/// Each repair may double a subformula.
const MAX_REPAIRS: usize = 300;
const MAX_REPAIRED_BYTES: usize = 20 << 20;

pub struct Plan {
    pub store: Store,
    /// As the user wrote it.
    pub formula: Expr,
    pub code: Vec<Instruction>,
    /// Inner ones first.
    pub slots: Vec<Slot>,
    pub goals: Vec<PlannedGoal>,
    /// For a step that is judged as it comes.
    pub agenda: Vec<Action>,
    /// Whether some bounds are measured by the clock.
    pub is_timed: bool,
    levels: Map<Var, Level>,
    /// By level.
    pub variables: Vec<Var>,
}

/// A temporal subformula. Its relation is the paper's surrogate.
pub struct Slot {
    pub formula: Expr,
    pub op: Temporal,
    pub bounds: Option<Bounds>,
    pub program: Range<usize>,
    /// For an operator with a window: the parts of its program, which are run by themselves.
    pub operands: Option<Operands>,
    /// The pass over the log that computes it. Even passes go forward, and odd ones backward.
    pub pass: usize,
    /// The last pass that reads it.
    pub last_reader: usize,
}

pub struct PlannedGoal {
    pub goal: Goal,
    pub program: Range<usize>,
    /// The variables for which values that the log never mentions may offend.
    pub open_ended: Vec<Var>,
}

/// The subformula that cannot be monitored, why, and what to try.
pub struct Refusal {
    pub culprit: Expr,
    pub message: String,
    pub help: &'static str,
}

impl Refusal {
    fn new(store: &Store, culprit: Expr, cause: &str, help: &'static str) -> Refusal {
        Refusal { culprit, message: format!("`{}` cannot be monitored: {cause}", store.excerpt(culprit)), help }
    }
}

impl Plan {
    pub fn new(mut store: Store, formula: Expr) -> Result<Plan, Refusal> {
        let plan = compile(&mut store, formula)?;
        let programs: Vec<Range<usize>> = plan.goals.iter().map(|goal| goal.program.clone()).collect();
        let plan = Plan { store, agenda: agenda(&plan, &programs), ..plan };
        if plan.has_bounds() && stages::are_too_many(&plan) {
            let help = "write `X[n]` for a run of `X`s, or monitor its parts";
            return Err(Refusal::new(&plan.store, formula, "it nests too many future operators", help));
        }
        Ok(plan)
    }

    /// Whether a clock would measure some of its bounds, as it does not those of `X[n]`.
    pub fn has_distances(&self) -> bool {
        let is_distance = |op| matches!(op, Op::Bounded(_, interval) if !self.store.interval(interval).is_repetition);
        self.slots.iter().any(|slot| is_distance(self.store.op(slot.formula)))
    }

    pub fn has_bounds(&self) -> bool {
        self.store.has(self.formula, Has::BOUNDS)
    }

    pub fn level(&self, var: Var) -> Level {
        self.levels[&var]
    }

    pub fn sort_at(&self, level: Level) -> Sort {
        self.store.var_sort(self.variables[level as usize])
    }

    /// The number of the last pass. If it is 0, each step is judged as it comes.
    pub fn last_pass(&self) -> usize {
        self.slots.iter().map(|slot| slot.pass).max().unwrap_or(0)
    }

    /// Whether the formula speaks of the whole log, and not of its latest step.
    pub fn has_future(&self) -> bool {
        self.store.has(self.formula, Has::FUTURE | Has::LOOK_AHEAD)
    }
}

/// The plan, but for its store and its agenda.
fn compile(store: &mut Store, formula: Expr) -> Result<Plan, Refusal> {
    refuse_rigid_tables(store, formula)?;
    let (mut goals, mut looks) = (goal::goals(store, formula), Looks::default());
    for goal in &mut goals {
        goal.body = goal::with_plain_atoms(store, &mut looks, goal.body).map_err(|atom| {
            let (atom, cause) = (goal::as_written(store, &mut looks, formula, atom), "it has too many `ite`s");
            Refusal::new(store, atom, cause, "state the cases with connectives")
        })?;
        goal.body = goal::with_witnesses_forgotten(store, goal.body);
    }
    let limit = store.weight() + MAX_REPAIRED_BYTES;
    for _ in 0..MAX_REPAIRS {
        match attempt(store, formula, &goals) {
            Ok(plan) => return Ok(plan),
            Err((Obstacle::Unbound { atom, variables, quantifiers }, temporal)) if store.weight() < limit => {
                if !repair::repair(store, &mut goals, atom, temporal, &quantifiers) {
                    let names: Vec<String> =
                        variables.iter().map(|&var| format!("`{}`", store.var_name(var))).collect();
                    let cause = format!("no event binds {} there", names.join(" or "));
                    let help = "let an event give the values, as in `p(x, y) -> x < y`; one variable of a linear \
                                comparison may go without";
                    let atom = goal::as_written(store, &mut looks, formula, atom);
                    return Err(Refusal::new(store, atom, &cause, help));
                }
            }
            Err(_) => break,
        }
    }
    Err(Refusal::new(store, formula, "it is too large once its names are unfolded", "monitor its parts"))
}

fn refuse_rigid_tables(store: &Store, formula: Expr) -> Result<(), Refusal> {
    let is_rigid_table = |&node: &Expr| {
        let symbol = store.as_slot(node).map(|slot| store.symbol(slot.symbol));
        symbol.is_some_and(|symbol| symbol.rigid && (symbol.is_predicate() || !symbol.args.is_empty()))
    };
    store.nodes_under(&[formula]).into_iter().find(is_rigid_table).map_or(Ok(()), |culprit| {
        let help = "make it an event, and ask with `O` whether it has happened";
        Err(Refusal::new(store, culprit, "a log gives no rigid predicate or function", help))
    })
}

/// An obstacle comes with the temporal formula in whose program it lies.
fn attempt(store: &Store, formula: Expr, goals: &[Goal]) -> Result<Plan, (Obstacle, Option<Expr>)> {
    let bodies: Vec<Expr> = goals.iter().map(|goal| goal.body).collect();
    let nodes = store.nodes_under(&bodies);
    let temporals: OrderedSet<Expr> = nodes.iter().copied().filter(|&it| store.op(it).temporal().is_some()).collect();
    let (mut compiler, mut passes) = (Compiler::new(store, &bodies, &temporals), Map::<Expr, usize>::default());
    let mut slots = Vec::new();
    for &node in &nodes {
        let mut pass = store.args(node).iter().map(|arg| passes[arg]).max().unwrap_or(0);
        if let Some(op) = store.op(node).temporal() {
            pass += usize::from((pass % 2 == 1) != op.is_future());
            let bounds = match store.op(node) {
                Op::Bounded(_, interval) => Some(Bounds::new(store, store.interval(interval))),
                _ => None,
            };
            let (start, within) = (compiler.code.len(), |obstacle| (obstacle, Some(node)));
            let is_streamed = op.is_future() && store.has(formula, Has::BOUNDS);
            let operands = if !op.is_step() && (bounds.is_some() || is_streamed) {
                Some(compiler.operands(node, op, bounds.as_ref()).map_err(within)?)
            } else {
                compiler.update(slots.len(), op).map(|_| None).map_err(within)?
            };
            let program = start..compiler.code.len();
            slots.push(Slot { formula: node, op, bounds, program, operands, pass, last_reader: pass });
        }
        passes.insert(node, pass);
    }
    let mut planned = Vec::new();
    for goal in goals {
        let (program, finite) = compiler.counterexamples(&goal.vars, goal.body).map_err(|obstacle| (obstacle, None))?;
        let open_ended = goal.vars.iter().copied().filter(|var| !finite.contains(var)).collect();
        planned.push(PlannedGoal { goal: goal.clone(), program, open_ended });
    }
    let last_pass = slots.iter().map(|slot| slot.pass).max().unwrap_or(0);
    let programs = slots.iter().map(|slot| (slot.program.clone(), slot.pass));
    let programs: Vec<_> = programs.chain(planned.iter().map(|goal| (goal.program.clone(), last_pass))).collect();
    for (program, pass) in programs {
        for instruction in &compiler.code[program] {
            if let &Instruction::Recall(slot) = instruction {
                slots[slot].last_reader = slots[slot].last_reader.max(pass);
            }
        }
    }
    let of_node = |&node: &Expr| if let Op::Var(var) = store.op(node) { Some(var) } else { store.op(node).bound_var() };
    let variables = goals.iter().flat_map(|goal| goal.vars.iter().copied()).chain(nodes.iter().filter_map(of_node));
    let variables = in_elected_order(variables.collect(), &compiler.votes);
    let levels = variables.iter().copied().zip(0..).collect();
    let (store, agenda) = Default::default();
    let is_timed = slots.iter().any(|slot| slot.bounds.as_ref().is_some_and(|bounds| bounds.clock.is_some()));
    Ok(Plan { store, agenda, is_timed, formula, code: compiler.code, slots, goals: planned, levels, variables })
}

/// A relation is quick to search and to change by its first variables, so those that events fix should come first.
fn in_elected_order(variables: OrderedSet<Var>, votes: &OrderedMap<(Var, Var), usize>) -> Vec<Var> {
    let mut against = vec![0; variables.len()];
    let mut cast = vec![Vec::new(); variables.len()];
    for ((earlier, later), &weight) in votes {
        if let Some((earlier, later)) = variables.get_index_of(earlier).zip(variables.get_index_of(later)) {
            against[later] += weight;
            cast[earlier].push((later, weight));
        }
    }
    let mut waiting: std::collections::BTreeSet<(usize, usize)> = against.iter().copied().zip(0..).collect();
    let mut order = Vec::new();
    while let Some((_, next)) = waiting.pop_first() {
        order.push(variables[next]);
        for &(later, weight) in &cast[next] {
            if waiting.remove(&(against[later], later)) {
                against[later] -= weight;
                waiting.insert((against[later], later));
            }
        }
    }
    order
}
