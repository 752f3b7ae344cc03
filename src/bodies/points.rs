//! The convex hull of any number of points. Many points are answered on a few of them.

use super::explicit::Explicit;
use super::extremes::extremes;
use super::hull::Hull;
use super::shape::{Listed, Ready, Shape};
use super::tiny;
use crate::error::Step;
use crate::limits::MAX_RANK;
use crate::norm::budget::Budget;
use crate::numbers::int::Int;
use crate::numbers::matrix::{self, Row, Rows};
use crate::numbers::memory::{self, Allowance};
use crate::numbers::number::Number;
use crate::numbers::rational::Rational;
use crate::numbers::table::Table;
use crate::search::forms::{Forms, Gauge};
use crate::search::model::Model;
use crate::search::oracle::{Access, Oracle, Style};
use std::borrow::Cow;

/// Up to this many integer points, the paper's reduction on all of them is quicker than choosing some.
pub const DIRECT_POINTS: usize = 1024;

pub struct Polytope<'a>(pub Table<'a>);

impl Polytope<'_> {
    /// Up to this many points are their own model. A common denominator grows with their number.
    fn direct(&self) -> usize {
        match (self.0.words(), self.dim()) {
            (Some(_), ..=MAX_RANK) => DIRECT_POINTS,
            (Some(_), _) => 256,
            (None, dim) => 8 * dim.max(MAX_RANK),
        }
    }

    /// One pass serves both ends of every direction.
    fn farthest(&self, directions: &[Row], budget: &mut Budget) -> Step<Rows> {
        let mut lines: Rows = directions.iter().cloned().map(matrix::upward).collect();
        lines.dedup();
        let ends = extremes(&self.0, &lines, budget)?;
        let end = |h: &Row| {
            let line = matrix::upward(h.clone());
            ends[lines.iter().position(|other| *other == line).unwrap_or(0)][usize::from(line == *h)]
        };
        memory::ensure(4 * directions.iter().map(|h| memory::weight(self.0.row(end(h)).iter())).sum::<usize>())?;
        Ok(directions.iter().map(|h| self.0.row(end(h)).into_owned()).collect())
    }
}

impl Shape for Polytope<'_> {
    fn dim(&self) -> usize {
        self.0.width
    }

    fn has_extent(&self) -> bool {
        true
    }

    fn open(&self, tolerance: Option<f64>) -> Step<Box<dyn Oracle + '_>> {
        let (dim, count, tolerance) = (self.dim(), self.0.count, tolerance.filter(|_| self.0.is_rounded()));
        if count <= self.direct() && tolerance.is_none() {
            let mut entries = memory::reserved(count * dim)?;
            entries.extend(self.0.words().into_iter().flatten().map(|&x| Int::from(x)));
            let (mut points, mut allowance) = (Forms::new(Gauge::Range, dim, entries, Int::ONE), Allowance::default());
            for row in (points.count()..count).map(|i| self.0.row(i)) {
                allowance.spend(2 * memory::weight(row.iter()))?;
                points.push(&row)?;
            }
            return Ok(Box::new(Explicit { model: Cow::Owned(Model::Linear(points)), style: Style::default() }));
        }
        let mut hull =
            Hull::new(dim, Access::Witnesses, Box::new(|directions, budget| self.farthest(directions, budget)));
        if tolerance.is_some() {
            hull = hull.rounded(tolerance);
        }
        (0..count).step_by(count.div_ceil(self.direct() / 4)).try_for_each(|i| hull.add(&self.0.row(i)))?;
        Ok(Box::new(hull))
    }

    fn ready(&self, what: Ready, _: Option<f64>) -> Option<Listed> {
        (what == Ready::Shortest).then(|| tiny::width::find(self.dim(), self.0.words()?))?
    }

    fn words(&self) -> Option<&[i64]> {
        self.0.words()
    }

    fn points(&self, budget: &mut Budget) -> Step<Vec<Number>> {
        let (mut points, mut allowance) = (memory::reserved(self.0.count * self.dim())?, Allowance::default());
        for i in 0..self.0.count {
            let row = self.0.row(i);
            let bytes = memory::weight(row.iter()) + self.dim() * memory::weight(&row[..1]);
            allowance.spend(bytes).and(budget.read(bytes as u64))?;
            points.extend(row[1..].iter().map(|x| Number::fraction(Rational::new(x.clone(), row[0].clone()))));
        }
        Ok(points)
    }
}
