//! A Euclidean norm, by its exact Gram matrix.

use super::gram_schmidt::{GramSchmidt, scale_for};
use super::precision::Precision;
use crate::numbers::{Float, Int, Rational, Row, Rows, matrix, memory};
use crate::runtime::Budget;
use crate::status::Step;

/// The square of the norm is `x · gram · x / scale`.
#[derive(Clone)]
pub struct QuadraticForm {
    pub gram: Rows,
    pub scale: Int,
    /// The length of the longest entry.
    pub bits: u64,
}

impl QuadraticForm {
    pub fn new(gram: Rows, scale: Int) -> Self {
        Self { bits: matrix::bits(gram.iter().flatten()), gram, scale }
    }

    /// The square of the norm of `x`.
    pub fn value(&self, x: &[Int], budget: &mut Budget) -> Step<Rational> {
        budget.products(x.len() * (x.len() + 1), self.bits, matrix::bits(x))?;
        let terms = self.gram.iter().zip(x).filter(|(_, x)| !x.is_zero());
        Ok(Rational { num: terms.map(|(row, times)| matrix::dot(row, x) * times).sum(), den: self.scale.clone() })
    }

    /// The same norm of the coefficients of `rows`.
    pub fn restricted(&self, rows: &[Row], budget: &mut Budget) -> Step<Self> {
        let (dim, bits) = (self.gram.len(), matrix::bits(rows.iter().flatten()));
        let bytes = 16 * dim * dim * (32 + (self.bits + 2 * bits) as usize / 4);
        if bytes > 1 << 14 {
            memory::ensure(bytes)?;
        }
        let mut gram: Rows = Vec::with_capacity(rows.len());
        for (i, row) in rows.iter().enumerate() {
            budget.products(2 * dim * dim, self.bits + bits, bits)?;
            let image = matrix::combine(row, &self.gram);
            let entry = |j: usize| if j < i { gram[j][i].clone() } else { matrix::dot(&image, &rows[j]) };
            gram.push((0..rows.len()).map(entry).collect::<Row>());
        }
        Ok(Self::new(gram, self.scale.clone()))
    }

    /// Whether doubles prove a symmetric matrix positive definite.
    pub fn is_clearly_definite(&self) -> bool {
        let (gram, rank) = (&self.gram, self.gram.len());
        let factored = |power| GramSchmidt::new(rank, &0.0, |i, j| f64::from_int(&gram[i][j], power, 0));
        let gso = scale_for::<f64>((0..rank).map(|i| gram[i][i].bits())).and_then(factored);
        gso.is_some_and(|gso| gso.error(4, Precision::DOUBLE) < 0.05.into())
    }
}
