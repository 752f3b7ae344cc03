//! The width, with or without all its directions.

use super::moments::{MomentBasis, range_of};
use crate::numbers::Number;
use std::array::from_fn;

/// A body with more directions than this goes to the engine. A cube in five dimensions has five, and a cross-polytope
/// up to 121.
const MOST: usize = 48;

/// One of each ± pair of vectors in space with the entries 0 and ±1, by coordinate. The last one fills the lanes.
const UNITS: [[i16; 16]; 3] = [
    [1, 0, 1, 1, 0, 1, 1, 0, 0, 1, 1, 1, 1, 1, 1, 1],
    [0, 1, 1, -1, 0, 0, 0, 1, 1, 1, 1, -1, -1, -1, -1, -1],
    [0, 0, 0, 0, 1, 1, -1, 1, -1, 1, -1, 1, -1, -1, -1, -1],
];

/// The widths along those. They take a lane each, and the first point has the height 0.
#[inline(always)]
#[allow(clippy::needless_range_loop, reason = "a point is a place in each of the three lists")]
fn unit_widths<const L: usize>(heights: &[[i16; L]], count: usize) -> [i16; 16] {
    let (mut low, mut high) = ([0i16; 16], [0i16; 16]);
    for point in 1..count.min(L) {
        for lane in 0..16 {
            let term = |i: usize| UNITS[i][lane].wrapping_mul(heights[i][point]);
            let height = term(0).wrapping_add(term(1)).wrapping_add(term(2));
            (low[lane], high[lane]) = (low[lane].min(height), high[lane].max(height));
        }
    }
    from_fn(|lane| high[lane].wrapping_sub(low[lane]))
}

/// The width. If `rows` is given, it gets the directions in their order.
///
/// Each direction is packed into one word, with its entries as digits. Packing is linear, and keeps their order.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn search<const D: usize, const L: usize>(points: &[[i64; D]], rows: Option<&mut Vec<Number>>) -> Option<i64> {
    let (basis, digit, has_ties) = (MomentBasis::<D, L>::reduced(points)?, 63 / D, rows.is_some());
    let (mut keys, mut least, mut found, mut count) = ([0; D], i32::MAX, [0i64; MOST], 0);
    for ((key, row), heights) in keys.iter_mut().zip(&basis.rows).zip(&basis.heights) {
        (*key, least) = (row.iter().fold(0, |key, x| (key << digit) + x), least.min(range_of(heights)));
    }
    let mut offer = |x: &[i64; D], own: i32, least: &mut i32| {
        (count, *least) = (if own < *least { 0 } else { count }, own.min(*least));
        *found.get_mut(count)? = (0..D).map(|i| x[i] * keys[i]).sum::<i64>().abs();
        count += usize::from(has_ties & (own == *least));
        Some(())
    };
    // Only a thinner direction matters for the width alone, so the ellipsoid is smaller.
    let wanted = least - i32::from(!has_ties);
    if D == 3 && basis.has_only_units_within(wanted) {
        let widths = unit_widths(&basis.heights, points.len());
        least = widths.iter().fold(i16::MAX, |least, &own| least.min(own)).into();
        let mut ties = (0..13).fold(0u16, |bits, lane| bits | u16::from(i32::from(widths[lane]) == least) << lane);
        while ties != 0 {
            offer(&from_fn(|i| UNITS[i % 3][ties.trailing_zeros() as usize % 16].into()), least, &mut least)?;
            ties &= ties - 1;
        }
    } else {
        basis.each_within(wanted, |x, heights| offer(x, range_of(heights), &mut least))?;
    }
    if let Some(rows) = rows {
        found[..count].sort_unstable();
        let half = 1i64 << (digit - 1);
        let offset = (0..D).fold(0, |offset, _| (offset << digit) + half);
        let entry =
            |key: i64, j: usize| Number::from(((key + offset) >> ((D - 1 - j) * digit) & (2 * half - 1)) - half);
        *rows = Vec::with_capacity(count * D);
        for &key in &found[..count] {
            rows.extend((0..D).map(|j| entry(key, j)));
        }
    }
    Some(least.into())
}

/// Calls the copy of the search that has the dimension of the points, and lanes for them.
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
