//! The Gram–Schmidt data of a basis, with a bound on its rounding error.
//!
//! It is the Cholesky factorisation of the Gram matrix. docs/algorithm/euclid.md derives the bound from its backward error,
//! after Higham, *Accuracy and Stability of Numerical Algorithms*, chapter 10.

use super::precision::Precision;
use crate::numbers::{Float, Real, Wide, float};

/// Squares whose lengths differ by at most this many bits leave their quotients within the range of doubles.
const DOUBLE_SPREAD: u64 = 900;

/// With b*_i the part of row i that is orthogonal to the rows before it, b_i = b*_i + Σ_{j < i} mu_ij · b*_j.
#[derive(Clone)]
pub struct GramSchmidt<F> {
    /// Row i starts at i · `rank`, and only its first i entries count.
    mu: Vec<F>,
    /// The squares of the b*_i.
    pub r: Vec<F>,
}

/// The power of two that brings a Gram matrix into the range of `F`, if there is one.
pub fn scale_for<F: Float>(diagonal: impl Iterator<Item = u64>) -> Option<i64> {
    let (least, most) = diagonal.fold((u64::MAX, 0), |(least, most), bits| (least.min(bits), most.max(bits)));
    match most {
        _ if !F::IS_DOUBLE || most < DOUBLE_SPREAD / 2 => Some(0),
        _ => (most - least < DOUBLE_SPREAD).then(|| -((most + least) as i64) / 2),
    }
}

impl<F: Float> GramSchmidt<F> {
    /// Factors the matrix whose lower triangle `gram` gives. It is nothing unless that looks positive definite.
    ///
    /// The diagonal grows by the share `padding`. If that outweighs the rounding, any semidefinite matrix with a
    /// positive diagonal can be factored, and the result is that of a lattice nearby.
    pub fn new(rank: usize, padding: &F, gram: impl Fn(usize, usize) -> F) -> Option<Self> {
        Self::factored(rank, padding, None, gram)
    }

    /// The same for the rows in a new `order`, in which each has the shortest part that is orthogonal to those before it.
    ///
    /// The long parts then come last, at the top of an enumeration's tree. `gram` must give both triangles.
    #[inline(always)]
    pub fn sorted(order: &mut [usize], gram: impl Fn(usize, usize) -> F) -> Option<Self> {
        Self::factored(order.len(), &0.0.into(), Some(order), gram)
    }

    /// It goes a column at a time. Until its own turn, a row holds its products with the b*_j, and `r` what is left of its square.
    #[inline(always)]
    fn factored(
        rank: usize,
        padding: &F,
        mut order: Option<&mut [usize]>,
        gram: impl Fn(usize, usize) -> F,
    ) -> Option<Self> {
        let place = |order: &Option<&mut [usize]>, i: usize| order.as_ref().map_or(i, |order| order[i]);
        let padded = |square: F| square.clone() * padding + &square;
        let mut r: Vec<F> = (0..rank).map(|i| place(&order, i)).map(|i| padded(gram(i, i))).collect();
        let mut mu: Vec<F> = float::zeros(rank * rank);
        for k in 0..rank {
            let (own, later) = mu[k * rank..].split_at_mut(rank);
            if let Some(order) = &mut order {
                let least = (k + 1..rank).fold(k, |least, i| if r[i] < r[least] { i } else { least });
                if least > k {
                    own[..k].swap_with_slice(&mut later[(least - k - 1) * rank..][..k]);
                    order.swap(k, least);
                    r.swap(k, least);
                }
            }
            let (done, left) = r.split_at_mut(k + 1);
            (done[k] > 0.0.into()).then_some(())?;
            own[..k].iter_mut().zip(&*done).for_each(|(entry, r)| *entry = entry.clone() / r);
            for (i, (row, left)) in (k + 1..).zip(later.chunks_exact_mut(rank).zip(left)) {
                let product = gram(place(&order, i), place(&order, k)) - &float::dot(&own[..k], row);
                *left = left.clone() - &(product.clone() / &done[k] * &product);
                row[k] = product;
            }
        }
        Some(Self { mu, r })
    }

