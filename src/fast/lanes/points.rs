//! The integer points of a small solid polytope, a line at a time.
//!
//! Its facets come from a double description in words. In a reduced basis the polytope fills much of its box, so each line of
//! that box is tried against them.

use super::moments::MomentBasis;
use crate::numbers::{float, sort_few};
use num_integer::Integer;
use std::array::from_fn;

/// The most points of the box. It bounds the work, and keeps each primitive normal below 2^23.
const MOST_VOLUME: i64 = 1 << 18;

/// A facet with a larger entry is divided by its common factor. Its heights then stay below 2^37, and their products in a word.
const LARGE: i64 = 1 << 24;

/// Takes the first point of a line, the step to the next one, and their number.
pub type VisitLine<'a> = &'a mut dyn FnMut(&[i64], &[i64], i64);

/// An affine form, with its constant last, and as bits the points so far at which it is 0.
#[derive(Clone, Copy)]
struct Facet {
    form: [i64; 5],
    points: u32,
    height: i64,
}

/// The combination of two forms that is 0 at the present point, at which `above` is positive.
#[inline(always)]
fn through_point(own: &Facet, above: &Facet) -> [i64; 5] {
    let form: [i64; 5] = from_fn(|j| above.height * own.form[j] - own.height * above.form[j]);
    if form.iter().all(|x| x.abs() < LARGE) {
        return form;
    }
    let factor = form.iter().fold(0, |factor, x| x.gcd(&factor));
    form.map(|x| x / factor)
}

/// The facets of some points, if they span their space.
#[inline(always)]
fn facets<const D: usize>(points: impl Iterator<Item = [i64; 5]>) -> Option<Vec<Facet>> {
    // Until the points span their space, some forms are 0 on all of them.
    let unit = |i: usize| Facet { form: from_fn(|j| i64::from(i == j)), points: 0, height: 0 };
    let mut equations: Vec<Facet> = (0..D).chain([4]).map(unit).collect();
    let [mut facets, mut violated] = [0; 2].map(|_| Vec::<Facet>::with_capacity(40));
    for (place, point) in points.enumerate() {
        let bit = 1 << place;
        for facet in facets.iter_mut().chain(&mut equations) {
            facet.height = (0..5).map(|j| facet.form[j] * point[j]).sum();
            facet.points |= bit * u32::from(facet.height == 0);
        }
        if let Some(index) = equations.iter().position(|own| own.height != 0) {
            let Facet { form, height, .. } = equations.swap_remove(index);
            let base = Facet { form: form.map(|x| x * height.signum()), points: bit - 1, height: height.abs() };
            for facet in facets.iter_mut().chain(&mut equations) {
                (facet.form, facet.points) = (through_point(facet, &base), facet.points | bit);
            }
            facets.push(base);
        } else {
            let (count, least_shared) = (facets.len(), (D - equations.len()).saturating_sub(1) as u32);
            violated.clear();
            violated.extend(facets.iter().filter(|facet| facet.height < 0));
            for (outside, index) in violated.iter().flat_map(|own| (0..count).map(move |index| (own, index))) {
                let (inside, shared) = (&facets[index], outside.points & facets[index].points);
                // Two facets meet in a ridge if no third holds all the points that they share.
                if (inside.height > 0) & (shared.count_ones() >= least_shared)
                    && facets[..count].iter().filter(|facet| shared & !facet.points == 0).count() == 2
                {
                    facets.push(Facet { form: through_point(outside, inside), points: shared | bit, height: 0 });
                }
            }
            facets.retain(|facet| facet.height >= 0);
        }
        facets.iter().chain(&equations).all(|facet| facet.form.iter().all(|x| x.abs() < LARGE)).then_some(())?;
    }
    equations.is_empty().then_some(facets)
}

