//! Bounded model checking (BMC; Biere and others, 1999): is there a word of at most `k` steps?
//!
//! The bound grows geometrically, and a bound that is hard is passed over. Just below the length of the shortest word
//! the refutation is often a pigeonhole problem, while with room to spare a word is found at once.

use super::system::{Path, System};
use crate::budget::{Budget, Limited, Stop};
use crate::solving::{Lit, Sat, is_true};

pub struct Bmc {
    sat: Sat,
    frames: Vec<Frame>,
    limit: Option<usize>,
    /// No word has this many steps or fewer.
    pub refuted: usize,
    bound: usize,
    /// How many bounds in a row were passed over.
    skipped: usize,
}

struct Frame {
    /// For each variable of the system.
    lits: Vec<Lit>,
    /// Whether the word has this step.
    is_used: Lit,
    /// Whether it has the next one too.
    goes_on: Lit,
}

impl Bmc {
    pub fn new(limit: Option<usize>) -> Bmc {
        Bmc { sat: Sat::default(), frames: Vec::new(), limit, refuted: 0, bound: 1, skipped: 0 }
    }

    pub fn advance(&mut self, system: &System, budget: &Budget) -> Limited<Option<Path>> {
        let longest = system.longest_unrolling().min(self.limit.unwrap_or(usize::MAX));
        if self.refuted >= longest {
            return Err(self
                .limit
                .filter(|&limit| limit == longest)
                .map_or(Stop::TooLarge("a longer unrolling"), Stop::Bound));
        }
        self.bound = self.bound.min(longest);
        if self.frames.len() < self.bound {
            self.add_frame(system);
            return Ok(None);
        }
        match self.sat.solve(&[!self.frames[self.bound - 1].goes_on], budget) {
            Ok(true) => return Ok(Some(self.path())),
            Ok(false) => {
                (self.refuted, self.skipped) = (self.bound, 0);
                self.bound += self.bound.div_ceil(3);
            }
            Err(stop) => {
                self.pass_over(longest);
                return Err(stop);
            }
        }
        Ok(None)
    }

    /// Doubles the bound a few times, then comes back with more patience.
    fn pass_over(&mut self, longest: usize) {
        self.skipped += 1;
        if self.skipped <= 3 && self.bound < longest {
            self.bound *= 2;
        } else {
            *self = Bmc { refuted: self.refuted, bound: self.refuted + 1 + self.refuted / 2, ..Bmc::new(self.limit) };
        }
    }

    fn add_frame(&mut self, system: &System) {
        let clauses = self.sat.clauses();
        let lits = system.frame(clauses, self.frames.last().map(|frame| &frame.lits[..]));
        let placed = |lit: Lit| lits[lit.index()] ^ lit.is_negative();
        let is_used = self.frames.last().map(|previous| previous.goes_on).unwrap_or_else(|| {
            let always = clauses.fresh();
            clauses.add([always]);
            always
        });
        let goes_on = clauses.fresh();
        for clause in system.clauses.iter() {
            clauses.add(clause.iter().map(|&lit| placed(lit)).chain([!is_used]));
        }
        for lit in &system.accept {
            clauses.add([!is_used, goes_on, placed(system.latches[lit.index()].next ^ lit.is_negative())]);
        }
        clauses.add([!goes_on, is_used]);
        self.frames.push(Frame { lits, is_used, goes_on });
    }

    fn path(&self) -> Path {
        let model = self.sat.model();
        let used = self.frames.iter().take_while(|frame| is_true(&model, frame.is_used));
        used.map(|frame| frame.lits.iter().map(|&lit| is_true(&model, lit)).collect()).collect()
    }
}
