//! A non-empty convex polyhedron (Cousot and Halbwachs, 1978), perhaps cut down to the points of a lattice.

use super::cone::{Cone, Cutter};
use super::lattice::Lattice;
use super::transfer::Transfer;
use super::vector::{Vector, content, dot, mapped, negated, opposite, primitive, unit};
use crate::budget::{Budget, Limited};
use num_integer::Integer;

/// Both descriptions are minimal.
#[derive(Clone)]
pub struct Region {
    pub constraints: Cone,
    pub generators: Cone,
    pub lattice: Option<Lattice>,
    /// One more than the number of variables.
    width: usize,
}

impl Region {
    pub fn all(width: usize, with_lattice: bool) -> Region {
        let origin = vec![unit(width, 0)];
        Region {
            constraints: Cone { lines: Vec::new(), rays: origin.clone() },
            generators: Cone { lines: (1..width).map(|axis| unit(width, axis)).collect(), rays: origin },
            lattice: with_lattice.then(|| Lattice::all(width)),
            width,
        }
    }

    fn generated(width: usize, generators: &Cone, lattice: Option<Lattice>, budget: &Budget) -> Limited<Region> {
        let constraints = generators.dual(width, budget)?;
        Ok(Region { generators: constraints.dual(width, budget)?, constraints, lattice, width })
    }

    pub fn includes(&self, other: &Region) -> Limited<bool> {
        let Cone { lines, rays } = &self.constraints;
        if !lines.iter().all(|it| other.generators.saturates(it))
            || !rays.iter().all(|it| other.generators.satisfies(it))
        {
            return Ok(false);
        }
        Ok(self.joined_lattice(other)? == self.lattice)
    }

    fn joined_lattice(&self, other: &Region) -> Limited<Option<Lattice>> {
        match (&self.lattice, &other.lattice) {
            (Some(own), Some(other)) => own.join(other),
            _ => Ok(None),
        }
    }

    pub fn join(&self, other: &Region, budget: &Budget) -> Limited<Region> {
        // By duality, adding generators cuts the cone of constraints.
        let mut cutter = Cutter::resume(&self.generators, &self.constraints, self.width, 0)?;
        other.generators.lines.iter().try_for_each(|line| cutter.cut(line, true, budget))?;
        other.generators.rays.iter().try_for_each(|ray| cutter.cut(ray, false, budget))?;
        let (constraints, width) = (cutter.generators(), self.width);
        let generators = constraints.dual(width, budget)?;
        Ok(Region { constraints, generators, lattice: self.joined_lattice(other)?, width })
    }

    /// Of its own inequalities and the `thresholds`, keeps those that hold in `larger` too. With finitely many
    /// thresholds, a chain of widenings ends.
    pub fn widened(&self, larger: Region, thresholds: &[Vector], budget: &Budget) -> Limited<Region> {
        if larger.constraints.lines.len() < self.constraints.lines.len() {
            return Ok(larger);
        }
        let kept = self.constraints.rays.iter().chain(thresholds).filter(|it| larger.generators.satisfies(it));
        let rays = [unit(self.width, 0)].into_iter().chain(kept.cloned()).collect();
        let generators = Cone { lines: larger.constraints.lines, rays }.dual(self.width, budget)?;
        Ok(Region { constraints: generators.dual(self.width, budget)?, generators, ..larger })
    }

    /// The greatest integer that `form` is never below.
    pub fn lower_bound(&self, form: &[i64]) -> Option<i64> {
        let mut least = None;
        if !self.generators.lines.iter().all(|line| dot(line, form) == Ok(0)) {
            return None;
        }
        for ray in &self.generators.rays {
            let value = dot(ray, form).ok()?;
            if ray[0] > 0 {
                least = Some(Integer::div_floor(&value, &ray[0]).min(least.unwrap_or(i64::MAX)));
            } else if value < 0 {
                return None;
            }
        }
        least
    }