#[multiversion::multiversion(targets("x86_64+avx2+popcnt"))]
fn search<const D: usize>(points: &[[i64; D]], is_interior: bool, visit: VisitLine) -> Option<()> {
    let basis = MomentBasis::<D, 32>::reduced(points)?;
    // A small moment shows that no height has left its lane.
    (0..D).all(|i| basis.moments[i][i] < (1 << 20) as f64).then_some(())?;
    let ends =
        basis.heights.map(|own| own.iter().fold([0, 0], |[low, high], &x| [x.min(low), x.max(high)]).map(i64::from));
    let mut axes: [usize; D] = from_fn(|i| i);
    sort_few(&mut axes, |&i, &j| ends[i][1] - ends[i][0] > ends[j][1] - ends[j][0]);
    let (ends, steps) = (axes.map(|i| ends[i]), axes.map(|i| basis.steps[i]));
    (ends.iter().map(|[low, high]| high - low + 1).product::<i64>() <= MOST_VOLUME).then_some(())?;
    let point = |lane: usize| from_fn(|j| if j < D { basis.heights[axes[j]][lane].into() } else { i64::from(j == 4) });
    let mut facets = facets::<D>((0..points.len()).map(point))?;

    // Each facet bounds the first coordinate, or its negative, from below. One that is parallel to the line gets a tiny rate,
    // which puts its bound outside the box.
    // Slacks are integers, so half a unit keeps each bound far from the integers, beside the error of doubles.
    let (count, mut from_below) = (facets.len(), 0);
    for i in 0..count {
        facets.swap(from_below, i);
        from_below += usize::from(facets[from_below].form[0] >= 0);
    }
    let scaled = |facet: &Facet, x: f64| -x / (facet.form[0].abs() as f64).max(1.0 / 8192.0);
    let column = |j: usize| facets.iter().map(move |facet| facet.form[j] as f64);
    let mut table: Vec<f64> = Vec::with_capacity((D + 1) * count);
    (1..D).for_each(|j| table.extend(facets.iter().zip(column(j)).map(|(facet, x)| scaled(facet, x))));
    let margin = if is_interior { -0.5 } else { 0.5 };
    table.extend(facets.iter().zip(column(4)).map(|(facet, x)| scaled(facet, x + margin)));
    table.resize((D + 1) * count, 0.0);
    let (columns, bounds) = table.split_at_mut(D * count);
    let columns: [&[f64]; D] = from_fn(|j| &columns[j * count..][..count]);
    let mut y = ends.map(|[low, _]| low);
    loop {
        let at = y.map(|y| y as f64);
        for (i, bound) in bounds.iter_mut().enumerate() {
            *bound = (1..D).fold(columns[D - 1][i], |sum, j| sum + at[j] * columns[j - 1][i]);
        }
        let low = float::greatest(&bounds[..from_below], ends[0][0] as f64).ceil();
        let high = (-float::greatest(&bounds[from_below..], -ends[0][1] as f64)).floor();
        if low <= high {
            y[0] = low as i64;
            let first: [i64; D] =
                from_fn(|j| (0..D).fold(points[0][j], |sum, i| sum.wrapping_add(y[i].wrapping_mul(steps[i][j]))));
            visit(&first, &steps[0], (high - low) as i64 + 1);
        }
        let Some(level) = (1..D).find(|&j| y[j] < ends[j][1]) else { return Some(()) };
        (1..level).for_each(|j| y[j] = ends[j][0]);
        y[level] += 1;
    }
}

/// It declines before it hands on any line.
pub fn each_line(dim: usize, entries: &[i64], is_interior: bool, visit: VisitLine) -> Option<()> {
    match (dim, entries.len() / dim) {
        (2, ..=32) => search::<2>(entries.as_chunks().0, is_interior, visit),
        (3, ..=32) => search::<3>(entries.as_chunks().0, is_interior, visit),
        (4, ..=32) => search::<4>(entries.as_chunks().0, is_interior, visit),
        _ => None,
    }
}
