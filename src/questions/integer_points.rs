//! The integer points of a polyhedron, of the hull of points, or of a model: one, all, or their number. They are also
//! asked of its interior.

use super::solve::{coordinates, problem_of};
use crate::bodies::{Body, Shape};
use crate::fast::Routes;
use crate::numbers::{Int, Number, matrix, number};
use crate::polyhedra::Polyhedron;
use crate::programs::best::{self, Wanted};
use crate::programs::{Objective, Problem, each};
use crate::runtime::{Budget, Error, ensure};
use crate::search::points;
use crate::status::{ErrorKind, Step};
use std::ops::ControlFlow;
use std::sync::Arc;

/// The points that are asked for.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Whole,
    Interior,
}

impl Part {
    fn polyhedron(self, shape: &dyn Shape, budget: &mut Budget) -> Step<Arc<Polyhedron>> {
        let whole = shape.polyhedron(budget)?;
        if self == Self::Whole { Ok(whole) } else { whole.interior(budget).map(Arc::new) }
    }

    /// The program of a model. Any other body is counted and listed straight from its polyhedron.
    fn problem(self, shape: &dyn Shape) -> Option<&Problem> {
        shape.program().filter(|_| self == Self::Whole).map(|program| &program.problem)
    }
}

/// The first `dim` coordinates of any one point.
fn any_point(problem: Problem, dim: usize, budget: &mut Budget) -> Step<Option<Vec<Number>>> {
    let problem = Problem { objective: Objective::none(), ..problem };
    Ok(best::points(&problem, &Wanted::ONE, &|_, _| (), budget)?.pop().map(|(_, point)| coordinates(&point, dim)))
}

