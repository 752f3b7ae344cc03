//! The two kinds of lattice that [`minkowski`] reduces: an exact Gram matrix in 128 bits, and a cell in doubles.

use super::answer::Answer;
use super::greedy::add_product;
use super::minkowski::{self, Products};
use crate::euclid::QuadraticForm;
use crate::limits::MAX_AMBIENT_DIM;
use crate::numbers::{Number, Rational, float};
use std::iter::Sum;
use std::ops::Mul;

/// Past this rank the engine's block reduction is worth more than the route's lower overhead.
const MOST_RANK: usize = 16;

/// The most bits in an entry of a Gram matrix. With more, 128-bit products would leave a coefficient at most four bits.
const MOST_BITS: u64 = 109;

/// The terms of a row of a cell may be this much longer than the row, and leave its last bits right.
const CANCELLATION: f64 = (1u64 << 40) as f64;

struct Gram {
    entries: Vec<i128>,
    rank: usize,
    /// The bits of the largest entry.
    bits: u64,
}

impl Gram {
    /// A bound on coefficients, below which every product of two vectors fits in `bits` bits. Such a product is a sum of
    /// at most 2^8 terms, each an entry times two coefficients.
    fn reach(&self, bits: u64) -> f64 {
        bits.checked_sub(self.bits + 8).map_or(0.0, |spare| (1u64 << (spare / 2)) as f64)
    }

    /// The Gram matrix of `rows`, computed in the integer type `T`. The caller has checked that nothing overflows.
    #[inline(always)]
    fn products<T>(&self, entry: impl Fn(i128) -> T, rows: &[f64], gram: &mut [f64], squares: &mut Vec<i128>)
    where
        T: Copy + From<i64> + Into<i128> + Sum + Mul<Output = T>,
    {
        let (rank, mut image) = (self.rank, [T::from(0); MOST_RANK]);
        squares.clear();
        for i in 0..rows.len() / rank {
            let row = |i: usize| rows[i * rank..][..rank].iter().map(|&x| T::from(x as i64));
            for (j, sum) in image[..rank].iter_mut().enumerate() {
                *sum = row(i).zip(&self.entries[j * rank..]).map(|(x, &a)| x * entry(a)).sum();
            }
            let product = |j: usize| row(j).zip(&image).map(|(x, &a)| x * a).sum::<T>().into();
            (0..i).for_each(|j| gram[i * rank + j] = Self::rounded(product(j)));
            squares.push(product(i));
            gram[i * rank + i] = Self::rounded(squares[i]);
        }
    }
}

impl Products for Gram {
    type Square = i128;

    fn given(&self, _: &[f64], gram: &mut [f64], squares: &mut Vec<i128>) -> Option<()> {
        gram.iter_mut().zip(&self.entries).for_each(|(to, &x)| *to = Self::rounded(x));
        squares.extend(self.entries.iter().step_by(self.rank + 1));
        Some(())
    }

    fn gram(&self, rows: &[f64], gram: &mut [f64], squares: &mut Vec<i128>) -> Option<()> {
        let within = |reach: f64| rows.iter().fold(true, |all, x| all & (x.abs() < reach));
        if within(self.reach(62)) {
            self.products(|x| x as i64, rows, gram, squares);
        } else {
            within(self.reach(126)).then(|| self.products(|x| x, rows, gram, squares))?;
        }
        Some(())
    }

    fn rounded(square: i128) -> f64 {
        // The compiler would otherwise always make the slow call for 128 bits.
        i64::try_from(square).map_or_else(|_| std::hint::black_box(square) as f64, |word| word as f64)
    }

    fn below(&self, square: i128, _: bool) -> i128 {
        square - 1
    }
}

struct Cell<'a> {
    given: &'a [f64],
    ambient: usize,
    tie: f64,
}

