//! The boundary: pointers become references, and failures become statuses.

use super::float_mode::DefaultMode;
use super::status::{LATSIZE_INTERNAL, LATSIZE_OK, latsize_error, latsize_status};
use crate::numbers::memory;
use crate::runtime::Error;
use crate::status::{ErrorKind, Step};
use std::fmt::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

#[inline(always)]
pub fn status<T>(ended: &Step<T>) -> latsize_status {
    ended.as_ref().map_or_else(|kind| *kind as latsize_status, |_| LATSIZE_OK)
}

#[inline(always)]
pub fn guard(work: impl FnOnce() -> Step<()>) -> latsize_status {
    let _mode = DefaultMode::enter();
    caught(work)
}

#[inline(always)]
fn caught(work: impl FnOnce() -> Step<()>) -> latsize_status {
    catch_unwind(AssertUnwindSafe(work)).map_or(LATSIZE_INTERNAL, |ended| status(&ended))
}

/// The same for work that calls the host.
#[inline(always)]
pub fn guard_callbacks(work: impl FnOnce() -> Step<()>) -> latsize_status {
    let _mode = DefaultMode::enter_with_callbacks();
    caught(work)
}

/// Fills a message without allocating, since the failure may be a lack of memory.
struct Message<'a>(&'a mut latsize_error, usize);

impl Write for Message<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            let room = self.0.message.get_mut(self.1..self.1 + character.len_utf8() + 1).ok_or(fmt::Error)?;
            room.iter_mut().zip(character.encode_utf8(&mut [0; 4]).bytes()).for_each(|(to, byte)| *to = byte as _);
            self.1 += character.len_utf8();
        }
        Ok(())
    }
}

/// Fills `error`, which is writable, with a failure and the row at fault, or with nothing.
pub unsafe fn describe(error: *mut latsize_error, row: Option<usize>, failure: Option<impl fmt::Display>) {
    let mut filled = latsize_error { row: row.map_or(-1, |row| row as i64), message: [0; 504] };
    if let Some(failure) = failure {
        // The only error is a full buffer, which keeps what fitted.
        write!(Message(&mut filled, 0), "{failure}").unwrap_or(());
    }
    // SAFETY: the caller vouches for it.
    unsafe { error.write(filled) };
}

/// As [`guard`], and describes the outcome in `error`, which is null or writable.
pub unsafe fn explain(error: *mut latsize_error, work: impl FnOnce() -> Result<(), Error>) -> latsize_status {
    let _mode = DefaultMode::enter_with_callbacks();
    // With a misaligned `error` the work is never begun, so it cannot leave anything behind.
    let work = || if error.is_aligned() { work() } else { Err(ErrorKind::InvalidArgument.into()) };
    match catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(())) if error.is_null() => LATSIZE_OK,
        // SAFETY: the caller vouches for it.
        ended => unsafe { conclude(error, ended) },
    }
}

/// The end of [`explain`]. It is compiled once for all functions.
#[inline(never)]
unsafe fn conclude(error: *mut latsize_error, ended: std::thread::Result<Result<(), Error>>) -> latsize_status {
    let ended = ended.unwrap_or_else(|_| Err(ErrorKind::Internal.into()));
    if checked(error).is_ok() {
        let failure = ended.as_ref().err();
        // SAFETY: it is not null, so the caller vouches for it.
        unsafe { describe(error, failure.and_then(Error::row), failure) };
    }
    status(&ended.map_err(|failure| failure.kind()))
}

/// Refuses a null or misaligned pointer.
#[inline(always)]
pub fn checked<T>(pointer: *const T) -> Step<()> {
    match (pointer.is_null(), pointer.is_aligned()) {
        (true, _) => Err(ErrorKind::NullPointer),
        (_, false) => Err(ErrorKind::InvalidArgument),
        _ => Ok(()),
    }
}

/// The object behind a pointer that is null or valid.
pub unsafe fn object<'a, T>(pointer: *const T) -> Step<&'a T> {
    // SAFETY: it is not null, so the caller vouches for it.
    checked(pointer).map(|()| unsafe { &*pointer })
}

/// The length of `rows` rows of `width` items, if such an array can exist at `pointer`.
#[inline(always)]
pub fn extent<T>(pointer: *const T, rows: usize, width: usize) -> Step<usize> {
    let length = rows.checked_mul(width).filter(|&length| length <= isize::MAX as usize / size_of::<T>());
    match length.ok_or(ErrorKind::TooLarge)? {
        0 => Ok(0),
        length => checked(pointer).map(|()| length),
    }
}

