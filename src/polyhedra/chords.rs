//! A [`ChordProgram`] in doubles. Its chords are proved to lie in the polytope, so rounding can only weaken their bounds.

use super::chord_program::ChordProgram;
use super::float_simplex::{Columns, FloatSimplex, ROUNDING};
use crate::numbers::{Int, Real, Wide, float};
use crate::runtime::Budget;
use crate::status::Step;

pub struct Chords {
    columns: Columns,
    /// The height along step i is `units[i]` times variable i.
    units: Vec<f64>,
    /// The height along the origin of the coset, less the program's base, as a linear form.
    offset: Vec<f64>,
}

/// A solution of the linear program. It stays a good start when a free coefficient is fixed.
#[derive(Clone)]
pub struct Chord {
    simplex: FloatSimplex,
    slacks: Vec<f64>,
}

impl Chord {
    /// The variables, times `share`.
    pub fn scaled(&self, share: f64) -> Vec<f64> {
        self.simplex.point.iter().map(|x| x * share).collect()
    }
}

impl Chords {
    /// The share by which a term of a form may be off, with the rounding of their sum. There are two for each dimension.
    pub const ERROR: f64 = 2.0 * ROUNDING;

    /// The height along each of the program's vectors is over its scale.
    pub fn new(program: &ChordProgram, scales: &[Wide]) -> Self {
        let ((columns, powers), rank, den) = (program.columns(), program.rank(), Wide::of(&program.den));
        let entry = |x: &Int, j: usize, scale: Wide| (Wide::of(x) / (scale * den)).shifted(-powers[j]).to_f64();
        Self {
            columns: Columns(columns),
            units: (0..rank).map(|i| entry(&program.unit, i, scales[i])).collect(),
            offset: program.offset[1..].iter().enumerate().map(|(j, x)| entry(x, j, scales[rank])).collect(),
        }
    }

    /// The chord at the origin, from which any program can start.
    pub fn start(&self) -> Chord {
        Chord { simplex: FloatSimplex::at_origin(self.offset.len()), slacks: vec![1.0; self.columns.0[0].len()] }
    }

    /// About the bytes of a chord.
    pub fn bytes(&self) -> usize {
        16 * self.offset.len().pow(2) + 8 * self.columns.0[0].len()
    }

    /// A factor by which the variables can be shrunk to satisfy all rows, whatever rounding has done.
    fn excess(&self, Chord { simplex, slacks }: &Chord) -> f64 {
        let mut excess = 1.0;
        for (i, slack) in slacks.iter().enumerate().filter(|(_, slack)| **slack < 0.1) {
            let terms: f64 = self.columns.0.iter().zip(&simplex.point).map(|(column, x)| (column[i] * x).abs()).sum();
            excess = f64::max(excess, 1.0 - slack + Self::ERROR * (terms + 1.0));
        }
        // Below this size, rounding cannot hide a slack of 0.1. NaN fails the test too.
        if simplex.point.iter().all(|x| x.abs() < 1e9) { excess } else { f64::INFINITY }
    }

    /// Moves `chord` to the longest one at the coefficients `y`, of which the first `free` take any real values. They must
    /// have been free in each program that it has been through.
    ///
    /// It gives an affine form in the other coefficients, with its constant last, which is high at `y`. If each linear term
    /// may be off by [`Chords::ERROR`], the form is nowhere above the width less the program's base.
    pub fn longest(&self, chord: &mut Chord, y: &[f64], free: usize, budget: &mut Budget) -> Step<Vec<f64>> {
        let mut objective: Vec<f64> = self.offset.iter().map(|x| -x).collect();
        objective.iter_mut().zip(&self.units).zip(y).for_each(|((to, unit), y)| *to -= unit * y);
        objective[..free].fill(0.0);
        chord.simplex.walk(&objective, free, (&self.columns, &mut chord.slacks), budget)?;

        let heights = chord.scaled(1.0 / self.excess(chord));
        let terms: f64 = heights.iter().zip(&self.offset).map(|(x, y)| (x * y).abs()).sum();
        let constant = float::dot(&heights, &self.offset) - Self::ERROR * terms;
        let form: Vec<f64> =
            heights.iter().zip(&self.units).map(|(x, unit)| x * unit).skip(free).chain([constant]).collect();
        let is_sound = form.iter().all(|x| x.is_finite()) && heights[..free].iter().all(|&x| x == 0.0);
        Ok(if is_sound { form } else { vec![0.0; form.len()] })
    }

    /// About the value of a free coefficient at which the program of this chord found the width least.
    pub fn minimiser(&self, chord: &Chord, j: usize) -> f64 {
        let at = (chord.simplex.cost(j) - self.offset[j]) / self.units[j];
        if at.is_finite() { at } else { 0.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numbers::{Rational, Row, Rows, matrix};
    use crate::polyhedra::System;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    proptest! {
        #![proptest_config(Config { cases: 60, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() })]

        /// Small entries make degenerate vertices, and the last axis is stretched.
        #[test]
        fn a_chord_is_just_below_the_exact_width(
            entries in prop::collection::vec(-2i64..3, 40), y in prop::collection::vec(-50i64..50, 4), power in 0u32..7,
            is_magnified: bool,
        ) {
            let (budget, stretch) = (&mut Budget::new(None, None), 10i64.pow(power));
            let sides = matrix::identity(5).into_iter().flat_map(|e| [matrix::negated(&e), e]);
            let scaled = |a: Row| [vec![(3 * stretch).into()], matrix::scaled(&a[..4], &stretch.into()), vec![a[4].clone()]].concat();
            let inequalities = entries.chunks(5).map(matrix::of_words).chain(sides).map(scaled).collect();
            let mut solid = System { dim: 5, equations: Rows::new(), inequalities }.solid(false, budget).unwrap().unwrap();
            solid.centre(budget).unwrap();
            let mut program = ChordProgram::new(&solid, matrix::identity(5), budget).unwrap();
            if is_magnified {
                let (chords, share) = (Chords::new(&program, &[1.0.into(); 5]), 1e-2);
                let mut root = chords.start();
                let least = chords.longest(&mut root, &[], 4, budget).unwrap()[0];
                program.magnify(&root.scaled(1.0 - share), (least * share).into(), budget).unwrap();
            }
            let chords = Chords::new(&program, &[1.0.into(); 5]);
            let (rough, mut chord) = (y.iter().map(|&y| y as f64).chain([1.0]).collect::<Vec<_>>(), chords.start());
            for free in (0..=4).rev() {
                let form = chords.longest(&mut chord, &rough, free, budget).unwrap();
                let least: f64 = form.iter().zip(&rough[free..]).map(|(a, y)| a * y - Chords::ERROR * (a * y).abs()).sum();
                let origin = matrix::combine(&[&y[..], &[1]].concat(), &program.vectors);
                let slice = ChordProgram::new(&solid, [&program.vectors[..free], &[origin]].concat(), budget).unwrap();
                let exact = slice.least(budget).unwrap().minus(&program.base());
                prop_assert!(Rational::of_double(least) <= exact && exact <= Rational::of_double(least * (1.0 + 1e-8)));
            }
        }
    }
}
