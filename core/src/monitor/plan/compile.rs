//! From formulas to programs.
//!
//! The program of a formula narrows the relation on top of the stack, the *care set*, to the tuples that satisfy it.
//! So `access(u, f) -> φ` looks at φ only for the one pair that the step mentions, and a comparison finds its
//! variables with finitely many values.

use super::bounds::Bounds;
use super::program::{Argument, Comparison, Instruction, Operands};
use super::summary::{Literal, Summaries, Vars, as_conjunction, comparison, conjuncts, is_solvable, plain, unbound};
use super::term::Term;
use crate::logic::{Compare, Expr, Op, OrderedMap, OrderedSet, Store, Temporal, Var};
use std::ops::Range;
use std::rc::Rc;

/// A subformula that occurs twice is compiled twice, which sharing can make exponential.
const MAX_INSTRUCTIONS: usize = 2_000_000;

pub enum Obstacle {
    TooLarge,
    /// A comparison with too few bound variables, and the quantified formulas around it, outermost first.
    Unbound {
        atom: Expr,
        variables: Vec<Var>,
        quantifiers: Vec<Expr>,
    },
}

pub struct Compiler<'a> {
    summaries: Summaries<'a>,
    store: &'a Store,
    temporals: &'a OrderedSet<Expr>,
    pub code: Vec<Instruction>,
    /// How much speaks for the first variable coming before the second.
    pub votes: OrderedMap<(Var, Var), usize>,
}

#[derive(Clone, Default)]
struct Context {
    /// The variables that have finitely many values in the care set.
    bound: Vars,
    /// The variables that the care set may mention.
    scope: Vars,
    quantifiers: Vec<Expr>,
}

enum Task {
    Narrow(Literal, Rc<Context>),
    Emit(Instruction),
    /// A conjunction ends here; so many of its jumps wait for that place.
    Land(usize),
}

use Instruction::{And, Constant, Copy, Not, Or};
use Task::{Emit, Narrow};

impl<'a> Compiler<'a> {
    pub fn new(store: &'a Store, roots: &[Expr], temporals: &'a OrderedSet<Expr>) -> Self {
        let summaries = Summaries::new(store, roots);
        Compiler { summaries, store, temporals, code: Vec::new(), votes: OrderedMap::default() }
    }

    /// Leaves the values of `vars` for which `body` is false. Also tells which of them are finitely many.
    pub fn counterexamples(&mut self, vars: &[Var], body: Expr) -> Result<(Range<usize>, Vars), Obstacle> {
        let mut tasks = vec![Emit(Constant(true)), Narrow((body, false), self.context_of(body))];
        tasks.extend(vars.iter().flat_map(|&var| self.within_its_sort(var)));
        Ok((self.run(tasks)?, self.summaries.binds((body, false)).clone()))
    }

    /// Leaves the value of a temporal formula; for a one-step operator, its value at the next step visited.
    pub fn update(&mut self, slot: usize, op: Temporal) -> Result<Range<usize>, Obstacle> {
        let formula = self.temporals[slot];
        let args = self.store.args(formula);
        let (context, last) = (self.context_of(formula), args[args.len() - 1]);
        if op.is_step() {
            return self.run(vec![Emit(Constant(true)), Narrow((last, true), context)]);
        }
        // `a S b` is `b | a & Y (a S b)`, and the negation of `a T b` is `!a S !b`.
        let sign = op.is_until_like();
        let negation = || (!sign).then_some(Emit(Not));
        let mut tasks = Vec::from_iter([Emit(Instruction::Take(slot))].into_iter().chain(negation()));
        self.vote(&self.summaries.binds((last, sign)).clone(), formula, 4);
        if op.is_binary() {
            self.vote(&self.summaries.binds((args[0], !sign)).clone(), formula, 4);
            let bound = self.summaries.binds((formula, sign)).clone();
            tasks.push(Narrow((args[0], sign), Rc::new(Context { bound, ..(*context).clone() })));
        }
        tasks.extend([Emit(Constant(true)), Narrow((last, sign), context), Emit(Or)].into_iter().chain(negation()));
        self.run(tasks)
    }

