//! The simplex size of a round 3-polytope, by trying the triples of its low normals.

use super::moments::{MomentBasis, plus};
use crate::fast::answer::{Answer, numbers};
use crate::numbers::{UNITS, Word, words};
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

/// Three normals of a least simplex, and its size.
#[inline(always)]
fn search(points: &[[i64; 3]]) -> Option<([[i64; 3]; 3], i64)> {
    let (basis, count) = (MomentBasis::<3, LANES>::reduced(points)?, points.len() as i32);
    // With these spreads no height below leaves its lane.
    (0..3).all(|i| basis.moments[i][i] < 65536.0).then_some(())?;
    let sums = basis.heights.map(|axis| axis.iter().map(|&x| i32::from(x)).sum::<i32>());
    let (mut best, mut least) = ([[0; 3]; 3], i32::MAX);
    for signs in (0..8).map(|bits| [0, 1, 2].map(|i| 1 - 2 * (bits >> i & 1))) {
        let [a, b, c] = [0, 1, 2].map(|i| plus(&[0; LANES], signs[i], &basis.heights[i]));
        let size = top(&a) + top(&b) + top(&c) + top(&closing(&plus(&a, 1, &b), &c));
        if size < least {
            (best, least) = (from_fn(|i| from_fn(|j| if i == j { signs[i] as i16 } else { 0 })), size);
        }
    }
    let (mut normals, mut order, mut found) =
        ([Normal { heights: [0; LANES], at: [0; 3], excess: 0 }; MOST], [0u32; MOST], 0);
    // Each normal of a smaller simplex is thinner than `least`.
    basis.each_within(least - 1, |x, &up| {
        let (down, at) = (up.map(i16::wrapping_neg), x.map(|c| c as i16));
        let (high, low, sum) = (top(&up), top(&down), (0..3).map(|i| i32::from(at[i]) * sums[i]).sum::<i32>());
        if high + low < least && (x[0] | x[1] | x[2]) & 1 == 1 {
            for (heights, at, excess) in [(up, at, high * count - sum), (down, at.map(|c| -c), low * count + sum)] {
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
            let cross =
                [0, 1, 2].map(|k| a.at[(k + 1) % 3] * b.at[(k + 2) % 3] - a.at[(k + 2) % 3] * b.at[(k + 1) % 3]);
            for c in (j + 1..found).map(normal).take_while(|c| 2 * c.excess <= room) {
                if (0..3).map(|k| cross[k] * c.at[k]).sum::<i16>().abs() == 1 {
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
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub fn find(points: &[Word]) -> Option<Answer> {
    let (normals, size) = if points.len() <= LANES { search(points) } else { None }?;
    let height = |h: Word| points.iter().map(|p| (0..3).map(|i| h[i] * p[i]).sum::<i64>()).max().unwrap_or(0);
    let shifts = |rows: &[Word; 3]| rows.map(|row| height(row.map(|x| -x)));
    let is_least = shifts(&UNITS).iter().sum::<i64>() + height([1; 3]) == size;
    let mut rows = if is_least { UNITS } else { normals.map(|h| h.map(|x| -x)) };
    if !words::is_right_handed(rows) {
        rows.swap(0, 2);
    }
    let (matrix, shift) = (numbers(&rows, 3), numbers(&[shifts(&rows)], 3));
    Some(Answer { values: vec![size.into()], matrix, shift, ..Answer::default() })
}
