//! The width of a small lattice polytope with all its directions, with the points in 16-bit lanes.
//!
//! It is the general search in little: a reduced basis for the points' second moments, and the lattice points of
//! their ellipsoid. It declines whatever does not fit.

use super::shape::Listed;
use crate::numbers::number::Number;
use std::array::from_fn;

/// With coordinates below this, no height within the ellipsoid leaves its lane.
const LARGEST: u64 = 1 << 10;

/// The most directions, and the largest coefficient of one.
const MOST: usize = 48;
const FURTHEST: i64 = 8;

/// A basis, and for each row the heights of the points above the first.
struct Basis<const D: usize, const L: usize> {
    rows: [[i64; D]; D],
    heights: [[i16; L]; D],
    /// The covariances of the heights, times the square of the number of points. They are exact.
    moments: [[f64; D]; D],
}

#[inline(always)]
fn plus<const L: usize>(a: &[i16; L], times: i64, b: &[i16; L]) -> [i16; L] {
    from_fn(|lane| a[lane].wrapping_add(b[lane].wrapping_mul(times as i16)))
}

#[inline(always)]
fn width<const L: usize>(heights: &[i16; L]) -> i32 {
    let (low, high) = (heights.iter().fold(0, |low, &x| x.min(low)), heights.iter().fold(0, |high, &x| x.max(high)));
    i32::from(high) - i32::from(low)
}

impl<const D: usize, const L: usize> Basis<D, L> {
    #[inline(always)]
    fn new(points: &[[i64; D]]) -> Option<Self> {
        let (mut heights, mut size) = ([[0i16; L]; D], 0);
        for (lane, point) in points.iter().enumerate().take(L) {
            for i in 0..D {
                size |= point[i].unsigned_abs();
                heights[i][lane] = point[i].wrapping_sub(points[0][i]) as i16;
            }
        }
        (size < LARGEST).then_some(())?;
        let dot = |a: &[i16; L], b: &[i16; L]| {
            f64::from((0..L).map(|lane| i32::from(a[lane]) * i32::from(b[lane])).sum::<i32>())
        };
        let (sums, mut moments) = (heights.each_ref().map(|axis| dot(axis, &[1; L])), [[0.0; D]; D]);
        for i in 0..D {
            for j in 0..=i {
                moments[i][j] = points.len() as f64 * dot(&heights[i], &heights[j]) - sums[i] * sums[j];
                moments[j][i] = moments[i][j];
            }
        }
        Some(Self { rows: from_fn(|i| from_fn(|j| i64::from(i == j))), heights, moments })
    }

    /// Takes multiples of each row from each other while that lowers a variance.
    #[inline(always)]
    fn reduce(&mut self) -> Option<()> {
        let Self { rows, heights, moments } = self;
        for _ in 0..16 {
            let mut is_reduced = true;
            for i in 0..D {
                for j in 0..D {
                    if i != j && 2.0 * moments[i][j].abs() > moments[j][j] {
                        let times = -(moments[i][j] / moments[j][j]).round_ties_even();
                        let square = moments[i][i] + times * (2.0 * moments[i][j] + times * moments[j][j]);
                        (moments[i], is_reduced) = (from_fn(|k| moments[i][k] + times * moments[j][k]), false);
                        moments[i][i] = square;
                        (0..D).for_each(|k| moments[k][i] = moments[i][k]);
                        heights[i] = plus(&heights[i], times as i64, &heights[j]);
                        rows[i] = from_fn(|k| rows[i][k] + times as i64 * rows[j][k]);
                        rows[i].iter().all(|x| x.abs() < (1 << (63 / D - 1)) / (FURTHEST * D as i64)).then_some(())?;
                    }
                }
            }
            if is_reduced {
                break;
            }
        }
        Some(())
    }

    /// The diagonal of the moments in orthogonal coordinates, and their slants. They must be well conditioned.
    #[inline(always)]
    fn factor(&self) -> Option<([f64; D], [[f64; D]; D])> {
        let (mut left, mut slant, mut inverses) = (self.moments, [[0.0; D]; D], [0.0; D]);
        for k in 0..D {
            (64.0 * left[k][k] > self.moments[k][k]).then_some(())?;
            inverses[k] = 1.0 / left[k][k];
            for i in k + 1..D {
                slant[k][i] = left[k][i] * inverses[k];
                (i..D).for_each(|j| left[i][j] -= slant[k][i] * left[k][j]);
            }
        }
        Some((inverses, slant))
    }
}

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
