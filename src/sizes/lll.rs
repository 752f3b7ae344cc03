//! The LLL reduction of an integer quadratic form, exactly, in any dimension.
//!
//! It only prepares an enumeration: a better basis saves time, and changes no answer.

use crate::numbers::matrix::{self, Rows};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

/// How many more bits of the form each round looks at.
const FEED: u64 = 64;

/// Gram–Schmidt data in integers: `minors[i]` is the leading minor of order i, and
/// `lambda[i][j]` is μ_ij · `minors[j + 1]`.
struct Orthogonal {
    minors: Vec<BigInt>,
    lambda: Rows,
}

impl Orthogonal {
    fn new(mut lambda: Rows) -> Self {
        let mut minors = vec![BigInt::one()];
        for i in 0..lambda.len() {
            for j in 0..=i {
                for k in 0..j {
                    lambda[i][j] = (&minors[k + 1] * &lambda[i][j] - &lambda[i][k] * &lambda[j][k]) / &minors[k];
                }
            }
            minors.push(lambda[i][i].clone());
        }
        Self { minors, lambda }
    }

    fn size_reduce(&mut self, basis: &mut Rows, k: usize, j: usize) {
        let minor = &self.minors[j + 1];
        let q = (&self.lambda[k][j] * 2u8 + minor).div_floor(&(minor * 2u8));
        if !q.is_zero() {
            basis[k] = basis[k].iter().zip(&basis[j]).map(|(x, y)| x - &q * y).collect();
            self.lambda[k][j] -= &q * minor;
            for i in 0..j {
                let step = &q * &self.lambda[j][i];
                self.lambda[k][i] -= step;
            }
        }
    }

    /// Swaps rows `k - 1` and `k` if Lovász' condition fails, with the factor 99/100.
    fn swap(&mut self, k: usize) -> bool {
        let (d, link) = (&self.minors, self.lambda[k][k - 1].clone());
        let product = &d[k + 1] * &d[k - 1] + &link * &link;
        if &product * 100u8 >= &d[k] * &d[k] * 99u8 {
            return false;
        }
        let minor = product / &d[k];
        let (above, below) = self.lambda.split_at_mut(k);
        above[k - 1][..k - 1].swap_with_slice(&mut below[0][..k - 1]);
        for row in &mut below[1..] {
            let old = std::mem::take(&mut row[k]);
            row[k] = (&d[k + 1] * &row[k - 1] - &link * &old) / &d[k];
            row[k - 1] = (&minor * old + &link * &row[k]) / &d[k + 1];
        }
        self.minors[k] = minor;
        true
    }
}

/// An LLL basis for a positive definite form.
fn reduce_definite(gram: Rows) -> Rows {
    let dim = gram.len();
    let (mut basis, mut data, mut k) = (matrix::identity(dim), Orthogonal::new(gram), 1);
    while k < dim {
        data.size_reduce(&mut basis, k, k - 1);
        if data.swap(k) {
            basis.swap(k - 1, k);
            k = (k - 1).max(1);
        } else {
            (0..k - 1).rev().for_each(|j| data.size_reduce(&mut basis, k, j));
            k += 1;
        }
    }
    basis
}

/// A basis of Z^d for a form that may be singular, and the number of leading rows that span its kernel.
///
/// The kernel's rows are short. Without a kernel the basis is LLL-reduced.
pub fn reduce(mut gram: Rows) -> (Rows, usize) {
    let dim = gram.len();
    let nullity = dim - matrix::independent_rows(&gram).len();
    let mut basis = matrix::identity(dim);
    let mut apply = |gram: &mut Rows, step: Rows| {
        *gram = matrix::dots(&matrix::product(&step, gram), &step);
        basis = matrix::product(&step, &basis);
    };
    // Long entries go in from the top, so that each round works on short numbers. Adding `dim` on the
    // diagonal outweighs the bits cut off. A singular form is scaled up until its kernel stands out.
    let mut cut = gram.iter().flatten().map(BigInt::bits).max().unwrap_or(0) as i64;
    while if nullity > 0 { (0..nullity).any(|i| !gram[i][i].is_zero()) } else { cut > FEED as i64 } {
        cut -= FEED as i64;
        let entry = |i: usize, j: usize| {
            (if cut > 0 { &gram[i][j] >> cut } else { &gram[i][j] << -cut }) + if i == j { dim + 1 } else { 0 }
        };
        let top = (0..dim).map(|i| (0..dim).map(|j| entry(i, j)).collect()).collect();
        apply(&mut gram, reduce_definite(top));
    }
    if nullity == 0 {
        return (matrix::product(&reduce_definite(gram), &basis), 0);
    }
    let kernel = &basis[..nullity];
    let short = matrix::product(&reduce_definite(matrix::dots(kernel, kernel)), kernel);
    basis.splice(..nullity, short);
    (basis, nullity)
}
