//! One function for each question about a body.

use super::body::latsize_body;
use super::float_mode::HostMode;
use super::guard::{Shared, array, checked, create, explain, extent, object, produce, store};
use super::input::{Entries, latsize_number_type};
use super::result::latsize_result;
use super::status::{latsize_error, latsize_status};
use crate::bodies::Body;
use crate::limits::{MAX_DIM, MAX_POINTS};
use crate::numbers::{Number, memory};
use crate::questions::{Degree, Size, SmallestBox, Width, least_degree};
use crate::runtime::{Error, check_count, check_dim};
use crate::status::{ErrorKind, Step};
use libc::{c_int, c_void};
use std::ops::ControlFlow;

/// Takes one short vector and returns 0. Any other value stops the list.
///
/// `vector` has the entries in LATSIZE_MATRIX and the norm in LATSIZE_VALUES. It is valid during the
/// call only, and the library frees it.
pub type latsize_vector_fn = Option<unsafe extern "C" fn(context: *mut c_void, vector: *const latsize_result) -> c_int>;

/// Which degree of a polynomial to make least.
pub type latsize_degree = i32;
/// The largest degree in any one variable.
pub const LATSIZE_DEGREE_PARTIAL: latsize_degree = 0;
/// The total degree.
pub const LATSIZE_DEGREE_TOTAL: latsize_degree = 1;

/// Gives a result, which may come with a failing status: that of a search that was cut short.
pub(super) unsafe fn give(
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
    question: impl FnOnce() -> Result<(Box<latsize_result>, Result<(), Error>), Error>,
) -> latsize_status {
    let mut proof = Ok(());
    let unfinished = |failure: Error| match failure.progress() {
        Some(progress) => Ok((Box::new(latsize_result::unfinished(progress)), Err(failure))),
        None => Err(failure),
    };
    let answer = |proof: &mut _| {
        let answer;
        (answer, *proof) = question().or_else(unfinished)?;
        Ok(answer)
    };
    // SAFETY: the caller vouches for both outputs.
    unsafe { produce(result, error, || create(result, || answer(&mut proof)).and(proof)) }
}

pub(super) unsafe fn ask(
    body: *const latsize_body,
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
    question: impl FnOnce(&Body) -> Result<latsize_result, Error>,
) -> latsize_status {
    // SAFETY: the caller vouches for each pointer.
    unsafe { give(result, error, || Ok((Box::new(question(&object(body)?.0)?), Ok(())))) }
}

/// A size, and whether it is proved.
pub(super) fn bounded(size: Size) -> (Box<latsize_result>, Result<(), Error>) {
    let values: Vec<Number> = size.proved().cloned().into_iter().collect();
    let proof = if values.is_empty() { Err(ErrorKind::LimitReached.into()) } else { Ok(()) };
    let bounds = vec![size.lower, size.upper];
    (Box::new(latsize_result { values, bounds, map: Some(size.map), form: size.dilate, ..Default::default() }), proof)
}

#[inline(always)]
pub(super) fn vectors(values: Vec<Number>, rows: Vec<Number>) -> latsize_result {
    latsize_result { values, rows, ..Default::default() }
}

/// The host's callback, as a list takes it. The caller vouches for it and for its context.
pub(super) unsafe fn relay(
    visit: latsize_vector_fn,
    context: *mut c_void,
) -> Step<impl FnMut(&[Number], &Number) -> ControlFlow<()>> {
    let (visit, mut result) = (visit.ok_or(ErrorKind::NullPointer)?, latsize_result::default());
    memory::ensure(0)?;
    Ok(move |h: &[Number], norm: &Number| {
        h.clone_into(&mut result.rows);
        std::slice::from_ref(norm).clone_into(&mut result.values);
        // SAFETY: as the caller vouches.
        let returned = HostMode::get().run(|| unsafe { visit(context, &result) });
        if returned == 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })
}

