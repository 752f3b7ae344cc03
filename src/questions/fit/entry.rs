//! The lattice size for any shape, and the loop that asks a body about the maps of its model.

use super::family;
use super::problem::{Placement, Problem, ReducedBody, Standing};
use super::search::{self, Bounds};
use super::shape::ReducedShape;
use crate::bodies::Body;
use crate::engine::{Successive, vectors_of};
use crate::limits::MAX_FIT_DIM;
use crate::norms::{Gauge, LinearForms, Model, Style};
use crate::numbers::{Int, Map, Number, Rational, Row, Rows, flattened, matrix, unimodular};
use crate::oracles::{Explicit, Oracle};
use crate::questions::ask::{checked_norms, failure};
use crate::questions::point_set::PointSet;
use crate::runtime::{Budget, Error, Progress, check_dim, ensure, tuple};
use crate::status::{ErrorKind, Step};
use std::borrow::Cow;

/// A least size, or bounds on it if a search reached its limit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Size {
    /// The best map found. It attains `upper`.
    pub map: Map,
    /// No map attains less.
    pub lower: Number,
    /// What `map` attains.
    pub upper: Number,
    /// From [`Body::fit`], the vertices of `upper` times the shape, row by row. Otherwise it is empty.
    pub dilate: Vec<Number>,
}

impl Size {
    /// The least size, if it is proved.
    pub fn proved(&self) -> Option<&Number> {
        (self.lower == self.upper).then_some(&self.upper)
    }
}

/// The shape that a body is fitted into.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Shape<'a> {
    /// The cube 0 ≤ x ≤ 1.
    Cube,
    /// The simplex x ≥ 0, Σx ≤ 1.
    Simplex,
    /// The cross-polytope Σ|x| ≤ 1.
    CrossPolytope,
    /// A solid body from points or inequalities. A double in it stands for the simple fraction that it rounds.
    Polytope(&'a Body<'a>),
}

/// The shifts that a map may have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shift {
    /// Any. The place of the shape then plays no part.
    #[default]
    Real,
    /// Integer vectors, as in Harrison and Soprunova's definition. The shape is dilated about the origin.
    Integer,
}

impl Shape<'_> {
    fn reduced(self, dim: usize, budget: &mut Budget) -> Result<ReducedShape, Error> {
        let of_rows = |rows: Rows| (PointSet { dim, entries: rows.concat() }, Int::ONE);
        let corner = |bits: i64| (0..dim).map(|axis| Int::from(bits >> axis & 1)).collect();
        let (points, scale) = match self {
            Self::Simplex => return Ok(ReducedShape::simplex(dim)),
            Self::Cube => of_rows((0..1 << dim).map(corner).collect()),
            Self::CrossPolytope => of_rows(matrix::with_negatives(&matrix::identity(dim)).collect()),
            Self::Polytope(shape) => {
                let own = shape.dim();
                ensure!(own == dim, InvalidArgument, "the shape has dimension {own}, and the body has dimension {dim}");
                shape.meant_points("a shape", budget)?
            }
        };
        let spread = points.reduce_spread(budget)?;
        let normal = || tuple(&matrix::sign_normalised(spread.rows[0].clone()));
        ensure!(spread.nullity == 0, NotSolid, "the shape is flat along {}, and must be solid", normal());
        Ok(ReducedShape::new(&points.vertices(budget)?, scale, budget)?)
    }
}

/// One search on the points that a body has shown so far.
pub struct Attempt<'a> {
    pub shape: &'a ReducedShape,
    pub has_integer_shift: bool,
    /// The most steps of the search itself.
    pub steps: u64,
}

