//! The width with all its directions, from the lattice points of the moments' ellipsoid.

use super::basis::{Basis, FURTHEST, plus, width};
use crate::bodies::shape::Listed;
use crate::numbers::number::Number;

/// The most directions.
const MOST: usize = 48;

/// Each direction is packed into one word, with its entries as digits. Packing is linear, and keeps their order.
#[inline(always)]
fn search<const D: usize, const L: usize>(points: &[[i64; D]]) -> Option<Listed> {
    let mut basis = Basis::<D, L>::new(points)?;
    basis.reduce()?;
    let ((inverses, slant), digit) = (basis.factor()?, 63 / D);
    let keys = basis.rows.map(|row| row.iter().fold(0, |key, x| (key << digit) + x));
    let mut least = basis.heights.iter().map(width).min().filter(|&least| least < 1 << 11)?;
    // Heights in an interval of length w have variance at most w² / 4.
    let room = (f64::from(least) * points.len() as f64).powi(2) / 4.0 * (1.0 + 1e-6);
    let (mut found, mut count, mut k) = ([0i64; MOST], 0, D - 1);
    let (mut x, mut ends, mut centres, mut rooms) = ([0i64; D], [0i64; D], [0.0; D], [room; D]);
    let (mut sums, mut packed) = ([[0i16; L]; D], [0i64; D]);
    loop {
        // Level k is entered. While all later coefficients are 0, its own is not negative.
        centres[k] = -(0..D).map(|j| slant[k][j] * x[j] as f64).sum::<f64>();
        let reach = (rooms[k].max(0.0) * inverses[k]).sqrt();
        let first = if packed[k] == 0 { i64::from(k == 0) } else { (centres[k] - reach).ceil() as i64 };
        (x[k], ends[k]) = (first - 1, (centres[k] + reach).floor() as i64);
        (first >= -FURTHEST && ends[k] <= FURTHEST).then_some(())?;
        if k == 0 {
            for times in first..=ends[0] {
                let found_width = width(&plus(&sums[0], times, &basis.heights[0]));
                (count, least) = (if found_width < least { 0 } else { count }, least.min(found_width));
                *found.get_mut(count)? = (packed[0] + times * keys[0]).abs();
                count += usize::from(found_width == least);
            }
            x[0] = ends[0];
        }
        while k < D && x[k] >= ends[k] {
            k += 1;
        }
        if k == D {
            break;
        }
        x[k] += 1;
        rooms[k - 1] = rooms[k] - (x[k] as f64 - centres[k]).powi(2) / inverses[k];
        (sums[k - 1], packed[k - 1]) = (plus(&sums[k], x[k], &basis.heights[k]), packed[k] + x[k] * keys[k]);
        k -= 1;
    }
    found[..count].sort_unstable();
    let (half, mut rows) = (1i64 << (digit - 1), Vec::with_capacity(count * D));
    let offset = (0..D).fold(0, |offset, _| (offset << digit) + half);
    for key in &found[..count] {
        rows.extend((0..D).rev().map(|j| Number::from(((key + offset) >> (j * digit) & (2 * half - 1)) - half)));
    }
    Some(Listed { norms: vec![i64::from(least).into()], rows, cell: Vec::new() })
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
pub fn find(dim: usize, entries: &[i64]) -> Option<Listed> {
    match (dim, entries.len() / dim) {
        (2, ..=16) => search::<2, 16>(entries.as_chunks().0),
        (3, ..=16) => search::<3, 16>(entries.as_chunks().0),
        (3, ..=32) => search::<3, 32>(entries.as_chunks().0),
        (4, ..=16) => search::<4, 16>(entries.as_chunks().0),
        (4, ..=32) => search::<4, 32>(entries.as_chunks().0),
        (5, ..=32) => search::<5, 32>(entries.as_chunks().0),
        _ => None,
    }
}
