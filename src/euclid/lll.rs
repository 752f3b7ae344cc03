//! The LLL reduction of an exact quadratic form, by passes in floating point.
//!
//! Each pass reduces a lattice near the exact one, and its change of basis is then applied exactly, as in Lehmer's gcd.
//! The last pass proves that the rows outside the kernel are independent. All else only saves time in a later search.

use super::gram_schmidt::{GramSchmidt, scale_for};
use super::precision::{Attempt, Precision, escalate};
use super::reduction::Pass;
use crate::numbers::{Float, Int, Row, Rows, Wide, matrix, memory};
use crate::runtime::Budget;
use crate::status::Step;

/// Longer entries are reduced on their leading half first, since a pass in doubles gains only some 40 bits.
const LONG_BITS: u64 = 900;

/// A pass whose Gram–Schmidt data errs by less than this share is trusted.
const TRUSTED: f64 = 1e-3;

/// After this many passes that shorten no entry, the precision is too low.
const STALLS: u32 = 2;

pub struct Reduced {
    /// The new basis, in terms of the old one.
    pub rows: Rows,
    /// How many leading rows span the kernel of the form.
    pub nullity: usize,
    /// The form in the new basis.
    pub gram: Rows,
}

struct Reducer {
    basis: Reduced,
    barrier: usize,
    block: usize,
}

/// The share by which a pass pads the diagonal. It outweighs the rounding of the factorisation in practice.
pub fn padding<F: Float>(rank: usize, precision: Precision) -> F {
    F::from_int(&(16 * rank as i64).into(), precision.unit().exponent(), 0)
}

impl Reduced {
    /// Replaces the rows from `first` on by these combinations of them.
    fn change(&mut self, first: usize, step: &[Row], budget: &mut Budget) -> Step<()> {
        let (length, step_length) = (self.length(), matrix::bits(step.iter().flatten()));
        let mut times = |rows: &mut Rows| {
            budget.products(step.len().pow(2) * rows.len() / 2, length, step_length)?;
            let changed = matrix::product(step, &rows[first..]);
            rows.splice(first.., changed);
            Step::Ok(())
        };
        times(&mut self.rows).and_then(|()| times(&mut self.gram))?;
        matrix::transpose_square(&mut self.gram);
        times(&mut self.gram)
    }

    /// Moves the rows of norm 0 to the front.
    fn gather_kernel(&mut self) {
        for k in self.nullity..self.gram.len() {
            if self.gram[k][k].is_zero() {
                self.rows[self.nullity..=k].rotate_right(1);
                self.gram[self.nullity..=k].rotate_right(1);
                self.gram.iter_mut().for_each(|row| row[self.nullity..=k].rotate_right(1));
                self.nullity += 1;
            }
        }
    }

    /// Reduces on the leading half of long entries for as long as that shortens them.
    fn shorten(&mut self, budget: &mut Budget) -> Step<()> {
        let (dim, mut length) = (self.gram.len(), self.length());
        while length > LONG_BITS {
            // Adding `dim` on the diagonal outweighs the bits cut off, so the form stays definite.
            let mut top: Rows = self.gram.iter().map(|row| row.iter().map(|x| x >> (length / 2)).collect()).collect();
            (0..dim).for_each(|i| top[i][i] += &Int::from(dim as i64 + 1));
            self.change(0, &reduce(top, 0, budget)?.rows, budget)?;
            if self.length() + length / 64 > std::mem::replace(&mut length, self.length()) {
                break;
            }
        }
        Ok(())
    }

    /// The bits of the longest entry.
    fn length(&self) -> u64 {
        matrix::bits(self.gram.iter().enumerate().map(|(i, row)| &row[i]))
    }
}

impl Attempt for Reducer {
    type Output = ();

    fn attempt<F: Float>(&mut self, precision: Precision, budget: &mut Budget) -> Step<Option<()>> {
        let (Self { basis, barrier, block }, mut least, mut stalls) = (self, u64::MAX, 0);
        while stalls < STALLS {
            basis.gather_kernel();
            let (first, gram) = (basis.nullity, &basis.gram[basis.nullity..]);
            let (rank, diagonal) = (gram.len(), || gram.iter().enumerate().map(|(i, row)| row[first + i].bits()));
            if rank < 2 {
                return Ok(Some(()));
            }
            budget.spend((20 + rank.pow(3) / 2) as u64 * precision.cost())?;
            let Some(power) = scale_for::<F>(diagonal()) else { break };
            let entry = |i: usize, j: usize| F::from_int(&gram[i][first + j], power, precision.0);
            let Some(gso) = GramSchmidt::new(rank, &padding(rank, precision), entry) else { break };
            // The error of a coefficient mu grows with the ratio of the lengths of its two rows.
            let error = gso.error(16 * rank + 4, precision);
            let spread = Wide::from(1.0).shifted(diagonal().max().unwrap_or(0) as i64 + power) / gso.floor();
            let mut pass = Pass::new(gso, precision);
            let is_whole =
                pass.reduce(if error < TRUSTED.into() { std::mem::take(block) } else { 2 }, *barrier, budget)?;
            if pass.is_changed {
                let step: Rows = (0..rank).map(|i| pass.row(i).iter().map(F::to_int).collect()).collect();
                basis.change(first, &step, budget)?;
            }
            if is_whole && (if pass.is_changed { error * spread.sqrt() } else { error }) < TRUSTED.into() {
                return Ok(Some(()));
            }
            let size = basis.gram.iter().flatten().map(Int::bits).sum();
            (stalls, least) = if size < least && pass.is_changed { (0, size) } else { (stalls + 1, least) };
        }
        Ok(None)
    }
}

/// Reduces a semidefinite form. The first `barrier` rows keep their span, and then the form must be definite.
pub fn reduce(gram: Rows, barrier: usize, budget: &mut Budget) -> Step<Reduced> {
    reduce_in_blocks(gram, barrier, 2, budget)
}

/// The same, followed by block reduction if `block` is more than 2.
pub fn reduce_in_blocks(gram: Rows, barrier: usize, block: usize, budget: &mut Budget) -> Step<Reduced> {
    let (dim, mut basis) = (gram.len(), Reduced { rows: matrix::identity(gram.len()), nullity: 0, gram });
    if basis.length() > 62 || dim > 16 {
        memory::ensure(dim.pow(2) * (1024 + 2 * basis.length() as usize))?;
    }
    if barrier == 0 {
        basis.shorten(budget)?;
    }
    let mut reducer = Reducer { basis, barrier, block };
    escalate(&mut reducer, dim, budget)?;
    debug_assert!(matrix::looks_unimodular(&reducer.basis.rows));
    Ok(reducer.basis)
}

/// The block size that pays before a search of this rank.
pub fn block_for(rank: usize) -> usize {
    match rank {
        ..=16 => 2,
        17..30 => 10,
        _ => 20,
    }
}

/// A basis with small entries for the lattice that some independent rows span.
pub fn shortened(rows: &[Row], budget: &mut Budget) -> Step<Rows> {
    Ok(matrix::product(&reduce(matrix::gram(rows), 0, budget)?.rows, rows))
}

/// `vector`, less a combination of the `kernel` that leaves its entries small. It lies outside the kernel's span.
pub fn modulo(kernel: &[Row], vector: Row, budget: &mut Budget) -> Step<Row> {
    if kernel.is_empty() {
        return Ok(vector);
    }
    let rows = [kernel, &[vector]].concat();
    Ok(matrix::combine(&reduce(matrix::gram(&rows), kernel.len(), budget)?.rows[kernel.len()], &rows))
}
