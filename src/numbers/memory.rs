//! Allocation that fails with a status.
//!
//! Arrays that grow with the input are reserved fallibly. Big integers cannot be, so their memory is
//! asked for and given back just before they need it.

use super::int::Int;
use crate::status::{ErrorKind, Step};

/// Room for the small allocations that do not grow with the input, and are made without asking.
const HEADROOM: usize = 48 << 10;

/// An empty array with room for `capacity` items.
pub fn reserved<T>(capacity: usize) -> Step<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity).map_err(|_| ErrorKind::OutOfMemory)?;
    leave_headroom(&items).map(|()| items)
}

fn leave_headroom<T>(items: &Vec<T>) -> Step<()> {
    if items.capacity() * size_of::<T>() > 1024 { ensure(0) } else { Ok(()) }
}

/// An array of these items, of which there are at most `capacity`.
pub fn collected<T>(capacity: usize, items: impl IntoIterator<Item = T>) -> Step<Vec<T>> {
    let mut all = reserved(capacity)?;
    all.extend(items);
    Ok(all)
}

pub fn filled<T: Clone>(count: usize, item: T) -> Step<Vec<T>> {
    collected(count, std::iter::repeat_n(item, count))
}

pub fn copied<T: Copy>(items: &[T]) -> Step<Vec<T>> {
    collected(items.len(), items.iter().copied())
}

pub fn push<T>(items: &mut Vec<T>, item: T) -> Step<()> {
    if items.len() == items.capacity() {
        items.try_reserve(1).map_err(|_| ErrorKind::OutOfMemory)?;
        leave_headroom(items)?;
    }
    items.push(item);
    Ok(())
}

/// Fails unless `bytes` and the headroom can be had now.
pub fn ensure(bytes: usize) -> Step<()> {
    // Without `black_box` the compiler may remove the allocation and assume that it succeeds.
    let mut probe = Vec::<u8>::new();
    let had = probe.try_reserve_exact(bytes.saturating_add(HEADROOM));
    std::hint::black_box(probe);
    had.map_err(|_| ErrorKind::OutOfMemory)
}

/// An upper estimate of the bytes that these integers hold.
pub fn weight<'a>(numbers: impl IntoIterator<Item = &'a Int>) -> usize {
    numbers.into_iter().map(|x| if x.to_i64().is_some() { 32 } else { 64 + x.bits() as usize / 4 }).sum()
}

/// Asks ahead for memory that is then taken in small pieces.
#[derive(Default)]
pub struct Allowance {
    left: usize,
}

impl Allowance {
    const CHUNK: usize = 1 << 16;

    /// Call it before taking `bytes`. Passing temporaries of many times that size are covered too.
    pub fn spend(&mut self, bytes: usize) -> Step<()> {
        if bytes > self.left {
            self.left = bytes.max(Self::CHUNK);
            ensure(self.left.saturating_mul(8))?;
        }
        self.left -= bytes;
        Ok(())
    }
}
