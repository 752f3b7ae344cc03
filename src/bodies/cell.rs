//! A lattice whose basis was measured or computed in doubles.

use super::lattice::{CellNorm, Lattice};
use super::unshear::{Start, unshear};
use crate::error::{Error, ErrorKind};
use crate::limits::{MAX_AMBIENT_DIM, MAX_RANK};
use crate::norm::Function;
use crate::numbers::number::{Number, flattened};
use crate::numbers::real::{self, power_of_two};
use crate::numbers::table::{Numbers, Table, check_finite};
use crate::numbers::vector::{UNITS, Vector, Word, is_right_handed};
use crate::reduction::{self, frame::Frame};
use num_bigint::BigInt;
use std::array::from_fn;

/// Lengths that differ by less than this share are a tie. Writing a cell in doubles moves them far less.
pub const TIE: f64 = 1e-12;

/// It is reduced at once, since that also proves that the rows are independent.
///
/// That takes little longer than copying it would, so it is one allocation that is filled in place.
pub struct Cell<Entries: ?Sized = [f64]> {
    pub rank: usize,
    ambient: usize,
    norm: CellNorm,
    /// A Minkowski basis of determinant +1, and the vector for λ3 where the third row misses it.
    rows: [Word; 3],
    third_minimum: Option<Word>,
    /// It stands for both if doubles could not find them.
    exact_frame: Option<Frame>,
    /// The norms of `frame().vectors()`.
    pub norms: [f64; 4],
    /// The given rows, then the reduced ones.
    entries: Entries,
}

#[inline(always)]
fn length(norm: CellNorm, entries: impl Iterator<Item = f64>) -> f64 {
    match norm {
        CellNorm::Euclidean => entries.map(|x| x * x).sum::<f64>().sqrt(),
        CellNorm::Sum => entries.map(f64::abs).sum(),
        CellNorm::Max => entries.map(f64::abs).fold(0.0, f64::max),
    }
}

/// The usual cell, with its loops unrolled and its fused products in hardware. The bits are the same everywhere.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn in_space(cell: &mut Cell, given: &[f64]) -> Option<()> {
    cell.reduce_in_doubles::<4>(given, 3, 3)
}

#[inline(never)]
fn elsewhere<const N: usize>(cell: &mut Cell, given: &[f64]) -> Option<()> {
    cell.reduce_in_doubles::<N>(given, cell.rank, cell.ambient)
}

impl Cell {
    fn empty<const ROOM: usize>(rank: usize, ambient: usize, norm: CellNorm) -> Box<Self> {
        let (norms, entries) = ([0.0; 4], [0.0; ROOM]);
        Box::new(Cell { rank, ambient, norm, rows: UNITS, third_minimum: None, exact_frame: None, norms, entries })
    }

    #[inline]
    pub fn new(given: &[f64], rank: usize, ambient: usize, norm: CellNorm) -> Result<Box<Self>, Error> {
        let empty = if given.len() <= 9 { Self::empty::<18> } else { Self::empty::<{ 6 * MAX_AMBIENT_DIM }> };
        let mut cell = empty(rank, ambient, norm);

        let reduced = match (rank, ambient) {
            (3, 3) => in_space(&mut cell, given),
            (_, ..=4) => elsewhere::<4>(&mut cell, given),
            _ => elsewhere::<MAX_AMBIENT_DIM>(&mut cell, given),
        };
        reduced.map_or_else(|| cell.reduce_exactly(), Ok)?;
        if !cell.norms[..rank].iter().all(|norm| norm.is_finite()) {
            return Err(Error::new(ErrorKind::Overflow, "a length of the cell is too large for a double"));
        }
        Ok(cell)
    }

    /// Keeps the given rows, and reduces them unless they are too skewed for doubles. `ambient` is at most `N`.
    #[inline(always)]
    fn reduce_in_doubles<const N: usize>(&mut self, given: &[f64], rank: usize, ambient: usize) -> Option<()> {
        let given = &given[..rank * ambient];
        self.entries[..given.len()].copy_from_slice(given);
        // Scaling by a power of two is exact. NaN and infinity have the exponent 1024.
        let exponent = given.iter().map(|&x| real::exponent(x)).max().filter(|exponent| exponent.abs() < 1000)?;
        let (down, up, mut cell) = (power_of_two(-exponent), power_of_two(exponent), [[0.0; N]; 3]);
        for (i, row) in cell.iter_mut().enumerate().take(rank) {
            (0..ambient).for_each(|j| row[j] = given[i * ambient + j] * down);
        }
        let mut start = unshear(&cell, rank)?;
        let mut norms: [f64; 4] = from_fn(|i| start.squares[i.min(2)].sqrt());
        if self.norm != CellNorm::Euclidean || !start.is_minkowski {
            (start, norms) = self.search(start)?;
        }
        let (last_sign, reduced) =
            (if is_right_handed(start.coefficients) { 1 } else { -1 }, &mut self.entries[given.len()..]);
        for i in 0..rank {
            let sign = if i == rank - 1 { last_sign } else { 1 };
            self.rows[i] = from_fn(|j| sign * start.coefficients[i][j]);
            (0..ambient).for_each(|j| reduced[i * ambient + j] = start.vectors[i][j] * (sign as f64 * up));
        }
        self.norms = from_fn(|i| norms[i] * up);
        Some(())
    }

