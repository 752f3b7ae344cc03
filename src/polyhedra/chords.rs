//! The longest chords of a polytope, found in doubles and proved to lie in it.
//!
//! Take an objective Σ y_i · rows[i], of which some coefficients are free. The least width along it, over all their real
//! values, is the greatest height of a chord that is orthogonal to their rows (Lovász and Scarf). The variables of the
//! linear program are one end of the chord and the chord itself, in coordinates along the rows. So a free coefficient just
//! holds one variable at 0, and a solution stays a good start when that coefficient is fixed.

use super::analysis::SolidPart;
use super::centre::columns;
use super::float_simplex::{Constraints, FloatSimplex, ROUNDING};
use super::program::Program;
use crate::numbers::{Int, Rational, Real, Row, Rows, Wide, float, matrix, memory};
use crate::runtime::Budget;
use crate::status::{ErrorKind, Step};

/// A polytope around its point inside, in coordinates that are heights along some rows.
pub struct Chords {
    /// The rows 1 + a·u ≥ 0, column by column. No entry is above 2.
    columns: Vec<Vec<f64>>,
    /// The height along row i is `units[i]` times coordinate i.
    units: Vec<f64>,
    /// The height along the last row, as a linear form.
    offset: Vec<f64>,
    /// The same exactly and without scaling: the rows (b, a), the one unit, and that form.
    exact: (Rows, Int, Row),
}

/// A solution of the linear program.
#[derive(Clone)]
pub struct Chord {
    simplex: FloatSimplex,
    slacks: Vec<f64>,
}

/// Says whether a coefficient is free.
type Free<'a> = &'a dyn Fn(usize) -> bool;

impl Chords {
    /// The share by which a term of a form may be off, with the rounding of their sum.
    pub const ERROR: f64 = ROUNDING;

    /// Each height is over its row's scale. All rows but the last are independent on the polytope.
    pub fn new(solid: &SolidPart, rows: &[Row], scales: &[Wide], budget: &mut Budget) -> Step<Self> {
        let (chart, dim, count) = (&solid.chart, solid.chart.dim(), rows.len() - 1);
        // The chart's own coordinates make up the basis, thinnest first.
        let mut forms = matrix::dots(rows, &chart.steps);
        forms.extend(matrix::identity(dim).into_iter().rev());
        let bits = matrix::bits(forms.iter().flatten()) + matrix::bits(chart.rows.iter().flatten());
        budget.products((4 * dim + chart.rows.len()) * dim * dim, bits, 16)?;
        memory::ensure((4 * dim + chart.rows.len()) * (dim + 1) * (96 + bits as usize))?;
        let basis: Rows = matrix::independent_rows(&forms).into_iter().map(|i| forms[i].clone()).collect();
        debug_assert!(basis[..count] == forms[..count]);
        let (inverse, den) = matrix::inverse(&basis).ok_or(ErrorKind::Internal)?;
        let changed: Rows =
            chart.rows.iter().map(|row| [&row[..1], &matrix::combine(&row[1..], &inverse)].concat()).collect();
        let (columns, powers): (_, Vec<i64>) = columns(&changed, &solid.slacks()).into_iter().unzip();
        let entry = |x: &Int, j: usize, scale: Wide| (Wide::of(x) / scale).shifted(-powers[j]).to_f64();
        let offset = matrix::combine(&forms[count], &inverse);
        Ok(Self {
            columns,
            units: (0..count).map(|i| entry(&den, i, scales[i])).collect(),
            offset: offset.iter().enumerate().map(|(j, x)| entry(x, j, scales[count])).collect(),
            exact: (changed, den, offset),
        })
    }

    fn rows(&self) -> usize {
        self.columns[0].len()
    }

    /// The chord of length 0, from which any program can start.
    pub fn start(&self) -> Chord {
        Chord { simplex: FloatSimplex::at_origin(2 * self.columns.len()), slacks: vec![1.0; 2 * self.rows()] }
    }

    /// About the bytes of a chord.
    pub fn bytes(&self) -> usize {
        64 * self.columns.len().pow(2) + 16 * self.rows()
    }

    /// A factor by which both ends can be shrunk into the polytope, whatever rounding has done.
    fn excess(&self, Chord { simplex, slacks }: &Chord) -> f64 {
        let ((end, chord), mut excess) = (simplex.point.split_at(self.columns.len()), 1.0);
        for (i, slack) in slacks.iter().enumerate().filter(|(_, slack)| **slack < 0.1) {
            let (row, is_second) = (i % self.rows(), f64::from(i >= self.rows()));
            let term = |(j, column): (usize, &Vec<f64>)| (column[row] * (end[j] - is_second * chord[j])).abs();
            let terms: f64 = self.columns.iter().enumerate().map(term).sum();
            excess = f64::max(excess, 1.0 - slack + Self::ERROR * (terms + 1.0));
        }
        // Below this size, rounding cannot hide a slack of 0.1. NaN fails the test too.
        if simplex.point.iter().all(|x| x.abs() < 1e9) { excess } else { f64::INFINITY }
    }

