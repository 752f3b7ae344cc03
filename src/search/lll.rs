//! The LLL reduction of an integer quadratic form, after Nguyen and Stehlé: exact steps, chosen in floating point.
//!
//! It only prepares a search: a better basis saves time, and changes no answer.

use crate::error::Step;
use crate::limits::MAX_DIM;
use crate::norm::budget::Budget;
use crate::numbers::int::Int;
use crate::numbers::matrix::{self, Row, Rows};
use crate::numbers::memory;
use crate::numbers::real::{Real, Wide};

/// Lovász' factor.
const DELTA: f64 = 0.99;

/// A coefficient up to this counts as reduced, so that rounding cannot make a step and its reverse both pay.
const ETA: f64 = 0.505;

/// Entries of this length, and their quotients, are within the range of doubles.
const DOUBLE_BITS: u64 = 900;

pub struct Reduced {
    /// The new basis, in terms of the old one.
    pub rows: Rows,
    /// How many leading rows span the kernel of the form.
    pub nullity: usize,
    /// The form in the new basis.
    pub gram: Rows,
}

impl Reduced {
    /// Adds `times` row `j` to row `k`, for `j < k`.
    fn add(&mut self, k: usize, times: &Int, j: usize) {
        for rows in [&mut self.rows, &mut self.gram] {
            let (above, below) = rows.split_at_mut(k);
            matrix::add_multiple(&mut below[0], times, &above[j]);
        }
        let across = self.gram[k][j].clone();
        self.gram[k][k].add_product(times, &across);
        (0..self.gram.len()).filter(|&i| i != k).for_each(|i| self.gram[i][k] = self.gram[k][i].clone());
    }

    /// Moves row `from` up to place `to`.
    fn lift(&mut self, from: usize, to: usize) {
        if from > to {
            self.rows[to..=from].rotate_right(1);
            self.gram[to..=from].rotate_right(1);
            self.gram.iter_mut().for_each(|row| row[to..=from].rotate_right(1));
        }
    }

    fn run<R: Real>(&mut self, barrier: usize, budget: &mut Budget) -> Step<()> {
        let (dim, zero) = (self.gram.len(), R::from(0.0));
        let (mut slants, mut squares, mut k) = (vec![[zero; MAX_DIM]; dim], [zero; MAX_DIM], 0);
        while k < dim {
            let (first, mut slant, mut shares) = (self.nullity, [zero; MAX_DIM], [zero; MAX_DIM]);
            loop {
                budget.spend((20 + k * k) as u64 * size_of::<R>().pow(2) as u64 / 64)?;
                for j in first..k {
                    shares[j] = (first..j).fold(R::of(&self.gram[k][j]), |share, i| share - slants[j][i] * shares[i]);
                    slant[j] = shares[j] / squares[j];
                }
                if !slant[first..k].iter().any(|&x| x > ETA.into() || x < (-ETA).into()) {
                    break;
                }
                for j in (first..k).rev() {
                    let times = slant[j].round();
                    if !times.is_zero() {
                        budget.products(2 * dim, self.gram[k][k].bits(), times.bits())?;
                        (first..j).for_each(|i| slant[i] = slant[i] - R::of(&times) * slants[j][i]);
                        self.add(k, &-times, j);
                    }
                }
            }
            if self.gram[k][k].is_zero() {
                self.lift(k, first);
                (self.nullity, k) = (first + 1, first + 1);
                continue;
            }
            // At `j`, the square of what is left of row `k` off the rows before `j`.
            let mut left = [R::of(&self.gram[k][k]); MAX_DIM];
            (first..k).for_each(|j| left[j + 1] = left[j] - slant[j] * shares[j]);
            let (highest, mut to) = (if k < barrier { first } else { first.max(barrier) }, k);
            while to > highest && squares[to - 1].times(DELTA) > left[to - 1] {
                to -= 1;
            }
            self.lift(k, to);
            (slants[to], squares[to], k) = (slant, left[to], to + 1);
        }
        Ok(())
    }

    /// Reduces on the leading half of long entries for as long as that shortens them, as Lehmer's gcd does.
    fn shorten(&mut self, budget: &mut Budget) -> Step<()> {
        let (dim, mut length) = (self.gram.len(), self.length());
        while length > DOUBLE_BITS {
            // Adding `dim` on the diagonal outweighs the bits cut off, so the form stays definite.
            let mut top: Rows = self.gram.iter().map(|row| row.iter().map(|x| x >> (length / 2)).collect()).collect();
            (0..dim).for_each(|i| top[i][i] += &Int::from(dim as i64 + 1));
            let step = reduce(top, 0, budget)?.rows;
            let step_length = matrix::bits(step.iter().flatten());
            let mut times = |rows: &[Row]| -> Step<Rows> {
                let row =
                    |row: &Row| budget.products(dim * dim, length, step_length).map(|()| matrix::combine(row, rows));
                step.iter().map(row).collect()
            };
            let half = matrix::transpose(&times(&self.gram)?);
            (self.gram, self.rows) = (times(&half)?, times(&self.rows)?);
            if self.length() + length / 64 > std::mem::replace(&mut length, self.length()) {
                break;
            }
        }
        Ok(())
    }

    fn length(&self) -> u64 {
        matrix::bits(self.gram.iter().enumerate().map(|(i, row)| &row[i]))
    }
}

/// Reduces a form that may be singular. The first `barrier` rows keep their span, and must be outside the kernel.
pub fn reduce(gram: Rows, barrier: usize, budget: &mut Budget) -> Step<Reduced> {
    let mut reduced = Reduced { rows: matrix::identity(gram.len()), nullity: 0, gram };
    if reduced.length() > 62 {
        memory::ensure(reduced.gram.len().pow(2) * (1024 + 2 * reduced.length() as usize))?;
    }
    if barrier == 0 {
        reduced.shorten(budget)?;
    }
    if reduced.length() > DOUBLE_BITS {
        reduced.run::<Wide>(barrier, budget)
    } else {
        reduced.run::<f64>(barrier, budget)
    }?;
    Ok(reduced)
}

/// A basis with small entries for the lattice that some independent rows span.
pub fn shortened(rows: &[Row], budget: &mut Budget) -> Step<Rows> {
    Ok(matrix::product(&reduce(matrix::gram(rows), 0, budget)?.rows, rows))
}

/// `vector`, less a combination of the `kernel` that leaves its entries small.
pub fn modulo(kernel: &[Row], vector: Row, budget: &mut Budget) -> Step<Row> {
    if kernel.is_empty() {
        return Ok(vector);
    }
    let rows = [kernel, &[vector]].concat();
    Ok(matrix::combine(&reduce(matrix::gram(&rows), kernel.len(), budget)?.rows[kernel.len()], &rows))
}
