//! Integer programs as their authors have them.

use super::body::{construct, latsize_body};
use super::guard::{array, object, sized};
use super::input::{Entries, latsize_number_type};
use super::questions::{ask, vectors};
use super::result::latsize_result;
use super::status::{latsize_error, latsize_status};
use crate::bodies::{Body, Model};
use crate::limits::{MAX_INEQUALITIES, MAX_MODEL_BYTES, MAX_MODEL_DIM};
use crate::numbers::memory;
use crate::questions::{Goal, Sense};
use crate::runtime::{Error, Numbers, check_dim, ensure};
use crate::status::ErrorKind;
use libc::{c_char, c_void};

/// Which way an objective goes.
pub type latsize_sense = i64;
/// As the model file says. Any other objective is made greatest.
pub const LATSIZE_SENSE_DEFAULT: latsize_sense = 0;
/// It is made least.
pub const LATSIZE_SENSE_MIN: latsize_sense = 1;
/// It is made greatest.
pub const LATSIZE_SENSE_MAX: latsize_sense = 2;

/// An array of numbers of one type. NULL says that it is not given.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct latsize_numbers {
    /// The type of its entries.
    pub r#type: latsize_number_type,
    /// The entries.
    pub data: *const c_void,
}

/// An integer program, and what is asked of it. Zero it and set `size`; a zero field means its default.
///
/// latsize_body_from_model reads the fields up to `congruence_count`, and latsize_body_solve the others. A floating-point
/// entry stands for the simple fraction that it rounds.
#[repr(C)]
pub struct latsize_model {
    /// sizeof(latsize_model).
    pub size: usize,
    /// The number of variables, from 1 to 512.
    pub dim: usize,
    /// Rows (b, a) of `dim` + 1 entries, which say b + a . x >= 0.
    pub rows: latsize_numbers,
    /// The number of rows.
    pub row_count: usize,
    /// This many of the first rows say b + a . x = 0 instead.
    pub equations: usize,
    /// A lower bound for each variable. One that is not there is an infinite double, the text "-inf", or the ratio -1/0.
    pub lower: latsize_numbers,
    /// The same for the upper bounds.
    pub upper: latsize_numbers,
    /// For each variable, 1 if it is an integer and 0 if it is continuous. Without it all are integers.
    pub integrality: *const u8,
    /// Rows (m, b, a) of `dim` + 2 entries, which say that b + a . x is a multiple of m.
    pub congruences: latsize_numbers,
    /// The number of those, up to 512.
    pub congruence_count: usize,
    /// One coefficient for each variable. It takes the place of a model file's objective.
    pub objective: latsize_numbers,
    /// Whether that is made least or greatest.
    pub sense: latsize_sense,
    /// How many points are wanted, up to a million. The default is 1.
    pub first: usize,
    /// A point to start from. Its integer variables are rounded, and its continuous ones are found anew.
    pub start: latsize_numbers,
    /// One number. A point with a worse value is not wanted.
    pub cutoff: latsize_numbers,
}

/// The size of the first struct that was released.
const OLDEST: usize = std::mem::offset_of!(latsize_model, cutoff) + size_of::<latsize_numbers>();

