//! The cube size of integer points, in machine words from end to end.

use crate::bodies::polytope::{DIRECT_POINTS, Polytope};
use crate::bodies::words::Points;
use crate::error::{Error, ErrorKind, Step};
use crate::limits::MAX_RANK;
use crate::numbers::table::Table;
use num_bigint::BigInt;

/// The smallest box of integer points: x ↦ matrix · x + shift takes them into it, touching every side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CubeSize {
    dim: usize,
    matrix: [i64; 9],
    shift: [i64; 3],
    widths: [i64; 3],
    minima: [i64; 3],
}

impl CubeSize {
    fn zeroed(dim: usize) -> Self {
        Self { dim, matrix: [0; 9], shift: [0; 3], widths: [0; 3], minima: [0; 3] }
    }

    /// A Minkowski basis, row by row. Its determinant is +1.
    pub fn matrix(&self) -> &[i64] {
        &self.matrix[..self.dim * self.dim]
    }

    /// The shift that puts the least corner of the box at the origin.
    pub fn shift(&self) -> &[i64] {
        &self.shift[..self.dim]
    }

    /// The sides of the box, ls_1 … ls_d: first the lattice width, last the cube size.
    pub fn widths(&self) -> &[i64] {
        &self.widths[..self.dim]
    }

    /// The successive minima λ_1 … λ_d.
    pub fn minima(&self) -> &[i64] {
        &self.minima[..self.dim]
    }
}

#[inline(always)]
fn in_words<const DIM: usize>(entries: &[i64]) -> Step<CubeSize> {
    let points = Points::new(DIM, entries);
    let (rows, third_minimum) = points.reduce()?;
    let mut size = CubeSize::zeroed(DIM);
    for (k, row) in rows[..DIM].iter().enumerate() {
        let (low, width) = points.span(row)?;
        size.matrix[k * DIM..][..DIM].copy_from_slice(&row[..DIM]);
        size.shift[k] = low.checked_neg().and_then(|shift| shift.try_into().ok()).ok_or(ErrorKind::Overflow)?;
        size.widths[k] = width;
    }
    size.minima = size.widths;
    if let Some(u) = third_minimum {
        size.minima[2] = points.span(&u)?.1;
    }
    Ok(size)
}

/// For many points, and for points whose search leaves the machine words although its answer may not.
#[cold]
fn in_general(dim: usize, entries: &[i64]) -> Step<CubeSize> {
    crate::numbers::memory::ensure(0)?;
    let polytope = Polytope(Table::of_words(dim, entries));
    let (frame, sample) = polytope.frame()?;
    let word = |x: &BigInt| i64::try_from(x).map_err(|_| ErrorKind::Overflow);
    let mut size = CubeSize::zeroed(dim);
    for (k, row) in frame.rows.iter().enumerate() {
        let (low, high) = sample.range(row);
        (size.widths[k], size.shift[k]) = (word(&(high - &low))?, word(&-low)?);
        for (j, x) in row.iter().enumerate() {
            size.matrix[k * dim + j] = word(x)?;
        }
    }
    size.minima = size.widths;
    if let Some(u) = &frame.third_minimum {
        size.minima[2] = word(&sample.width(u))?;
    }
    Ok(size)
}

pub fn check_dim(dim: usize) -> Step<()> {
    if (1..=MAX_RANK).contains(&dim) { Ok(()) } else { Err(ErrorKind::UnsupportedDimension) }
}

pub fn solve(dim: usize, points: &[i64]) -> Step<CubeSize> {
    check_dim(dim)?;
    let quick = match (dim, points.len()) {
        (_, 0) => return Err(ErrorKind::NoPoints),
        (3, length) if length % 3 == 0 && length <= 3 * DIRECT_POINTS => in_words::<3>(points),
        (2, length) if length % 2 == 0 && length <= 2 * DIRECT_POINTS => in_words::<2>(points),
        (1, _) => in_words::<1>(points),
        (_, length) if length % dim != 0 => return Err(ErrorKind::InvalidArgument),
        _ => Err(ErrorKind::Overflow),
    };
    quick.or_else(|_| in_general(dim, points))
}

/// The smallest box of points in 1 to 3 dimensions, given row by row.
///
/// Small inputs need no allocation. If the answer does not fit in 64 bits the error is
/// [`ErrorKind::Overflow`], and [`Body::smallest_box`](crate::Body::smallest_box) gives it.
///
/// ```
/// let triangle = latsize::cube_size(2, &[0, 0, 1, 0, 2, 3])?;
/// assert_eq!(triangle.widths(), [2, 2]);
/// # Ok::<(), latsize::Error>(())
/// ```
pub fn cube_size(dim: usize, points: &[i64]) -> Result<CubeSize, Error> {
    Ok(solve(dim, points)?)
}