    /// The states after `transfer`, if there are any.
    pub fn image(&self, transfer: &Transfer, budget: &Budget) -> Limited<Option<Region>> {
        let Some(Enabled { generators, lattice }) = self.enabled(transfer, budget)? else { return Ok(None) };
        let [lines, rays] = [generators.lines, generators.rays].map(|vectors| {
            vectors.iter().map(|it| mapped(&transfer.update, it).map(primitive)).collect::<Limited<_>>()
        });
        let mut image = Region::generated(self.width, &Cone { lines: lines?, rays: rays? }, None, budget)?;
        if let Some(lattice) = lattice {
            let Some(lattice) = lattice.image(&transfer.update)? else { return Ok(None) };
            image.lattice = lattice.restricted(0, &image.constraints.lines)?;
            return Ok(image.lattice.is_some().then_some(image));
        }
        Ok(Some(image))
    }

    fn enabled(&self, transfer: &Transfer, budget: &Budget) -> Limited<Option<Enabled>> {
        let Transfer { extra, guard, holes, is_integral, .. } = transfer;
        let lattice = match self.lattice.as_ref().map(|it| it.restricted(*extra, &guard.lines)).transpose()? {
            Some(None) => return Ok(None),
            lattice => lattice.flatten(),
        };
        let mut cutter = Cutter::resume(&self.constraints, &self.generators, self.width, *extra)?;
        guard.lines.iter().try_for_each(|equality| cutter.cut(equality, true, budget))?;
        let cut = |cutter: &mut Cutter, mut inequality: Vector| {
            inequality[0] -= match &lattice {
                Some(lattice) => lattice.slack(&inequality)?,
                None if *is_integral => inequality[0].checked_rem_euclid(content(&inequality[1..])).unwrap_or(0),
                None => 0,
            };
            cutter.cut(&inequality, false, budget)
        };
        guard.rays.iter().chain(&self.constraints.rays).try_for_each(|it| cut(&mut cutter, it.clone()))?;
        for hole in holes {
            let generators = cutter.generators();
            if generators.saturates(hole) {
                return Ok(None);
            }
            for side in [hole.clone(), negated(hole)] {
                if *is_integral && generators.satisfies(&side) {
                    cut(&mut cutter, opposite(&negated(&side)))?;
                }
            }
        }
        let generators = cutter.generators();
        Ok(generators.rays.iter().any(|ray| ray[0] > 0).then_some(Enabled { generators, lattice }))
    }
}

/// The values of the variables and a transfer's extra ones that pass its guard.
struct Enabled {
    generators: Cone,
    lattice: Option<Lattice>,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Host;

    struct Still;

    impl Host for Still {
        fn seconds(&self) -> f64 {
            0.0
        }
    }

    fn point(coordinates: &[i64], budget: &Budget) -> Region {
        let update = coordinates.iter().map(|&value| vec![value]).collect();
        let transfer = Transfer { update, ..Transfer::test(unit(coordinates.len(), 0)) };
        Region::all(coordinates.len(), true).image(&transfer, budget).unwrap().unwrap()
    }

    #[test]
    fn a_join_of_points_has_them_all_and_the_same_bounds() {
        let (mut rng, budget) = (fastrand::Rng::with_seed(1), Budget::new(std::rc::Rc::new(Still), 1.0, false));
        for _ in 0..300 {
            let (count, step) = (rng.usize(1..9), rng.i64(1..4));
            let mut vector = |first: i64, step: i64| [first, step * rng.i64(-3..4), rng.i64(-3..4), rng.i64(0..2)];
            let points: Vec<_> = (0..count).map(|_| vector(1, step)).collect();
            let regions = points.iter().map(|it| point(it, &budget));
            let hull = regions.clone().reduce(|hull, next| hull.join(&next, &budget).unwrap()).unwrap();
            assert!(regions.clone().all(|region| hull.includes(&region).unwrap()));
            assert!(hull.generators.rays.iter().all(|vertex| points.iter().any(|it| it == &vertex[..])));
            let form = vector(0, 1);
            assert_eq!(hull.lower_bound(&form), points.iter().map(|it| dot(it, &form).unwrap()).min());
            let (lattice, other) = (hull.lattice.unwrap(), vector(1, 1));
            let keeps = |(form, modulus): &(Vector, i64)| dot(form, &other).unwrap().gcd(modulus) == *modulus;
            let is_inside = lattice.join(&point(&other, &budget).lattice.unwrap()).unwrap().as_ref() == Some(&lattice);
            assert!(lattice.congruences().unwrap().iter().all(keeps) == is_inside, "{points:?} {other:?}");
        }
    }
}
