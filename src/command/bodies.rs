//! From what a reader found to a body of the library.

use crate::record::{Data, Kind};
use latsize::{Body, CellNorm, ErrorKind, Numbers};

/// What a question is about.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Convex,
    /// Bare rows are then a cell, under this norm unless the record names one.
    Lattice(CellNorm),
    Any,
}

pub fn body(
    Data { kind, grid, extras }: &Data,
    wanted: Wanted,
    tolerance: Option<f64>,
) -> Result<Body<'static>, String> {
    let given = if let Wanted::Lattice(norm) = wanted { norm } else { CellNorm::Euclidean };
    let norm = extras.as_ref().and_then(|extras| extras.norm).unwrap_or(given);
    let is_rounded = grid.has_decimals && tolerance.is_some();
    let made = match (*kind, wanted) {
        _ if grid.len() == 0 => Err(ErrorKind::NoPoints.into()),
        (Kind::Cell | Kind::Angles | Kind::Gram, Wanted::Convex) => {
            return Err("this is a lattice, not a convex body: `latsize reduce` reduces it".into());
        }
        (Kind::Points | Kind::Inequalities(_), Wanted::Lattice(_)) => {
            return Err("this is a convex body, not a cell: `latsize size` reduces it".into());
        }
        (Kind::Gram | Kind::Angles, _) if norm != CellNorm::Euclidean => {
            return Err("a Gram matrix, or lengths and angles, have only the Euclidean norm".into());
        }
        (Kind::Gram, _) => match Body::from_gram(grid.width, grid.numbers()) {
            // Only doubles may be symmetric up to rounding.
            exact
                if is_rounded
                    || grid.has_decimals
                        && exact.as_ref().is_err_and(|error| error.kind() == ErrorKind::NotSymmetric) =>
            {
                Body::from_gram(grid.width, Numbers::Doubles(&grid.doubles()))
            }
            exact => exact,
        },
        (Kind::Angles, _) => match grid.doubles()[..] {
            [a, b, c, alpha, beta, gamma] => Body::from_lengths_and_angles([a, b, c], [alpha, beta, gamma]),
            _ => return Err("a cell has three lengths and three angles".into()),
        },
        // Decimals in a cell are measurements, which the library ties at 1e-12.
        (Kind::Cell, _) | (_, Wanted::Lattice(_)) if grid.has_decimals => {
            Body::from_cell(grid.width, Numbers::Doubles(&grid.doubles()), norm)
        }
        (Kind::Cell, _) | (_, Wanted::Lattice(_)) => Body::from_cell(grid.width, grid.numbers(), norm),
        (Kind::Inequalities(equations), _) => Body::from_inequalities(grid.width - 1, grid.numbers(), equations),
        _ if is_rounded => Body::from_points(grid.width, Numbers::Doubles(&grid.doubles())),
        _ => Body::from_points(grid.width, grid.numbers()),
    };
    made.and_then(|body| body.with_tolerance(tolerance.unwrap_or(0.0))).map_err(|error| error.to_string())
}
