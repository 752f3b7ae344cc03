//! The width, with or without all its directions.

use super::moments::{MomentBasis, range_of};
use crate::numbers::Number;

/// A body with more directions than this goes to the engine. A cube in five dimensions has five, and a cross-polytope
/// up to 121.
const MOST: usize = 48;

/// The width. If `rows` is given, it gets the directions in their order.
///
/// Each direction is packed into one word, with its entries as digits. Packing is linear, and keeps their order.
#[inline(always)]
fn search<const D: usize, const L: usize>(points: &[[i64; D]], rows: Option<&mut Vec<Number>>) -> Option<i64> {
    let (basis, digit, has_ties) = (MomentBasis::<D, L>::reduced(points)?, 63 / D, rows.is_some());
    let (mut keys, mut least, mut found, mut count) = ([0; D], i32::MAX, [0i64; MOST], 0);
    for ((key, row), heights) in keys.iter_mut().zip(&basis.rows).zip(&basis.heights) {
        (*key, least) = (row.iter().fold(0, |key, x| (key << digit) + x), least.min(range_of(heights)));
    }
    // Only a thinner direction matters for the width alone, so the ellipsoid is smaller.
    basis.each_within(least - i32::from(!has_ties), |x, heights| {
        let own = range_of(heights);
        (count, least) = (if own < least { 0 } else { count }, least.min(own));
        *found.get_mut(count)? = (0..D).map(|i| x[i] * keys[i]).sum::<i64>().abs();
        count += usize::from(has_ties & (own == least));
        Some(())
    })?;
    if let Some(rows) = rows {
        found[..count].sort_unstable();
        let half = 1i64 << (digit - 1);
        let offset = (0..D).fold(0, |offset, _| (offset << digit) + half);
        let entry = |k: usize| ((found[k / D] + offset) >> ((D - 1 - k % D) * digit) & (2 * half - 1)) - half;
        *rows = (0..count * D).map(|k| entry(k).into()).collect();
    }
    Some(least.into())
}

/// Calls the copy of the search that has the dimension of the points, and lanes for them.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub fn least(dim: usize, entries: &[i64], rows: Option<&mut Vec<Number>>) -> Option<i64> {
    match (dim, entries.len() / dim) {
        (2, ..=16) => search::<2, 16>(entries.as_chunks().0, rows),
        (3, ..=16) => search::<3, 16>(entries.as_chunks().0, rows),
        (3, ..=32) => search::<3, 32>(entries.as_chunks().0, rows),
        (4, ..=16) => search::<4, 16>(entries.as_chunks().0, rows),
        (4, ..=32) => search::<4, 32>(entries.as_chunks().0, rows),
        (5, ..=32) => search::<5, 32>(entries.as_chunks().0, rows),
        _ => None,
    }
}
