//! Affine unimodular maps.

use crate::numbers::matrix::{self, Rows};
use crate::numbers::number::{Number, flattened};
use num_bigint::BigInt;
use num_traits::One;

/// The map x ↦ matrix · x + shift. The matrix is integral, with determinant +1.
#[derive(Clone, Debug, PartialEq)]
pub struct Map {
    matrix: Vec<Number>,
    shift: Vec<Number>,
}

impl Map {
    pub(crate) fn new(rows: Rows, shift: Vec<Number>) -> Self {
        Self { matrix: flattened(&rows), shift }
    }

    /// The matrix, row by row.
    pub fn matrix(&self) -> &[Number] {
        &self.matrix
    }

    /// The shift. It is integral for a lattice polytope.
    pub fn shift(&self) -> &[Number] {
        &self.shift
    }

    /// The map that undoes this one.
    #[must_use]
    pub fn inverse(&self) -> Self {
        let parts = |x: &Number| x.parts().unwrap_or((BigInt::ZERO, BigInt::one()));
        let rows: Rows =
            self.matrix.chunks(self.shift.len()).map(|row| row.iter().map(|x| parts(x).0).collect()).collect();
        let inverse = matrix::transpose(&matrix::cofactors(&rows));
        let back = |row: &Vec<BigInt>| {
            let terms = row.iter().zip(self.shift.iter().map(parts));
            let (num, den) = terms.fold(parts(&0.into()), |(num, den), (c, (p, q))| (num * &q - c * p * &den, den * q));
            let exact = Number::fraction(num, den);
            if self.shift[0].is_rational() { exact } else { Number::double(exact.to_f64()) }
        };
        let shift = inverse.iter().map(back).collect();
        Self::new(inverse, shift)
    }
}