    /// The data of independent vectors, without their Gram matrix. A skewed basis keeps twice as many bits so, but
    /// [`GramSchmidt::error`] does not apply.
    pub fn of_vectors(mut vectors: Vec<Vec<F>>) -> Option<Self> {
        let rank = vectors.len();
        let mut gso = Self { mu: vec![0.0.into(); rank * rank], r: Vec::with_capacity(rank) };
        for i in 0..rank {
            let (before, own) = vectors.split_at_mut(i);
            for ((mu, part), r) in gso.mu[i * rank..].iter_mut().zip(before).zip(&gso.r) {
                *mu = float::dot(&own[0], part) / r;
                float::add_multiple(&mut own[0], &-mu.clone(), part);
            }
            gso.r.push(Some(float::dot(&own[0], &own[0])).filter(|r| *r > 0.0.into())?);
        }
        Some(gso)
    }

    pub fn rank(&self) -> usize {
        self.r.len()
    }

    /// The coefficients of row `i` along the b*_j before it.
    #[inline(always)]
    pub fn mu(&self, i: usize) -> &[F] {
        &self.mu[i * self.rank()..][..i]
    }

    /// One of those coefficients.
    #[inline(always)]
    pub fn coefficient(&self, i: usize, j: usize) -> &F {
        &self.mu[i * self.rank() + j]
    }

    /// The square of row `i`.
    pub fn square(&self, i: usize) -> F {
        self.mu(i).iter().zip(&self.r).fold(self.r[i].clone(), |sum, (mu, r)| mu.clone() * mu * r + &sum)
    }

    /// Turns the products of a vector with the rows into its coefficients along the b*_j, and gives the square of
    /// its part in their span. The first `zeros` products are 0, and are not read.
    pub fn project(&self, products: &mut [F], zeros: usize) -> F {
        let mut square = F::from(0.0);
        for j in zeros..self.rank() {
            products[j] = products[j].clone() - &float::dot(&self.mu(j)[zeros..], &products[zeros..]);
        }
        for (entry, r) in products.iter_mut().zip(&self.r).skip(zeros) {
            let along = entry.clone() / r;
            square = std::mem::replace(entry, along.clone()) * &along + &square;
        }
        square
    }

    /// Babai's nearest plane: the multiples of the rows that leave a vector's `coordinates` at most 1/2.
    pub fn nearest_plane(&self, mut coordinates: Vec<F>) -> Vec<F> {
        for j in (0..self.rank()).rev() {
            let (before, own) = coordinates.split_at_mut(j);
            own[0] = -own[0].nearest_whole();
            float::add_multiple(before, &own[0], self.mu(j));
        }
        coordinates
    }

    /// The coefficients in the rows of the vector that has these `coordinates` along the b*_j.
    pub fn coefficients(&self, mut coordinates: Vec<F>) -> Vec<F> {
        for j in (0..self.rank()).rev() {
            let (before, own) = coordinates.split_at_mut(j);
            float::add_multiple(before, &-own[0].clone(), self.mu(j));
        }
        coordinates
    }

    /// The diagonal of the inverse Gram matrix. Entry i is the square of the greatest coefficient i in the unit ball.
    #[inline(always)]
    pub fn dual_squares(&self) -> std::vec::IntoIter<F> {
        let rank = self.rank();
        // Row i has the coefficients of b*_i in the rows.
        let (mut inverse, mut duals) = (float::identity::<F>(rank), float::zeros::<F>(rank));
        for i in 0..rank {
            let (above, own) = inverse.split_at_mut(i * rank);
            for (j, (mu, row)) in self.mu(i).iter().zip(above.chunks_exact(rank)).enumerate() {
                float::add_multiple(own, &-mu.clone(), &row[..Self::padded(j + 1, rank)]);
            }
            let share = F::from(1.0) / &self.r[i];
            duals.iter_mut().zip(&own[..=i]).for_each(|(dual, x)| *dual = x.clone() * x * &share + &*dual);
        }
        duals.into_iter()
    }

    /// A length for a row that goes on with zeros. Whole vector registers are quicker than a rest.
    #[inline(always)]
    fn padded(length: usize, rank: usize) -> usize {
        if F::IS_DOUBLE { length.next_multiple_of(4).min(rank) } else { length }
    }

