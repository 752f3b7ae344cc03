//! A basis that is reduced for the second moments of a few points.

use std::array::from_fn;

/// With coordinates below this, no height within the ellipsoid leaves its lane.
const LARGEST: u64 = 1 << 10;

/// The largest coefficient of a direction.
pub const FURTHEST: i64 = 8;

/// A basis, and for each row the heights of the points above the first.
pub struct Basis<const D: usize, const L: usize> {
    pub rows: [[i64; D]; D],
    pub heights: [[i16; L]; D],
    /// The covariances of the heights, times the square of the number of points. They are exact.
    pub moments: [[f64; D]; D],
}

#[inline(always)]
pub fn plus<const L: usize>(a: &[i16; L], times: i64, b: &[i16; L]) -> [i16; L] {
    from_fn(|lane| a[lane].wrapping_add(b[lane].wrapping_mul(times as i16)))
}

#[inline(always)]
pub fn width<const L: usize>(heights: &[i16; L]) -> i32 {
    let (low, high) = (heights.iter().fold(0, |low, &x| x.min(low)), heights.iter().fold(0, |high, &x| x.max(high)));
    i32::from(high) - i32::from(low)
}

impl<const D: usize, const L: usize> Basis<D, L> {
    #[inline(always)]
    pub fn new(points: &[[i64; D]]) -> Option<Self> {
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
    pub fn reduce(&mut self) -> Option<()> {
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
    pub fn factor(&self) -> Option<([f64; D], [[f64; D]; D])> {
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
