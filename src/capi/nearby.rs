//! The lattice vectors near a target.

use super::body::latsize_body;
use super::guard::{array, explain, extent, object, store};
use super::input::{Entries, latsize_number_type};
use super::questions::{ask, latsize_vector_fn, relay, vectors};
use super::result::latsize_result;
use super::status::{latsize_error, latsize_status};
use crate::limits::MAX_BODY_DIM;
use crate::numbers::memory;
use crate::questions::{Closest, Images};
use crate::runtime::check_dim;
use crate::status::ErrorKind;
use libc::c_void;

fn nearest(found: Closest) -> latsize_result {
    latsize_result { cell: found.vector, ..vectors(vec![found.distance], found.coefficients) }
}

/// A lattice vector nearest to a target under the body's norm: its coefficients in LATSIZE_MATRIX, and its distance
/// in LATSIZE_VALUES. For a cell, LATSIZE_CELL has coefficients * cell.
///
/// The target has `length` entries. A cell takes it in the coordinates of its space, and any other body in those of its
/// lattice vectors. Of vectors that tie, it gives the one whose coefficients are lexicographically least. Rounded
/// callbacks, support functions and norm callbacks may give any of them. A flat body gives LATSIZE_ZERO_NORM.
///
/// A callback is asked about multiples of the difference from the target. For one in doubles they have up to 53 bits.
/// An exact one takes a target whose common denominator is below 2^32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_closest(
    body: *const latsize_body,
    r#type: latsize_number_type,
    target: *const c_void,
    length: usize,
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
) -> latsize_status {
    let input = Entries::row(r#type, target, length);
    // SAFETY: the caller vouches for each pointer.
    unsafe { ask(body, result, error, |body| input.with(|target| body.closest(target)).map(nearest)) }
}

/// The same for a cell under any norm or a Gram matrix, among the vectors whose coefficients are from `lower` to `upper`.
///
/// Each has `dim` entries, or is NULL. INT64_MIN in `lower` and INT64_MAX in `upper` are no bound.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_bounded_closest(
    body: *const latsize_body,
    r#type: latsize_number_type,
    target: *const c_void,
    length: usize,
    lower: *const i64,
    upper: *const i64,
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
) -> latsize_status {
    let input = Entries::row(r#type, target, length);
    let open = [[i64::MIN; MAX_BODY_DIM], [i64::MAX; MAX_BODY_DIM]];
    // SAFETY: the caller vouches for each pointer.
    unsafe {
        ask(body, result, error, |body| {
            check_dim(body.dim(), MAX_BODY_DIM, "a closest vector")?;
            let side = |given: *const i64, i: usize| {
                array(if given.is_null() { open[i].as_ptr() } else { given }, 1, body.dim())
            };
            input.with(|target| body.bounded_closest(target, side(lower, 0)?, side(upper, 1)?)).map(nearest)
        })
    }
}

/// The coefficients of the `count` lattice vectors nearest to a target in LATSIZE_MATRIX, and their distances in LATSIZE_VALUES.
///
/// The nearest comes first, and those that tie are in lexicographic order. The target is as in latsize_body_closest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_nearest_vectors(
    body: *const latsize_body,
    r#type: latsize_number_type,
    target: *const c_void,
    length: usize,
    count: usize,
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
) -> latsize_status {
    let input = Entries::row(r#type, target, length);
    // SAFETY: the caller vouches for each pointer.
    unsafe {
        ask(body, result, error, |body| {
            input.with(|target| body.nearest_vectors(target, count)).map(|found| vectors(found.norms, found.vectors))
        })
    }
}

/// The same for the `count` shortest non-zero vectors. Of each pair h, -h it gives the one that latsize_body_short_vectors does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_shortest_vectors(
    body: *const latsize_body,
    count: usize,
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
) -> latsize_status {
    // SAFETY: the caller vouches for each pointer.
    unsafe {
        ask(body, result, error, |body| body.shortest_vectors(count).map(|found| vectors(found.norms, found.vectors)))
    }
}

/// Hands `visit` the coefficients and the distance of each lattice vector within the one number at `bound` of a target.
///
/// The target is as in latsize_body_closest, and both have one `type`. The order and the ties are as in
/// latsize_body_short_vectors.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_close_vectors(
    body: *const latsize_body,
    r#type: latsize_number_type,
    target: *const c_void,
    length: usize,
    bound: *const c_void,
    visit: latsize_vector_fn,
    context: *mut c_void,
    error: *mut latsize_error,
) -> latsize_status {
    let target = Entries::row(r#type, target, length);
    let bound = Entries::row(r#type, bound, 1);
    // SAFETY: the caller vouches for the callback and for each pointer.
    unsafe {
        explain(error, || {
            let (body, visit) = (object(body)?, relay(visit, context)?);
            target.with(|target| bound.with(|bound| body.0.close_vectors(target, bound, visit)))
        })
    }
}

/// Writes the minimum images of `count` displacements in a Euclidean cell: each, less the lattice vector nearest to it.
///
/// A row of `displacements` and of `images` has as many entries as a row of the cell. They may be the same array, and
/// must not overlap otherwise. `coefficients` may be NULL, and gets `dim` entries a row: those of the lattice vector.
///
/// It is right for any skew. The work is in doubles, so an image is right up to the rounding of its displacement, and
/// either of two that tie may come. If an entry is not finite, nothing is written.
///
/// The first call on a body allocates, since it computes a basis and keeps it. After that only the exact search does. That
/// serves a displacement more than 2^30 cells away, a cell whose reduced lengths differ by more than 2^40, and coefficients
/// under a shear of more than 2^26.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_minimum_images(
    body: *const latsize_body,
    displacements: *const f64,
    count: usize,
    images: *mut f64,
    coefficients: *mut i64,
    error: *mut latsize_error,
) -> latsize_status {
    // SAFETY: the caller vouches for `count` rows behind each pointer. Each share of the input is copied before its
    // images are stored, so the two may be one array.
    unsafe {
        explain(error, || {
            let body = &object(body)?.0;
            let (space, rank) = (body.space_dim(), if coefficients.is_null() { 0 } else { body.dim() });
            extent(images, count, space).and(extent(coefficients, count, rank)).and(memory::ensure(0))?;
            let (frame, share) = (Images::new(body, array(displacements, count, space)?)?, 768 / space);
            // A single displacement must not pay for clearing the room of a whole share.
            let (mut few, mut many) = (([0.0; 16], [0; 16]), None);
            let (vectors, steps): (&mut [f64], &mut [i64]) = if count * space <= 16 {
                (&mut few.0, &mut few.1)
            } else {
                let (vectors, steps) = many.insert(([0.0; 768], [0; 768]));
                (vectors, steps)
            };
            for first in (0..count).step_by(share) {
                let rows = share.min(count - first);
                let (vectors, steps) =
                    (&mut vectors[..rows * space], steps.get_mut(..rows * rank).ok_or(ErrorKind::Internal)?);
                vectors.copy_from_slice(array(displacements.add(first * space), rows, space)?);
                frame.wrap(first, vectors, steps)?;
                store(images, first * space, vectors);
                if rank > 0 {
                    store(coefficients, first * rank, steps);
                }
            }
            Ok(())
        })
    }
}
