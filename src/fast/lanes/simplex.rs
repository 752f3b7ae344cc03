//! The simplex size of a round 3-polytope, by trying the triples of its low normals.

use super::moments::{MomentBasis, plus};
use crate::fast::answer::numbers;
use crate::numbers::{Map, UNITS, Word, words};
use std::array::from_fn;

const LANES: usize = 16;

/// The most normals that are tried.
const MOST: usize = 160;

/// A primitive vector with the heights of the points, and the greatest one over the centroid, times their number.
#[derive(Clone, Copy)]
struct Normal {
    heights: [i16; LANES],
    at: [i16; 3],
    excess: i32,
}

#[inline(always)]
fn top(heights: &[i16; LANES]) -> i32 {
    heights.iter().fold(0, |top, &x| x.max(top)).into()
}

#[inline(always)]
fn closing(a: &[i16; LANES], b: &[i16; LANES]) -> [i16; LANES] {
    from_fn(|lane| a[lane].wrapping_add(b[lane]).wrapping_neg())
}

#[inline(always)]
fn negated<const N: usize>(a: &[i16; N]) -> [i16; N] {
    from_fn(|lane| a[lane].wrapping_neg())
}

/// The sum is written out, since the compiler does not inline an iterator's `sum` into the AVX2 copy of `search`.
#[inline(always)]
fn dot(a: &[i16; 3], b: &[i32; 3]) -> i32 {
    i32::from(a[0]) * b[0] + i32::from(a[1]) * b[1] + i32::from(a[2]) * b[2]
}

/// Three normals of a least simplex, and its size.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn search(points: &[[i64; 3]]) -> Option<([[i64; 3]; 3], i64)> {
    let (basis, count) = (MomentBasis::<3, LANES>::reduced(points)?, points.len() as i32);
    // With these spreads no height below leaves its lane.
    (0..3).all(|i| basis.moments[i][i] < 65536.0).then_some(())?;
    let sums = basis.heights.map(|axis| axis.iter().map(|&x| i32::from(x)).sum::<i32>());
    let (mut best, mut least) = ([[0; 3]; 3], i32::MAX);
    for bits in 0..8 {
        let sign = |i: usize| 1 - 2 * (bits >> i & 1);
        let signed = |i: usize| plus(&[0; LANES], sign(i), &basis.heights[i]);
        let (a, b, c) = (signed(0), signed(1), signed(2));
        let size = top(&a) + top(&b) + top(&c) + top(&closing(&plus(&a, 1, &b), &c));
        if size < least {
            (best, least) = (from_fn(|i| from_fn(|j| if i == j { sign(i) as i16 } else { 0 })), size);
        }
    }
    let mut normals = [Normal { heights: [0; LANES], at: [0; 3], excess: 0 }; MOST];
    let (mut order, mut found) = ([0u32; MOST], 0);
    // Each normal of a smaller simplex is thinner than `least`.
    basis.each_within(least - 1, |x, &up| {
        let (down, at) = (negated(&up), [x[0] as i16, x[1] as i16, x[2] as i16]);
        let (high, low, sum) = (top(&up), top(&down), dot(&at, &sums));
        if high + low < least && (x[0] | x[1] | x[2]) & 1 == 1 {
            for (heights, at, excess) in [(up, at, high * count - sum), (down, negated(&at), low * count + sum)] {
                *normals.get_mut(found)? = Normal { heights, at, excess };
                order[found] = (excess as u32) << 8 | found as u32;
                found += usize::from(2 * excess <= (least - 1) * count);
            }
        }
        Some(())
    })?;
    order[..found].sort_unstable();
    let normal = |place: usize| &normals[(order[place] & 255) as usize];
    for i in 0..found {
        let a = normal(i);
        if 4 * a.excess > (least - 1) * count {
            break;
        }
        for j in i + 1..found {
            let (b, room) = (normal(j), (least - 1) * count - a.excess - normal(j).excess);
            if 2 * b.excess > room {
                break;
            }
            let rest = closing(&a.heights, &b.heights);
            let pair = top(&a.heights) + top(&b.heights);
            if pair + top(&rest) >= least {
                continue;
            }
            let minor = |k: usize, l: usize| i32::from(a.at[k] * b.at[l] - a.at[l] * b.at[k]);
            let cross = [minor(1, 2), minor(2, 0), minor(0, 1)];
            for c in (j + 1..found).map(normal).take_while(|c| 2 * c.excess <= room) {
                if dot(&c.at, &cross).abs() == 1 {
                    let size = pair + top(&c.heights) + top(&plus(&rest, -1, &c.heights));
                    if size < least {
                        (best, least) = ([a.at, b.at, c.at], size);
                    }
                }
            }
        }
    }
    Some((best.map(|at| from_fn(|j| (0..3).map(|i| i64::from(at[i]) * basis.rows[i][j]).sum())), least.into()))
}

/// The size, and a map that attains it. The identity wins ties.
pub fn find(points: &[Word]) -> Option<(i64, Map)> {
    let (normals, size) = if points.len() <= LANES { search(points) } else { None }?;
    let height = |h: Word| points.iter().map(|p| (0..3).map(|i| h[i] * p[i]).sum::<i64>()).max().unwrap_or(0);
    let shifts = |rows: &[Word; 3]| rows.map(|row| height(row.map(|x| -x)));
    let is_least = shifts(&UNITS).iter().sum::<i64>() + height([1; 3]) == size;
    let mut rows = if is_least { UNITS } else { normals.map(|h| h.map(|x| -x)) };
    if !words::is_right_handed(rows) {
        rows.swap(0, 2);
    }
    Some((size, Map::of_numbers(numbers(&rows, 3), numbers(&[shifts(&rows)], 3))))
}