impl Attempt<'_> {
    /// The body's Minkowski basis is `reduced`, and its first `skipped` rows are left out. The outcome is in the given coordinates.
    pub fn on(
        &self,
        oracle: &mut dyn Oracle,
        reduced: &Successive,
        skipped: usize,
        budget: &mut Budget,
    ) -> Step<Bounds> {
        let (learns, style) = (oracle.profile().learns, oracle.style());
        let points = oracle.model(budget)?.points()?;
        let mut basis = vectors_of(&reduced.basis[skipped..]);
        let mut minima = reduced.minima[skipped..].to_vec();
        if learns {
            let model = Model::Linear(points.restricted(&basis, budget)?);
            let own = Successive::of(&mut Explicit::new(Cow::Owned(model), Style::default()), budget, true)?;
            (basis, minima) = (matrix::product(&vectors_of(&own.basis), &basis), own.minima);
        }
        let minima: Vec<Rational> = minima.into_iter().map(|found| found.value).collect();
        let body = budget.with_grace(|budget| ReducedBody::new(points, basis, budget))?;
        let problem = Problem { body: &body, shape: self.shape, has_integer_shift: self.has_integer_shift };
        let flat_rows = vectors_of(&reduced.basis[..skipped]);
        let is_shown = budget.is_watched();
        let report = |problem: Problem, standing: &Standing, budget: &mut Budget| {
            budget.progress.lower = style.number(&problem.given_size(&standing.lower));
            if is_shown {
                let best = problem.given(&standing.best, budget)?;
                budget.progress.matrix = flattened(&[&flat_rows[..], &best.rows].concat());
                // The body may not fit where its model does.
                budget.progress.upper = (!learns).then(|| style.number(&best.size));
            }
            Ok(())
        };
        budget.progress = Progress::none();
        let Bounds { best, lower } = search::least(problem, &minima, self.steps, &report, budget)?;
        Ok(Bounds { best: problem.given(&best, &mut Budget::new(None, None))?, lower: problem.given_size(&lower) })
    }

    /// The best shift and the size for some rows. It asks the body along each facet, so that the model fits just where the body does.
    fn place(&self, oracle: &mut dyn Oracle, rows: &[Row], budget: &mut Budget) -> Step<Placement> {
        if oracle.profile().learns {
            let moved = matrix::product(&self.shape.basis, rows);
            for facet in self.shape.facets() {
                oracle.height(&matrix::combine(&matrix::negated(facet.normal()), &moved), budget)?;
            }
        }
        let body = ReducedBody::new(oracle.model(budget)?.points()?, matrix::identity(rows.len()), budget)?;
        let problem = Problem { body: &body, shape: self.shape, has_integer_shift: self.has_integer_shift };
        let placement = family::place(problem, &matrix::product(&self.shape.basis, rows), budget)?;
        problem.given(&placement, budget)
    }

    /// The size of the model is a lower bound, so its map is least once the body fits as well.
    fn until_it_fits(&self, oracle: &mut dyn Oracle, known: &mut Bounds, budget: &mut Budget) -> Step<()> {
        let reduced = Successive::of(oracle, budget, true)?;
        checked_norms(oracle, &reduced.basis)?;
        loop {
            let Bounds { mut best, lower } = self.on(oracle, &reduced, 0, budget)?;
            let is_cut_short = lower < best.size;
            known.lower = lower.max(known.lower.clone());
            if oracle.profile().learns {
                best = budget.with_grace(|budget| self.place(oracle, &best.rows, budget))?;
            }
            if best.size < known.best.size {
                known.best = best;
            }
            if is_cut_short || known.best.size <= known.lower {
                return Ok(());
            }
        }
    }

    /// The identity wins ties.
    fn size(&self, oracle: &mut dyn Oracle, budget: &mut Budget) -> Step<Size> {
        let dim = oracle.dim();
        let unmoved = budget.with_grace(|budget| self.place(oracle, &matrix::identity(dim), budget))?;
        let mut known = Bounds { best: unmoved, lower: Rational::ZERO };
        match self.until_it_fits(oracle, &mut known, budget) {
            Err(ErrorKind::LimitReached) => {}
            ended => ended?,
        }
        let Bounds { best: Placement { rows, shift, size }, lower } = known;
        let style = oracle.style();
        let back = unimodular::inverse(&self.shape.basis, &mut Budget::new(None, None))?;
        let corners = self.shape.vertices.iter().flat_map(|vertex| matrix::image(&back, vertex));
        let dilate = corners.map(|x| style.number(&size.times(&x.into()).over(&self.shape.scale))).collect();
        let shift = matrix::identity(dim).iter().map(|axis| style.number(&shift.height(axis))).collect();
        Ok(Size {
            map: Map::new(rows, shift),
            lower: style.number(&lower.min(size.clone())),
            upper: style.finite(&size)?,
            dilate,
        })
    }
}

impl Body<'_> {
    /// The lattice size for a shape X: the least l such that a unimodular image of the body lies in l·X.
    ///
    /// It takes points, inequalities and maximisers in 1 to 8 dimensions. The map may have the determinant −1. A search that
    /// reaches the body's limit gives bounds and its best map; see [`Size::proved`].
    ///
    /// An integer shift needs points or inequalities, and their doubles then stand for simple fractions, as in [`Body::integer_point`].
    ///
    /// ```
    /// use latsize::{Body, Numbers, Shape, Shift};
    ///
    /// let triangle = Body::from_points(2, Numbers::Text(&["1/2", "1/2", "3/2", "1/2", "1/2", "3/2"]))?;
    /// assert_eq!(triangle.fit(Shape::Cube, Shift::Real)?.upper.to_string(), "1");
    /// assert_eq!(triangle.fit(Shape::Cube, Shift::Integer)?.upper.to_string(), "3/2");
    /// # Ok::<(), latsize::Error>(())
    /// ```
    pub fn fit(&self, shape: Shape, shift: Shift) -> Result<Size, Error> {
        check_dim(self.dim(), MAX_FIT_DIM, "a fit into a shape")?;
        let kinds = "a fit into a shape needs a body from points, inequalities or a maximiser";
        ensure!(self.shape.kind().has_extent, WrongBody, "{kinds}");
        let mut budget = self.budget();
        // The shape and the points are needed even for bounds.
        let shape = budget.with_grace(|budget| shape.reduced(self.dim(), budget))?;
        let attempt = Attempt { shape: &shape, has_integer_shift: shift == Shift::Integer, steps: u64::MAX };
        if shift == Shift::Real {
            let is_tight = budget.with_grace(|budget| self.open(None, budget))?.profile().has_tight_witnesses;
            ensure!(is_tight, WrongBody, "{kinds}, not a support function");
            return self.ask_for_bounds(|oracle, budget| attempt.size(oracle, budget));
        }
        let (points, den) = budget.with_grace(|budget| self.meant_points("an integer shift", budget))?;
        let forms = LinearForms::new(
            Gauge::Range,
            self.dim(),
            budget.with_grace(|budget| points.vertices(budget))?.entries,
            den,
        );
        let mut oracle = Explicit::new(Cow::Owned(Model::Linear(forms)), Style::default());
        let mut budget = self.budget();
        attempt.size(&mut oracle, &mut budget).map_err(|kind| failure(kind, &oracle, budget))
    }
}