    /// Moves `chord` to the longest one at the coefficients `y`, of which those that `is_free` names take any real values.
    /// They must have been free in each program that it has been through.
    ///
    /// It gives an affine form in the coefficients, with its constant last, which is 0 on the free ones and high at `y`. If
    /// each linear term may be off by [`Chords::ERROR`], the form is nowhere above the width along their combination of the
    /// rows plus the last row. That holds however the program was solved.
    pub fn longest(&self, chord: &mut Chord, y: &[f64], is_free: Free, budget: &mut Budget) -> Step<Vec<f64>> {
        #[multiversion::multiversion(targets("x86_64+avx2"))]
        fn walk(chords: &Chords, chord: &mut Chord, objective: &[f64], held: u128, budget: &mut Budget) -> Step<()> {
            chord.simplex.walk(objective, |j| held >> j & 1 == 1, (chords, &mut chord.slacks), budget)
        }
        let (dim, free) = (self.columns.len(), (0..self.units.len()).filter(|&j| is_free(j)));
        let mut objective: Vec<f64> = std::iter::repeat_n(0.0, dim).chain(self.offset.iter().map(|x| -x)).collect();
        objective[dim..].iter_mut().zip(&self.units).zip(y).for_each(|((to, unit), y)| *to -= unit * y);
        free.clone().for_each(|j| objective[dim + j] = 0.0);
        walk(self, chord, &objective, free.clone().fold(0, |held, j| held | 1 << (dim + j)), budget)?;

        let excess = self.excess(chord);
        let heights: Vec<f64> = chord.simplex.point[dim..].iter().map(|x| x / excess).collect();
        let terms: f64 = heights.iter().zip(&self.offset).map(|(x, y)| (x * y).abs()).sum();
        let constant = float::dot(&heights, &self.offset) - Self::ERROR * terms;
        let form: Vec<f64> = heights.iter().zip(&self.units).map(|(x, unit)| x * unit).chain([constant]).collect();
        let is_sound = form.iter().all(|x| x.is_finite()) && free.into_iter().all(|j| form[j] == 0.0);
        Ok(if is_sound { form } else { vec![0.0; form.len()] })
    }

    /// About the value of a free coefficient at which the program of this chord found the width least.
    pub fn minimiser(&self, chord: &Chord, j: usize) -> f64 {
        let at = (chord.simplex.cost(self.columns.len() + j) - self.offset[j]) / self.units[j];
        if at.is_finite() { at } else { 0.0 }
    }

    /// The least width exactly, for a tie that doubles cannot decide. The first `free` coefficients take any real values,
    /// and no height is over its scale.
    pub fn exact_width(&self, y: &[Int], free: usize, budget: &mut Budget) -> Step<Rational> {
        let ((rows, unit, offset), dim) = (&self.exact, self.columns.len());
        memory::ensure(8 * memory::weight(rows.iter().flatten()))?;
        let cost = |j: usize| if j < self.units.len() { -(&y[j] * unit + &offset[j]) } else { -&offset[j] };
        let objective: Row = std::iter::repeat_n(Int::ZERO, dim).chain((free..dim).map(cost)).collect();
        let ends =
            |row: &Row| [0, -1].map(|times| [&row[..], &matrix::scaled(&row[free + 1..], &times.into())].concat());
        let program = Program::new(objective.len(), rows.iter().flat_map(ends).collect())?;
        let point = program.lowest(&objective, &mut Vec::new(), budget)?.ok_or(ErrorKind::Internal)?.point;
        Ok(Rational { num: -matrix::dot(&objective, &point[1..]), den: point[0].clone() })
    }
}

/// The rows at the first end, and then at the second.
impl Constraints for Chords {
    #[inline(always)]
    fn products(&self, x: &[f64], out: &mut [f64]) {
        out.fill(0.0);
        let (first, second) = out.split_at_mut(self.rows());
        for (j, column) in self.columns.iter().enumerate() {
            let (u, v) = (x[j], x[j] - x[self.columns.len() + j]);
            first.iter_mut().zip(&mut *second).zip(column).for_each(|((a, b), x)| (*a, *b) = (*a + u * x, *b + v * x));
        }
    }

    #[inline(always)]
    fn normal(&self, i: usize, out: &mut [f64]) {
        let (row, is_second) = (i % self.rows(), f64::from(i >= self.rows()));
        for (j, column) in self.columns.iter().enumerate() {
            (out[j], out[self.columns.len() + j]) = (column[row], -is_second * column[row]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::polyhedra::System;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    proptest! {
        #![proptest_config(Config { cases: 60, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() })]

        /// Small entries make degenerate vertices, and the last axis is stretched.
        #[test]
        fn a_chord_is_just_below_the_exact_width(
            entries in prop::collection::vec(-2i64..3, 40), y in prop::collection::vec(-50i64..50, 4), power in 0u32..7,
        ) {
            let (budget, stretch) = (&mut Budget::new(None, None), 10i64.pow(power));
            let sides = matrix::identity(5).into_iter().flat_map(|e| [matrix::negated(&e), e]);
            let scaled = |a: Row| [vec![(3 * stretch).into()], matrix::scaled(&a[..4], &stretch.into()), vec![a[4].clone()]].concat();
            let inequalities = entries.chunks(5).map(matrix::of_words).chain(sides).map(scaled).collect();
            let solid = System { dim: 5, equations: Rows::new(), inequalities }.solid(false, budget).unwrap().unwrap();
            let chords = Chords::new(&solid, &matrix::identity(5), &[1.0.into(); 5], budget).unwrap();
            let (rough, mut chord) = (y.iter().map(|&y| y as f64).chain([1.0]).collect::<Vec<_>>(), chords.start());
            for free in (0..=4).rev() {
                let form = chords.longest(&mut chord, &rough, &|j| j < free, budget).unwrap();
                let least: f64 = form.iter().zip(&rough).map(|(a, y)| a * y - Chords::ERROR * (a * y).abs()).sum();
                let exact = chords.exact_width(&matrix::of_words(&y), free, budget).unwrap();
                prop_assert!(Rational::of_double(least) <= exact && exact <= Rational::of_double(least * (1.0 + 1e-8)));
            }
        }
    }
}