/// The norm of a vector of `dim` entries, in LATSIZE_VALUES. For a convex body that is its width along it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_norm(
    body: *const latsize_body,
    r#type: latsize_number_type,
    vector: *const c_void,
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
) -> latsize_status {
    // SAFETY: the caller vouches for each pointer.
    unsafe {
        ask(body, result, error, |body| {
            let input = Entries::row(r#type, vector, body.dim());
            Ok(vectors(vec![input.with(|vector| body.norm(vector))?], Vec::new()))
        })
    }
}

/// A Minkowski basis in LATSIZE_MATRIX, and its norms mu_1 ... mu_dim in LATSIZE_VALUES.
///
/// For a convex body in up to three dimensions the norms are the sides of its smallest box.
/// For a cell, LATSIZE_CELL has the reduced cell.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_basis(
    body: *const latsize_body,
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
) -> latsize_status {
    let question = |body: &Body| {
        body.basis().map(|basis| latsize_result { cell: basis.cell, ..vectors(basis.norms, basis.matrix) })
    };
    // SAFETY: the caller vouches for each pointer.
    unsafe { ask(body, result, error, question) }
}

/// The successive minima in LATSIZE_VALUES, and vectors that attain them in LATSIZE_MATRIX.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_minima(
    body: *const latsize_body,
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
) -> latsize_status {
    // SAFETY: the caller vouches for each pointer.
    unsafe { ask(body, result, error, |body| body.minima().map(|minima| vectors(minima.norms, minima.vectors))) }
}

/// The map into the smallest box, as in latsize_cube_size, for points, inequalities, a support function or a maximiser.
///
/// It fills LATSIZE_VALUES with the widths, LATSIZE_MINIMA, and the four parts of the map and its inverse.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_box(
    body: *const latsize_body,
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
) -> latsize_status {
    let question = |body: &Body| {
        let SmallestBox { map, widths: values, minima } = body.smallest_box()?;
        Ok(latsize_result { values, minima, map: Some(map), ..Default::default() })
    };
    // SAFETY: the caller vouches for each pointer.
    unsafe { ask(body, result, error, question) }
}

/// The least l such that a unimodular image of the body lies in {x >= 0, sum of x <= l}.
///
/// It takes points, inequalities and maximisers that span up to 8 dimensions, and support functions with `dim` up to 2. A flat
/// body has the size that it has in the lattice of its own affine hull. It fills
/// LATSIZE_VALUES with l, LATSIZE_BOUNDS, and the four parts of the map and its inverse.
///
/// Past the plane it is a search of at most `limit` steps. 0 means 2 * 10^7 in three dimensions, and the body's own limit in more.
/// If it reaches that limit, the status is LATSIZE_LIMIT_REACHED and there is still a result to free: it has the bounds and the
/// best map found, and LATSIZE_VALUES is empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_simplex(
    body: *const latsize_body,
    limit: u64,
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
) -> latsize_status {
    // SAFETY: the caller vouches for each pointer.
    unsafe { give(result, error, || object(body)?.0.simplex_size((limit > 0).then_some(limit)).map(bounded)) }
}

/// The lattice width, or least norm, in LATSIZE_VALUES, and the vectors that attain it in LATSIZE_MATRIX.
///
/// They are in lexicographic order, and the first non-zero entry of each is positive. A flat body has
/// width 0, and gives a basis of its directions of width 0. Where norms
/// are doubles, those within a relative 1e-12 of the least one attain it.
///
/// The list is cut short at 100,000 vectors, or where the limit is reached after the width has been proved.
/// latsize_result_has_more then says so.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_width(
    body: *const latsize_body,
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
) -> latsize_status {
    let question = |body: &Body| {
        let Width { width, directions, has_more } = body.width()?;
        let mut answer = Box::<latsize_result>::default();
        (answer.values, answer.rows, answer.has_more) = (vec![width], directions, has_more);
        Ok((answer, Ok(())))
    };
    // SAFETY: the caller vouches for each pointer.
    unsafe { give(result, error, || question(&object(body)?.0)) }
}

/// The first direction found whose width is at most the one number at `enough`. That is all that branching needs.
///
/// LATSIZE_MATRIX has the direction, and LATSIZE_VALUES its width. If that is more than `enough`, it is the
/// lattice width.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_direction(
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
            input.with(|enough| body.direction(enough)).map(|found| vectors(vec![found.width], found.vector))
        })
    }
}

