//! The smallest box, where a basis attains the minima.

use super::moments::{MomentBasis, plus, range_of};
use crate::fast::answer::{Answer, numbers};
use crate::numbers::sort_few;
use std::array::from_fn;

/// The most directions that are thinner than a row.
const MOST: usize = 64;

/// A direction takes the place of the widest row that it has a share of, if it is thinner. When none is, the rows are
/// independent vectors of least widths.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn search<const D: usize, const L: usize>(points: &[[i64; D]]) -> Option<Answer> {
    let basis = MomentBasis::<D, L>::reduced(points)?;
    let (mut rows, mut heights, mut widths) = (basis.rows, basis.heights, basis.heights.each_ref().map(range_of));
    // Only a new row with the coefficient −1, and the sort, change the sign of the determinant.
    let mut sign = 1;
    let (widest, mut thinner, mut count) = (*widths.iter().max()?, [([0i16; D], 0); MOST], 0);
    basis.each_within(widest - 1, |x, heights| {
        let own = range_of(heights);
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
        heights[k] = (0..D).fold([0; L], |sum, i| plus(&sum, x[i].into(), &heights[i]));
        (widths[k], sign) = (own, sign * x[k]);
        for (other, _) in &mut thinner[..count] {
            let times = other[k] * x[k];
            *other = from_fn(|i| if i == k { times } else { other[i] - times * x[i] });
            other.iter().all(|x| x.abs() < 100).then_some(())?;
        }
    }
    let mut order: [usize; D] = from_fn(|i| i);
    sort_few(&mut order, |&i, &j| widths[i] < widths[j]);
    let (mut rows, mut heights) = (order.map(|i| rows[i]), order.map(|i| heights[i]));
    if basis.given.iter().zip(order).all(|(axis, i)| range_of(axis) == widths[i]) {
        (rows, heights) = (from_fn(|i| from_fn(|j| i64::from(i == j))), basis.given);
    } else if (0..D).flat_map(|i| (0..i).map(move |j| order[j] > order[i])).fold(sign < 0, |is_odd, swap| is_odd ^ swap)
    {
        (rows[D - 1], heights[D - 1]) = (rows[D - 1].map(|x| -x), heights[D - 1].map(i16::wrapping_neg));
    }
    let lows = heights.map(|axis| i64::from(axis.iter().fold(0, |low, &x| x.min(low))));
    let shift: [i64; D] = from_fn(|k| -lows[k] - (0..D).map(|j| rows[k][j] * points[0][j]).sum::<i64>());
    let values = numbers(&[order.map(|k| i64::from(widths[k]))], D);
    Some(Answer {
        minima: values.clone(),
        values,
        matrix: numbers(&rows, D),
        shift: numbers(&[shift], D),
        image: Vec::new(),
    })
}

pub fn find(dim: usize, entries: &[i64]) -> Option<Answer> {
    match (dim, entries.len() / dim) {
        (4, ..=16) => search::<4, 16>(entries.as_chunks().0),
        (4, ..=32) => search::<4, 32>(entries.as_chunks().0),
        (5, ..=32) => search::<5, 32>(entries.as_chunks().0),
        _ => None,
    }
}
