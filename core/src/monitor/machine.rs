//! Runs a plan's programs on one step. Its state is the relation of each temporal subformula.

use super::compare::Comparer;
use super::fault::Fault;
use super::letter::View;
use super::plan::{Action, Argument, Bounds, Instruction, Operands, Plan};
use super::relation::{Level, Memo, Relation, Work};
use super::value::Value;
use super::window::{Behind, Now};
use crate::logic::{Sort, SymbolId};
use smallvec::SmallVec;
use std::ops::Range;

#[derive(Clone)]
pub struct Machine {
    /// By slot, at the step visited last.
    pub values: Vec<Relation>,
    /// By slot: for a one-step operator, its value at the step to be visited next.
    pub upcoming: Vec<Relation>,
    /// By slot: the window of a past operator with bounds, from its first step on.
    windows: Vec<Option<Box<Behind>>>,
    /// By instruction.
    memos: Vec<Memo>,
    stack: Vec<Relation>,
}

impl Machine {
    pub fn new(plan: &Plan) -> Machine {
        let beyond_the_log: Vec<Relation> =
            plan.slots.iter().map(|slot| Relation::constant(slot.op.is_weak())).collect();
        let memos = vec![Memo::default(); plan.code.len()];
        let windows = vec![None; if plan.has_bounds() { plan.slots.len() } else { 0 }];
        Machine { values: beyond_the_log.clone(), upcoming: beyond_the_log, windows, memos, stack: Vec::new() }
    }

    /// The steps that its windows hold.
    pub fn windowed_steps(&self) -> usize {
        self.windows.iter().flatten().map(|window| window.len()).sum()
    }

    /// Takes one step forward. With `is_inspected`, every slot is left with its value.
    pub fn follow(
        &mut self,
        plan: &Plan,
        agenda: &[Action],
        view: View,
        is_inspected: bool,
        work: &mut Work,
        mut judge: impl FnMut(&mut Machine, &mut Work) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        agenda.iter().filter_map(|action| action.updated()).for_each(|slot| self.shift(plan, slot, view));
        for &action in agenda {
            match action {
                Action::Update(slot) => self.update(plan, slot, view, work)?,
                Action::Judge => judge(self, work)?,
                Action::Release(_) if is_inspected => {}
                Action::Release(slot) => self.values[slot] = Relation::default(),
            }
        }
        Ok(())
    }

    /// Gives a one-step operator the value that the step before has prepared.
    pub fn shift(&mut self, plan: &Plan, slot: usize, view: View) {
        let op = plan.slots[slot].op;
        if !op.is_step() {
            return;
        }
        self.values[slot] = std::mem::take(&mut self.upcoming[slot]);
        if let Some(bounds) = &plan.slots[slot].bounds
            && let Some(before) = view.step.checked_sub(1).and_then(|step| bounds.time_at(step, view.previous))
            && !bounds.contains(&before, &bounds.time(view))
        {
            self.values[slot] = Relation::constant(op.is_weak());
        }
    }

    /// Runs a slot's program on the step in `view`. The slots that it reads must have their values for that step.
    pub fn update(&mut self, plan: &Plan, slot: usize, view: View, work: &mut Work) -> Result<(), Fault> {
        if let (Some(bounds), Some(operands)) = (&plan.slots[slot].bounds, &plan.slots[slot].operands) {
            return self.move_window(plan, slot, (bounds, operands), view, work);
        }
        let result = self.run(plan, plan.slots[slot].program.clone(), view, work)?;
        let relations = if plan.slots[slot].op.is_step() { &mut self.upcoming } else { &mut self.values };
        relations[slot] = result;
        Ok(())
    }

