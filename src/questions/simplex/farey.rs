//! Sets of bases of the plane, as parts of the Farey tree.

use crate::numbers::{Int, Row, Rows, matrix};

/// The bases (u, `sign` · v) for which u and the longer v lie between `start` and `start + count · step`.
///
/// Without a count they lie between `start` and `step`, and neither is `step`. The two are a basis.
#[derive(Clone)]
pub struct Cone {
    start: Row,
    step: Row,
    count: Option<Int>,
    pub sign: i64,
    /// How many splits in a row have followed a hint. Others halve the cone, which bounds the depth.
    hinted: u8,
}

impl Cone {
    pub fn between(start: Row, step: Row, sign: i64) -> Self {
        Self { start, step, count: None, sign, hinted: 0 }
    }

    pub fn basis(&self) -> [&[Int]; 2] {
        [&self.start, &self.step]
    }

    /// Rows that are not negative at (1, a, b, n, n', m, m'), for u = m·start + n·step and v = m'·start + n'·step.
    pub fn conditions(&self) -> Rows {
        // Of two such vectors that are a basis, one has both coefficients at least those of the other.
        let fixed = [[-1, 0, 0, 1, 0], [0, 1, 0, 0, 0], [0, 0, 0, -1, 1], [0, -1, 1, 0, 0], [-1, -1, 1, -1, 1]];
        let mut rows: Rows = fixed
            .iter()
            .map(|&[one, n, other_n, m, other_m]| matrix::of_words(&[one, 0, 0, n, other_n, m, other_m]))
            .collect();
        for (count, place) in self.count.iter().flat_map(|count| [(count, 3), (count, 4)]) {
            rows.push(matrix::plus(&matrix::negated(&matrix::unit(7, place)), count, &matrix::unit(7, place + 2)));
        }
        rows
    }

    fn part(&self, from: &Int, to: Option<&Int>, hinted: u8) -> Self {
        let (start, step) = (matrix::plus(&self.start, from, &self.step), self.step.clone());
        Self { start, step, count: to.map(|to| to - from), sign: self.sign, hinted }
    }

    /// Smaller cones, and some vectors. Each basis is in one of those cones, or has one of those vectors.
    ///
    /// The parts meet near `hint`, a vector of the cone.
    pub fn split(&self, hint: &[Int]) -> (Rows, Vec<Self>) {
        if self.count.as_ref().is_some_and(Int::is_one) {
            // The next partial quotient begins.
            let turned = Self::between(matrix::plus(&self.start, &Int::ONE, &self.step), self.start.clone(), self.sign);
            return (vec![self.start.clone(), matrix::scaled(&self.start, &self.sign.into())], vec![turned]);
        }
        let cross = |a: &[Int], b: &[Int]| (&a[0] * &b[1] - &a[1] * &b[0]).abs();
        let near = cross(hint, &self.start).floor_div(&cross(hint, &self.step).max(Int::ONE));
        let (cuts, hinted) = match &self.count {
            Some(count) if self.hinted >= 2 => (vec![count >> 1], 0),
            None if self.hinted >= 2 => {
                let size = |row: &Row| row[0].abs() + row[1].abs();
                (vec![(size(&self.start) / size(&self.step)).max(near) + 1], self.hinted)
            }
            _ => (vec![&near - 1, near.clone(), near + 1], self.hinted + 1),
        };
        let inner = cuts.iter().filter(|&cut| cut.is_positive() && self.count.as_ref().is_none_or(|count| cut < count));
        let starts: Vec<&Int> = [&Int::ZERO].into_iter().chain(inner).collect();
        let ends = starts[1..].iter().copied().map(Some).chain([self.count.as_ref()]);
        (Rows::new(), starts.iter().zip(ends).map(|(from, to)| self.part(from, to, hinted)).collect())
    }
}
