//! A few points over a common denominator, in machine words where they fit.

use super::words::{Points, flat_weight};
use crate::error::{ErrorKind, Step};
use crate::numbers::matrix::{self, Rows};
use crate::numbers::memory;
use crate::numbers::number::Number;
use crate::reduction::frame::Frame;
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use std::borrow::Cow;

enum Entries<'a> {
    Words(Cow<'a, [i64]>),
    Big(Rows),
}

/// Ranges are in units of 1 / `scale`.
pub struct Sample<'a> {
    pub dim: usize,
    pub scale: BigInt,
    entries: Entries<'a>,
}

fn extent(heights: &[BigInt]) -> BigInt {
    heights.iter().max().zip(heights.iter().min()).map_or(BigInt::ZERO, |(high, low)| high - low)
}

/// The least and the greatest `h·p` over one or more points.
pub fn range_of(points: &[Vec<BigInt>], h: &[BigInt]) -> (BigInt, BigInt) {
    let first = matrix::dot(&points[0], h);
    let heights = points[1..].iter().map(|p| matrix::dot(p, h));
    heights.fold((first.clone(), first), |(low, high), x| if x < low { (x, high) } else { (low, high.max(x)) })
}

impl<'a> Sample<'a> {
    pub fn of_words(dim: usize, entries: &'a [i64]) -> Self {
        Self { dim, scale: BigInt::one(), entries: Entries::Words(entries.into()) }
    }

    pub fn new(rows: Rows, scale: BigInt) -> Self {
        let dim = rows[0].len();
        let words: Option<Vec<i64>> = rows.iter().flatten().map(|x| x.try_into().ok()).collect();
        Self { dim, scale, entries: words.map_or(Entries::Big(rows), |words| Entries::Words(words.into())) }
    }

    pub fn words(&self) -> Option<&[i64]> {
        if let Entries::Words(words) = &self.entries { Some(words) } else { None }
    }

    pub fn rows(&self) -> Cow<'_, [Vec<BigInt>]> {
        match &self.entries {
            Entries::Words(words) => words.chunks(self.dim).map(matrix::big).collect(),
            Entries::Big(rows) => rows.into(),
        }
    }

    /// The least and the greatest `h·p`.
    pub fn range(&self, h: &[BigInt]) -> (BigInt, BigInt) {
        let in_words = || Points::new(self.dim, self.words()?).range(&matrix::words(h)?).ok();
        if let Some((low, high)) = in_words() {
            return (low.into(), high.into());
        }
        range_of(&self.rows(), h)
    }

    pub fn width(&self, h: &[BigInt]) -> BigInt {
        let (low, high) = self.range(h);
        high - low
    }

    /// The true value of a range or a width.
    pub fn number(&self, scaled: BigInt) -> Number {
        Number::fraction(scaled, self.scale.clone())
    }

    /// The Minkowski basis, in one to three dimensions.
    pub fn frame(&self) -> Step<Frame> {
        if let Some(Ok((rows, third))) = self.words().map(|words| Points::new(self.dim, words).reduce()) {
            return Ok(Frame::of_words(&rows[..self.dim], third.as_ref()));
        }
        let axes = self.differences()?;
        let solid = |_: &[BigInt], heights: &[BigInt]| {
            Some(extent(heights)).filter(|w| !w.is_zero()).ok_or(ErrorKind::ZeroNorm)
        };
        match Frame::in_big_integers(&axes, solid) {
            Err(ErrorKind::ZeroNorm) => {
                // Any larger weight serves too, and a power of two spares a long product in each call.
                let weight = flat_weight(axes.iter().map(|axis| extent(axis)).max().unwrap_or_default()).bits();
                let norm = |h: &[BigInt], heights: &[BigInt]| {
                    Ok((extent(heights) << weight) + h.iter().map(BigInt::abs).sum::<BigInt>())
                };
                Ok(Frame { third_minimum: None, ..Frame::in_big_integers(&axes, norm)? })
            }
            frame => frame,
        }
    }

    /// One row for each axis, holding each point's coordinate less that of the first point.
    pub fn differences(&self) -> Step<Rows> {
        memory::ensure(match &self.entries {
            Entries::Words(words) => 256 * words.len(),
            Entries::Big(rows) => 2 * rows.len() * memory::weight(&rows[0]) + 2 * memory::weight(rows.iter().flatten()),
        })?;
        let rows = self.rows();
        Ok((0..self.dim).map(|axis| rows.iter().map(|p| &p[axis] - &rows[0][axis]).collect()).collect())
    }
}
