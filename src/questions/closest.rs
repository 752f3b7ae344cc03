//! The lattice vector nearest to a target, and all within a distance of it.

use super::ask::one_number;
use crate::bodies::{Body, Target};
use crate::engine::{Coset, Explicit, Goal, Model, Solver, Style, each_in, first_in};
use crate::euclid::{Bound, Found};
use crate::numbers::{Int, Number, Rational, Row, integers, matrix};
use crate::runtime::{Budget, Error, Numbers, Table, tuple};
use crate::status::{ErrorKind, Step};
use std::borrow::Cow;
use std::ops::ControlFlow;

/// An exact callback is asked about multiples of the target. With a longer denominator, its own arithmetic may wrap.
const DENOMINATOR_BITS: u64 = 32;

/// A lattice vector that is nearest to a target.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Closest {
    /// The integer vector. For a cell these are the coefficients of its rows.
    pub coefficients: Vec<Number>,
    /// For a cell, coefficients · cell. Otherwise it is empty.
    pub vector: Vec<Number>,
    /// The norm of its difference from the target.
    pub distance: Number,
}

impl Target {
    /// The factor between a distance, or its square, and the value of the vector that stands for it.
    fn factor(&self, style: Style) -> Int {
        match self {
            Self::Inside(target) => style.value_of(&target[0].clone().into()).num,
            Self::Outside(_) => Int::ONE,
        }
    }

    fn coefficients(&self, found: &Found) -> Row {
        match self {
            Self::Inside(target) => found.vector.iter().zip(&target[1..]).map(|(x, p)| (x + p) / &target[0]).collect(),
            Self::Outside(_) => found.vector[..found.vector.len() - 1].to_vec(),
        }
    }

    fn distance(&self, found: &Found, style: Style) -> Number {
        style.number(&found.value.over(&self.factor(style)))
    }
}

/// The vectors (z, −1) whose value may be at most `most`, or else at most that of z = 0, and that bound.
fn from_outside(solver: &mut Solver, model: &Model, most: Option<Bound>) -> Step<(Coset, Bound)> {
    let origin = matrix::negated(&matrix::unit(model.dim(), model.dim() - 1));
    let start = model.value(&origin, solver.budget)?;
    let bound = most.unwrap_or_else(|| Bound::up_to(start.clone()));
    Ok((solver.coset(origin, model.radius(&start) + model.radius(&bound.value))?, bound))
}

impl Body<'_> {
    /// Runs `work` on a solver and on the target as it sees it.
    fn near_target<T>(&self, target: Numbers, work: impl FnOnce(&mut Solver, &Target) -> Step<T>) -> Result<T, Error> {
        let space = self.space_dim();
        if target.len() != space {
            let message = format!("the target has {} entries, and the space has dimension {space}", target.len());
            return Err(Error::new(ErrorKind::InvalidArgument, message));
        }
        let located = self.shape.locate(Table::read(target, space, 1)?.row(0).into_owned())?;
        self.ask(|oracle, budget| {
            budget.progress.matrix = vec![0.into(); self.dim()];
            let bits = if let Target::Inside(target) = &located { target[0].bits() } else { 0 };
            if bits > DENOMINATOR_BITS && oracle.is_callback() && !oracle.style().is_rounded {
                let message = "an exact callback takes a target whose denominator is below 2^32: give it in fractions";
                return Ok(Err(Error::new(ErrorKind::Overflow, message)));
            }
            Solver::run(oracle, budget, Goal::Other, |solver| {
                solver.vouch_for_scale()?;
                solver.oracle.prepare_for_multiples(bits, solver.budget)?;
                let Some(flat) = solver.kernel.first() else { return work(solver, &located).map(Ok) };
                let along = tuple(&matrix::sign_normalised(flat.clone()));
                let message = format!("the body is flat along {along}, so its width is no norm and gives no distance");
                Ok(Err(Error::new(ErrorKind::ZeroNorm, message)))
            })
        })?
    }

    /// A lattice vector nearest to `target` under the body's norm. For a convex body that norm is its width.
    ///
    /// The target has [`Body::space_dim`] entries: a cell takes it in the coordinates of its space, and any other
    /// body in those of its lattice vectors. Of vectors that tie, it gives the one whose coefficients are
    /// lexicographically least. Rounded callbacks, support functions and norm callbacks may give any of them.
    ///
    /// ```
    /// use latsize::{Body, CellNorm, Numbers};
    ///
    /// let line = Body::from_cell(2, Numbers::Integers(&[3, -2]), CellNorm::Euclidean)?;
    /// let closest = line.closest(Numbers::Integers(&[2, -1]))?;
    /// assert_eq!((closest.vector, closest.distance.to_string()), (vec![3.into(), (-2).into()], "sqrt(2)".into()));
    /// # Ok::<(), latsize::Error>(())
    /// ```
    pub fn closest(&self, target: Numbers) -> Result<Closest, Error> {
        self.near_target(target, |solver, located| {
            let style = solver.oracle.style();
            let report = |found: &Found, budget: &mut Budget| {
                budget.progress.matrix = integers(located.coefficients(found));
                budget.progress.upper = Some(located.distance(found, style));
            };
            let found = match located {
                Target::Inside(target) => solver.nearest(target, &report)?,
                Target::Outside(model) => {
                    let (coset, bound) = from_outside(solver, model, None)?;
                    let mut oracle = Explicit::new(Cow::Borrowed(model), style);
                    first_in(&mut oracle, &coset, &bound, solver.budget)?.ok_or(ErrorKind::Internal)?
                }
            };
            solver.oracle.vouch(&found)?;
            let (coefficients, distance) = (integers(located.coefficients(&found)), located.distance(&found, style));
            (!style.is_rounded || distance.to_f64().is_finite()).then_some(()).ok_or(ErrorKind::Overflow)?;
            let vector = self.shape.moved_cell(&coefficients)?;
            Ok(Closest { coefficients, vector, distance })
        })
    }

    /// Hands `visit` the coefficients of each lattice vector within `bound` of `target`, with its distance.
    ///
    /// The target is as in [`Body::closest`]. The order, the ties and the limit are as in [`Body::short_vectors`].
    pub fn close_vectors(
        &self,
        target: Numbers,
        bound: Numbers,
        mut visit: impl FnMut(&[Number], &Number) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let (bound, mut is_stopped) = (one_number(bound, "the bound")?, false);
        self.near_target(target, |solver, located| {
            let style = solver.oracle.style();
            let most = style.ties(&style.value_of(&bound).times(&located.factor(style).into()));
            let mut relay = |found: Found, budget: &mut Budget| {
                budget.renew();
                budget.products(16, found.value.num.bits(), found.value.den.bits())?;
                is_stopped =
                    visit(&integers(located.coefficients(&found)), &located.distance(&found, style)).is_break();
                if is_stopped { Err(ErrorKind::Stopped) } else { Ok(()) }
            };
            let listed = match located {
                _ if bound < Rational::ZERO => Ok(()),
                Target::Inside(target) => solver.each_near(target, &most, &mut relay),
                Target::Outside(model) => from_outside(solver, model, Some(most)).and_then(|(coset, most)| {
                    let mut oracle = Explicit::new(Cow::Borrowed(model), style);
                    each_in(&mut oracle, &coset, &most, solver.budget, &mut relay)
                }),
            };
            if is_stopped { Ok(()) } else { listed }
        })?;
        if is_stopped { Err(ErrorKind::Stopped.into()) } else { Ok(()) }
    }
}
