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

/// The thinnest directions so far. Each is packed into one word, with its entries as digits. Packing is linear, and keeps their order.
struct Thinnest<const D: usize> {
    /// The rows of the basis, packed.
    keys: [i64; D],
    has_ties: bool,
    least: i32,
    count: usize,
}

impl<const D: usize> Thinnest<D> {
    #[inline(always)]
    fn offer(&mut self, found: &mut [i64; MOST], x: &[i64; D], own: i32) -> Option<()> {
        (self.count, self.least) = (if own < self.least { 0 } else { self.count }, own.min(self.least));
        let mut key = 0;
        for (times, row) in x.iter().zip(&self.keys) {
            key += times * row;
        }
        *found.get_mut(self.count)? = key.abs();
        self.count += usize::from(self.has_ties & (own == self.least));
        Some(())
    }
}

/// The width. If `rows` is given, it gets the directions in their order.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn search<const D: usize, const L: usize>(points: &[[i64; D]], rows: Option<&mut Vec<Number>>) -> Option<i64> {
    let (basis, digit, has_ties) = (MomentBasis::<D, L>::reduced(points)?, 63 / D, rows.is_some());
    let (mut keys, mut least, mut found) = ([0; D], i32::MAX, [0i64; MOST]);
    for ((key, row), heights) in keys.iter_mut().zip(&basis.rows).zip(&basis.heights) {
        (*key, least) = (row.iter().fold(0, |key, x| (key << digit) + x), least.min(range_of(heights)));
    }
    let mut thinnest = Thinnest { keys, has_ties, least, count: 0 };
    // Only a thinner direction matters for the width alone, so the ellipsoid is smaller.
    let wanted = least - i32::from(!has_ties);
    if D == 3 && basis.has_only_units_within(wanted) {
        let widths = unit_widths(&basis.heights, points.len());
        least = widths.iter().fold(i16::MAX, |least, &own| least.min(own)).into();
        let mut ties = (0..13).fold(0u16, |bits, lane| bits | u16::from(i32::from(widths[lane]) == least) << lane);
        while ties != 0 {
            thinnest.offer(
                &mut found,
                &from_fn(|i| UNITS[i % 3][ties.trailing_zeros() as usize % 16].into()),
                least,
            )?;
            ties &= ties - 1;
        }
    } else {
        basis.each_within(
            wanted,
            #[inline(always)]
            |x, heights| thinnest.offer(&mut found, x, range_of(heights)),
        )?;
    }
    let Thinnest { least, count, .. } = thinnest;
    if let Some(rows) = rows {
        found[..count].sort_unstable();
        let half = 1i64 << (digit - 1);
        let offset = (0..D).fold(0, |offset, _| (offset << digit) + half);
        let entry =
            |key: i64, j: usize| Number::from(((key + offset) >> ((D - 1 - j) * digit) & (2 * half - 1)) - half);
        // The compiler would leave `extend` or `collect` as a call, which shows in the time.
        let mut entries = Vec::with_capacity(count * D);
        for &key in &found[..count] {
            for j in 0..D {
                entries.push(entry(key, j));
            }
        }
        *rows = entries;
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
