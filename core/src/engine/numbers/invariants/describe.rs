//! A region at a location as a formula.

use super::program::{Location, Program};
use super::region::Region;
use super::vector::{Vector, combination, primitive};
use crate::budget::Limited;
use crate::engine::numbers::system::{System, integer, weighted_sum};
use crate::logic::{Arith, Compare, Expr, Op, Store};

pub fn describe(
    store: &mut Store,
    system: &System,
    program: &Program,
    location: &Location,
    region: &Region,
) -> Limited<Expr> {
    let symbols: Vec<Expr> = system.state.iter().map(|symbol| store.nullary(symbol.now())).collect();
    let mut parts = Vec::new();
    for (variable, value) in location.iter().enumerate() {
        if let Some(value) = *value {
            let value = system.constant(store, variable, value);
            parts.push(store.equal(symbols[variable], value));
        }
    }
    let (mut equalities, mut congruences) = (region.constraints.lines.clone(), Vec::new());
    for (form, modulus) in region.lattice.as_ref().map(|it| it.congruences()).transpose()?.unwrap_or_default() {
        if modulus == 0 { equalities.push(form) } else { congruences.push((form, modulus)) }
    }
    let mut inequalities = region.constraints.rays.clone();
    solve(&mut equalities, &mut inequalities)?;
    let sum = |store: &mut Store, form: &Vector| {
        weighted_sum(store, program.numbers.iter().map(|&variable| symbols[variable]).zip(form[1..].iter().copied()))
    };
    for (forms, compare) in [(equalities, Compare::Eq), (inequalities, Compare::Ge)] {
        for form in forms {
            let (left, right) = (sum(store, &form), integer(store, -form[0]));
            parts.push(store.compare(compare, left, right));
        }
    }
    for (form, modulus) in congruences {
        let (operands, rest) = ([sum(store, &form), integer(store, modulus)], (-form[0]).rem_euclid(modulus));
        let (left, right) = (store.make(Op::Arith(Arith::Mod), &operands), integer(store, rest));
        parts.push(store.equal(left, right));
    }
    Ok(store.and(parts))
}

/// Gaussian elimination: each equality is solved for one variable, which the other constraints then lack.
fn solve(equalities: &mut [Vector], inequalities: &mut [Vector]) -> Limited<()> {
    for index in 0..equalities.len() {
        let row = &equalities[index];
        let columns = (1..row.len()).rev().filter(|&column| row[column] != 0);
        let Some(column) = columns.min_by_key(|&column| row[column].abs()) else { continue };
        let pivot = combination(row[column].signum(), row, 0, row)?;
        for other in equalities.iter_mut().chain(&mut *inequalities).filter(|other| other[column] != 0) {
            *other = primitive(combination(pivot[column], other, -other[column], &pivot)?);
        }
        equalities[index] = pivot;
    }
    Ok(())
}