    /// Takes a warm start to the Minkowski basis, and gives its norms.
    #[inline(never)]
    fn search<const N: usize>(&mut self, mut start: Start<N>) -> Option<(Start<N>, [f64; 4])> {
        let (coefficients, [a, b, c]) = (start.coefficients, start.vectors);
        let vector = |h: &Word| from_fn(|j| h[0] as f64 * a[j] + h[1] as f64 * b[j] + h[2] as f64 * c[j]);
        let mut oracle = Function::new(|h: &Word| Ok(length(self.norm, vector(h).into_iter())));
        let basis = reduction::reduce(&mut oracle, UNITS, self.rank).ok()?;
        let original = |h: &Word| {
            let sum = (0..3).try_fold([0; 3], |sum, i| sum.plus(h[i], &coefficients[i]));
            sum.ok().filter(|h| h.negated().is_ok())
        };
        for (i, row) in basis.rows.iter().enumerate() {
            (start.coefficients[i], start.vectors[i]) = (original(&row.at)?, vector(&row.at));
        }
        if let Some(u) = &basis.third_minimum {
            self.third_minimum = Some(original(&u.at)?);
        }
        let [a, b, c] = &basis.rows;
        Some((start, [a, b, c, basis.minimum(2)].map(|point| point.value)))
    }

    /// Reduces the exact numbers that the doubles are, and rounds the answer.
    #[cold]
    fn reduce_exactly(&mut self) -> Result<(), Error> {
        check_finite(self.given(), self.ambient)?;
        let lattice = self.exact()?;
        let frame = lattice.frame()?;
        for (norm, h) in self.norms.iter_mut().zip(frame.vectors()) {
            *norm = lattice.norm(h, &BigInt::from(1)).to_f64();
        }
        for (entry, x) in self.entries[self.rank * self.ambient..].iter_mut().zip(lattice.moved_cell(&frame.rows)) {
            *entry = x.to_f64();
        }
        self.exact_frame = Some(frame);
        Ok(())
    }

    pub fn given(&self) -> &[f64] {
        &self.entries[..self.rank * self.ambient]
    }

    /// The rows of matrix · cell.
    pub fn reduced(&self) -> &[f64] {
        &self.entries[self.rank * self.ambient..][..self.rank * self.ambient]
    }

    pub fn exact(&self) -> Result<Lattice, Error> {
        Lattice::of_cell(&Table::read(Numbers::Doubles(self.given()), self.ambient, MAX_RANK)?, self.norm)
    }

    pub fn frame(&self) -> Frame {
        self.exact_frame
            .clone()
            .unwrap_or_else(|| Frame::of_words(&self.rows[..self.rank], self.third_minimum.as_ref()))
    }

    /// The entries of the frame's rows.
    #[inline]
    pub fn matrix(&self) -> Vec<Number> {
        if self.exact_frame.is_some() || self.rank < 3 {
            return flattened(&self.frame().rows);
        }
        self.rows.as_flattened().iter().map(|&x| x.into()).collect()
    }

    /// The lengths of the given rows, if they tie with those of the Minkowski basis.
    #[inline]
    pub fn reduced_as_given(&self) -> Option<[f64; 3]> {
        // Most cells fail at their first entry, which no norm is below.
        (self.entries[0].abs() <= self.norms[0] * (1.0 + 2.0 * TIE)).then_some(())?;
        let mut lengths = [0.0; 3];
        for (i, row) in self.given().chunks(self.ambient).enumerate() {
            let ratio = length(self.norm, row.iter().map(|x| x / self.norms[i]));
            lengths[i] = (ratio <= 1.0 + TIE).then_some(ratio * self.norms[i])?;
        }
        Some(lengths)
    }
}
