//! The quick basis of a Euclidean lattice past rank three: of an exact Gram matrix of modest numbers, or of a cell in doubles.

use super::unshear::accurate;
use crate::limits::MAX_RANK;
use crate::numbers::int::Int;
use crate::numbers::matrix::{self, Row};
use crate::search::small_lattice::{Judge, Reduced, reduce};
use std::array::from_fn;

/// A Minkowski basis of determinant +1.
pub struct Quick<T> {
    pub rows: Vec<i64>,
    pub squares: Vec<T>,
    /// For a cell in doubles, rows · cell.
    pub cell: Vec<f64>,
}

/// Coefficients of a cell stay below this.
const REACH: f64 = (1u64 << 40) as f64;

struct Gram<const N: usize> {
    entries: [[i128; N]; N],
    rank: usize,
    /// With smaller coefficients, no product leaves 128 bits.
    reach: f64,
}

impl<const N: usize> Gram<N> {
    fn dot(&self, row: &[i128; N], x: &[f64; N]) -> i128 {
        row.iter().zip(x).take(self.rank).map(|(entry, &x)| entry * i128::from(x as i64)).sum()
    }
}

impl<const N: usize> Judge<N> for Gram<N> {
    type Image = i128;
    type Product = i128;

    fn reach(&self) -> f64 {
        self.reach
    }

    fn image(&self, x: &[f64; N]) -> Option<[i128; N]> {
        Some(from_fn(|i| if i < self.rank { self.dot(&self.entries[i], x) } else { 0 }))
    }

    fn product(&self, image: &[i128; N], (other, _): (&[f64; N], &[i128; N])) -> i128 {
        self.dot(image, other)
    }

    fn rounded(product: i128) -> f64 {
        i64::try_from(product).map_or_else(|_| product as f64, |word| word as f64)
    }

    fn below(&self, square: i128, _: bool) -> i128 {
        square - 1
    }
}

struct Cell<const N: usize> {
    rows: [[f64; N]; N],
    rank: usize,
    largest: [f64; N],
    tie: f64,
}

impl<const N: usize> Judge<N> for Cell<N> {
    type Image = f64;
    type Product = f64;

    fn reach(&self) -> f64 {
        REACH
    }

    /// Nothing, if so much cancels that its last bits are in doubt.
    fn image(&self, x: &[f64; N]) -> Option<[f64; N]> {
        let vector = accurate(x, &self.rows[..self.rank]);
        let terms: f64 = x.iter().zip(self.largest).map(|(x, largest)| x.abs() * largest).sum();
        vector.iter().any(|entry| entry.abs() * REACH > terms).then_some(vector)
    }

    fn product(&self, image: &[f64; N], (_, other): (&[f64; N], &[f64; N])) -> f64 {
        image.iter().zip(other).map(|(a, b)| a * b).sum()
    }

    fn rounded(product: f64) -> f64 {
        product
    }

    fn below(&self, square: f64, is_given: bool) -> f64 {
        if is_given { square / (1.0 + 2.0 * self.tie) } else { square.next_down() }
    }
}

impl<T: Copy> Quick<T> {
    fn of<const N: usize, J: Judge<N, Product = T>>(reduced: &Reduced<N, J>, rank: usize) -> Self {
        let mut rows = Vec::with_capacity(rank * rank);
        reduced.rows[..rank].iter().for_each(|row| rows.extend(row[..rank].iter().map(|&x| x as i64)));
        Self { rows, squares: reduced.squares[..rank].into(), cell: Vec::new() }
    }
}

fn gram_in<const N: usize>(gram: &[Row]) -> Option<Quick<i128>> {
    let (rank, mut entries) = (gram.len(), [[0; N]; N]);
    let spare = 118u64.checked_sub(matrix::bits(gram.iter().flatten())).filter(|&spare| spare > 8)?;
    for (to, from) in entries.iter_mut().zip(gram) {
        to.iter_mut().zip(from).try_for_each(|(to, from)| Int::to_i128(from).map(|entry| *to = entry))?;
    }
    let judge = Gram { entries, rank, reach: REACH.min((1u64 << (spare / 2)) as f64) };
    reduce(&judge, rank).as_ref().map(|reduced| Quick::of(reduced, rank))
}

/// An answer also proves that the symmetric matrix is positive definite.
pub fn of_gram(gram: &[Row]) -> Option<Quick<i128>> {
    match gram.len() {
        ..=MAX_RANK => None,
        4 => gram_in::<4>(gram),
        5..=8 => gram_in::<8>(gram),
        _ => gram_in::<16>(gram),
    }
}

fn cell_in<const N: usize>(given: &[f64], ambient: usize, tie: f64) -> Option<Quick<f64>> {
    let (rank, mut rows) = (given.len() / ambient, [[0.0; N]; N]);
    rows.iter_mut().zip(given.chunks(ambient)).for_each(|(to, from)| to[..ambient].copy_from_slice(from));
    let largest = rows.map(|row| row.iter().fold(0.0, |largest, x| x.abs().max(largest)));
    let is_modest = given.iter().all(|x| x.abs() < 1e50) && largest[..rank].iter().all(|&x| x > 1e-50);
    let judge = is_modest.then_some(Cell { rows, rank, largest, tie })?;
    let reduced = reduce(&judge, rank)?;
    let cell = reduced.images[..rank].iter().flat_map(|row| &row[..ambient]).copied().collect();
    Some(Quick { cell, ..Quick::of(&reduced, rank) })
}

/// An answer also proves that the rows are independent. The given basis wins within the share `tie`.
pub fn of_cell(given: &[f64], ambient: usize, tie: f64) -> Option<Quick<f64>> {
    match ambient {
        _ if given.len() > ambient * ambient => None,
        ..=4 => cell_in::<4>(given, ambient, tie),
        5..=8 => cell_in::<8>(given, ambient, tie),
        9..=16 => cell_in::<16>(given, ambient, tie),
        _ => None,
    }
}
