//! The cube size of integer points, in machine words from end to end.

use super::smallest_box::SmallestBox;
use crate::bodies::Body;
use crate::bodies::points::{DIRECT_POINTS, Polytope};
use crate::bodies::small_polytope::Points;
use crate::error::{Error, ErrorKind, Step};
use crate::limits::MAX_RANK;
use crate::numbers::number::Number;
use crate::numbers::table::Table;
use crate::reduction::stencil::{self, Walk};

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
    let (rows, third_minimum) = match points.walk() {
        Walk::Proved { rows, lows: [x, y, z], widths: [a, b, c] } => {
            let [[m0, m1, m2], [m3, m4, m5], [m6, m7, m8]] = stencil::widened(&rows);
            let (shift, widths) = ([(-x).into(), (-y).into(), (-z).into()], [a.into(), b.into(), c.into()]);
            let matrix = [m0, m1, m2, m3, m4, m5, m6, m7, m8];
            return Ok(CubeSize { dim: DIM, matrix, shift, widths, minima: widths });
        }
        Walk::Start(rows) => points.search(stencil::widened(&rows))?,
    };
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

/// The general search, in any dimension. Each number of its answer fits in 64 bits.
#[cold]
pub fn in_general(dim: usize, entries: &[i64]) -> Step<[Vec<i64>; 4]> {
    if entries.is_empty() {
        return Err(ErrorKind::NoPoints);
    }
    crate::numbers::memory::ensure(0)?;
    let smallest = Body::of(Box::new(Polytope(Table::of_words(dim, entries)))).smallest_box();
    let SmallestBox { map, widths, minima } = smallest.map_err(|error| error.kind())?;
    let words =
        |numbers: &[Number]| numbers.iter().map(Number::to_i64).collect::<Option<_>>().ok_or(ErrorKind::Overflow);
    Ok([words(map.matrix())?, words(map.shift())?, words(&widths)?, words(&minima)?])
}

pub fn check_dim(dim: usize) -> Step<()> {
    if (1..=MAX_RANK).contains(&dim) { Ok(()) } else { Err(ErrorKind::UnsupportedDimension) }
}

/// The paper's reduction on all points at once. `Overflow` asks for the general search.
#[inline(always)]
pub fn in_few_words(dim: usize, points: &[i64]) -> Step<CubeSize> {
    match (dim, points.len()) {
        (3, length) if length <= 3 * DIRECT_POINTS => in_words::<3>(points),
        (2, length) if length <= 2 * DIRECT_POINTS => in_words::<2>(points),
        (1, _) => in_words::<1>(points),
        _ => Err(ErrorKind::Overflow),
    }
}

/// For many points, and those whose search leaves the machine words although its answer may not.
#[cold]
fn by_search(dim: usize, points: &[i64]) -> Step<CubeSize> {
    let ([matrix, shift, widths, minima], mut size) = (in_general(dim, points)?, CubeSize::zeroed(dim));
    size.matrix[..dim * dim].copy_from_slice(&matrix);
    for (to, from) in [(&mut size.shift, shift), (&mut size.widths, widths), (&mut size.minima, minima)] {
        to[..dim].copy_from_slice(&from);
    }
    Ok(size)
}

/// Hands the answer to `take` where it lies, since a copy of it would cost a tenth of the time.
#[inline(always)]
pub fn solve_for<T>(dim: usize, points: &[i64], take: impl Fn(&CubeSize) -> T) -> Step<T> {
    check_dim(dim)?;
    match (dim, points.len()) {
        (_, 0) => return Err(ErrorKind::NoPoints),
        (3, length) if length % 3 != 0 => return Err(ErrorKind::InvalidArgument),
        (2, length) if length % 2 != 0 => return Err(ErrorKind::InvalidArgument),
        _ => {}
    }
    match &in_few_words(dim, points) {
        Ok(size) => Ok(take(size)),
        Err(_) => Ok(take(&by_search(dim, points)?)),
    }
}

pub fn solve(dim: usize, points: &[i64]) -> Step<CubeSize> {
    solve_for(dim, points, |size| *size)
}

/// The smallest box of points in 1 to 3 dimensions, given row by row.
///
/// Small inputs need no allocation. If the answer does not fit in 64 bits the error is
/// [`ErrorKind::Overflow`]. [`Body::smallest_box`] gives it then, and in up to 16 dimensions.
///
/// ```
/// let triangle = latsize::cube_size(2, &[0, 0, 1, 0, 2, 3])?;
/// assert_eq!(triangle.widths(), [2, 2]);
/// # Ok::<(), latsize::Error>(())
/// ```
pub fn cube_size(dim: usize, points: &[i64]) -> Result<CubeSize, Error> {
    solve(dim, points).map_err(|kind| explained(kind, dim))
}

pub fn explained(kind: ErrorKind, dim: usize) -> Error {
    match kind {
        ErrorKind::UnsupportedDimension => {
            Error::new(kind, format!("a CubeSize has 1 to 3 dimensions, not {dim}: Body::smallest_box takes up to 16"))
        }
        _ => kind.into(),
    }
}
