//! A basis of rank up to three, with the norms of its rows.

use super::norm::{Norm, Point, RealOf};
use super::vector::Vector;
use crate::numbers::{Word, words};
use crate::status::Step;

/// A basis on its way to being reduced. After every step, and after a halt, it is still a basis.
pub struct PaperBasis<N: Norm> {
    /// Rows past `rank` keep their start vectors, and their values mean nothing.
    pub rows: [Point<N>; 3],
    pub rank: usize,
    /// The vector that attains λ3, where the third row does not.
    pub third_minimum: Option<Point<N>>,
    pub iterations: u64,
}

impl<N: Norm> PaperBasis<N> {
    pub fn start(norm: &mut N, [a, b, c]: [N::Vector; 3], rank: usize) -> Step<Self> {
        let first = norm.point(a)?;
        let mut row = |i, at| if i < rank { norm.point(at) } else { Ok(Point { at, value: first.value.clone() }) };
        let (second, third) = (row(1, b)?, row(2, c)?);
        Ok(Self { rows: [first, second, third], rank, third_minimum: None, iterations: 0 })
    }

    /// Sorts the first `count` rows by norm, keeping ties in order, and tells of each swap.
    #[inline(always)]
    pub fn sort_with(&mut self, count: usize, mut swapped: impl FnMut(usize, usize)) {
        for i in [1, 2, 1] {
            if i < count && self.rows[i].value < self.rows[i - 1].value {
                self.rows.swap(i - 1, i);
                swapped(i - 1, i);
            }
        }
    }

    pub fn sort(&mut self, count: usize) {
        self.sort_with(count, |_, _| ());
    }

    /// The norms of the rows, roughly.
    pub fn norms(&self) -> [RealOf<N>; 3] {
        [0, 1, 2].map(|i| self.rows[i].real())
    }

    /// The point that attains the successive minimum λ_(`k` + 1).
    pub fn minimum(&self, k: usize) -> &Point<N> {
        self.third_minimum.as_ref().filter(|_| k == 2).unwrap_or(&self.rows[k])
    }
}

impl<N: Norm<Vector = Word>> PaperBasis<N> {
    /// Gives the rows determinant +1, by negating the last one if need be.
    #[inline(always)]
    pub fn orient(&mut self) -> Step<()> {
        if !words::is_right_handed([0, 1, 2].map(|i| self.rows[i].at)) {
            let last = &mut self.rows[self.rank - 1].at;
            *last = last.negated()?;
        }
        Ok(())
    }
}