    /// For an operator with a window, which is read as `a U b` or `a S b`, or as the negation of one.
    pub fn operands(&mut self, formula: Expr, op: Temporal, bounds: Option<&Bounds>) -> Result<Operands, Obstacle> {
        let (args, sign, mut context) = (self.store.args(formula), op.is_until_like(), self.context_of(formula));
        let bound = self.summaries.binds((args[args.len() - 1], sign)).clone();
        self.vote(&bound, formula, 4);
        let right = self.run(vec![Narrow((args[args.len() - 1], sign), context.clone())])?;
        let mut operands = Operands { right, left: None, not_left: None };
        if !op.is_binary() {
            return Ok(operands);
        }
        self.vote(&self.summaries.binds((args[0], !sign)).clone(), formula, 4);
        // In the past `a` narrows the tuples of earlier `b`s. In the future it comes before them.
        if !op.is_future() {
            Rc::make_mut(&mut context).bound = bound;
        }
        operands.left = Some(self.run(vec![Narrow((args[0], sign), context.clone())])?);
        if !op.is_future() && bounds.is_some_and(|bounds| !bounds.starts_at_zero) {
            operands.not_left = Some(self.run(vec![Narrow((args[0], !sign), context)])?);
        }
        Ok(operands)
    }

    fn context_of(&self, formula: Expr) -> Rc<Context> {
        Rc::new(Context { scope: self.store.free_vars(formula).iter().copied().collect(), ..Context::default() })
    }

    fn vote(&mut self, first: &Vars, formula: Expr, weight: usize) {
        for &later in self.store.free_vars(formula).iter().filter(|var| !first.contains(var)) {
            first.iter().for_each(|&earlier| *self.votes.entry((earlier, later)).or_default() += weight);
        }
    }

    fn run(&mut self, mut tasks: Vec<Task>) -> Result<Range<usize>, Obstacle> {
        let (start, mut jumps) = (self.code.len(), Vec::new());
        tasks.reverse();
        while let Some(task) = tasks.pop() {
            match task {
                _ if self.code.len() + tasks.len() > MAX_INSTRUCTIONS => return Err(Obstacle::TooLarge),
                Narrow(literal, context) => {
                    tasks.extend(self.narrow(plain(self.store, literal), context)?.into_iter().rev())
                }
                Emit(instruction) => {
                    jumps.extend(matches!(instruction, Instruction::SkipIfEmpty(_)).then_some(self.code.len()));
                    self.code.push(instruction);
                }
                Task::Land(count) => {
                    let target = self.code.len();
                    jumps
                        .drain(jumps.len() - count..)
                        .for_each(|jump| self.code[jump] = Instruction::SkipIfEmpty(target));
                }
            }
        }
        Ok(start..self.code.len())
    }

    fn narrow(&mut self, literal: Literal, context: Rc<Context>) -> Result<Vec<Task>, Obstacle> {
        let ((formula, sign), store) = (literal, self.store);
        let meet = |mut tasks: Vec<Task>, sign: bool| {
            tasks.extend((!sign).then_some(Emit(Not)).into_iter().chain([Emit(And)]));
            tasks
        };
        if let Some((as_and, parts)) = as_conjunction(store, formula) {
            let opposite = (formula, !sign);
            return Ok(if as_and == sign {
                self.conjunction(conjuncts(store, literal), context).0
            } else if self.summaries.is_guarded(opposite) || !self.summaries.binds(opposite).is_subset(&context.bound) {
                // The exceptions are few, or bind what a comparison needs.
                meet(vec![Emit(Copy(0)), Narrow(opposite, context)], false)
            } else {
                let option = |(part, sign): Literal| [Emit(Copy(1)), Narrow((part, !sign), context.clone()), Emit(Or)];
                meet([Emit(Constant(false))].into_iter().chain(parts.into_iter().flat_map(option)).collect(), true)
            });
        }
        Ok(match store.op(formula) {
            Op::Iff => {
                let [left, right] = [0, 1].map(|index| Narrow((store.arg(formula, index), true), context.clone()));
                meet(vec![Emit(Copy(0)), left, Emit(Copy(1)), right, Emit(Instruction::Differ)], !sign)
            }
            Op::Exists(var) => meet(self.witnessed(formula, var, true, &context), sign),
            Op::Forall(var) => meet(self.witnessed(formula, var, false, &context), !sign),
            Op::Temporal(_) | Op::Bounded(..) => {
                let keys: Vars =
                    store.free_vars(formula).iter().copied().filter(|var| context.bound.contains(var)).collect();
                self.vote(if keys.is_empty() { &context.bound } else { &keys }, formula, 3);
                meet(vec![Emit(Instruction::Recall(self.temporals.get_index_of(&formula).unwrap_or_default()))], sign)
            }
            Op::App(slot) => {
                let argument = |&arg: &Expr| match store.op(arg) {
                    Op::Var(var) => Argument::Var(var),
                    _ => Argument::Fixed(Term::new(store, arg)),
                };
                meet(
                    vec![Emit(Instruction::Events(slot.symbol, store.args(formula).iter().map(argument).collect()))],
                    sign,
                )
            }
            Op::Compare(op) => meet(self.compare(formula, if sign { op } else { op.negated() }, &context)?, true),
            _ => meet(vec![Emit(Constant(formula == Expr::TRUE))], sign),
        })
    }

