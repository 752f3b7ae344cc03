//! What a solver asks: the quick basis, a direction to branch along, and integer points.

use super::body::latsize_body;
use super::guard::{explain, object};
use super::input::{Entries, latsize_number_type};
use super::questions::{ask, latsize_vector_fn, relay, vectors};
use super::result::latsize_result;
use super::status::{latsize_error, latsize_status};
use crate::bodies::Body;
use crate::numbers::Number;
use crate::questions::QuickBasis;
use crate::status::Step;
use libc::c_void;
use std::ops::ControlFlow;

/// A basis of short rows in polynomial time. It is not proved to be the shortest, but its numbers are proved.
///
/// LATSIZE_MATRIX has the rows, shortest first, LATSIZE_INVERSE_MATRIX its inverse, and LATSIZE_VALUES their norms.
/// LATSIZE_BOUNDS has bounds on the least norm. For a convex body, LATSIZE_EXTENTS has the range of each row, its error included.
/// Rows of width 0 are the body's equations. Rows of no finite width come last, and have no value and no extent.
/// A maximiser that returns LATSIZE_UNBOUNDED may write a ray in place of the point. Without one, some rows of finite
/// width may be missed. Rounding or a limit makes the basis poorer, and the status is still LATSIZE_OK. It fails only if a
/// norm is too coarse even along the axes, or if the extents alone take more than both the limit and 2 * 10^8 steps.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_quick_basis(
    body: *const latsize_body,
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
) -> latsize_status {
    let question = |body: &Body| {
        let QuickBasis { matrix, inverse, norms, extents, lower } = body.quick_basis()?;
        let bounds = [lower].into_iter().chain(norms.first().cloned()).collect();
        let extents = extents.into_flattened();
        Ok(latsize_result { bounds, inverse_rows: inverse, extents, ..vectors(norms, matrix) })
    };
    // SAFETY: the caller vouches for each pointer.
    unsafe { ask(body, result, error, question) }
}

/// As latsize_body_direction, among the directions that are not equations of the body. A point gives LATSIZE_ZERO_NORM.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_branching_direction(
    body: *const latsize_body,
    r#type: latsize_number_type,
    enough: *const c_void,
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
) -> latsize_status {
    let input = Entries::row(r#type, enough, 1);
    // SAFETY: the caller vouches for each pointer.
    unsafe {
        ask(body, result, error, |body| {
            input.with(|enough| body.branching_direction(enough)).map(|found| vectors(vec![found.width], found.vector))
        })
    }
}

/// One integer point of a body from inequalities or points, in LATSIZE_MATRIX. If that is empty, there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_integer_point(
    body: *const latsize_body,
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
) -> latsize_status {
    // SAFETY: the caller vouches for each pointer.
    unsafe { ask(body, result, error, |body| Ok(vectors(Vec::new(), body.integer_point()?.unwrap_or_default()))) }
}

/// The number of integer points in LATSIZE_VALUES, or LATSIZE_INFINITE. If it is cut short, LATSIZE_BOUNDS has the
/// count so far.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_integer_count(
    body: *const latsize_body,
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
) -> latsize_status {
    // SAFETY: the caller vouches for each pointer.
    unsafe { ask(body, result, error, |body| Ok(vectors(vec![body.integer_count()?], Vec::new()))) }
}

/// Hands `visit` each integer point in LATSIZE_MATRIX, with its number from 1 in LATSIZE_VALUES. It takes constant memory.
///
/// Infinitely many give LATSIZE_INFINITE, before any is handed on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_integer_points(
    body: *const latsize_body,
    visit: latsize_vector_fn,
    context: *mut c_void,
    error: *mut latsize_error,
) -> latsize_status {
    // SAFETY: the caller vouches for the callback and for each pointer.
    unsafe { explain(error, || object(body)?.0.integer_points(numbered(visit, context)?)) }
}

/// The host's callback, as a list of points takes it. The caller vouches for it and for its context.
unsafe fn numbered(visit: latsize_vector_fn, context: *mut c_void) -> Step<impl FnMut(&[Number]) -> ControlFlow<()>> {
    // SAFETY: as the caller vouches.
    let (mut relay, mut count) = (unsafe { relay(visit, context) }?, 0i64);
    Ok(move |point: &[Number]| {
        count += 1;
        relay(point, &count.into())
    })
}

/// As latsize_body_integer_point, for the relative interior: the interior within the affine hull. A body with none is hollow.
///
/// The questions about the interior take at most 64 variables, all integer, and no congruences. Any other model gives
/// LATSIZE_WRONG_BODY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_interior_point(
    body: *const latsize_body,
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
) -> latsize_status {
    // SAFETY: the caller vouches for each pointer.
    unsafe { ask(body, result, error, |body| Ok(vectors(Vec::new(), body.interior_point()?.unwrap_or_default()))) }
}

/// As latsize_body_integer_count, for the relative interior.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_interior_count(
    body: *const latsize_body,
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
) -> latsize_status {
    // SAFETY: the caller vouches for each pointer.
    unsafe { ask(body, result, error, |body| Ok(vectors(vec![body.interior_count()?], Vec::new()))) }
}

/// As latsize_body_integer_points, for the relative interior.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_interior_points(
    body: *const latsize_body,
    visit: latsize_vector_fn,
    context: *mut c_void,
    error: *mut latsize_error,
) -> latsize_status {
    // SAFETY: the caller vouches for the callback and for each pointer.
    unsafe { explain(error, || object(body)?.0.interior_points(numbered(visit, context)?)) }
}

/// An integer point where objective . x is greatest in LATSIZE_MATRIX, and that value in LATSIZE_VALUES.
///
/// The objective has `dim` entries. Both parts are empty if there is no integer point. If there is no greatest value, the
/// status is LATSIZE_UNBOUNDED_OBJECTIVE. If it is cut short, LATSIZE_MATRIX has the best point. LATSIZE_BOUNDS then has
/// that point's value, or minus infinity before the first, and then a proved upper bound once there is one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_integer_maximum(
    body: *const latsize_body,
    r#type: latsize_number_type,
    objective: *const c_void,
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
) -> latsize_status {
    // SAFETY: the caller vouches for each pointer.
    unsafe {
        ask(body, result, error, |body| {
            let input = Entries::row(r#type, objective, body.dim());
            let found = input.with(|objective| body.integer_maximum(objective))?;
            Ok(found.map(|found| vectors(vec![found.value], found.point)).unwrap_or_default())
        })
    }
}
