//! A basis that is reduced for the second moments of a few points, and the directions that are thin under them.
//!
//! This is the Euclidean core in little. Its sizes are constants and its loops are unrolled, which makes a width five
//! times as fast, and it needs no allocation.

use std::array::from_fn;

/// With coordinates below this, no height within the ellipsoid leaves its lane.
const LARGEST: u64 = 1 << 10;

/// The largest coefficient of a direction.
const FURTHEST: i64 = 8;

/// Repeats a block for each index below `D`. With constant indices, the small matrices stay in registers. Past three dimensions
/// that would cost more time in the compiler than it is worth.
macro_rules! unrolled {
    ($index:ident, $block:block) => {
        unrolled!($index, $block, 0 1 2)
    };
    ($index:ident, $block:block, $($value:literal)*) => {
        if const { D <= 3 } {
            $(if let Some($index) = (0..D).nth($value) $block)*
        } else {
            for $index in 0..D $block
        }
    };
}

/// A basis, and for each row the heights of the points above the first.
pub struct MomentBasis<const D: usize, const L: usize> {
    pub rows: [[i64; D]; D],
    /// The step in space that raises the height along one row by 1, and leaves the others.
    pub steps: [[i64; D]; D],
    pub heights: [[i16; L]; D],
    /// The same for the axes.
    pub given: [[i16; L]; D],
    count: usize,
    /// The covariances of the heights, times the square of the number of points. They are exact.
    pub moments: [[f64; D]; D],
}

#[inline(always)]
pub fn plus<const L: usize>(a: &[i16; L], times: i64, b: &[i16; L]) -> [i16; L] {
    from_fn(|lane| a[lane].wrapping_add(b[lane].wrapping_mul(times as i16)))
}

#[inline(always)]
pub fn range_of<const L: usize>(heights: &[i16; L]) -> i32 {
    let (low, high) = (heights.iter().fold(0, |low, &x| x.min(low)), heights.iter().fold(0, |high, &x| x.max(high)));
    i32::from(high) - i32::from(low)
}

impl<const D: usize, const L: usize> MomentBasis<D, L> {
    /// Unless it `is_centred`, the heights and the moments are those about the origin.
    #[inline(always)]
    pub fn new(points: &[[i64; D]], is_centred: bool) -> Option<Self> {
        let (mut heights, mut size, base) = ([[0i16; L]; D], 0, if is_centred { points[0] } else { [0; D] });
        for (lane, point) in points.iter().enumerate().take(L) {
            for i in 0..D {
                size |= point[i].unsigned_abs();
                heights[i][lane] = point[i].wrapping_sub(base[i]) as i16;
            }
        }
        (size < LARGEST).then_some(())?;
        let dot = |a: &[i16; L], b: &[i16; L]| {
            f64::from((0..L).map(|lane| i32::from(a[lane]) * i32::from(b[lane])).sum::<i32>())
        };
        let (mut sums, mut moments) = ([0.0; D], [[0.0; D]; D]);
        unrolled!(i, {
            sums[i] = if is_centred { dot(&heights[i], &[1; L]) } else { 0.0 };
            unrolled!(j, {
                if j <= i {
                    moments[i][j] = points.len() as f64 * dot(&heights[i], &heights[j]) - sums[i] * sums[j];
                    moments[j][i] = moments[i][j];
                }
            });
        });
        let rows = from_fn(|i| from_fn(|j| i64::from(i == j)));
        Some(Self { rows, steps: rows, heights, given: heights, count: points.len(), moments })
    }

    #[inline(always)]
    pub fn reduced(points: &[[i64; D]]) -> Option<Self> {
        let mut basis = Self::new(points, true)?;
        basis.reduce().map(|()| basis)
    }

    /// Takes multiples of each row from each other while that lowers a variance.
    #[inline(always)]
    pub fn reduce(&mut self) -> Option<()> {
        let Self { rows, steps, heights, moments, .. } = self;
        for _ in 0..16 {
            let mut is_reduced = true;
            unrolled!(i, {
                unrolled!(j, {
                    if i != j && 2.0 * moments[i][j].abs() > moments[j][j] {
                        let times = -(moments[i][j] / moments[j][j]).round_ties_even();
                        let square = moments[i][i] + times * (2.0 * moments[i][j] + times * moments[j][j]);
                        (moments[i], is_reduced) = (from_fn(|k| moments[i][k] + times * moments[j][k]), false);
                        moments[i][i] = square;
                        (0..D).for_each(|k| moments[k][i] = moments[i][k]);
                        heights[i] = plus(&heights[i], times as i64, &heights[j]);
                        rows[i] = from_fn(|k| rows[i][k] + times as i64 * rows[j][k]);
                        steps[j] = from_fn(|k| steps[j][k].wrapping_sub((times as i64).wrapping_mul(steps[i][k])));
                        rows[i].iter().all(|x| x.abs() < (1 << (63 / D - 1)) / (FURTHEST * D as i64)).then_some(())?;
                    }
                });
            });
            if is_reduced {
                break;
            }
        }
        Some(())
    }