/// Hands `visit` each non-zero lattice vector whose norm is at most the one number at `bound`.
///
/// Of each pair h and -h it gives the one whose first non-zero entry is positive. The order is fixed,
/// but it is not by norm. A flat body has infinitely many, and gives LATSIZE_ZERO_NORM.
/// Ties are as in latsize_body_width.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_short_vectors(
    body: *const latsize_body,
    r#type: latsize_number_type,
    bound: *const c_void,
    visit: latsize_vector_fn,
    context: *mut c_void,
    error: *mut latsize_error,
) -> latsize_status {
    // SAFETY: the caller vouches for the callback and for each pointer.
    unsafe {
        explain(error, || {
            let (body, relay) = (object(body)?, relay(visit, context)?);
            Entries::row(r#type, bound, 1).with(|bound| body.0.short_vectors(bound, relay))
        })
    }
}

/// The same list in arrays with room for `capacity` vectors: `dim` entries each in `vectors`, and their norms, as
/// doubles, in `norms`. `*count` gets their number. `norms` may be NULL.
///
/// If there are more, the status is LATSIZE_BUFFER_TOO_SMALL, and the arrays are full.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_short_vector_array(
    body: *const latsize_body,
    r#type: latsize_number_type,
    bound: *const c_void,
    capacity: usize,
    vectors: *mut i64,
    norms: *mut f64,
    count: *mut usize,
    error: *mut latsize_error,
) -> latsize_status {
    // SAFETY: the caller vouches for each pointer, and for room for `capacity` vectors.
    unsafe {
        explain(error, || {
            let (body, mut found) = (&object(body)?.0, 0);
            extent(vectors, capacity, body.dim()).and(extent(norms, if norms.is_null() { 0 } else { capacity }, 1))?;
            checked(count).and(memory::ensure(0))?;
            let keep = |h: &[i64], norm: f64| {
                ErrorKind::BufferTooSmall.unless(found < capacity)?;
                store(vectors, found * h.len(), h);
                Shared(norms).store(found, &[norm]);
                found += 1;
                Ok(())
            };
            let ended = Entries::row(r#type, bound, 1).with(|bound| body.list_in_words(bound, keep));
            count.write(found);
            ended
        })
    }
}

/// The points that a body was given, or the vertices of its inequalities, in LATSIZE_MATRIX.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_points(
    body: *const latsize_body,
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
) -> latsize_status {
    // SAFETY: the caller vouches for each pointer.
    unsafe { ask(body, result, error, |body| Ok(vectors(Vec::new(), body.points()?))) }
}

/// The least degree of a Laurent polynomial in `dim` variables that has these `count` exponent vectors.
///
/// For the total degree, the exponents may span up to 8 dimensions.
/// The term with exponents e gets the exponents matrix * e + shift. So variable j becomes the monomial
/// whose exponents are column j of the matrix, and the shift is the monomial factor. The result and
/// `limit` are as in latsize_body_simplex.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_least_degree(
    dim: usize,
    exponents: *const i64,
    count: usize,
    degree: latsize_degree,
    limit: u64,
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
) -> latsize_status {
    let degree = match degree {
        LATSIZE_DEGREE_PARTIAL => Ok(Degree::Partial),
        LATSIZE_DEGREE_TOTAL => Ok(Degree::Total),
        _ => Err(ErrorKind::InvalidArgument),
    };
    // SAFETY: the caller vouches for each pointer.
    unsafe {
        give(result, error, || {
            check_dim(dim, MAX_DIM, "a polynomial").and(check_count(count, MAX_POINTS))?;
            least_degree(dim, array(exponents, count, dim)?, degree?, (limit > 0).then_some(limit)).map(bounded)
        })
    }
}

/// For a body from generators: in LATSIZE_CELL the basis whose coefficients its vectors are, and how that was made.
///
/// LATSIZE_MATRIX is square, with an entry for each generator in a row, and has determinant 1 or -1. Its first `dim` rows are
/// the combinations that make the basis. The others are a basis of the relations, which are the combinations that make 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_span(
    body: *const latsize_body,
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
) -> latsize_status {
    let question = |body: &Body| {
        let span = body.span()?;
        memory::ensure(span.matrix.iter().chain(&span.relations).chain(&span.cell).map(|x| 32 + x.weight()).sum())?;
        let rows = [&span.matrix[..], &span.relations].concat();
        Ok(latsize_result { cell: span.cell.clone(), rows, ..Default::default() })
    };
    // SAFETY: the caller vouches for each pointer.
    unsafe { ask(body, result, error, question) }
}
