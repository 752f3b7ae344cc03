//! Both descriptions of a polytope: its vertices, and its facets with its equations.

use super::point_set::PointSet;
use crate::bodies::Body;
use crate::norms::Style;
use crate::numbers::{Affine, Int, Number, Rows, flattened, matrix, sort_by};
use crate::runtime::{Budget, Error};
use crate::status::ErrorKind;

/// A polytope with nothing said twice. Each list is row by row, in lexicographic order.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hull {
    /// Its vertices.
    pub vertices: Vec<Number>,
    /// A row (b, a) of coprime integers for each facet, which says b + a·x ≥ 0.
    pub facets: Vec<Number>,
    /// For a flat body, a basis of the integer rows (b, a) with b + a·x = 0 on it. Its facets are then unique only up to those.
    pub equations: Vec<Number>,
}

impl Body<'_> {
    /// Its points as they were meant, over their denominator. `what` names the question in a refusal.
    pub(super) fn meant_points(&self, what: &str, budget: &mut Budget) -> Result<(PointSet, Int), Error> {
        let wrong = format_args!("{what} needs a body from points or inequalities");
        let points =
            self.shape.get(budget)?.meant_points(budget).map_err(Error::explaining(ErrorKind::WrongBody, wrong))?;
        Ok(PointSet::of(self.dim(), &points, budget)?)
    }

    /// The vertices, the facets and the equations of a body from points or inequalities.
    ///
    /// A double stands for the simple fraction that it rounds, as in [`Body::integer_point`].
    ///
    /// ```
    /// use latsize::{Body, Numbers};
    ///
    /// let hull = Body::from_points(2, Numbers::Integers(&[0, 0, 1, 0, 2, 0, 0, 1]))?.hull()?;
    /// assert_eq!(hull.facets, [0, 0, 1, 0, 1, 0, 2, -1, -2].map(Into::into));
    /// # Ok::<(), latsize::Error>(())
    /// ```
    pub fn hull(&self) -> Result<Hull, Error> {
        let budget = &mut self.budget();
        let (points, scale) = self.meant_points("a hull", budget)?;
        let vertices = points.vertices(budget)?;
        let rows = vertices.hull(&scale, budget)?;
        let in_order = |mut rows: Rows| sort_by(&mut rows, &Ord::cmp).map(|()| flattened(&rows));
        let with_positive_normal = |equation: Affine| {
            let is_negative = equation.normal().iter().find(|x| !x.is_zero()).is_some_and(Int::is_negative);
            if is_negative { equation.negated() } else { equation }.into_entries()
        };
        Ok(Hull {
            vertices: Style::default().numbers(vertices.entries, &scale, budget)?,
            facets: in_order(rows.inequalities.into_iter().map(|row| matrix::primitive(row.into_entries())).collect())?,
            equations: in_order(rows.equations.into_iter().map(with_positive_normal).collect())?,
        })
    }
}