    /// The inverses of the Gram–Schmidt squares of the moments, and the coefficients mu. It declines unless each square
    /// keeps a 64th of its row's, which leaves the rounding far below the allowance in `each_within`.
    #[inline(always)]
    fn factor(&self) -> Option<([f64; D], [[f64; D]; D])> {
        let (mut left, mut mu, mut inverses) = (self.moments, [[0.0; D]; D], [0.0; D]);
        for k in 0..D {
            (64.0 * left[k][k] > self.moments[k][k]).then_some(())?;
            inverses[k] = 1.0 / left[k][k];
            for i in k + 1..D {
                mu[k][i] = left[k][i] * inverses[k];
                (i..D).for_each(|j| left[i][j] -= mu[k][i] * left[k][j]);
            }
        }
        Some((inverses, mu))
    }

    /// Hands `visit` one of each ± pair of directions up to a width, among some others: its coefficients and heights.
    #[inline(always)]
    pub fn each_within(&self, width: i32, visit: impl FnMut(&[i64; D], &[i16; L]) -> Option<()>) -> Option<()> {
        (width < 1 << 11).then_some(())?;
        self.each_up_to(self.greatest_moment(width), visit)
    }

    /// Whether in space all directions up to a width have the coefficients 0 and ±1, and the heights of those fit their lanes.
    ///
    /// The square of a coefficient is at most the moment times a diagonal entry of the inverse, which is a minor over the determinant.
    #[inline(always)]
    pub fn has_only_units_within(&self, width: i32) -> bool {
        let at = |i: usize, j: usize| self.moments[i % D][j % D];
        let minor = |i: usize, j: usize| at(i + 1, j + 1) * at(i + 2, j + 2) - at(i + 1, j + 2) * at(i + 2, j + 1);
        // With entries below 2^16, all this is exact.
        let determinant = at(0, 0) * minor(0, 0) + at(0, 1) * minor(0, 1) + at(0, 2) * minor(0, 2);
        let is_short =
            |i: usize| (at(i, i) < 65536.0) & (self.greatest_moment(width) * minor(i, i) < 4.0 * determinant);
        is_short(0) & is_short(1) & is_short(2)
    }

    /// Heights in an interval of length w have variance at most w² / 4.
    #[inline(always)]
    pub fn greatest_moment(&self, width: i32) -> f64 {
        (f64::from(width) * self.count as f64).powi(2) / 4.0
    }

    /// The same for the directions up to a second moment. Their heights must fit their lanes.
    #[inline(always)]
    pub fn each_up_to(&self, moment: f64, mut visit: impl FnMut(&[i64; D], &[i16; L]) -> Option<()>) -> Option<()> {
        let ((inverses, mu), room) = (self.factor()?, moment * (1.0 + 1e-6));
        let (mut x, mut ends, mut centres, mut rooms) = ([0i64; D], [0i64; D], [0.0; D], [room; D]);
        let (mut sums, mut is_signed, mut k) = ([[0i16; L]; D], [false; D], D - 1);
        loop {
            // Level k is entered. While all later coefficients are 0, its own is not negative.
            centres[k] = 0.0;
            for j in 0..D {
                centres[k] -= mu[k][j] * x[j] as f64;
            }
            let reach = (rooms[k].max(0.0) * inverses[k]).sqrt();
            let first = if is_signed[k] { (centres[k] - reach).ceil() as i64 } else { i64::from(k == 0) };
            (x[k], ends[k]) = (first - 1, (centres[k] + reach).floor() as i64);
            (first >= -FURTHEST && ends[k] <= FURTHEST).then_some(())?;
            while k == 0 && x[0] < ends[0] {
                x[0] += 1;
                visit(&x, &plus(&sums[0], x[0], &self.heights[0]))?;
            }
            while k < D && x[k] >= ends[k] {
                k += 1;
            }
            if k == D {
                return Some(());
            }
            x[k] += 1;
            rooms[k - 1] = rooms[k] - (x[k] as f64 - centres[k]).powi(2) / inverses[k];
            (sums[k - 1], is_signed[k - 1]) = (plus(&sums[k], x[k], &self.heights[k]), is_signed[k] | (x[k] != 0));
            k -= 1;
        }
    }
}
