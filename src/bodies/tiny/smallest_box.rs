//! The smallest box, where a basis attains the minima.

use super::basis::{Basis, by_size, width};
use std::array::from_fn;

/// The most directions that are thinner than a row.
const MOST: usize = 64;

/// The rows, thinnest first and of determinant +1, then the shift, then the widths.
pub type Parts = [[i64; 5]; 7];

/// The determinant of a unimodular matrix with small entries, from its residue modulo 4.
#[inline(always)]
fn is_right_handed<const D: usize>(rows: &[[i64; D]; D]) -> bool {
    let (mut m, mut product) = (rows.map(|row| row.map(|x| x as u8)), 1u8);
    for k in 0..D {
        let found = (k..D).find(|&i| m[i][k] & 1 == 1).unwrap_or(k);
        m.swap(k, found);
        // Modulo 4, an odd number is its own inverse.
        let pivot = m[k];
        product = product.wrapping_mul(pivot[k]).wrapping_mul(if found == k { 1 } else { 3 });
        for row in &mut m[k + 1..] {
            let times = row[k].wrapping_mul(pivot[k]);
            *row = from_fn(|j| row[j].wrapping_sub(times.wrapping_mul(pivot[j])));
        }
    }
    product & 3 == 1
}

/// A direction takes the place of the widest row that it has a share of, if it is thinner. When none is, the rows are
/// independent vectors of least widths.
#[inline(always)]
fn search<const D: usize, const L: usize>(points: &[[i64; D]]) -> Option<Parts> {
    let basis = Basis::<D, L>::reduced(points)?;
    let (mut rows, mut heights, mut widths) = (basis.rows, basis.heights, basis.heights.each_ref().map(width));
    let (widest, mut thinner, mut count) = (*widths.iter().max()?, [([0i16; D], 0); MOST], 0);
    basis.each_within(widest - 1, |x, heights| {
        let own = width(heights);
        *thinner.get_mut(count)? = (x.map(|x| x as i16), own);
        count += usize::from(own < widest);
        Some(())
    })?;
    let gains = |(x, own): &([i16; D], i32), widths: &[i32; D]| (0..D).any(|i| x[i] != 0 && widths[i] > *own);
    while thinner[..count].iter().any(|found| gains(found, &widths)) {
        let place = |(x, own): &([i16; D], i32)| {
            (0..D).filter(|&i| x[i].abs() == 1 && widths[i] > *own).max_by_key(|&i| widths[i])
        };
        let (k, (x, own)) = thinner[..count].iter().find_map(|found| Some((place(found)?, *found)))?;
        rows[k] = from_fn(|j| (0..D).map(|i| i64::from(x[i]) * rows[i][j]).sum());
        heights[k] = (0..D).fold([0; L], |sum, i| super::basis::plus(&sum, x[i].into(), &heights[i]));
        widths[k] = own;
        for (other, _) in &mut thinner[..count] {
            let times = other[k] * x[k];
            *other = from_fn(|i| if i == k { times } else { other[i] - times * x[i] });
            other.iter().all(|x| x.abs() < 100).then_some(())?;
        }
    }
    let mut order: [usize; D] = from_fn(|i| i);
    order.sort_unstable_by_key(|&i| (widths[i], i));
    let (mut rows, mut heights) = (order.map(|i| rows[i]), order.map(|i| heights[i]));
    if basis.given.iter().zip(order).all(|(axis, i)| width(axis) == widths[i]) {
        (rows, heights) = (from_fn(|i| from_fn(|j| i64::from(i == j))), basis.given);
    } else if !is_right_handed(&rows) {
        (rows[D - 1], heights[D - 1]) = (rows[D - 1].map(|x| -x), heights[D - 1].map(i16::wrapping_neg));
    }
    let mut parts = [[0; 5]; 7];
    for k in 0..D {
        parts[k][..D].copy_from_slice(&rows[k]);
        let low = heights[k].iter().fold(0, |low, &x| x.min(low));
        (parts[5][k], parts[6][k]) =
            (-i64::from(low) - (0..D).map(|j| rows[k][j] * points[0][j]).sum::<i64>(), widths[order[k]].into());
    }
    Some(parts)
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
pub fn find(dim: usize, entries: &[i64]) -> Option<Parts> {
    if dim > 3 { by_size!(search, dim, entries) } else { None }
}
