//! A given number of the shortest or the nearest vectors, in order.

use crate::bodies::Body;
use crate::engine::Solver;
use crate::euclid::{Bound, Found, Rule, VisitFound};
use crate::numbers::{Allowance, Int, Number, Rational, Row, Rows, flattened, matrix, memory};
use crate::runtime::{Error, Numbers};
use crate::status::{ErrorKind, Step};
use std::collections::BinaryHeap;

/// Lattice vectors in the order of their norms, or of their distances from a target.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ranked {
    /// The vectors, as rows. Those that tie are in lexicographic order.
    pub vectors: Vec<Number>,
    /// Their norms or distances.
    pub norms: Vec<Number>,
}

/// Hands on each vector within a bound.
type Each<'a> = &'a dyn Fn(&mut Solver, Bound, VisitFound) -> Step<()>;

/// The first `count` vectors. No value is below `least`, and `spacing` is about the least gap between two vectors.
///
/// The bound grows until a list is long enough. A list that is far too long starts again, up to the last vector that is kept.
fn first(solver: &mut Solver, count: usize, [least, spacing]: [&Rational; 2], each: Each) -> Step<Vec<Found>> {
    let mut bound = least.plus(&spacing.over(&64.into())).lowest();
    loop {
        let (mut kept, mut seen, mut allowance) = (BinaryHeap::<(Rational, Row)>::new(), 0usize, Allowance::default());
        let mut lower = None;
        let listed = each(solver, Bound::up_to(bound.clone()), &mut |Found { vector, value }, budget| {
            budget.products(64, value.num.bits(), value.den.bits())?;
            if kept.len() < count {
                allowance.spend(8 * (64 + memory::weight(vector.iter().chain([&value.num, &value.den]))))?;
            }
            kept.push((value, vector));
            seen += 1;
            if seen > count {
                kept.pop();
            }
            lower =
                kept.peek().filter(|(last, _)| seen / 4 > count.max(16) && *last < bound).map(|(last, _)| last.clone());
            if lower.is_some() { Err(ErrorKind::Stopped) } else { Ok(()) }
        });
        bound = match lower.map_or_else(|| listed.map(|()| None), |lower| Ok(Some(lower)))? {
            Some(lower) => lower,
            None if seen < count => bound.plus(&bound.minus(least)).lowest(),
            None => {
                return Ok(kept.into_sorted_vec().into_iter().map(|(value, vector)| Found { vector, value }).collect());
            }
        };
    }
}

/// The answer, from vectors whose values are `factor` times too large.
fn ranked(solver: &Solver, found: &[Found], factor: &Int, row: impl Fn(&Found) -> Row) -> Step<Ranked> {
    found.iter().try_for_each(|found| solver.oracle.vouch(found))?;
    let norms = found.iter().map(|found| solver.oracle.style().finite(&found.value.over(factor)));
    Ok(Ranked { norms: norms.collect::<Step<_>>()?, vectors: flattened(&found.iter().map(row).collect::<Rows>()) })
}

impl Body<'_> {
    /// The `count` shortest non-zero vectors, shortest first. Of each ± pair it gives the one that [`Body::short_vectors`] does.
    ///
    /// ```
    /// use latsize::{Body, Numbers};
    ///
    /// let shortest = Body::from_gram(2, Numbers::Integers(&[1, 0, 0, 1]))?.shortest_vectors(3)?;
    /// assert_eq!(format!("{:?} {:?}", shortest.vectors, shortest.norms), "[0, 1, 1, 0, 1, -1] [1, 1, sqrt(2)]");
    /// # Ok::<(), latsize::Error>(())
    /// ```
    pub fn shortest_vectors(&self, count: usize) -> Result<Ranked, Error> {
        self.solid(|solver| {
            let least = solver.least(Rule::Independent, None)?.value;
            let found = first(solver, count, [&least; 2], &|solver, bound, visit| {
                solver.each(bound, true, &mut |found, budget| {
                    visit(Found { vector: matrix::sign_normalised(found.vector), ..found }, budget)
                })
            })?;
            ranked(solver, &found, &Int::ONE, |found| found.vector.clone())
        })
    }

    /// The coefficients of the `count` lattice vectors nearest to a target, nearest first. The target is as in [`Body::closest`].
    pub fn nearest_vectors(&self, target: Numbers, count: usize) -> Result<Ranked, Error> {
        self.near_target(target, |solver, located| {
            let (style, row) = (solver.oracle.style(), solver.basis()[0].clone());
            let spacing = solver.oracle.measure(&row, solver.budget)?.times(&located.factor(style).into());
            let least = located.nearest(solver)?.value;
            let found =
                first(solver, count, [&least, &spacing], &|solver, bound, visit| located.each(solver, bound, visit))?;
            ranked(solver, &found, &located.factor(style), |found| located.coefficients(found))
        })
    }
}
