//! Arrays of numbers, in any of their forms.

use super::guard::array;
use crate::limits::MAX_COLUMNS;
use crate::numbers::memory;
use crate::runtime::{Error, Numbers, bad_entry, check_count, ensure};
use crate::status::ErrorKind;
use libc::{c_char, c_void};
use std::ffi::CStr;

/// The type of the entries behind a `const void *`.
pub type latsize_number_type = i32;
/// Each entry is an int64_t.
pub const LATSIZE_INT64: latsize_number_type = 1;
/// Each entry is a latsize_ratio.
pub const LATSIZE_RATIO: latsize_number_type = 2;
/// Each entry is a double. It stands for the simple fraction or short decimal within a few units of its last place, if
/// there is one, in a question about integer points, a model, a hull, the shape of a fit, a body that is fitted with an
/// integer shift, and the quick basis of inequalities. The quick basis of points with no stated tolerance reads it so
/// only where an integer slice could otherwise be lost. Elsewhere it is the exact number that it is.
pub const LATSIZE_DOUBLE: latsize_number_type = 3;
/// Each entry is a `const char *` such as "-12", "7/3" or "1.5e-3", read exactly. A bound on norms may also be "sqrt(7/3)".
/// An ending such as "@53" says that the number came from a floating-point type with that many bits. If all did,
/// from types that doubles hold, they count as doubles.
pub const LATSIZE_TEXT: latsize_number_type = 4;
/// Each entry is a float, and is read as a double is, in its own precision. It is for input only.
pub const LATSIZE_FLOAT: latsize_number_type = 5;

/// A matrix as the caller describes it.
pub struct Entries {
    kind: latsize_number_type,
    data: *const c_void,
    rows: usize,
    width: usize,
    /// More rows than this are refused before any is touched.
    limit: usize,
}

impl Entries {
    pub fn matrix(kind: latsize_number_type, data: *const c_void, [rows, width]: [usize; 2], limit: usize) -> Self {
        Self { kind, data, rows, width, limit }
    }

    /// One row. Of a row that is too long for any body, only enough is read to tell so.
    pub fn row(kind: latsize_number_type, data: *const c_void, length: usize) -> Self {
        Self::matrix(kind, data, [1, length.min(MAX_COLUMNS + 1)], 1)
    }

    /// Hands the entries to `read`.
    pub unsafe fn with<T>(&self, read: impl FnOnce(Numbers) -> Result<T, Error>) -> Result<T, Error> {
        let Self { kind, data, rows, width, limit } = *self;
        check_count(rows, limit)?;
        let mut texts = Vec::new();
        // SAFETY: the caller vouches for `rows` rows of the stated type.
        read(unsafe {
            match kind {
                LATSIZE_INT64 => Numbers::Integers(array(data.cast(), rows, width)?),
                LATSIZE_RATIO => Numbers::Fractions(array(data.cast(), rows, width)?),
                LATSIZE_DOUBLE => Numbers::Doubles(array(data.cast(), rows, width)?),
                LATSIZE_FLOAT => Numbers::Floats(array(data.cast(), rows, width)?),
                _ => self.as_text(&mut texts)?,
            }
        })
    }

    unsafe fn as_text<'a>(&self, texts: &'a mut Vec<&str>) -> Result<Numbers<'a>, Error> {
        let Self { kind, data, rows, width, .. } = *self;
        ensure!(kind == LATSIZE_TEXT, InvalidArgument, "{kind} is not a number type");
        // SAFETY: the caller vouches for `rows` rows of pointers.
        let pointers: &[*const c_char] = unsafe { array(data.cast(), rows, width) }?;
        *texts = memory::reserved(pointers.len())?;
        for (index, &text) in pointers.iter().enumerate() {
            if text.is_null() {
                return Err(bad_entry(ErrorKind::NullPointer, index, width, "NULL"));
            }
            // SAFETY: the caller vouches that each text ends in NUL.
            texts.push(unsafe { CStr::from_ptr(text) }.to_str().unwrap_or("\u{fffd}"));
        }
        Ok(Numbers::Text(texts))
    }
}
