//! A Minkowski basis in one form, whichever number type found it.

use super::basis::PaperBasis;
use super::norm::{Function, Norm};
use super::rounds;
use super::value::{Long, Value};
use crate::numbers::{Int, Rows, UNITS, Word, matrix, memory};
use crate::status::Step;

/// A Minkowski basis of determinant +1.
#[derive(Clone)]
pub struct Minkowski {
    pub rows: Rows,
    /// The vector that attains λ3, where the third row does not.
    pub third_minimum: Option<Vec<Int>>,
}

impl Minkowski {
    /// From as many rows as the lattice has dimensions.
    pub fn of_words(rows: &[Word], third_minimum: Option<&Word>) -> Self {
        let big = |h: &Word| matrix::of_words(&h[..rows.len()]);
        Self { rows: rows.iter().map(big).collect(), third_minimum: third_minimum.map(big) }
    }

    pub fn of<N: Norm<Vector = Word>>(basis: &PaperBasis<N>) -> Self {
        Self::of_words(&[0, 1, 2].map(|i| basis.rows[i].at)[..basis.rank], basis.third_minimum.as_ref().map(|u| &u.at))
    }

    /// Reduces in machine words. `Overflow` asks for [`Minkowski::in_big_integers`].
    pub fn in_words<X: Value<f64>>(rank: usize, norm: &mut dyn FnMut(&Word) -> Step<X>) -> Step<Self> {
        let mut basis = rounds::minkowski(&mut Function(norm), UNITS, rank)?;
        basis.orient()?;
        Ok(Self::of(&basis))
    }

    /// Reduces under `norm(h, h·images)` or its root, where `images` has one row for each coordinate of `h`.
    pub fn in_big_integers(
        images: &[Vec<Int>],
        is_squared: bool,
        mut norm: impl FnMut(&[Int], &[Int]) -> Step<Int>,
    ) -> Step<Self> {
        // The searches hold a few dozen vectors, none much longer than the longest entry allows.
        let longest = images.iter().flatten().map(|x| memory::weight([x])).max().unwrap_or(0);
        memory::ensure(48 * (images[0].len() + 16) * longest)?;
        let rank = images.len();
        let start = [0, 1, 2].map(|i| [&matrix::of_words(&UNITS[i])[..], &images[i.min(rank - 1)]].concat());
        let mut norm = |h: &Vec<Int>| norm(&h[..rank], &h[3..]).map(|value| Long { value, is_squared });
        let basis = rounds::minkowski(&mut Function(&mut norm), start, rank)?;
        let mut rows: Rows = basis.rows[..rank].iter().map(|row| row.at[..rank].to_vec()).collect();
        matrix::orient(&mut rows);
        Ok(Self { rows, third_minimum: basis.third_minimum.map(|u| u.at[..rank].to_vec()) })
    }

    /// The rows, then the vector for λ3 if there is one.
    pub fn vectors(&self) -> impl Iterator<Item = &Vec<Int>> {
        self.rows.iter().chain(&self.third_minimum)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The widths of five points whose heights have about `digits` digits, after a shear, and the calls.
    fn needle(base: [[i64; 5]; 2], digits: u32, shear: [Int; 2]) -> (Vec<Int>, u32) {
        let mut axes: Rows = base.iter().map(|axis| matrix::of_words(axis)).collect();
        let heights = [11, 13, 17, 19, 23].map(|p| Int::from(p).pow(2 * digits) % Int::from(10).pow(digits));
        axes.push((0..5).map(|i| &heights[i] + &shear[0] * base[0][i] + &shear[1] * base[1][i]).collect());
        let extent = |heights: &[Int]| heights.iter().max().unwrap() - heights.iter().min().unwrap();
        let mut calls = 0;
        let norm = |_: &[Int], heights: &[Int]| {
            calls += 1;
            Ok(extent(heights))
        };
        let rows = Minkowski::in_big_integers(&axes, false, norm).unwrap().rows;
        (matrix::product(&rows, &axes).iter().map(|heights| extent(heights)).collect(), calls)
    }

    #[test]
    fn a_long_needle_takes_calls_in_proportion_to_its_digits() {
        let (a, b) = (987_654_321_987, 610_403_958_123);
        for base in [[[0, 3, -2, 5, 1], [0, 1, 4, -4, 2]], [[0, a + 1, 2 * a, a + b, -b], [0, b, 2 * b, b - a, a + b]]]
        {
            for digits in [40, 300] {
                let plain = needle(base, digits, [Int::ZERO, Int::ZERO]);
                let sheared = needle(base, digits, [7, -9].map(|x| Int::from(x).pow(digits + 1)));
                assert_eq!(plain.0, sheared.0);
                assert!(plain.1.max(sheared.1) < 100 * digits, "{} and {} calls", plain.1, sheared.1);
            }
        }
    }
}
