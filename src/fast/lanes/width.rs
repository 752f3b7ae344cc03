//! The width with all its directions.

use super::moments::{MomentBasis, range_of};
use crate::fast::answer::Answer;
use crate::numbers::Number;

/// Calls the copy of a search that has the dimension of the points, and lanes for them.
macro_rules! by_size {
    ($search:ident, $dim:ident, $entries:ident) => {
        match ($dim, $entries.len() / $dim) {
            (2, ..=16) => $search::<2, 16>($entries.as_chunks().0),
            (3, ..=16) => $search::<3, 16>($entries.as_chunks().0),
            (3, ..=32) => $search::<3, 32>($entries.as_chunks().0),
            (4, ..=16) => $search::<4, 16>($entries.as_chunks().0),
            (4, ..=32) => $search::<4, 32>($entries.as_chunks().0),
            (5, ..=32) => $search::<5, 32>($entries.as_chunks().0),
            _ => None,
        }
    };
}

/// A body with more directions than this goes to the engine. A cube in five dimensions has five, and a cross-polytope
/// up to 121.
const MOST: usize = 48;

/// Each direction is packed into one word, with its entries as digits. Packing is linear, and keeps their order.
#[inline(always)]
fn search<const D: usize, const L: usize>(points: &[[i64; D]]) -> Option<Answer> {
    let (basis, digit) = (MomentBasis::<D, L>::reduced(points)?, 63 / D);
    let keys = basis.rows.map(|row| row.iter().fold(0, |key, x| (key << digit) + x));
    let (mut least, mut found, mut count) = (basis.heights.iter().map(range_of).min()?, [0i64; MOST], 0);
    basis.each_within(least, |x, heights| {
        let own = range_of(heights);
        (count, least) = (if own < least { 0 } else { count }, least.min(own));
        *found.get_mut(count)? = (0..D).map(|i| x[i] * keys[i]).sum::<i64>().abs();
        count += usize::from(own == least);
        Some(())
    })?;
    found[..count].sort_unstable();
    let (half, mut rows) = (1i64 << (digit - 1), Vec::with_capacity(count * D));
    let offset = (0..D).fold(0, |offset, _| (offset << digit) + half);
    for key in &found[..count] {
        for j in (0..D).rev() {
            rows.push(Number::from(((key + offset) >> (j * digit) & (2 * half - 1)) - half));
        }
    }
    Some(Answer { values: vec![i64::from(least).into()], matrix: rows, ..Answer::default() })
}

/// Only a thinner direction matters for the width alone, so the ellipsoid is smaller.
#[inline(always)]
fn search_least<const D: usize, const L: usize>(points: &[[i64; D]]) -> Option<i64> {
    let basis = MomentBasis::<D, L>::reduced(points)?;
    let mut least = basis.heights.iter().map(range_of).min()?;
    basis.each_within(least - 1, |_, heights| {
        least = least.min(range_of(heights));
        Some(())
    })?;
    Some(least.into())
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
pub fn find(dim: usize, entries: &[i64]) -> Option<Answer> {
    by_size!(search, dim, entries)
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
pub fn least(dim: usize, entries: &[i64]) -> Option<i64> {
    by_size!(search_least, dim, entries)
}