    /// `a T[I] b` is the negation of `!a S[I] !b`.
    fn move_window(
        &mut self,
        plan: &Plan,
        slot: usize,
        (bounds, operands): (&Bounds, &Operands),
        view: View,
        work: &mut Work,
    ) -> Result<(), Fault> {
        let signed = |relation: Relation| if plan.slots[slot].op.is_weak() { !relation } else { relation };
        let mut value = signed(std::mem::take(&mut self.values[slot]));
        let mut window = self.windows[slot].take().unwrap_or_default();
        if let Some(left) = &operands.left {
            value = self.narrow(plan, left.clone(), value, view, work)?;
        }
        let failing = operands.not_left.clone().map(|program| self.narrow(plan, program, window.alive(), view, work));
        let right = self.run(plan, operands.right.clone(), view, work)?;
        let now = Now { step: view.step, time: bounds.time(view), right, failing: failing.transpose()? };
        window.advance(bounds, now, &mut value)?;
        (self.values[slot], self.windows[slot]) = (signed(value), Some(window));
        Ok(())
    }

    pub fn run(&mut self, plan: &Plan, program: Range<usize>, view: View, work: &mut Work) -> Result<Relation, Fault> {
        self.narrow(plan, program, Relation::constant(true), view, work)
    }

    /// Runs a program with `care` on the stack.
    fn narrow(
        &mut self,
        plan: &Plan,
        program: Range<usize>,
        care: Relation,
        view: View,
        work: &mut Work,
    ) -> Result<Relation, Fault> {
        // The top of the stack stays out of it.
        let (mut top, mut next) = (care, program.start);
        self.stack.clear();
        while next < program.end {
            let (instruction, memo) = (&plan.code[next], &mut self.memos[next]);
            let mut below = || self.stack.pop().unwrap_or_default();
            next += 1;
            let pushed = match *instruction {
                Instruction::Constant(truth) => Relation::constant(truth),
                Instruction::Copy(0) => top.clone(),
                Instruction::Copy(depth) => self.stack[self.stack.len() - depth].clone(),
                Instruction::Recall(slot) => self.values[slot].clone(),
                Instruction::Take(slot) => std::mem::take(&mut self.values[slot]),
                Instruction::Events(symbol, ref pattern) => events(plan, symbol, pattern, view, work)?,
                Instruction::Elements(var) => {
                    let elements = plan.store.elements(plan.store.var_sort(var));
                    elements.iter().try_fold(Relation::default(), |all, name| {
                        work.or(
                            all,
                            Relation::tuple(&mut [(plan.level(var), Value::text(name))], Relation::constant(true)),
                        )
                    })?
                }
                Instruction::Compare(ref comparison) => Comparer { plan, work }.compare(comparison, &top, view)?,
                Instruction::SkipIfEmpty(target) => {
                    next = if top.as_truth() == Some(false) { target } else { next };
                    continue;
                }
                _ => {
                    top = match *instruction {
                        Instruction::And => memo.and(work, below(), top)?,
                        Instruction::Or => !memo.and(work, !below(), !top)?,
                        Instruction::Differ => memo.differ(work, below(), top)?,
                        Instruction::Project(var) => {
                            memo.exists(work, top, plan.level(var), plan.store.var_sort(var) == Sort::INT)?
                        }
                        Instruction::KeepApart { var, other, rivals } => {
                            Comparer { plan, work }.keep_apart(top, var, other, rivals)?
                        }
                        _ => !top,
                    };
                    continue;
                }
            };
            self.stack.push(std::mem::replace(&mut top, pushed));
        }
        Ok(top)
    }
}

fn events(plan: &Plan, symbol: SymbolId, pattern: &[Argument], view: View, work: &mut Work) -> Result<Relation, Fault> {
    let mut matches = Relation::default();
    'rows: for row in view.current.rows(symbol, &[]) {
        let mut cells: SmallVec<[(Level, Value); 4]> = SmallVec::new();
        for (argument, value) in pattern.iter().zip(row) {
            let fits = match *argument {
                Argument::Fixed(ref term) => term.value(view, &|_| Value::Small(0))? == *value,
                Argument::Var(var) => match cells.iter().find(|(level, _)| *level == plan.level(var)) {
                    Some((_, earlier)) => earlier == value,
                    None => {
                        cells.push((plan.level(var), value.clone()));
                        // An integer variable may stand where a real is due.
                        plan.store.var_sort(var) != Sort::INT || value.is_integer()
                    }
                },
            };
            if !fits {
                continue 'rows;
            }
        }
        matches = work.or(matches, Relation::tuple(&mut cells, Relation::constant(true)))?;
    }
    Ok(matches)
}
