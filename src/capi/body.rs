//! One constructor for each kind of body.

use super::guard::{create, destroy, object, produce};
use super::input::{Entries, latsize_number_type};
use super::status::{latsize_error, latsize_status};
use crate::bodies::Body;
use crate::fast::CellNorm;
use crate::limits::{MAX_BODY_DIM, MAX_COLUMNS, MAX_GENERATORS, MAX_INEQUALITIES, MAX_MODEL_DIM, MAX_POINTS};
use crate::runtime::{Error, Numbers, check_dim};
use crate::status::ErrorKind;
use libc::c_void;

/// A convex body, a unit ball or a lattice: anything that gives integer vectors a norm.
///
/// A constructor copies its input, and sets `*body` to NULL if it fails. No question changes a body, so
/// threads may share it. `dim` is 1 to 64, or up to 512 for an integer program. Free it with latsize_body_free.
///
/// A constructor checks its input for at most a few tenths of a second. Longer checks are left to the first question,
/// under its limit and its poll, and that question then gives the refusal.
pub struct latsize_body(pub(super) Body<'static>);

/// The norm of the space that a cell lies in.
pub type latsize_cell_norm = i32;
/// The ordinary length.
pub const LATSIZE_NORM_EUCLIDEAN: latsize_cell_norm = 0;
/// The 1-norm: the sum of the absolute coordinates.
pub const LATSIZE_NORM_SUM: latsize_cell_norm = 1;
/// The max-norm: the largest absolute coordinate.
pub const LATSIZE_NORM_MAX: latsize_cell_norm = 2;

#[inline(always)]
pub(super) fn cell_norm(norm: latsize_cell_norm) -> Result<CellNorm, Error> {
    match norm {
        LATSIZE_NORM_EUCLIDEAN => Ok(CellNorm::Euclidean),
        LATSIZE_NORM_SUM => Ok(CellNorm::Sum),
        LATSIZE_NORM_MAX => Ok(CellNorm::Max),
        _ => Err(Error::new(ErrorKind::InvalidArgument, format!("{norm} is not a cell norm"))),
    }
}

/// Sets `*body` to what `make` gives.
#[inline(always)]
pub(super) unsafe fn construct(
    body: *mut *mut latsize_body,
    error: *mut latsize_error,
    make: impl FnOnce() -> Result<Body<'static>, Error>,
) -> latsize_status {
    // SAFETY: the caller vouches for both outputs.
    unsafe { produce(body, error, || create(body, || make().map(latsize_body).map(Box::new))) }
}

const _: () = assert!(crate::limits::MAX_AMBIENT_DIM == MAX_BODY_DIM);

/// Hands a constructor the rows of a cell, unless their shape is refused.
#[inline(always)]
pub(super) unsafe fn read_cell(
    dim: usize,
    kind: latsize_number_type,
    rows: *const c_void,
    ambient: usize,
    make: impl FnOnce(Numbers) -> Result<Body<'static>, Error>,
) -> Result<Body<'static>, Error> {
    check_dim(dim, MAX_BODY_DIM, "a cell")?;
    check_dim(ambient, MAX_COLUMNS, "the space of a cell")?;
    // SAFETY: the caller vouches for the rows.
    unsafe { Entries::matrix(kind, rows, [dim, ambient], dim).with(make) }
}

/// Hands a constructor its dimension and its matrix. A dimension that it will refuse says nothing of the caller's array,
/// which is then not read.
unsafe fn read(
    dim: usize,
    input: Entries,
    make: impl FnOnce(usize, Numbers) -> Result<Body<'static>, Error>,
) -> Result<Body<'static>, Error> {
    let make = |rows: Numbers| make(dim, rows);
    // SAFETY: the caller vouches for the matrix.
    if (1..=MAX_BODY_DIM).contains(&dim) { unsafe { input.with(make) } } else { make(Numbers::Integers(&[])) }
}

