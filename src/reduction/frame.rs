//! The answer of a reduction in one form, whichever number type found it.

use super::Basis;
use crate::error::Step;
use crate::norm::value::Value;
use crate::norm::{Function, Norm};
use crate::numbers::matrix::{self, Rows};
use crate::numbers::memory;
use crate::numbers::real::Wide;
use crate::numbers::vector::{UNITS, Word};
use num_bigint::BigInt;

/// A Minkowski basis of determinant +1.
#[derive(Clone)]
pub struct Frame {
    pub rows: Rows,
    /// The vector that attains λ3, where the third row does not.
    pub third_minimum: Option<Vec<BigInt>>,
}

impl Frame {
    pub fn of<N: Norm<Vector = Word>>(basis: &Basis<N>) -> Self {
        let big = |at: &Word| matrix::big(&at[..basis.rank]);
        let rows = basis.rows[..basis.rank].iter().map(|row| big(&row.at)).collect();
        Self { rows, third_minimum: basis.third_minimum.as_ref().map(|u| big(&u.at)) }
    }

    /// Reduces in machine words. `Overflow` asks for [`Frame::in_big_integers`].
    pub fn in_words<X: Value<f64>>(rank: usize, norm: impl FnMut(&Word) -> Step<X>) -> Step<Self> {
        let mut basis = super::reduce(&mut Function::new(norm), UNITS, rank)?;
        basis.orient()?;
        Ok(Self::of(&basis))
    }

    /// Reduces under `norm(h, h·images)`, where `images` has one row for each coordinate of `h`.
    pub fn in_big_integers<X: Value<Wide>>(
        images: &[Vec<BigInt>],
        mut norm: impl FnMut(&[BigInt], &[BigInt]) -> Step<X>,
    ) -> Step<Self> {
        // The searches hold a few dozen vectors, none much longer than the longest entry allows.
        let longest = images.iter().flatten().map(|x| memory::weight([x])).max().unwrap_or(0);
        memory::ensure(48 * (images[0].len() + 16) * longest)?;
        let rank = images.len();
        let start = [0, 1, 2].map(|i| [&matrix::big(&UNITS[i])[..], &images[i.min(rank - 1)]].concat());
        let basis = super::reduce(&mut Function::new(|h: &Vec<BigInt>| norm(&h[..rank], &h[3..])), start, rank)?;
        let mut rows: Rows = basis.rows[..rank].iter().map(|row| row.at[..rank].to_vec()).collect();
        matrix::orient(&mut rows);
        Ok(Self { rows, third_minimum: basis.third_minimum.map(|u| u.at[..rank].to_vec()) })
    }

    /// The rows, then the vector for λ3 if there is one.
    pub fn vectors(&self) -> impl Iterator<Item = &Vec<BigInt>> {
        self.rows.iter().chain(&self.third_minimum)
    }
}