/// Adds `x` · cell to a vector. It declines if so much cancels that its last bits are in doubt.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
pub fn add_combination(vector: &mut [f64], x: &[f64], given: &[f64]) -> Option<()> {
    let (mut errors, mut terms) = ([0.0; MAX_AMBIENT_DIM], 0.0);
    for (times, row) in x.iter().zip(given.chunks_exact(vector.len())).filter(|(times, _)| **times != 0.0) {
        terms += times.abs() * float::largest(row);
        vector.iter_mut().zip(&mut errors).zip(row).for_each(|((sum, error), x)| add_product(sum, error, *times, *x));
    }
    vector.iter_mut().zip(errors).for_each(|(sum, error)| *sum += error);
    (float::largest(vector) * CANCELLATION >= terms).then_some(())
}

/// The rows of `rows` · cell, likewise.
pub fn moved(given: &[f64], ambient: usize, rows: &[f64]) -> Option<Vec<f64>> {
    let rank = given.len() / ambient;
    let mut moved = vec![0.0; rows.len() / rank * ambient];
    let mut pairs = moved.chunks_exact_mut(ambient).zip(rows.chunks_exact(rank));
    pairs.try_for_each(|(vector, x)| add_combination(vector, x, given)).map(|()| moved)
}

/// Whether no product of such rows leaves the range of doubles, or loses bits that matter below it.
pub fn is_modest(row: &[f64]) -> bool {
    row.iter().all(|x| x.abs() < 1e50) && row.iter().any(|x| x.abs() > 1e-50)
}

impl Products for Cell<'_> {
    type Square = f64;

    fn gram(&self, rows: &[f64], gram: &mut [f64], squares: &mut Vec<f64>) -> Option<()> {
        let (moved, rank) = (moved(self.given, self.ambient, rows)?, self.given.len() / self.ambient);
        squares.clear();
        for (i, row) in moved.chunks_exact(self.ambient).enumerate() {
            (0..=i).for_each(|j| gram[i * rank + j] = float::dot(row, &moved[j * self.ambient..]));
            squares.push(gram[i * rank + i]);
        }
        Some(())
    }

    fn rounded(square: f64) -> f64 {
        square
    }

    fn below(&self, square: f64, is_given: bool) -> f64 {
        if is_given { square / (1.0 + 2.0 * self.tie) } else { square.next_down() }
    }
}

pub fn integers(rows: &[f64]) -> Vec<Number> {
    rows.iter().map(|&x| Number::from(x as i64)).collect()
}

/// A Minkowski basis of an exact form, in the machine's numbers.
pub struct FormBasis {
    rows: Vec<f64>,
    squares: Vec<i128>,
}

impl FormBasis {
    pub fn answer(&self, form: &QuadraticForm) -> Answer {
        let norm = |&square: &i128| Number::root(Rational { num: square.into(), den: form.scale.clone() });
        Answer { values: self.squares.iter().map(norm).collect(), matrix: integers(&self.rows), ..Answer::default() }
    }
}

/// A basis also proves that the symmetric matrix is positive definite.
pub fn of_gram(&QuadraticForm { ref gram, bits, .. }: &QuadraticForm) -> Option<FormBasis> {
    (bits <= MOST_BITS && gram.len() <= MOST_RANK).then_some(())?;
    let mut entries = Vec::with_capacity(gram.len().pow(2));
    gram.iter().for_each(|row| entries.extend(row.iter().map(|x| x.to_i128().unwrap_or(0))));
    let (rows, squares) = minkowski::reduce(&Gram { entries, rank: gram.len(), bits }, gram.len())?;
    Some(FormBasis { rows, squares })
}

/// An answer also proves that the rows are independent. The given basis wins within the share `tie`.
pub fn of_cell(given: &[f64], ambient: usize, tie: f64) -> Option<Answer> {
    let (cell, rank) = (Cell { given, ambient, tie }, given.len() / ambient);
    (rank <= ambient.min(MOST_RANK) && given.chunks(ambient).all(is_modest)).then_some(())?;
    let (rows, squares) = minkowski::reduce(&cell, rank)?;
    let rising = squares.iter().scan(0.0, |most, square| {
        *most = square.max(*most);
        Some(Number::double(most.sqrt()))
    });
    let image = moved(given, ambient, &rows)?.into_iter().map(Number::double).collect();
    Some(Answer { values: rising.collect(), matrix: integers(&rows), image, ..Answer::default() })
}
