//! Integer vectors in homogeneous coordinates. An overflow ends the work.
//!
//! As a constraint, `[c, a, b]` is `c + a x + b y`. As a generator it is the point `(a / c, b / c)`, or a direction if
//! `c` is zero.

use crate::budget::{Limited, Stop};
use num_integer::Integer;

pub type Vector = Vec<i64>;

fn narrow(value: i128) -> Limited<i64> {
    // The margin lets a sum of products be taken without a check.
    if value.unsigned_abs() < 1 << 56 { Ok(value as i64) } else { Err(too_complex()) }
}

pub fn too_complex() -> Stop {
    Stop::GaveUp("the polyhedra grew too complex".into())
}

pub fn unit(width: usize, axis: usize) -> Vector {
    (0..width).map(|index| i64::from(index == axis)).collect()
}

pub fn padded(vector: &[i64], width: usize) -> Vector {
    let mut padded = vector.to_vec();
    padded.resize(width, 0);
    padded
}

pub fn negated(vector: &[i64]) -> Vector {
    vector.iter().map(|value| -value).collect()
}

/// Over the integers, the inequality that holds just where `inequality >= 0` does not.
pub fn opposite(inequality: &[i64]) -> Vector {
    let mut opposite = negated(inequality);
    opposite[0] -= 1;
    opposite
}

/// The shorter one counts as padded.
pub fn dot(left: &[i64], right: &[i64]) -> Limited<i64> {
    narrow(left.iter().zip(right).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum())
}

/// `a left + b right`.
pub fn combination(a: i64, left: &[i64], b: i64, right: &[i64]) -> Limited<Vector> {
    let entry = |(&x, &y): (&i64, &i64)| narrow(i128::from(a) * i128::from(x) + i128::from(b) * i128::from(y));
    left.iter().zip(right).map(entry).collect()
}

pub fn content(vector: &[i64]) -> i64 {
    let mut divisor = 0;
    for value in vector {
        if divisor == 1 {
            break;
        }
        divisor = value.gcd(&divisor);
    }
    divisor
}

/// The shortest integer vector in the same direction.
pub fn primitive(mut vector: Vector) -> Vector {
    let divisor = content(&vector);
    if divisor > 1 {
        vector.iter_mut().for_each(|value| *value /= divisor);
    }
    vector
}

/// The image of `vector` under the map with these rows.
pub fn mapped(rows: &[Vector], vector: &[i64]) -> Limited<Vector> {
    rows.iter().map(|row| dot(row, vector)).collect()
}