/// The convex hull of `count` points of `dim` coordinates.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_from_points(
    dim: usize,
    r#type: latsize_number_type,
    points: *const c_void,
    count: usize,
    body: *mut *mut latsize_body,
    error: *mut latsize_error,
) -> latsize_status {
    let input = Entries::matrix(r#type, points, [count, dim], MAX_POINTS);
    // SAFETY: the caller vouches for each pointer.
    unsafe { construct(body, error, || read(dim, input, Body::from_points)) }
}

/// The solutions of `count` rows (b, a) of `dim` + 1 entries, which say b + a . x >= 0.
///
/// The first `equations` rows say b + a . x = 0 instead. The body may be flat, but not empty or unbounded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_from_inequalities(
    dim: usize,
    r#type: latsize_number_type,
    rows: *const c_void,
    count: usize,
    equations: usize,
    body: *mut *mut latsize_body,
    error: *mut latsize_error,
) -> latsize_status {
    let input = Entries::matrix(r#type, rows, [count, dim.saturating_add(1)], MAX_INEQUALITIES);
    // SAFETY: the caller vouches for each pointer.
    unsafe { construct(body, error, || read(dim, input, |dim, rows| Body::from_inequalities(dim, rows, equations))) }
}

/// The same, but the polyhedron may be empty or unbounded.
///
/// It answers the questions about integer points, and has a quick basis unless it is empty. The other questions give
/// LATSIZE_EMPTY or LATSIZE_UNBOUNDED then. For its integer points alone it may have up to 512 dimensions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_from_polyhedron(
    dim: usize,
    r#type: latsize_number_type,
    rows: *const c_void,
    count: usize,
    equations: usize,
    body: *mut *mut latsize_body,
    error: *mut latsize_error,
) -> latsize_status {
    let input = Entries::matrix(r#type, rows, [count, dim.saturating_add(1)], MAX_INEQUALITIES);
    // SAFETY: the caller vouches for each pointer.
    unsafe {
        construct(body, error, || {
            check_dim(dim, MAX_MODEL_DIM, "a polyhedron")?;
            input.with(|rows| Body::from_polyhedron(dim, rows, equations))
        })
    }
}

/// The norm whose unit ball is the hull of `count` points. It must be symmetric and solid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_from_ball_vertices(
    dim: usize,
    r#type: latsize_number_type,
    vertices: *const c_void,
    count: usize,
    body: *mut *mut latsize_body,
    error: *mut latsize_error,
) -> latsize_status {
    let input = Entries::matrix(r#type, vertices, [count, dim], MAX_INEQUALITIES);
    // SAFETY: the caller vouches for each pointer.
    unsafe { construct(body, error, || read(dim, input, Body::from_ball_vertices)) }
}

/// The same, for a unit ball that solves `count` rows (b, a), which say b + a . x >= 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_from_ball_inequalities(
    dim: usize,
    r#type: latsize_number_type,
    rows: *const c_void,
    count: usize,
    body: *mut *mut latsize_body,
    error: *mut latsize_error,
) -> latsize_status {
    let input = Entries::matrix(r#type, rows, [count, dim.saturating_add(1)], MAX_INEQUALITIES);
    // SAFETY: the caller vouches for each pointer.
    unsafe { construct(body, error, || read(dim, input, Body::from_ball_inequalities)) }
}

/// The lattice that `dim` rows of `ambient` coordinates span: a crystal cell. Its vectors are their
/// coefficients. `ambient` is at most 100,000.
///
/// A cell of type LATSIZE_DOUBLE is answered in doubles, and lengths within a relative 1e-12 of each
/// other count as tied. Any other cell is answered exactly. Of a slab or a wire, give the periodic rows alone.
/// Rows that are dependent within the rounding of their floating-point entries give LATSIZE_DEPENDENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_from_cell(
    dim: usize,
    r#type: latsize_number_type,
    rows: *const c_void,
    ambient: usize,
    norm: latsize_cell_norm,
    body: *mut *mut latsize_body,
    error: *mut latsize_error,
) -> latsize_status {
    let make = |rows: Numbers| Body::from_cell(ambient, rows, cell_norm(norm)?);
    // SAFETY: the caller vouches for each pointer.
    unsafe { construct(body, error, || read_cell(dim, r#type, rows, ambient, make)) }
}

/// The lattice that `count` exact rows of `ambient` coordinates generate. They may depend on each other, and be up to 1,000.
///
/// It is the cell of a basis of that lattice, which latsize_body_span gives. Doubles must be whole numbers. `ambient` is at
/// most 64.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_from_generators(
    count: usize,
    r#type: latsize_number_type,
    rows: *const c_void,
    ambient: usize,
    norm: latsize_cell_norm,
    body: *mut *mut latsize_body,
    error: *mut latsize_error,
) -> latsize_status {
    let input = Entries::matrix(r#type, rows, [count, ambient], MAX_GENERATORS);
    let make = |ambient, rows: Numbers| Body::from_generators(ambient, rows, cell_norm(norm)?);
    // SAFETY: the caller vouches for each pointer.
    unsafe { construct(body, error, || read(ambient, input, make)) }
}

/// The Euclidean cell in doubles with the three `lengths` a, b, c and the three `angles` alpha, beta, gamma in degrees.
///
/// Its first row lies along the first axis, and its second in the plane of the first two.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_from_lengths_and_angles(
    lengths: *const f64,
    angles: *const f64,
    body: *mut *mut latsize_body,
    error: *mut latsize_error,
) -> latsize_status {
    // SAFETY: the caller vouches for three numbers at each input, and for both outputs.
    unsafe {
        construct(body, error, || Body::from_lengths_and_angles(*object(lengths.cast())?, *object(angles.cast())?))
    }
}

/// The Euclidean lattice with this symmetric, positive definite Gram matrix.
///
/// One of type LATSIZE_DOUBLE need only be symmetric up to rounding, and the mean with its transpose is taken.
/// It must be definite by more than that rounding.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_from_gram(
    dim: usize,
    r#type: latsize_number_type,
    gram: *const c_void,
    body: *mut *mut latsize_body,
    error: *mut latsize_error,
) -> latsize_status {
    let input = Entries::matrix(r#type, gram, [dim, dim], dim);
    // SAFETY: the caller vouches for each pointer.
    unsafe { construct(body, error, || read(dim, input, Body::from_gram)) }
}

/// The `dim` that the body was made with, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_dim(body: *const latsize_body) -> usize {
    // SAFETY: the caller vouches for it.
    unsafe { object(body) }.map_or(0, |body| body.0.dim())
}

/// The number of entries in a target: for a cell the length of its rows, and otherwise `dim`. It is 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_space_dim(body: *const latsize_body) -> usize {
    // SAFETY: the caller vouches for it.
    unsafe { object(body) }.map_or(0, |body| body.0.space_dim())
}

/// Frees a body. NULL is allowed. Results from it stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_free(body: *mut latsize_body) {
    // SAFETY: the caller gives up a body from a constructor.
    unsafe { destroy(body) };
}
