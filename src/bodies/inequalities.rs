//! Bodies and unit balls that are given by inequalities or by their polars, turned into points.

use super::polytope::Polytope;
use super::vertices::{self, Solution};
use crate::error::{Error, ErrorKind, Step, tuple};
use crate::numbers::matrix::{self, Rows};
use crate::numbers::memory::{self, Allowance};
use crate::numbers::table::Table;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use std::collections::HashSet;
use std::hash::{BuildHasherDefault, DefaultHasher};

fn unbounded(ray: &[BigInt]) -> Error {
    Error::new(ErrorKind::Unbounded, format!("the inequalities do not bound the body along {}", tuple(ray)))
}

/// The body of the rows (b, a), with b + a·x = 0 for the first `equations` and b + a·x ≥ 0 for the rest.
pub fn body(table: &Table, equations: usize) -> Result<Polytope<'static>, Error> {
    let (mut rows, mut allowance) = (memory::reserved(table.count + equations)?, Allowance::default());
    for i in 0..table.count {
        let row = table.row(i);
        allowance.spend(2 * memory::weight(row.iter()))?;
        rows.push(row[1..].to_vec());
        if i < equations {
            rows.push(matrix::negated(&row[1..]));
        }
    }
    match vertices::solve(table.width - 1, &rows)? {
        Solution::Empty => Err(ErrorKind::Empty.into()),
        Solution::Unbounded(ray) => Err(unbounded(&ray)),
        Solution::Bounded { vertices, .. } => Ok(Polytope(Table::of_homogeneous(table.width - 1, vertices)?)),
    }
}

enum Hull {
    /// The points lie in the plane with this normal.
    Flat(Vec<BigInt>),
    /// This row is a vertex of the hull, and its negative is not in the hull.
    Lopsided(usize),
    Symmetric {
        vertices: Rows,
        polar: Rows,
    },
}

/// Keeps the first of equal points, in their order, and gives the places that they had.
fn drop_repeats(points: &mut Rows) -> Step<Vec<usize>> {
    let (mut seen, mut places) =
        (HashSet::with_hasher(BuildHasherDefault::<DefaultHasher>::new()), memory::reserved(points.len())?);
    seen.try_reserve(points.len()).map_err(|_| ErrorKind::OutOfMemory)?;
    places.extend((0..points.len()).filter(|&place| seen.insert(&points[place])));
    for (kept, &place) in places.iter().enumerate() {
        points.swap(kept, place);
    }
    points.truncate(places.len());
    Ok(places)
}

/// The hull of `count` points, each a positive denominator and then numerators.
///
/// It is symmetric if the points include each vertex of the hull of themselves and their negatives.
fn hull(dim: usize, count: usize, point: impl Fn(usize) -> Result<Vec<BigInt>, Error>) -> Result<Hull, Error> {
    let (mut points, mut allowance): (Rows, _) = (memory::reserved(2 * count)?, Allowance::default());
    for i in 0..count {
        let given = point(i)?;
        allowance.spend(3 * memory::weight(&given))?;
        points.push(matrix::primitive(given));
    }
    for i in 0..count {
        allowance.spend(3 * memory::weight(&points[i]))?;
        let mut mirrored = matrix::negated(&points[i]);
        mirrored[0] = points[i][0].clone();
        points.push(mirrored);
    }
    let places = drop_repeats(&mut points)?;
    // As an inequality, the point (q, p) says q + p·y ≥ 0. Together they bound the polar.
    match vertices::solve(dim, &points)? {
        Solution::Empty => Err(ErrorKind::Internal.into()),
        Solution::Unbounded(normal) => Ok(Hull::Flat(normal)),
        Solution::Bounded { vertices: polar, facets } => {
            if let Some(row) =
                places.iter().zip(&facets).find_map(|(place, &facet)| place.checked_sub(count).filter(|_| facet))
            {
                return Ok(Hull::Lopsided(row));
            }
            let mut facets = facets.into_iter();
            points.retain(|_| facets.next() == Some(true));
            Ok(Hull::Symmetric { vertices: points, polar })
        }
    }
}

/// The norm of a ball is the width of half its polar.
fn halved(dim: usize, mut polar: Rows) -> Result<Polytope<'static>, Error> {
    let mut allowance = Allowance::default();
    for point in &mut polar {
        allowance.spend(memory::weight(&point[..1]))?;
        point[0] *= 2;
    }
    Ok(Polytope(Table::of_homogeneous(dim, polar)?))
}

fn lopsided(row: usize, what: &str) -> Error {
    Error::in_row(ErrorKind::NotSymmetric, row, format!("the unit ball is not symmetric: row {} is {what}", row + 1))
}

pub fn ball_of_vertices(table: &Table) -> Result<Polytope<'static>, Error> {
    match hull(table.width, table.count, |i| Ok(table.row(i).into_owned()))? {
        Hull::Flat(normal) => {
            let message = format!("the unit ball is not solid: every row is orthogonal to {}", tuple(&normal));
            Err(Error::new(ErrorKind::NotSolid, message))
        }
        Hull::Lopsided(row) => Err(lopsided(row, "a vertex, and its negative lies outside")),
        Hull::Symmetric { polar, .. } => halved(table.width, polar),
    }
}

pub fn ball_of_inequalities(table: &Table) -> Result<Polytope<'static>, Error> {
    let polar_point = |i: usize| {
        let mut row = table.row(i)[1..].to_vec();
        if row.iter().all(Zero::is_zero) {
            row[0] = 1.into();
        }
        if !row[0].is_positive() {
            let message = format!("the unit ball is not solid: row {} keeps the origin out of its interior", i + 1);
            return Err(Error::in_row(ErrorKind::NotSolid, i, message));
        }
        Ok(row)
    };
    match hull(table.width - 1, table.count, polar_point)? {
        Hull::Flat(ray) => Err(unbounded(&ray)),
        Hull::Lopsided(row) => Err(lopsided(row, "a facet, and its mirror image is not")),
        Hull::Symmetric { vertices, .. } => halved(table.width - 1, vertices),
    }
}
