//! varisat with a time limit.
//!
//! varisat cannot be interrupted, but it stops when its proof writer fails. The writer here fails at the deadline.
//! That ruins the solver, so the clauses are kept and a new one is built from them when it is next needed.

use super::Clauses;
use crate::budget::{Budget, Limited, Stop};
use crate::logic::Set;
use std::cell::RefCell;
use std::io;
use std::rc::Rc;
use varisat::{ExtendFormula, Lit, ProofFormat, Solver};

#[derive(Default)]
pub struct Sat {
    clauses: Clauses,
    instance: Option<Instance>,
    /// The budget of the call under way.
    running: Rc<RefCell<Option<Budget>>>,
    core: Vec<Lit>,
}

struct Instance {
    solver: Solver<'static>,
    loaded: usize,
    /// Assumptions that the clauses alone refute.
    refuted: Set<Lit>,
    /// Of those, the ones whose variables are yet to be pinned.
    unpinned: Vec<Lit>,
}

struct Alarm(Rc<RefCell<Option<Budget>>>);

impl io::Write for Alarm {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &*self.0.borrow() {
            Some(budget) if budget.check_time().is_err() => Err(io::ErrorKind::TimedOut.into()),
            _ => Ok(bytes.len()),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A model gives the variables it does not list the value false.
pub fn is_true(model: &[bool], lit: Lit) -> bool {
    model.get(lit.index()).copied().unwrap_or(false) == lit.is_positive()
}

impl Sat {
    pub fn clauses(&mut self) -> &mut Clauses {
        &mut self.clauses
    }

    pub fn size(&self) -> usize {
        self.clauses.size()
    }

    pub fn solve(&mut self, assumptions: &[Lit], budget: &Budget) -> Limited<bool> {
        budget.check_time()?;
        budget.count_sat_call();
        let instance = self.instance.get_or_insert_with(|| {
            let mut solver = Solver::new();
            solver.write_proof(Alarm(self.running.clone()), ProofFormat::Varisat);
            Instance { solver, loaded: 0, refuted: Set::default(), unpinned: Vec::new() }
        });
        while instance.loaded < self.clauses.len() {
            if instance.loaded % 4096 == 4095 {
                budget.check_time()?;
            }
            instance.solver.add_clause(self.clauses.get(instance.loaded));
            instance.loaded += 1;
        }
        self.core.clear();
        if let Some(&refuted) = assumptions.iter().find(|lit| instance.refuted.contains(lit)) {
            self.core.push(refuted);
            return Ok(false);
        }
        // After refuting an assumption outright, varisat leaves a mark on its variable; if it then reuses the
        // variable's number, later cores come out too small. It never frees a variable once assumed true for nothing.
        let pins = instance.unpinned.drain(..).map(|lit| !lit);
        let open = assumptions.iter().copied().filter(|&lit| !instance.refuted.contains(&!lit));
        instance.solver.assume(&pins.chain(open).collect::<Vec<_>>());
        self.running.replace(Some(budget.clone()));
        let result = instance.solver.solve();
        self.running.replace(None);
        let Ok(satisfiable) = result else {
            self.instance = None;
            return Err(Stop::Timeout);
        };
        self.core.extend(instance.solver.failed_core().into_iter().flatten());
        if let [only] = self.core[..] {
            instance.refuted.insert(only);
            instance.unpinned.push(only);
        }
        Ok(satisfiable)
    }

    /// After a satisfiable call, by variable.
    pub fn model(&self) -> Vec<bool> {
        let mut values = vec![false; self.clauses.variables()];
        for lit in self.instance.iter().filter_map(|instance| instance.solver.model()).flatten() {
            values[lit.index()] = lit.is_positive();
        }
        values
    }

    /// After an unsatisfiable call, assumptions that suffice for it.
    pub fn core(&self) -> &[Lit] {
        &self.core
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Host;
    use std::cell::Cell;

    /// Each reading is a second later.
    struct Ticking(Cell<f64>);

    impl Host for Ticking {
        fn seconds(&self) -> f64 {
            self.0.replace(self.0.get() + 1.0)
        }
    }

    fn readings(count: f64) -> Budget {
        Budget::new(Rc::new(Ticking(Cell::new(0.0))), count, false)
    }

    #[test]
    fn a_hard_call_ends_at_its_deadline_and_the_solver_goes_on_afterwards() {
        let (mut sat, holes) = (Sat::default(), 14);
        let hard = sat.clauses().fresh();
        let pigeons: Vec<Vec<Lit>> = (0..=holes).map(|_| (0..holes).map(|_| sat.clauses().fresh()).collect()).collect();
        for (index, pigeon) in pigeons.iter().enumerate() {
            sat.clauses().add(pigeon.iter().copied().chain([!hard]));
            for other in &pigeons[..index] {
                pigeon.iter().zip(other).for_each(|(&own, &other)| sat.clauses().add([!own, !other]));
            }
        }
        assert_eq!(sat.solve(&[hard], &readings(20.0)), Err(Stop::Timeout));
        assert_eq!(sat.solve(&[!hard, pigeons[0][0]], &readings(1e9)), Ok(true));
        assert_eq!(sat.solve(&[pigeons[0][0], pigeons[1][0]], &readings(1e9)), Ok(false));
    }

    /// Assumptions that are refuted outright, between new variables, are what makes varisat's own cores too small.
    #[test]
    fn a_core_refutes_the_clauses_by_itself() {
        let mut cores = 0;
        for mut rng in (0..1500).map(fastrand::Rng::with_seed) {
            let (mut sat, mut lits) = (Sat::default(), Vec::new());
            for _ in 0..30 {
                lits.push(sat.clauses().fresh());
                let mut pick = |most: usize| -> Vec<Lit> {
                    (0..rng.usize(1..=most))
                        .map(|_| lits[rng.usize(lits.len().saturating_sub(6)..lits.len())] ^ rng.bool())
                        .collect()
                };
                sat.clauses().add(pick(3));
                if sat.solve(&pick(4), &readings(1e9)) == Ok(false) {
                    let mut fresh = Solver::new();
                    sat.clauses.iter().for_each(|clause| fresh.add_clause(clause));
                    sat.core().iter().for_each(|&lit| fresh.add_clause(&[lit]));
                    assert!(!fresh.solve().unwrap(), "{:?}", sat.core());
                    cores += usize::from(!sat.core().is_empty());
                }
            }
        }
        assert!(cores > 1000, "{cores}");
    }
}
