//! The convex hull of any number of points, answered on a few of them.

use super::extremes::extremes;
use super::sample::Sample;
use crate::error::Step;
use crate::numbers::matrix::{self, Rows};
use crate::numbers::number::Number;
use crate::numbers::table::Table;
use crate::reduction::frame::Frame;
use num_bigint::BigInt;

/// Up to this many integer points, reducing on all of them is quicker than choosing some.
pub const DIRECT_POINTS: usize = 1024;

/// A sample's common denominator, and the slack of its quadratic form, grow with its size.
pub const FEW_POINTS: usize = 24;

pub struct Polytope<'a>(pub Table<'a>);

impl Polytope<'_> {
    pub fn dim(&self) -> usize {
        self.0.width
    }

    fn sample(&self, chosen: &[usize]) -> Step<Sample<'static>> {
        let (rows, scale) = self.0.scaled(chosen.iter().copied())?;
        Ok(Sample::new(rows, scale))
    }

    /// A sample with the same range along `h` as the whole.
    pub fn along(&self, h: &[BigInt]) -> Step<Sample<'static>> {
        self.sample(&extremes(&self.0, &[h.to_vec()])[0])
    }

    pub fn width(&self, h: &[BigInt]) -> Step<Number> {
        let ends = self.along(h)?;
        Ok(ends.number(ends.width(h)))
    }

    /// Solves on a growing sample, until it has the range of the whole along the directions of its answer.
    ///
    /// A sample's widths are lower bounds, so a least answer that holds for the whole is least there too.
    /// Up to `direct` points are their own sample.
    pub fn refine<T>(
        &self,
        direct: usize,
        mut solve: impl FnMut(&Sample) -> Step<T>,
        directions: impl Fn(&Sample, &T) -> Rows,
    ) -> Step<(T, Sample<'_>)> {
        let count = self.0.count;
        if count <= direct {
            let all = match self.0.words() {
                Some(words) => Sample::of_words(self.dim(), words),
                None => self.sample(&(0..count).collect::<Vec<_>>())?,
            };
            return Ok((solve(&all)?, all));
        }
        let mut chosen: Vec<usize> = (0..count).step_by(count.div_ceil(direct / 4)).collect();
        let (mut sample, mut checked) = (self.sample(&chosen)?, Rows::new());
        loop {
            let answer = solve(&sample)?;
            let mut fresh: Rows = directions(&sample, &answer).into_iter().map(matrix::upward).collect();
            fresh.retain(|h| !checked.contains(h));
            if fresh.is_empty() {
                return Ok((answer, sample));
            }
            chosen.extend(extremes(&self.0, &fresh).as_flattened());
            chosen.sort_unstable();
            chosen.dedup();
            let grown = self.sample(&chosen)?;
            if fresh.iter().all(|h| grown.width(h) * &sample.scale == sample.width(h) * &grown.scale) {
                return Ok((answer, sample));
            }
            checked.extend(fresh);
            sample = grown;
        }
    }

    /// The Minkowski basis, and a sample that has the range of the whole along each of its vectors.
    pub fn frame(&self) -> Step<(Frame, Sample<'_>)> {
        let direct = if self.0.words().is_some() { DIRECT_POINTS } else { FEW_POINTS };
        let directions = |sample: &Sample, frame: &Frame| {
            let (mut directions, axes): (Rows, _) = (frame.vectors().cloned().collect(), matrix::identity(self.dim()));
            // A body that is already reduced must come back unchanged, whatever ties the sample has.
            if frame.rows != axes && axes.iter().zip(&frame.rows).all(|(e, h)| sample.width(e) <= sample.width(h)) {
                directions.extend(axes);
            }
            directions
        };
        self.refine(direct, |sample| sample.frame(), directions)
    }
}
