//! Things that have a norm: points, inequalities, unit balls, support functions and lattices.

pub mod cell;
mod extremes;
mod inequalities;
mod kernel;
#[cfg(test)]
mod kernel_tests;
pub mod lattice;
pub mod polytope;
pub mod sample;
pub mod support;
mod unshear;
mod vertices;
pub mod words;

use crate::error::{Error, ErrorKind};
use crate::limits::{MAX_AMBIENT_DIM, MAX_INEQUALITIES, MAX_POINTS, MAX_POINTS_DIM, MAX_RANK};
use crate::numbers::table::{Numbers, Table};
use cell::Cell;
use lattice::{CellNorm, Lattice};
use polytope::Polytope;
use std::fmt;
use support::Support;

pub enum Shape<'a> {
    Polytope(Polytope<'a>),
    /// A unit ball, as the polytope whose width is its norm.
    Ball(Polytope<'a>),
    Support(Support<'a>),
    Lattice(Lattice),
    Cell(Box<Cell>),
}

/// A convex body, a unit ball or a lattice: anything that gives integer vectors a norm.
///
/// A body is immutable, and threads may share it. It copies its input; the lifetime is that of a
/// support function. Matrices go in and come out row by row.
///
/// ```
/// use latsize::{Body, Numbers};
///
/// let triangle = Body::from_points(2, Numbers::Text(&["0", "0", "1/2", "0", "1", "1.5"]))?;
/// assert_eq!(triangle.width()?.width.to_string(), "1");
/// # Ok::<(), latsize::Error>(())
/// ```
pub struct Body<'a>(pub(crate) Shape<'a>);

#[inline(always)]
pub fn check_dim(dim: usize, most: usize, what: &str) -> Result<(), Error> {
    if (1..=most).contains(&dim) {
        return Ok(());
    }
    Err(Error::new(
        ErrorKind::UnsupportedDimension,
        format!("dimension {dim} is not supported for {what}: the range is 1 to {most}"),
    ))
}

fn read_points(dim: usize, points: Numbers, limit: usize) -> Result<Table<'static>, Error> {
    Some(Table::read(points, dim, limit)?).filter(|table| table.count > 0).ok_or(ErrorKind::NoPoints.into())
}

impl<'a> Body<'a> {
    /// The convex hull of points in 1 to 8 dimensions. They may repeat, or span fewer dimensions.
    pub fn from_points(dim: usize, points: Numbers) -> Result<Self, Error> {
        check_dim(dim, MAX_POINTS_DIM, "points")?;
        Ok(Self(Shape::Polytope(Polytope(read_points(dim, points, MAX_POINTS)?))))
    }

    /// The solutions of rows (b, a) of `dim + 1` entries, which say b + a·x ≥ 0.
    ///
    /// The first `equations` rows say b + a·x = 0 instead. The body may be flat, but not empty or unbounded.
    pub fn from_inequalities(dim: usize, rows: Numbers, equations: usize) -> Result<Self, Error> {
        check_dim(dim, MAX_RANK, "inequalities")?;
        let table = Table::read(rows, dim + 1, MAX_INEQUALITIES)?;
        if equations > table.count {
            let message = format!("{equations} equations are more than the {} rows", table.count);
            return Err(Error::new(ErrorKind::InvalidArgument, message));
        }
        Ok(Self(Shape::Polytope(inequalities::body(&table, equations)?)))
    }

    /// The norm whose unit ball is the hull of these points. The hull must be symmetric and solid.
    pub fn from_ball_vertices(dim: usize, vertices: Numbers) -> Result<Self, Error> {
        check_dim(dim, MAX_RANK, "a unit ball")?;
        Ok(Self(Shape::Ball(inequalities::ball_of_vertices(&read_points(dim, vertices, MAX_INEQUALITIES)?)?)))
    }

    /// The norm whose unit ball solves rows (b, a), which say b + a·x ≥ 0. It must be symmetric and solid.
    pub fn from_ball_inequalities(dim: usize, rows: Numbers) -> Result<Self, Error> {
        check_dim(dim, MAX_RANK, "a unit ball")?;
        Ok(Self(Shape::Ball(inequalities::ball_of_inequalities(&Table::read(rows, dim + 1, MAX_INEQUALITIES)?)?)))
    }

    /// The body over which `support(h)` is the greatest h·x. The function returns `None` to stop.
    ///
    /// Answers about it are doubles.
    pub fn from_support(dim: usize, support: impl Fn(&[i64]) -> Option<f64> + Send + Sync + 'a) -> Result<Self, Error> {
        check_dim(dim, MAX_RANK, "a support function")?;
        Ok(Self(Shape::Support(Support { dim, function: Box::new(support) })))
    }

    /// The lattice that 1 to 3 rows of `ambient` coordinates span. Its vectors are their coefficients.
    ///
    /// A cell in [`Numbers::Doubles`] is answered in doubles, and lengths within a relative 1e-12
    /// of each other count as tied. Any other cell is answered exactly.
    pub fn from_cell(ambient: usize, rows: Numbers, norm: CellNorm) -> Result<Self, Error> {
        check_dim(ambient, MAX_AMBIENT_DIM, "the space of a cell")?;
        let rank = rows.count(ambient, usize::MAX)?;
        check_dim(rank, MAX_RANK, "a cell")?;
        Ok(Self(match rows {
            Numbers::Doubles(entries) => Shape::Cell(Cell::new(entries, rank, ambient, norm)?),
            _ => Shape::Lattice(Lattice::of_cell(&Table::read(rows, ambient, rank)?, norm)?),
        }))
    }

    /// The Euclidean lattice with this symmetric, positive definite Gram matrix.
    pub fn from_gram(dim: usize, gram: Numbers) -> Result<Self, Error> {
        check_dim(dim, MAX_RANK, "a Gram matrix")?;
        if gram.len() != dim * dim {
            let message = format!("a Gram matrix of dimension {dim} has {} entries, not {}", dim * dim, gram.len());
            return Err(Error::new(ErrorKind::InvalidArgument, message));
        }
        Ok(Self(Shape::Lattice(Lattice::of_gram(&Table::read(gram, dim, dim)?)?)))
    }

    /// The number of entries in its lattice vectors. For a cell that is the number of rows.
    pub fn dim(&self) -> usize {
        match &self.0 {
            Shape::Polytope(polytope) | Shape::Ball(polytope) => polytope.dim(),
            Shape::Support(support) => support.dim,
            Shape::Lattice(lattice) => lattice.rank(),
            Shape::Cell(cell) => cell.rank,
        }
    }
}

impl fmt::Debug for Body<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Body").field("dim", &self.dim()).finish_non_exhaustive()
    }
}
