//! The width with all its directions.

use super::basis::{Basis, by_size, width};
use crate::bodies::shape::Listed;
use crate::numbers::number::Number;

/// The most directions.
const MOST: usize = 48;

/// Each direction is packed into one word, with its entries as digits. Packing is linear, and keeps their order.
#[inline(always)]
fn search<const D: usize, const L: usize>(points: &[[i64; D]]) -> Option<Listed> {
    let (basis, digit) = (Basis::<D, L>::reduced(points)?, 63 / D);
    let keys = basis.rows.map(|row| row.iter().fold(0, |key, x| (key << digit) + x));
    let (mut least, mut found, mut count) = (basis.heights.iter().map(width).min()?, [0i64; MOST], 0);
    basis.each_within(least, |x, heights| {
        let own = width(heights);
        (count, least) = (if own < least { 0 } else { count }, least.min(own));
        *found.get_mut(count)? = (0..D).map(|i| x[i] * keys[i]).sum::<i64>().abs();
        count += usize::from(own == least);
        Some(())
    })?;
    found[..count].sort_unstable();
    let (half, mut rows) = (1i64 << (digit - 1), Vec::with_capacity(count * D));
    let offset = (0..D).fold(0, |offset, _| (offset << digit) + half);
    for key in &found[..count] {
        rows.extend((0..D).rev().map(|j| Number::from(((key + offset) >> (j * digit) & (2 * half - 1)) - half)));
    }
    Some(Listed { norms: vec![i64::from(least).into()], rows, cell: Vec::new() })
}

/// Only a thinner direction matters for the width alone, so the ellipsoid is smaller.
#[inline(always)]
fn search_least<const D: usize, const L: usize>(points: &[[i64; D]]) -> Option<i64> {
    let basis = Basis::<D, L>::reduced(points)?;
    let mut least = basis.heights.iter().map(width).min()?;
    basis.each_within(least - 1, |_, heights| {
        least = least.min(width(heights));
        Some(())
    })?;
    Some(least.into())
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
pub fn find(dim: usize, entries: &[i64]) -> Option<Listed> {
    by_size!(search, dim, entries)
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
pub fn least(dim: usize, entries: &[i64]) -> Option<i64> {
    by_size!(search_least, dim, entries)
}
