//! What a polytope is, and what it fits into: its hull, its size for a shape, and maps as things to compute with.

use super::body::latsize_body;
use super::guard::object;
use super::input::{Entries, latsize_number_type};
use super::questions::{ask, bounded, give, vectors};
use super::result::latsize_result;
use super::status::{latsize_error, latsize_status};
use crate::limits::{MAX_DIM, MAX_POINTS};
use crate::norms::Style;
use crate::numbers::{Map, Number, Point, Rows, elimination, memory};
use crate::questions::{Hull, Shape, Shift};
use crate::runtime::{Budget, Error, Numbers, Table, check_dim, ensure};
use crate::status::ErrorKind;
use libc::c_void;

/// The shape that a body is fitted into.
pub type latsize_shape = i32;
/// A solid body from points or inequalities.
pub const LATSIZE_SHAPE_POLYTOPE: latsize_shape = 0;
/// The cube 0 <= x <= 1.
pub const LATSIZE_SHAPE_CUBE: latsize_shape = 1;
/// The simplex x >= 0, sum of x <= 1.
pub const LATSIZE_SHAPE_SIMPLEX: latsize_shape = 2;
/// The cross-polytope: the sum of |x| is at most 1.
pub const LATSIZE_SHAPE_CROSS_POLYTOPE: latsize_shape = 3;

/// The lattice size for a shape X: the least l such that a unimodular image of the body lies in l * X.
///
/// It takes points, inequalities and maximisers with `dim` up to 8. `polytope` is X if `shape` is LATSIZE_SHAPE_POLYTOPE,
/// and otherwise NULL. A flat one gives LATSIZE_NOT_SOLID. The shift is real, unless `has_integer_shift` is not 0. That
/// needs points or inequalities. Doubles in X, and with an integer shift those of the body, stand for simple fractions.
///
/// It fills LATSIZE_VALUES with l, LATSIZE_BOUNDS, LATSIZE_FORM with the vertices of l * X, and the four parts of the map and
/// its inverse, whose determinant may be -1. If the body's limit is reached, the result is as in latsize_body_simplex.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_fit(
    body: *const latsize_body,
    shape: latsize_shape,
    polytope: *const latsize_body,
    has_integer_shift: i32,
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
) -> latsize_status {
    let shift = if has_integer_shift == 0 { Shift::Real } else { Shift::Integer };
    let refusal = |why: String| Err(Error::new(ErrorKind::InvalidArgument, why));
    // SAFETY: the caller vouches for each pointer.
    unsafe {
        give(result, error, || {
            let chosen = match shape {
                LATSIZE_SHAPE_POLYTOPE => Shape::Polytope(&object(polytope)?.0),
                _ if !polytope.is_null() => return refusal("a polytope goes with LATSIZE_SHAPE_POLYTOPE".into()),
                LATSIZE_SHAPE_CUBE => Shape::Cube,
                LATSIZE_SHAPE_SIMPLEX => Shape::Simplex,
                LATSIZE_SHAPE_CROSS_POLYTOPE => Shape::CrossPolytope,
                _ => return refusal(format!("{shape} is not a shape")),
            };
            object(body)?.0.fit(chosen, shift).map(bounded)
        })
    }
}

/// The vertices of a body from points or inequalities in LATSIZE_MATRIX, with LATSIZE_FACETS and LATSIZE_EQUATIONS.
///
/// Each is in lexicographic order. Doubles stand for simple fractions, as in a question about integer points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_hull(
    body: *const latsize_body,
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
) -> latsize_status {
    // SAFETY: the caller vouches for each pointer.
    unsafe {
        ask(body, result, error, |body| {
            let Hull { vertices, facets, equations } = body.hull()?;
            Ok(latsize_result { facets, equations, ..vectors(Vec::new(), vertices) })
        })
    }
}

unsafe fn map_of<'a>(result: *const latsize_result) -> Result<&'a Map, Error> {
    // SAFETY: the caller vouches for it.
    let map = unsafe { object(result) }?.map.as_ref();
    let map = map.ok_or_else(|| Error::new(ErrorKind::InvalidArgument, "the result has no map"))?;
    memory::ensure(64 * map.matrix().iter().chain(map.shift()).map(Number::weight).sum::<usize>())?;
    Ok(map)
}

/// A result that has the map with these entries: the `dim` rows of a matrix of determinant 1 or -1, and then the shift.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_result_from_map(
    dim: usize,
    r#type: latsize_number_type,
    entries: *const c_void,
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
) -> latsize_status {
    let read = |entries: Numbers| -> Result<Map, Error> {
        let (table, budget) = (Table::read(entries, dim, dim + 1)?, &mut Budget::new(None, None));
        let whole =
            |i: usize| Some(table.point(i).lowest()).filter(|row| row.den().is_one()).map(Point::into_numerators);
        let rows = (0..dim).map(whole).collect::<Option<Rows>>().unwrap_or_default();
        let is_map = !rows.is_empty() && elimination::is_unimodular(&rows, budget)?;
        ensure!(is_map, InvalidArgument, "the matrix of a map has integers, and the determinant 1 or -1");
        let (shift, style) = (table.point(dim), Style { is_rounded: table.is_rounded(), ..Style::default() });
        Ok(Map::new(rows, style.numbers(shift.numerators().into(), shift.den(), budget)?))
    };
    // SAFETY: the caller vouches for each pointer.
    unsafe {
        give(result, error, || {
            check_dim(dim, MAX_DIM, "a map")?;
            let map = Entries::matrix(r#type, entries, [dim + 1, dim], dim + 1).with(read)?;
            Ok((Box::new(latsize_result { map: Some(map), ..Default::default() }), Ok(())))
        })
    }
}

/// The map of `first`, followed by that of `second`. It fills the four parts of that map and of its inverse.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_result_then(
    first: *const latsize_result,
    second: *const latsize_result,
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
) -> latsize_status {
    // SAFETY: the caller vouches for each pointer.
    unsafe {
        give(result, error, || {
            let unlike = || Error::new(ErrorKind::InvalidArgument, "the two maps have different dimensions");
            let map = map_of(first)?.then(map_of(second)?).ok_or_else(unlike)?;
            Ok((Box::new(latsize_result { map: Some(map), ..Default::default() }), Ok(())))
        })
    }
}

/// The images of `count` points under the map of a result, in LATSIZE_MATRIX.
///
/// Each coordinate is computed exactly. It is rounded once if the points or the shift are doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_result_apply(
    map: *const latsize_result,
    r#type: latsize_number_type,
    points: *const c_void,
    count: usize,
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
) -> latsize_status {
    let images = |map: &Map, points: Numbers| -> Result<Vec<Number>, Error> {
        let table = Table::read(points, map.shift().len(), MAX_POINTS)?;
        let mut images = memory::reserved(table.count * table.width)?;
        for point in (0..table.count).map(|i| table.point(i)) {
            memory::ensure(16 * memory::weight(point.homogeneous()))?;
            images.extend(map.image(&point, table.is_rounded()));
        }
        Ok(images)
    };
    // SAFETY: the caller vouches for each pointer.
    unsafe {
        give(result, error, || {
            let map = map_of(map)?;
            let input = Entries::matrix(r#type, points, [count, map.shift().len()], MAX_POINTS);
            Ok((Box::new(vectors(Vec::new(), input.with(|points| images(map, points))?)), Ok(())))
        })
    }
}
