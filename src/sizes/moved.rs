//! A sample in the coordinates of a reduced basis, where short vectors have small entries.

use super::ellipsoid::Ellipsoid;
use crate::bodies::sample::Sample;
use crate::bodies::words::Points;
use crate::error::Step;
use crate::limits::MAX_POINTS_DIM;
use crate::numbers::matrix::{self, Rows};
use crate::numbers::real::Wide;
use num_bigint::BigInt;

enum Entries {
    Words(Vec<i64>),
    Big(Rows),
}

/// The points times their number, less their sum: integers whose centroid is the origin.
pub struct Moved {
    dim: usize,
    /// The number of points, and so the factor between ranges here and in the sample.
    pub count: usize,
    entries: Entries,
}

fn in_words(points: &[i64], basis: &[Vec<BigInt>]) -> Option<Vec<i64>> {
    let (dim, count) = (basis.len(), points.len() / basis.len());
    let mut entries = vec![0; points.len()];
    for (k, row) in basis.iter().enumerate() {
        let (mut h, mut sum) = ([0i64; MAX_POINTS_DIM], 0i64);
        for (word, x) in h.iter_mut().zip(row) {
            *word = x.try_into().ok()?;
        }
        for (moved, p) in entries.chunks_exact_mut(dim).zip(points.chunks_exact(dim)) {
            moved[k] = p.iter().zip(h).try_fold(0i64, |height, (x, y)| height.checked_add(x.checked_mul(y)?))?;
            sum = sum.checked_add(moved[k])?;
        }
        for moved in entries.chunks_exact_mut(dim) {
            moved[k] = moved[k].checked_mul(count as i64)?.checked_sub(sum)?;
        }
    }
    Some(entries)
}

/// One row for each axis, holding the points' coordinates times their number, less their sum.
pub fn centred(mut axes: Rows) -> Rows {
    for axis in &mut axes {
        let (count, sum) = (axis.len(), axis.iter().sum::<BigInt>());
        axis.iter_mut().for_each(|x| *x = &*x * count - &sum);
    }
    axes
}

impl Moved {
    pub fn new(sample: &Sample, basis: &[Vec<BigInt>]) -> Step<Self> {
        let dim = sample.dim;
        if let Some(words) = sample.words().and_then(|points| in_words(points, basis)) {
            return Ok(Self { dim, count: words.len() / dim, entries: Entries::Words(words) });
        }
        let points = matrix::transpose(&centred(matrix::product(basis, &sample.differences()?)));
        let count = points.len();
        let words = points.iter().flatten().map(|x| x.try_into().ok()).collect::<Option<_>>();
        Ok(Self { dim, count, entries: words.map_or(Entries::Big(points), Entries::Words) })
    }

    /// A function that gives the least and the greatest `h·p`.
    pub fn ranges(&self) -> impl Fn(&[i64]) -> (BigInt, BigInt) {
        let words = if let Entries::Words(words) = &self.entries { Some(Points::new(self.dim, words)) } else { None };
        move |h| match (words.map(|points| points.range(h)), &self.entries) {
            (Some(Ok((low, high))), _) => (low.into(), high.into()),
            (_, Entries::Words(words)) => Sample::of_words(self.dim, words).range(&matrix::big(h)),
            (_, Entries::Big(points)) => crate::bodies::sample::range_of(points, &matrix::big(h)),
        }
    }

    /// Visits one of each ± pair of vectors of width at most `bound`, among some that are wider.
    ///
    /// The sample must be solid. Heights in an interval of length w have variance at most w² / 4, so
    /// all such vectors lie in an ellipsoid of the points' second moments.
    pub fn candidates(&self, bound: &BigInt, visit: &mut dyn FnMut(&[i64]) -> Step<()>) -> Step<()> {
        let (dim, mut units) = (self.dim, [0.0; MAX_POINTS_DIM]);
        // Each axis is scaled to a size near 1, so that no double overflows.
        let mut sizes = [Wide::from(1.0); MAX_POINTS_DIM];
        let rough: Vec<f64> = match &self.entries {
            Entries::Words(words) => words.iter().map(|&x| x as f64).collect(),
            Entries::Big(points) => {
                for (k, size) in sizes[..dim].iter_mut().enumerate() {
                    *size = points.iter().map(|p| &p[k]).max().map_or(*size, Wide::of);
                }
                points.iter().flat_map(|p| p.iter().zip(sizes).map(|(x, size)| (Wide::of(x) / size).to_f64())).collect()
            }
        };
        // Below this range the list has no end in any lifetime, and above it the coordinate is 0.
        let bound = Wide::of(bound);
        units[..dim]
            .iter_mut()
            .zip(sizes)
            .for_each(|(unit, size)| *unit = (size / bound).to_f64().clamp(1e-100, 1e100));
        let moment =
            |i: usize, j: usize| rough.chunks_exact(dim).map(|p| p[i] * p[j]).sum::<f64>() * 4.0 / self.count as f64;
        if bound > 0.0.into() { Ellipsoid::new(dim, moment).visit(&units, visit) } else { Ok(()) }
    }
}