    /// Also gives the context after the last conjunct.
    fn conjunction(&self, parts: Vec<Literal>, mut context: Rc<Context>) -> (Vec<Task>, Rc<Context>) {
        let (mut tasks, count) = (Vec::new(), parts.len());
        for (literal, added) in self.summaries.schedule(parts, &context.bound) {
            tasks.extend([Emit(Instruction::SkipIfEmpty(0)), Narrow(literal, context.clone())]);
            if !added.is_empty() {
                Rc::make_mut(&mut context).bound.extend(added);
            }
        }
        tasks.push(Task::Land(count));
        (tasks, context)
    }

    /// Pushes the part of the care set, or of a larger one, in which some `var` gives the body this `sign`.
    fn witnessed(&self, formula: Expr, var: Var, sign: bool, outer: &Context) -> Vec<Task> {
        let store = self.store;
        let (mut tasks, mut context) = match store.is_closed(formula) {
            true => (vec![Emit(Constant(true))], Context::default()),
            false => (vec![Emit(Copy(0))], outer.clone()),
        };
        if !context.scope.insert(var) {
            tasks.push(Emit(Instruction::Project(var)));
            context.bound.remove(&var);
        }
        context.quantifiers.push(formula);
        let other_side = |&literal: &Literal| {
            comparison(store, literal).filter(|&op| op == Compare::Ne)?;
            let (a, b) = two_variables(store, literal.0)?;
            [(a, b), (b, a)].into_iter().find(|&(own, _)| own == var).map(|(_, other)| other)
        };
        let parts = conjuncts(store, (store.arg(formula, 0), sign));
        let (distinctions, parts): (Vec<Literal>, _) = parts.into_iter().partition(|part| other_side(part).is_some());
        let (body, context) = self.conjunction(parts, Rc::new(context));
        tasks.extend(body);
        for literal in &distinctions {
            match other_side(literal) {
                Some(other) if !is_solvable(store, literal.0, &context.bound) => {
                    tasks.push(Emit(Instruction::KeepApart { var, other, rivals: distinctions.len() }))
                }
                _ => tasks.push(Narrow(*literal, context.clone())),
            }
        }
        tasks.extend(self.within_its_sort(var).into_iter().chain([Emit(Instruction::Project(var))]));
        tasks
    }

    /// Relations take every sort to be infinite, so an enumerated one is cut down where it matters.
    fn within_its_sort(&self, var: Var) -> Vec<Task> {
        let is_enumerated = self.store.is_enumerated(self.store.var_sort(var));
        if is_enumerated { vec![Emit(Instruction::Elements(var)), Emit(And)] } else { Vec::new() }
    }

    fn compare(&mut self, atom: Expr, op: Compare, context: &Context) -> Result<Vec<Task>, Obstacle> {
        let (store, variables) = (self.store, unbound(self.store, atom, &context.bound));
        if !is_solvable(store, atom, &context.bound) {
            return Err(Obstacle::Unbound { atom, variables, quantifiers: context.quantifiers.clone() });
        }
        let given: Vec<Var> = store.free_vars(atom).iter().copied().filter(|var| !variables.contains(var)).collect();
        self.vote(&given.iter().copied().collect(), atom, 1);
        let mut tasks: Vec<Task> = given.iter().flat_map(|&var| self.within_its_sort(var)).collect();
        let sides = [0, 1].map(|index| Term::new(store, store.arg(atom, index)));
        let solved = variables.first().map(|&var| (var, store.is_free_in(var, store.arg(atom, 0))));
        tasks.push(Emit(Instruction::Compare(Box::new(Comparison { op, sides, given, solved }))));
        Ok(tasks)
    }
}

/// The sides of an equation or disequation between two variables of one sort.
pub fn two_variables(store: &Store, atom: Expr) -> Option<(Var, Var)> {
    let (Op::Compare(Compare::Eq | Compare::Ne), &[left, right]) = (store.op(atom), store.args(atom)) else {
        return None;
    };
    let (Op::Var(a), Op::Var(b)) = (store.op(left), store.op(right)) else { return None };
    (a != b && store.sort(left) == store.sort(right)).then_some((a, b))
}
