//! Linear congruences (Granger, 1991): a point and the integer combinations of some directions.
//!
//! The rows are in Hermite normal form, which is unique. The first is the point, and the others start with zero.

use super::vector::{Vector, combination, content, dot, mapped, padded, primitive, unit};
use crate::budget::Limited;
use num_integer::Integer;

#[derive(Clone, PartialEq, Eq)]
pub struct Lattice {
    rows: Vec<Vector>,
}

/// Euclid's algorithm on the rows, until at most one has a value under `form`. That one is taken out.
fn isolate(rows: &mut Vec<Vector>, form: &[i64]) -> Limited<Option<Vector>> {
    let mut values: Vec<i64> = rows.iter().map(|row| dot(row, form)).collect::<Limited<_>>()?;
    loop {
        let others: Vec<usize> = (0..rows.len()).filter(|&index| values[index] != 0).collect();
        let Some(least) = others.iter().copied().min_by_key(|&index| values[index].abs()) else { return Ok(None) };
        if others.len() == 1 {
            let row = rows.remove(least);
            return combination(values[least].signum(), &row, 0, &row).map(Some);
        }
        for index in others.into_iter().filter(|&index| index != least) {
            let quotient = values[index] / values[least];
            rows[index] = combination(1, &rows[index], -quotient, &rows[least])?;
            values[index] -= quotient * values[least];
        }
    }
}

impl Lattice {
    pub fn all(width: usize) -> Lattice {
        Lattice { rows: (0..width).map(|axis| unit(width, axis)).collect() }
    }

    /// `None` if the rows generate no integer point.
    fn generated(mut rest: Vec<Vector>) -> Limited<Option<Lattice>> {
        let (width, mut rows) = (rest.first().map_or(0, Vec::len), Vec::<Vector>::new());
        for axis in 0..width {
            let Some(pivot) = isolate(&mut rest, &unit(axis + 1, axis))? else { continue };
            for row in &mut rows {
                *row = combination(1, row, -row[axis].div_euclid(pivot[axis]), &pivot)?;
            }
            rows.push(pivot);
        }
        Ok(rows.first().is_some_and(|point| point[0] == 1).then_some(Lattice { rows }))
    }

    /// The points that satisfy `equalities`, in a space with `extra` more axes.
    pub fn restricted(&self, extra: usize, equalities: &[Vector]) -> Limited<Option<Lattice>> {
        let width = self.rows[0].len() + extra;
        let axes = (width - extra..width).map(|axis| unit(width, axis));
        let mut rows = self.rows.iter().map(|row| padded(row, width)).chain(axes).collect();
        equalities.iter().try_for_each(|equality| isolate(&mut rows, equality).map(drop))?;
        Lattice::generated(rows)
    }

    pub fn image(&self, map: &[Vector]) -> Limited<Option<Lattice>> {
        Lattice::generated(self.rows.iter().map(|row| mapped(map, row)).collect::<Limited<_>>()?)
    }

    pub fn join(&self, other: &Lattice) -> Limited<Option<Lattice>> {
        Lattice::generated([&self.rows[..], &other.rows].concat())
    }

    /// The least value that is not negative which `form` could take here, judging by its remainder.
    pub fn slack(&self, form: &[i64]) -> Limited<i64> {
        let values = mapped(&self.rows, form)?;
        Ok(values[0].checked_rem_euclid(content(&values[1..])).unwrap_or(0))
    }

    /// Forms that are multiples of a modulus. The modulus of an equality is zero.
    pub fn congruences(&self) -> Limited<Vec<(Vector, i64)>> {
        let (width, mut congruences) = (self.rows[0].len(), Vec::new());
        // How often each row is taken, as a form of the point divided by `scale`.
        let (mut counts, mut scale) = (Vec::<Vector>::new(), 1);
        for axis in 0..width {
            let mut rest = combination(scale, &unit(width, axis), 0, &self.rows[0])?;
            for (count, row) in counts.iter().zip(&self.rows) {
                rest = combination(1, &rest, -row[axis], count)?;
            }
            let pivot = self.rows.get(counts.len()).map_or(0, |row| row[axis]);
            if pivot == 0 {
                congruences.push((primitive(rest), 0));
                continue;
            }
            scale = dot(&[scale], &[pivot])?;
            counts = counts.iter().map(|count| combination(pivot, count, 0, count)).collect::<Limited<_>>()?;
            let common = content(&rest).gcd(&scale);
            if common < scale {
                let modulus = scale / common;
                congruences.push((rest.iter().map(|value| (value / common).rem_euclid(modulus)).collect(), modulus));
            }
            counts.push(rest);
        }
        Ok(congruences)
    }
}