    /// The share by which a square that is computed from this data may differ from the true one, if each entry of the
    /// Gram matrix was off by at most `roundings` units of the product of its rows' lengths.
    ///
    /// It covers the rounding of an enumeration too. Below 1/10 it proves the true matrix positive definite.
    #[inline(always)]
    pub fn error(&self, roundings: usize, precision: Precision) -> Wide {
        let skews = self.dual_squares().enumerate().map(|(i, dual)| dual * &self.square(i));
        // By Cauchy and Schwarz, (Σ |x_i|·|b_i|)² is at most this sum, times the rank, times the square of the vector.
        let sum = skews.fold(F::from(0.0), |sum, skew| sum + &skew).to_wide();
        (sum * precision.unit()).times((self.rank() * self.units(roundings)) as f64).at_most(1.0.into())
    }

    /// Twice the units of rounding that the factorisation and an enumeration may add up to.
    fn units(&self, roundings: usize) -> usize {
        2 * (roundings + 12 * self.rank() + 24)
    }

    /// The least square of a b*_i. No lattice vector has a lower one.
    pub fn floor(&self) -> Wide {
        self.r.iter().reduce(|least, r| if r < least { r } else { least }).map_or(0.0.into(), F::to_wide)
    }

    /// Adds `times` row `j` to row `k`, for `j < k`.
    #[inline(always)]
    pub fn add_multiple(&mut self, k: usize, times: &F, j: usize) {
        let rank = self.rank();
        let (above, row) = self.mu.split_at_mut(k * rank);
        float::add_multiple(row, times, &above[j * rank..][..j]);
        row[j] = row[j].clone() + times;
    }

    /// What `r[k - 1]` would be if rows `k - 1` and `k` changed places.
    #[inline(always)]
    pub fn swapped_square(&self, k: usize) -> F {
        let mu = &self.mu(k)[k - 1];
        mu.clone() * mu * &self.r[k - 1] + &self.r[k]
    }

    /// Exchanges rows `k - 1` and `k`, by the formulas of Lenstra, Lenstra and Lovász.
    #[inline(always)]
    pub fn swap(&mut self, k: usize) {
        let (rank, square, old) = (self.rank(), self.swapped_square(k), self.mu(k)[k - 1].clone());
        let share = self.r[k - 1].clone() / &square;
        let (new, kept) = (old.clone() * &share, self.r[k].clone() / &square);
        (self.r[k], self.r[k - 1]) = (share * &self.r[k], square);
        let (above, rest) = self.mu.split_at_mut(k * rank);
        above[(k - 1) * rank..][..k - 1].swap_with_slice(&mut rest[..k - 1]);
        rest[k - 1] = new.clone();
        for row in rest[rank..].chunks_exact_mut(rank) {
            let (first, second) = (row[k - 1].clone(), row[k].clone());
            row[k - 1] = first.clone() * &new + &(second.clone() * &kept);
            row[k] = first - &(second * &old);
        }
    }

    /// The data of the rows times these positive factors.
    pub fn scaled(&self, factors: &[F]) -> Self {
        let (rank, mut scaled) = (self.rank(), self.clone());
        for (i, factor) in factors.iter().enumerate() {
            scaled.r[i] = self.r[i].clone() * factor * factor;
            (0..i).for_each(|j| scaled.mu[i * rank + j] = self.mu(i)[j].clone() * factor / &factors[j]);
        }
        scaled
    }
}

impl GramSchmidt<f64> {
    /// A coarser bound like [`error`](Self::error) that needs no inverse. It grows fast with the rank, which is at most 64.
    #[inline(always)]
    pub fn coarse_error(&self, roundings: usize) -> f64 {
        // Weight i bounds the sum of the lengths of the terms of b*_i, in which nothing is allowed to cancel.
        let (mut weights, mut sum) = ([0.0; crate::limits::MAX_BODY_DIM], 0.0);
        for (i, &own) in self.r.iter().enumerate() {
            let (mut square, mut weight) = (own, 0.0);
            for ((mu, r), earlier) in self.mu(i).iter().zip(&self.r).zip(&weights) {
                (square, weight) = (square + mu * mu * r, weight + mu.abs() * earlier);
            }
            weights[i] = weight + square.sqrt();
            sum += weights[i] * weights[i] / own;
        }
        sum * Precision::DOUBLE.unit().to_f64() * self.units(roundings) as f64
    }
}
