//! The double description method (Motzkin and others, 1953; Le Verge, 1992).
//!
//! It turns the constraints of a cone into its generators and, by duality, generators into constraints. After each cut
//! the generators are minimal.

use super::vector::{Vector, combination, dot, negated, primitive, too_complex, unit};
use crate::budget::{Budget, Limited};
use crate::config::MAX_RAYS;

/// Generators, or constraints: then the lines are equalities and the rays are inequalities.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Cone {
    pub lines: Vec<Vector>,
    pub rays: Vec<Vector>,
}

impl Cone {
    pub fn vectors(&self) -> impl Iterator<Item = &Vector> {
        self.lines.iter().chain(&self.rays)
    }

    /// Whether `inequality >= 0` on all that these generate.
    pub fn satisfies(&self, inequality: &[i64]) -> bool {
        self.lines.iter().all(|line| dot(line, inequality) == Ok(0))
            && self.rays.iter().all(|ray| dot(ray, inequality).is_ok_and(|value| value >= 0))
    }

    pub fn saturates(&self, equality: &[i64]) -> bool {
        self.vectors().all(|vector| dot(vector, equality) == Ok(0))
    }

    pub fn dual(&self, width: usize, budget: &Budget) -> Limited<Cone> {
        let lines = (0..width).map(|axis| unit(width, axis)).collect();
        let mut cutter = Cutter { lines, rays: Vec::new(), inequalities: 0, rank: 0 };
        self.lines.iter().try_for_each(|equality| cutter.cut(equality, true, budget))?;
        self.rays.iter().try_for_each(|inequality| cutter.cut(inequality, false, budget))?;
        Ok(cutter.generators())
    }
}

/// A set of inequalities, by their numbers.
type Bits = u128;

pub struct Cutter {
    lines: Vec<Vector>,
    /// Each with the inequalities that it saturates.
    rays: Vec<(Vector, Bits)>,
    inequalities: u32,
    /// The dimension that the equalities leave, less that of the lines.
    rank: u32,
}

impl Cutter {
    /// Goes on from a cone of which both descriptions are known and minimal, in a space with `extra` more axes.
    pub fn resume(constraints: &Cone, generators: &Cone, width: usize, extra: usize) -> Limited<Cutter> {
        let padded = |vector: &Vector| super::vector::padded(vector, width + extra);
        let axes = (width..width + extra).map(|axis| unit(width + extra, axis));
        let inequalities = constraints.rays.len() as u32;
        if inequalities > Bits::BITS {
            return Err(too_complex());
        }
        let saturated = |ray: &Vector| {
            let numbered = constraints.rays.iter().enumerate();
            numbered.fold(0, |bits, (index, inequality)| bits | Bits::from(dot(ray, inequality) == Ok(0)) << index)
        };
        Ok(Cutter {
            lines: generators.lines.iter().map(padded).chain(axes).collect(),
            rays: generators.rays.iter().map(|ray| (padded(ray), saturated(ray))).collect(),
            inequalities,
            rank: (width - constraints.lines.len() - generators.lines.len()) as u32,
        })
    }

    pub fn generators(&self) -> Cone {
        Cone { lines: self.lines.clone(), rays: self.rays.iter().map(|(ray, _)| ray.clone()).collect() }
    }

    fn next_bit(&mut self) -> Limited<Bits> {
        self.inequalities += 1;
        Bits::checked_shl(1, self.inequalities - 1).ok_or_else(too_complex)
    }

    pub fn cut(&mut self, constraint: &[i64], is_equality: bool, budget: &Budget) -> Limited<()> {
        budget.tick()?;
        if let Some(index) = self.lines.iter().position(|line| dot(line, constraint) != Ok(0)) {
            return self.cut_line(index, constraint, is_equality);
        }
        let values: Vec<i64> = self.rays.iter().map(|(ray, _)| dot(ray, constraint)).collect::<Limited<_>>()?;
        if values.iter().all(|&value| value == 0 || (value > 0 && !is_equality)) {
            return Ok(());
        }
        let (bit, mut rays) = (if is_equality { 0 } else { self.next_bit()? }, Vec::new());
        let with_sign = |sign: i64| self.rays.iter().zip(&values).filter(move |(_, value)| value.signum() == sign);
        for ((inside, inner_bits), &above) in with_sign(1) {
            for ((outside, outer_bits), &below) in with_sign(-1) {
                // Two rays span a face if no third saturates all that both do.
                let common = inner_bits & outer_bits;
                if common.count_ones() + 2 >= self.rank
                    && self.rays.iter().filter(|(_, bits)| bits & common == common).nth(2).is_none()
                {
                    rays.push((primitive(combination(above, outside, -below, inside)?), common | bit));
                }
            }
        }
        for ((ray, bits), value) in std::mem::take(&mut self.rays).into_iter().zip(values) {
            if value == 0 {
                rays.push((ray, bits | bit));
            } else if value > 0 && !is_equality {
                rays.push((ray, bits));
            }
        }
        self.rays = rays;
        self.rank = self.rank.saturating_sub(is_equality.into());
        if self.rays.len() > MAX_RAYS { Err(too_complex()) } else { Ok(()) }
    }

    /// The line at `index` crosses the constraint, so all other generators can slide along it onto the boundary.
    fn cut_line(&mut self, index: usize, constraint: &[i64], is_equality: bool) -> Limited<()> {
        let line = self.lines.remove(index);
        let slope = dot(&line, constraint)?;
        let line = if slope < 0 { negated(&line) } else { line };
        for vector in self.lines.iter_mut().chain(self.rays.iter_mut().map(|(ray, _)| ray)) {
            let value = dot(vector, constraint)?;
            if value != 0 {
                *vector = primitive(combination(slope.abs(), vector, -value, &line)?);
            }
        }
        if !is_equality {
            let bit = self.next_bit()?;
            self.rays.iter_mut().for_each(|(_, bits)| *bits |= bit);
            self.rays.push((line, bit - 1));
            self.rank += 1;
        }
        Ok(())
    }
}