/// The array behind a pointer that is null or valid for that many items. An empty one may be null.
#[inline(always)]
pub unsafe fn array<'a, T>(pointer: *const T, rows: usize, width: usize) -> Step<&'a [T]> {
    Ok(match extent(pointer, rows, width)? {
        0 => &[],
        // SAFETY: it is not null, so the caller vouches for its length.
        length => unsafe { std::slice::from_raw_parts(pointer, length) },
    })
}

/// Copies `items` to item `offset` onwards of an output that has been checked and has room for them.
#[inline(always)]
pub unsafe fn store<T: Copy>(out: *mut T, offset: usize, items: &[T]) {
    // SAFETY: the caller vouches for the room. `items` is the library's own memory.
    unsafe { out.add(offset).copy_from_nonoverlapping(items.as_ptr(), items.len()) };
}

/// An array of the caller's, of which each thread touches its own entries. It is null if it is not wanted.
#[derive(Clone, Copy)]
pub struct Shared<T>(pub *mut T);

// SAFETY: no two threads touch one entry.
unsafe impl<T> Sync for Shared<T> {}

impl<T: Copy> Shared<T> {
    pub fn at(&self, offset: usize) -> *const T {
        self.0.wrapping_add(offset)
    }

    /// As [`store`].
    #[inline(always)]
    pub unsafe fn store(&self, offset: usize, items: &[T]) {
        if !self.0.is_null() {
            // SAFETY: the caller vouches for the room.
            unsafe { store(self.0, offset, items) };
        }
    }
}

/// Copies a struct that starts with its size, and has had at least `oldest` bytes. Fields that it lacks are zero.
///
/// A larger one is from a later header, and is served only if the fields unknown here are zero.
pub unsafe fn sized<T>(pointer: *const T, oldest: usize) -> Step<T> {
    // SAFETY: the caller vouches for the size field, for as many bytes as it states, and that zeros are a valid `T`.
    unsafe {
        let size = *object(pointer.cast::<usize>())?;
        ErrorKind::InvalidArgument.unless((oldest..=size_of::<T>() + 4096).contains(&size))?;
        let unknown = array(pointer.wrapping_add(1).cast::<u8>(), size.saturating_sub(size_of::<T>()), 1)?;
        ErrorKind::InvalidArgument.unless(unknown.iter().all(|&byte| byte == 0))?;
        let mut copy = std::mem::MaybeUninit::<T>::zeroed();
        copy.as_mut_ptr().cast::<u8>().copy_from_nonoverlapping(pointer.cast(), size.min(size_of::<T>()));
        Ok(copy.assume_init())
    }
}

/// As [`explain`], for work that sets `*out` by [`create`]. That is null after any refusal.
pub unsafe fn produce<T>(
    out: *mut *mut T,
    error: *mut latsize_error,
    work: impl FnOnce() -> Result<(), Error>,
) -> latsize_status {
    // SAFETY: the caller vouches for both outputs.
    unsafe {
        if checked(out).is_ok() {
            out.write(std::ptr::null_mut());
        }
        explain(error, work)
    }
}

/// Sets `*out`, which is null or writable, to a new object, unless `make` fails.
///
/// `make` boxes it, since each move of a large object on its way here would show in the time of a small question.
pub unsafe fn create<T>(out: *mut *mut T, make: impl FnOnce() -> Result<Box<T>, Error>) -> Result<(), Error> {
    checked(out)?;
    memory::ensure(0)?;
    let made = Box::into_raw(make()?);
    // SAFETY: it is not null, so the caller vouches for it.
    unsafe { out.write(made) };
    Ok(())
}

/// Frees an object from [`create`], or nothing if the pointer is null.
pub unsafe fn destroy<T>(pointer: *mut T) {
    if !pointer.is_null() {
        // SAFETY: `create` made it from a box, and the caller gives it up.
        drop(unsafe { Box::from_raw(pointer) });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status() {
        assert_eq!(guard(|| panic!("a bug")), LATSIZE_INTERNAL);
        // SAFETY: a null error is allowed.
        assert_eq!(unsafe { explain(std::ptr::null_mut(), || panic!("a bug")) }, LATSIZE_INTERNAL);
    }
}