impl latsize_numbers {
    /// Hands `read` its rows, if it is given or has to be.
    unsafe fn with<T>(
        self,
        [rows, width]: [usize; 2],
        is_needed: bool,
        read: impl FnOnce(Option<Numbers>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if rows == 0 || self.data.is_null() && !is_needed {
            return read(None);
        }
        let entries = Entries::matrix(self.r#type, self.data, [rows, width], MAX_INEQUALITIES);
        // SAFETY: the caller vouches for that many rows.
        unsafe { entries.with(|numbers| read(Some(numbers))) }
    }
}

impl latsize_model {
    unsafe fn body(&self) -> Result<Body<'static>, Error> {
        let Self { dim, equations, .. } = *self;
        check_dim(dim, MAX_MODEL_DIM, "an integer program")?;
        // SAFETY: the caller vouches for each array.
        unsafe {
            let flags = array(self.integrality, usize::from(!self.integrality.is_null()), dim)?;
            ensure!(flags.iter().all(|&flag| flag <= 1), InvalidArgument, "each entry of the integrality is 1 or 0");
            let flags: Vec<bool> = flags.iter().map(|&flag| flag == 1).collect();
            let integrality = Some(&flags[..]).filter(|flags| !flags.is_empty());
            self.rows.with([self.row_count, dim + 1], true, |rows| {
                let rows = rows.unwrap_or(Numbers::Integers(&[]));
                self.congruences.with([self.congruence_count, dim + 2], true, |congruences| {
                    self.lower.with([1, dim], false, |lower| {
                        self.upper.with([1, dim], false, |upper| {
                            Body::from_model(&Model { dim, rows, equations, lower, upper, integrality, congruences })
                        })
                    })
                })
            })
        }
    }

    /// Hands `ask` its goal for a body of this dimension.
    pub(super) unsafe fn with_goal<T>(
        model: *const Self,
        dim: usize,
        ask: impl FnOnce(&Goal) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if model.is_null() {
            return ask(&Goal::default());
        }
        // SAFETY: the caller vouches for the struct and for each array.
        unsafe {
            let model = sized(model, OLDEST)?;
            let sense = match model.sense {
                LATSIZE_SENSE_DEFAULT => None,
                LATSIZE_SENSE_MIN => Some(Sense::Min),
                LATSIZE_SENSE_MAX => Some(Sense::Max),
                other => return Err(Error::new(ErrorKind::InvalidArgument, format!("{other} is not a sense"))),
            };
            model.objective.with([1, dim], false, |objective| {
                model.start.with([1, dim], false, |start| {
                    model.cutoff.with([1, 1], false, |cutoff| {
                        ask(&Goal { objective, sense, first: model.first.max(1), start, cutoff })
                    })
                })
            })
        }
    }
}

/// An integer program, which may have bounds, continuous variables and congruences.
///
/// It answers latsize_body_solve and the other questions about integer points. Its quick basis is that of its integer
/// variables, followed by a unit row with no value for each continuous one.
///
/// Counts and lists refuse continuous variables, and the quick basis refuses more than 64 integer variables. A congruence may
/// not have a continuous variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_from_model(
    model: *const latsize_model,
    body: *mut *mut latsize_body,
    error: *mut latsize_error,
) -> latsize_status {
    // SAFETY: the caller vouches for each pointer.
    unsafe { construct(body, error, || sized(model, OLDEST)?.body()) }
}

/// The same from `length` bytes of a file in the MPS format, fixed or free, or in CPLEX's LP format. Its names are UTF-8.
///
/// Decimals are read exactly. It keeps the file's objective and the names of its variables. The error's row is the line at fault.
/// The text is limited to 64 MiB.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_from_model_text(
    text: *const c_char,
    length: usize,
    body: *mut *mut latsize_body,
    error: *mut latsize_error,
) -> latsize_status {
    let make = || {
        // SAFETY: the caller vouches for that many bytes. Of a text that is too long, only enough is read to tell so.
        let bytes = unsafe { array(text.cast::<u8>(), length.min(MAX_MODEL_BYTES + 1), 1) }?;
        memory::ensure(6 * bytes.len())?;
        Body::from_model_text(&String::from_utf8_lossy(bytes))
    };
    // SAFETY: the caller vouches for both outputs.
    unsafe { construct(body, error, make) }
}

/// The name of a variable of a model file, which lives as long as the body. It is NULL for any other body or index.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_variable_name(body: *const latsize_body, index: usize) -> *const c_char {
    // SAFETY: the caller vouches for it.
    let name = unsafe { object(body) }.ok().and_then(|body| body.0.name_for_c(index));
    name.map_or(std::ptr::null(), std::ffi::CStr::as_ptr)
}

/// The best points of a model, or the best integer points of a body from inequalities or points. `goal` may be NULL.
///
/// LATSIZE_MATRIX has the points, best first, and LATSIZE_VALUES their values, which are 0 without an objective. Fewer than
/// `first` are a proof that there are no more. They differ in their integer variables. If the objective has no best value, the
/// status is LATSIZE_UNBOUNDED_OBJECTIVE. If it is cut short, LATSIZE_MATRIX has the best point so far. LATSIZE_BOUNDS then has
/// a lower bound on the best value, which may be minus infinity, and an upper one if that is known. The point attains one of them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn latsize_body_solve(
    body: *const latsize_body,
    goal: *const latsize_model,
    result: *mut *mut latsize_result,
    error: *mut latsize_error,
) -> latsize_status {
    // SAFETY: the caller vouches for each pointer.
    unsafe {
        ask(body, result, error, |body| {
            let found = latsize_model::with_goal(goal, body.dim(), |goal| body.solve(goal))?;
            let (values, points): (Vec<_>, Vec<_>) = found.into_iter().map(|best| (best.value, best.point)).unzip();
            Ok(vectors(values, points.concat()))
        })
    }
}
