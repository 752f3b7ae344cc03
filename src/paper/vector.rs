//! Lattice vectors and their multipliers, in machine words and in big integers.

use crate::numbers::{Int, Real, Wide, Word, matrix};
use crate::status::{ErrorKind, Step};
use std::ops::{Neg, Sub};

/// A number of steps along a line.
pub trait Count: Clone + Ord + From<i64> + Neg<Output = Self> + Sub<Output = Self> {
    type Real: Real;
    /// Whether no step can overflow.
    const UNBOUNDED: bool = false;
    fn real(&self) -> Self::Real;
    /// The nearest integer. A word stops at ±2^61, so that the sum of two still fits.
    fn nearest(x: Self::Real) -> Self;
    fn half(&self) -> Self;
}

impl Count for i64 {
    type Real = f64;

    fn real(&self) -> f64 {
        *self as f64
    }

    fn nearest(x: f64) -> Self {
        ((x + 0.5f64.copysign(x)) as i64).clamp(-1 << 61, 1 << 61)
    }

    fn half(&self) -> Self {
        self / 2
    }
}

impl Count for Int {
    type Real = Wide;
    const UNBOUNDED: bool = true;

    fn real(&self) -> Wide {
        Wide::of(self)
    }

    fn nearest(x: Wide) -> Self {
        x.round()
    }

    fn half(&self) -> Self {
        self / 2
    }
}

pub trait Vector: Clone {
    type Count: Count;

    /// `self + times · other`, or `Overflow`.
    fn add_mul(&self, times: &Self::Count, other: &Self) -> Step<Self>;

    /// The quotient by a positive number that divides every entry.
    fn divided(self, by: i64) -> Self;

    /// The quotient by the common factor of its coefficients, which are not all 0.
    fn primitive(self) -> Self;

    #[inline(always)]
    fn plus(&self, times: i64, other: &Self) -> Step<Self> {
        self.add_mul(&times.into(), other)
    }

    #[inline(always)]
    fn negated(&self) -> Step<Self> {
        self.plus(-1, self)?.plus(-1, self)
    }
}

impl Vector for Word {
    type Count = i64;

    #[inline(always)]
    fn add_mul(&self, times: &i64, other: &Self) -> Step<Self> {
        let entry = |i: usize| other[i].checked_mul(*times).and_then(|x| x.checked_add(self[i]));
        match (entry(0), entry(1), entry(2)) {
            (Some(x), Some(y), Some(z)) => Ok([x, y, z]),
            _ => Err(ErrorKind::Overflow),
        }
    }

    fn divided(self, by: i64) -> Self {
        self.map(|x| x / by)
    }

    fn primitive(self) -> Self {
        let factor = self.iter().fold(0, |factor, x| num_integer::gcd(factor, i128::from(*x)));
        self.map(|x| (i128::from(x) / factor) as i64)
    }
}

/// Three coefficients, then any linear images of the vector.
///
/// Carrying the images along makes a step cost a long-by-short product for each, where computing
/// them afresh would cost three long-by-long products.
impl Vector for Vec<Int> {
    type Count = Int;

    fn add_mul(&self, times: &Int, other: &Self) -> Step<Self> {
        Ok(matrix::plus(self, times, other))
    }

    fn divided(self, by: i64) -> Self {
        self.into_iter().map(|x| x / by).collect()
    }

    fn primitive(self) -> Self {
        matrix::primitive(self)
    }
}
