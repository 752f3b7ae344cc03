//! The cube size of integer points, without a body.

use super::smallest_box::SmallestBox;
use crate::bodies::{Body, Polytope};
use crate::fast::{CubeSize, routes};
use crate::limits::PAPER_MAX_RANK;
use crate::numbers::{Number, memory};
use crate::runtime::{Error, Table};
use crate::status::{ErrorKind, Step};

/// The general search, in any dimension. Each number of its answer fits in 64 bits.
#[cold]
pub fn in_general(dim: usize, entries: &[i64]) -> Step<[Vec<i64>; 4]> {
    ErrorKind::NoPoints.unless(!entries.is_empty())?;
    memory::ensure(0)?;
    let smallest = Body::of(Box::new(Polytope(Table::of_words(dim, entries)))).smallest_box();
    let SmallestBox { map, widths, minima } = smallest.map_err(|error| error.kind())?;
    let words =
        |numbers: &[Number]| numbers.iter().map(Number::to_i64).collect::<Option<_>>().ok_or(ErrorKind::Overflow);
    Ok([words(map.matrix())?, words(map.shift())?, words(&widths)?, words(&minima)?])
}

pub fn check_cube_dim(dim: usize) -> Step<()> {
    ErrorKind::UnsupportedDimension.unless((1..=PAPER_MAX_RANK).contains(&dim))
}

/// Hands the answer to `take` where it lies, since a copy of it would cost a tenth of the time.
#[inline(always)]
pub fn solve_for<T>(dim: usize, points: &[i64], take: impl Fn(&CubeSize) -> T) -> Step<T> {
    check_cube_dim(dim)?;
    match (dim, points.len()) {
        (_, 0) => return Err(ErrorKind::NoPoints),
        (3, length) if length % 3 != 0 => return Err(ErrorKind::InvalidArgument),
        (2, length) if length % 2 != 0 => return Err(ErrorKind::InvalidArgument),
        _ => {}
    }
    match &routes::cube(dim, points) {
        Some(size) => Ok(take(size)),
        None => Ok(take(&CubeSize::of_parts(dim, &in_general(dim, points)?))),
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
    let message = format_args!("a CubeSize has 1 to 3 dimensions, not {dim}: Body::smallest_box takes up to 16");
    Error::explaining(ErrorKind::UnsupportedDimension, message)(kind)
}