impl Body<'_> {
    /// Runs a question. If it is cut short, the error has its progress, whose lower bound starts at `floor`.
    pub(super) fn about_integer_points<T>(
        &self,
        floor: Number,
        question: impl FnOnce(&dyn Shape, &mut Budget) -> Step<T>,
    ) -> Result<T, Error> {
        let mut budget = self.budget();
        budget.progress.lower = floor;
        let answer = self.shape.get(&mut budget).and_then(|shape| Ok(question(shape, &mut budget)?));
        answer.map_err(|error| match error.kind() {
            kind @ ErrorKind::WrongBody if self.is_model() => {
                Error::new(kind, "an interior needs plain inequalities in up to 64 integer variables")
            }
            kind @ ErrorKind::UnsupportedDimension => {
                let why = "where more than 64 integer variables are not fixed, a row may have 256 bits and a variable 50: this model needs more";
                Error::new(kind, why)
            }
            kind @ ErrorKind::WrongBody => Error::new(kind, "integer points need a body from inequalities or points"),
            kind if kind == ErrorKind::LimitReached || budget.is_stopped => error.unfinished(budget.progress),
            _ => error,
        })
    }

    fn is_model(&self) -> bool {
        self.shape.ready().is_ok_and(|shape| shape.program().is_some())
    }

    fn require_integer_variables(&self) -> Result<(), Error> {
        let is_mixed = self.shape.ready().is_ok_and(|shape| shape.program().is_some_and(|own| !own.problem.is_pure()));
        ensure!(
            !is_mixed,
            WrongBody,
            "the points of a model with continuous variables cannot be counted or listed: ask for the first few"
        );
        Ok(())
    }

    /// One integer point of a body from inequalities, points or a model. `None` is a proof that it has none.
    ///
    /// Here and in the other questions about integer points, a double stands for the simple fraction within a few units of its
    /// last place, if there is one: see [`Numbers::Doubles`](crate::Numbers::Doubles).
    ///
    /// ```
    /// use latsize::{Body, Numbers};
    ///
    /// // No x, y ≥ 0 have 6x + 11y = 49.
    /// let body = Body::from_polyhedron(2, Numbers::Integers(&[-49, 6, 11, 0, 1, 0, 0, 0, 1]), 1)?;
    /// assert_eq!(body.integer_point()?, None);
    /// # Ok::<(), latsize::Error>(())
    /// ```
    pub fn integer_point(&self) -> Result<Option<Vec<Number>>, Error> {
        if let Some(found) = self.routes().and_then(Routes::integer_point) {
            return Ok(found.map(number::integers));
        }
        self.about_integer_points(0.into(), |shape, budget| {
            match shape.integer_vertex(&matrix::unit(self.dim(), 0), budget)? {
                Some(vertex) => Ok(Some(number::integers(vertex))),
                None => any_point(problem_of(shape, budget)?.into_owned(), self.dim(), budget),
            }
        })
    }

    /// The number of integer points, or [`ErrorKind::Infinite`]. The lower bound of its progress is the count so far.
    ///
    /// It takes a line of points in one step, and a long plane too. So its work grows with the number of those.
    pub fn integer_count(&self) -> Result<Number, Error> {
        self.count(Part::Whole)
    }

    fn count(&self, part: Part) -> Result<Number, Error> {
        self.require_integer_variables()?;
        let mut sum = 0;
        if self
            .routes()
            .and_then(|open| open.each_line(part == Part::Interior, &mut |_, _, count| sum += count))
            .is_some()
        {
            return Ok(sum.into());
        }
        let count = self.about_integer_points(0.into(), |shape, budget| match part.problem(shape) {
            Some(problem) => each::count(problem, budget),
            None => points::count(&*part.polyhedron(shape, budget)?, budget),
        });
        count.map(Number::integer)
    }

    /// Hands `visit` each integer point, in constant memory. `Break` gives [`ErrorKind::Stopped`].
    ///
    /// Infinitely many give [`ErrorKind::Infinite`], before any is handed on.
    pub fn integer_points(&self, mut visit: impl FnMut(&[Number]) -> ControlFlow<()>) -> Result<(), Error> {
        self.list(Part::Whole, &mut visit)
    }

    /// One integer point of its relative interior, which is its interior within its affine hull. `None` is a proof that
    /// the body is hollow.
    ///
    /// The questions about the interior take at most 64 variables, all integer, and no congruences.
    pub fn interior_point(&self) -> Result<Option<Vec<Number>>, Error> {
        self.about_integer_points(0.into(), |shape, budget| {
            any_point(Problem::of_polyhedron(&*Part::Interior.polyhedron(shape, budget)?, budget)?, self.dim(), budget)
        })
    }

    /// As [`Body::integer_count`], for its relative interior.
    pub fn interior_count(&self) -> Result<Number, Error> {
        self.count(Part::Interior)
    }

    /// As [`Body::integer_points`], for its relative interior.
    pub fn interior_points(&self, mut visit: impl FnMut(&[Number]) -> ControlFlow<()>) -> Result<(), Error> {
        self.list(Part::Interior, &mut visit)
    }

    fn list(&self, part: Part, visit: &mut dyn FnMut(&[Number]) -> ControlFlow<()>) -> Result<(), Error> {
        self.require_integer_variables()?;
        let (mut count, mut flow, mut point) = (0i64, ControlFlow::Continue(()), Vec::new());
        let along = &mut |first: &[i64], step: &[i64], length: i64| {
            for times in 0..length {
                if flow.is_continue() {
                    point.clear();
                    point.extend(first.iter().zip(step).map(|(x, step)| Number::from(x + times * step)));
                    flow = visit(&point);
                }
            }
        };
        if self.routes().and_then(|open| open.each_line(part == Part::Interior, along)).is_some() {
            return Ok(ErrorKind::Stopped.unless(flow.is_continue())?);
        }
        let mut hand_on = |point: &[Int], budget: &mut Budget| {
            count += 1;
            budget.progress.lower = count.into();
            budget.renew();
            visit(&number::integers(point[..self.dim()].into())).continue_value().ok_or(ErrorKind::Stopped)
        };
        self.about_integer_points(0.into(), |shape, budget| match part.problem(shape) {
            Some(problem) => each::list(problem, budget, &mut hand_on),
            None => points::list(&*part.polyhedron(shape, budget)?, budget, &mut hand_on),
        })
    }
}
