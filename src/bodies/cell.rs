//! A lattice whose basis was measured or computed in doubles.

use super::lattice::{CellNorm, Lattice};
use super::unshear::unshear;
use crate::error::{Error, ErrorKind};
use crate::limits::{MAX_AMBIENT_DIM, MAX_RANK};
use crate::norm::Function;
use crate::numbers::matrix;
use crate::numbers::memory;
use crate::numbers::number::Number;
use crate::numbers::real::{self, scale};
use crate::numbers::table::{Numbers, Table, check_finite};
use crate::numbers::vector::{UNITS, Vector, Word};
use crate::reduction::{self, frame::Frame};
use num_bigint::BigInt;

/// Lengths that differ by less than this share are a tie. Writing a cell in doubles moves them far less.
pub const TIE: f64 = 1e-12;

/// A cell's Minkowski basis, the norms of `frame.vectors()`, and the rows of matrix · cell.
pub struct Reduced {
    pub frame: Frame,
    pub norms: [f64; 4],
    pub rows: Vec<Number>,
}

pub struct Cell {
    pub rank: usize,
    pub entries: Vec<f64>,
    norm: CellNorm,
    /// Found at once, since it also proves that the rows are independent.
    pub reduced: Reduced,
}

#[inline(always)]
fn length(norm: CellNorm, entries: impl Iterator<Item = f64>) -> f64 {
    match norm {
        CellNorm::Euclidean => entries.map(|x| x * x).sum::<f64>().sqrt(),
        CellNorm::Sum => entries.map(f64::abs).sum(),
        CellNorm::Max => entries.map(f64::abs).fold(0.0, f64::max),
    }
}

/// The power of two that brings the largest entry near 1. Scaling by it is exact.
fn leading_exponent(entries: &[f64]) -> i64 {
    entries.iter().map(|&x| real::exponent(x)).max().unwrap_or(0)
}

/// Reduces in doubles, unless the cell is too skewed for them. It has at most `N` coordinates.
fn quickly<const N: usize>(entries: &[f64], rank: usize, norm: CellNorm) -> Option<Reduced> {
    let (ambient, exponent) = (entries.len() / rank, leading_exponent(entries));
    (exponent.abs() < 1000).then_some(())?;
    let (down, up, mut cell) = (scale(1.0, -exponent), scale(1.0, exponent), [[0.0; N]; 3]);
    for (scaled, row) in cell.iter_mut().zip(entries.chunks(ambient)) {
        scaled.iter_mut().zip(row).for_each(|(scaled, x)| *scaled = x * down);
    }
    let (start, rows) = unshear(&cell, rank)?;
    let vector = |h: &Word| {
        let h = h.map(|x| x as f64);
        (0..N).map(move |j| h[0] * rows[0][j] + h[1] * rows[1][j] + h[2] * rows[2][j])
    };
    let basis = reduction::reduce(&mut Function::new(|h: &Word| Ok(length(norm, vector(h)))), UNITS, rank).ok()?;
    let original = |h: &Word| (0..3).try_fold([0; 3], |sum, i| sum.plus(h[i], &start[i])).ok();
    let mut steps = [0, 1, 2].map(|i| basis.rows[i].at);
    if !crate::numbers::vector::is_right_handed([original(&steps[0])?, original(&steps[1])?, original(&steps[2])?]) {
        steps[rank - 1] = steps[rank - 1].negated().ok()?;
    }
    let big = |h: &Word| original(h).map(|h| matrix::big(&h[..rank]));
    let third_minimum = match &basis.third_minimum {
        Some(u) => Some(big(&u.at)?),
        None => None,
    };
    let frame = Frame { rows: steps[..rank].iter().map(big).collect::<Option<_>>()?, third_minimum };
    let mut rows = Vec::with_capacity(entries.len());
    steps[..rank].iter().for_each(|h| rows.extend(vector(h).take(ambient).map(|x| Number::double(x * up))));
    let [a, b, c] = &basis.rows;
    Some(Reduced { frame, norms: [a, b, c, basis.minimum(2)].map(|point| point.value * up), rows })
}

fn lattice(entries: &[f64], rank: usize, norm: CellNorm) -> Result<Lattice, Error> {
    Lattice::of_cell(&Table::read(Numbers::Doubles(entries), entries.len() / rank, MAX_RANK)?, norm)
}

/// Reduces the exact numbers that the doubles are, and rounds the answer.
fn exactly(entries: &[f64], rank: usize, norm: CellNorm) -> Result<Reduced, Error> {
    let lattice = lattice(entries, rank, norm)?;
    let (frame, mut norms) = (lattice.frame()?, [0.0; 4]);
    norms.iter_mut().zip(frame.vectors()).for_each(|(norm, h)| *norm = lattice.norm(h, &BigInt::from(1)).to_f64());
    let rows = lattice.moved_cell(&frame.rows).iter().map(|x| Number::double(x.to_f64())).collect();
    Ok(Reduced { frame, norms, rows })
}

impl Cell {
    pub fn new(entries: &[f64], rank: usize, norm: CellNorm) -> Result<Self, Error> {
        let ambient = entries.len() / rank;
        check_finite(entries, ambient)?;
        let quick = if ambient <= 3 { quickly::<3> } else { quickly::<MAX_AMBIENT_DIM> };
        let reduced = quick(entries, rank, norm).map_or_else(|| exactly(entries, rank, norm), Ok)?;
        if !reduced.norms[..rank].iter().all(|norm| norm.is_finite()) {
            return Err(Error::new(ErrorKind::Overflow, "a length of the cell is too large for a double"));
        }
        Ok(Self { rank, entries: memory::copied(entries)?, norm, reduced })
    }

    pub fn exact(&self) -> Result<Lattice, Error> {
        lattice(&self.entries, self.rank, self.norm)
    }

    /// The lengths of the given rows, if they tie with those of the Minkowski basis.
    pub fn reduced_as_given(&self) -> Option<Vec<f64>> {
        let rows = self.entries.chunks(self.entries.len() / self.rank);
        let tied = |(row, least): (&[f64], f64)| {
            let ratio = length(self.norm, row.iter().map(|x| x / least));
            (ratio <= 1.0 + TIE).then_some(ratio * least)
        };
        rows.zip(self.reduced.norms).map(tied).collect()
    }
}
