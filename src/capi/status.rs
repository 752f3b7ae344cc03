//! Statuses, messages and the version.

// The constants are for the header. Their values are those of `ErrorKind`, which the C tests confirm.
#![allow(dead_code)]

use crate::status::ErrorKind;
use libc::c_char;

/// The major version of this header. It is 1 for good.
pub const LATSIZE_VERSION_MAJOR: i32 = 1;
/// The minor version. It grows when something is added.
pub const LATSIZE_VERSION_MINOR: i32 = 3;

/// How a call ended. Later versions may add values, so treat an unknown one as a failure.
pub type latsize_status = i32;

/// Success: the answer is proved.
pub const LATSIZE_OK: latsize_status = 0;
/// A required pointer is NULL.
pub const LATSIZE_NULL_POINTER: latsize_status = 1;
/// An unknown constant, a wrong `size` field, a misaligned pointer, or an index out of range.
pub const LATSIZE_INVALID_ARGUMENT: latsize_status = 2;
/// The dimension or rank is outside the range of this function.
pub const LATSIZE_UNSUPPORTED_DIMENSION: latsize_status = 3;
/// There are no points.
pub const LATSIZE_NO_POINTS: latsize_status = 4;
/// The rows of a start basis or of a cell are linearly dependent.
pub const LATSIZE_DEPENDENT: latsize_status = 5;
/// A callback returned non-zero. The result is not proved.
pub const LATSIZE_STOPPED: latsize_status = 6;
/// The limit on calls or on search steps was reached. The result is not proved.
pub const LATSIZE_LIMIT_REACHED: latsize_status = 7;
/// A callback gave NaN, infinity or a negative norm, wrote nothing, or gave values that no norm has.
pub const LATSIZE_INVALID_NORM: latsize_status = 8;
/// A fraction in the input or from a callback has denominator 0.
pub const LATSIZE_ZERO_DENOMINATOR: latsize_status = 9;
/// A non-zero vector has norm 0.
pub const LATSIZE_ZERO_NORM: latsize_status = 10;
/// The answer, or a vector that a callback must be asked about, does not fit in 64 bits.
pub const LATSIZE_OVERFLOW: latsize_status = 11;
/// An input number is NaN or infinite.
pub const LATSIZE_NOT_FINITE: latsize_status = 12;
/// A text is not an integer, a fraction or a decimal.
pub const LATSIZE_MALFORMED_TEXT: latsize_status = 13;
/// The input is past a limit, such as 20,000 digits a number, 10^6 inequalities or ball vertices, 10^9 points.
pub const LATSIZE_TOO_LARGE: latsize_status = 14;
/// No point satisfies the inequalities, or a maximiser says so.
pub const LATSIZE_EMPTY: latsize_status = 15;
/// The inequalities do not bound the body. The message names a ray. Or a maximiser says so.
pub const LATSIZE_UNBOUNDED: latsize_status = 16;
/// A unit ball or a Gram matrix is not symmetric.
pub const LATSIZE_NOT_SYMMETRIC: latsize_status = 17;
/// A unit ball does not hold the origin in its interior, or a shape is flat.
pub const LATSIZE_NOT_SOLID: latsize_status = 18;
/// A Gram matrix is not positive definite.
pub const LATSIZE_NOT_POSITIVE_DEFINITE: latsize_status = 19;
/// The question does not apply to this kind of body.
pub const LATSIZE_WRONG_BODY: latsize_status = 20;
/// The number is a square root or a double, so it cannot be read as a ratio.
pub const LATSIZE_INEXACT: latsize_status = 21;
/// The buffer cannot hold the text.
pub const LATSIZE_BUFFER_TOO_SMALL: latsize_status = 22;
/// An allocation failed.
pub const LATSIZE_OUT_OF_MEMORY: latsize_status = 23;
/// A bug in latsize was stopped at the boundary. Please report the input.
pub const LATSIZE_INTERNAL: latsize_status = 24;
/// The values of a callback, or points in doubles, are rounded too coarsely to decide the answer.
pub const LATSIZE_TOO_COARSE: latsize_status = 25;
/// There are infinitely many integer points, so they cannot be counted or listed.
pub const LATSIZE_INFINITE: latsize_status = 26;
/// The objective grows without bound on the integer points.
pub const LATSIZE_UNBOUNDED_OBJECTIVE: latsize_status = 27;

/// What went wrong, in more detail than a status. A function that takes one always fills it.
#[repr(C)]
pub struct latsize_error {
    /// The input row at fault, counted from 0, or -1. The message counts from 1.
    pub row: i64,
    /// UTF-8 text that ends in NUL. It is empty on success, and cut short if it is too long.
    pub message: [c_char; 504],
}

/// The version of the linked library, as "MAJOR.MINOR.PATCH". The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn latsize_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// A static message for a status. It is never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn latsize_status_message(status: latsize_status) -> *const c_char {
    let other = if status == LATSIZE_OK { c"success" } else { c"unknown status" };
    ErrorKind::message_of(status).unwrap_or(other).as_ptr()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_header_version_is_the_crate_version() {
        assert!(env!("CARGO_PKG_VERSION").starts_with(&format!("{LATSIZE_VERSION_MAJOR}.{LATSIZE_VERSION_MINOR}.")));
    }
}
