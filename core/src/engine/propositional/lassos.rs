//! BMC for infinite words (Biere and others, 2006): is there a fair lasso of `k` steps?
//!
//! A lasso can be unrolled, so a longer bound finds the shorter ones too. The bound grows geometrically, and one that is
//! hard is passed over. The loop need not return to the very same state: one with fewer obligations will do.

use super::sides::{Direction, Sides};
use super::system::{System, Trace, placed};
use crate::budget::{Budget, Limited, Stop};
use crate::solving::{Lit, Sat, is_true};

pub struct Lassos {
    sat: Sat,
    frames: Vec<Frame>,
    limit: Option<usize>,
    /// The latches of the justice conditions.
    justice: Vec<usize>,
    /// Literals of latches that a step may need, each with a variable: the step at the loop's start needs it.
    needs: Vec<(Lit, Lit)>,
    /// No run of this many steps or fewer is a fair lasso.
    pub refuted: usize,
    bound: usize,
    has_failed: bool,
}

struct Frame {
    /// For each variable of the system.
    lits: Vec<Lit>,
    in_loop: Lit,
    /// For each justice condition: a step of the loop has met it by now.
    met: Vec<Lit>,
}

impl Lassos {
    pub fn new(system: &System, justice: &[usize], limit: Option<usize>) -> Lassos {
        let (mut sat, sides) = (Sat::default(), Sides::new(system, Direction::Forward));
        let changing = (0..sides.near.len()).filter(|&latch| sides.near[latch] != sides.far[latch]);
        let literals = changing.flat_map(|latch| [true, false].map(|sign| Lit::from_index(latch, sign)));
        let needed = literals.filter(|&lit| system.occurring.contains(&placed(&sides.near, lit)));
        let needs = needed.map(|lit| (lit, sat.clauses().fresh())).collect();
        Lassos {
            sat,
            frames: Vec::new(),
            limit,
            justice: justice.to_vec(),
            needs,
            refuted: 0,
            bound: 1,
            has_failed: false,
        }
    }

    pub fn advance(&mut self, system: &System, budget: &Budget) -> Limited<Option<Trace>> {
        let longest = system.longest_unrolling().min(self.limit.unwrap_or(usize::MAX));
        if self.refuted >= longest {
            return Err(if self.limit == Some(longest) {
                Stop::Bound(longest)
            } else {
                Stop::TooLarge("a longer lasso")
            });
        }
        if self.frames.len() < self.bound.min(longest) {
            self.add_frame(system);
            return Ok(None);
        }
        let closes = self.close_the_loop(system);
        let result = self.sat.solve(&[closes], budget);
        // A call that ran out of time gets a second one, with more patience.
        self.has_failed = result.is_err() && !self.has_failed;
        if !self.has_failed {
            self.bound += self.bound.div_ceil(2);
        }
        if result? {
            return Ok(Some(self.trace()));
        }
        self.sat.clauses().add([!closes]);
        self.refuted = self.frames.len();
        Ok(None)
    }

    fn add_frame(&mut self, system: &System) {
        let (clauses, previous) = (self.sat.clauses(), self.frames.last());
        let lits = system.frame(clauses, previous.map(|frame| &frame.lits[..]));
        for clause in system.clauses.iter() {
            clauses.add(clause.iter().map(|&lit| placed(&lits, lit)));
        }
        let (in_loop, was_in_loop) = (clauses.fresh(), previous.map(|frame| frame.in_loop));
        if let Some(was_in_loop) = was_in_loop {
            clauses.add([!was_in_loop, in_loop]);
        }
        for &(lit, is_needed) in &self.needs {
            let holds = placed(&lits, system.latches[lit.index()].now ^ lit.is_negative());
            clauses.add([!in_loop, !holds, is_needed].into_iter().chain(was_in_loop));
        }
        let mut met = Vec::new();
        for (index, &latch) in self.justice.iter().enumerate() {
            let (by_now, before) = (clauses.fresh(), previous.map(|frame| frame.met[index]));
            clauses.add([!by_now, in_loop]);
            clauses.add([!by_now, placed(&lits, system.latches[latch].next)].into_iter().chain(before));
            met.push(by_now);
        }
        self.frames.push(Frame { lits, in_loop, met });
    }

    /// A variable that makes the last frame the end of a fair loop.
    fn close_the_loop(&mut self, system: &System) -> Lit {
        let (clauses, last) = (self.sat.clauses(), &self.frames[self.frames.len() - 1]);
        let closes = clauses.fresh();
        for &(lit, is_needed) in &self.needs {
            clauses.add([
                !closes,
                !is_needed,
                placed(&last.lits, system.latches[lit.index()].next ^ lit.is_negative()),
            ]);
        }
        last.met.iter().chain([&last.in_loop]).for_each(|&lit| clauses.add([!closes, lit]));
        closes
    }

    fn trace(&self) -> Trace {
        let model = self.sat.model();
        let path = self.frames.iter().map(|frame| frame.lits.iter().map(|&lit| is_true(&model, lit)).collect());
        Trace { path: path.collect(), loop_start: self.frames.iter().position(|frame| is_true(&model, frame.in_loop)) }
    }
}
