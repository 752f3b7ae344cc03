//! A body that is given by inequalities. Up to three dimensions it becomes its vertices; past that, linear programs find a few.

use super::points::Polytope;
use super::shape::Shape;
use crate::engine::{Access, Hull, Oracle};
use crate::limits::PAPER_MAX_RANK;
use crate::numbers::{Allowance, Number, Row, matrix, memory};
use crate::polyhedra::{Polyhedron, Solution, double_description, unbounded, vertices};
use crate::runtime::{Budget, Error, Table, Tolerance};
use crate::status::{ErrorKind, Step};

/// The body of the rows (b, a), with b + a·x = 0 for the first `equations` and b + a·x ≥ 0 for the rest.
pub fn body(table: &Table, equations: usize) -> Result<Box<dyn Shape>, Error> {
    let (mut rows, mut allowance, dim) =
        (memory::reserved(table.count + equations)?, Allowance::default(), table.width - 1);
    for i in 0..table.count {
        let row = table.row(i);
        allowance.spend(2 * memory::weight(row.iter()))?;
        rows.push(row[1..].to_vec());
        if i < equations {
            rows.push(matrix::negated(&row[1..]));
        }
    }
    if dim > PAPER_MAX_RANK {
        return Ok(Box::new(Polyhedron::new(dim, rows)?));
    }
    match vertices::solve(dim, &rows)? {
        Solution::Empty => Err(ErrorKind::Empty.into()),
        Solution::Unbounded(ray) => Err(unbounded(&ray)),
        Solution::Bounded { vertices, .. } => Ok(Box::new(Polytope(Table::of_homogeneous(dim, vertices)?))),
    }
}

impl Shape for Polyhedron {
    fn dim(&self) -> usize {
        self.dim
    }

    fn has_extent(&self) -> bool {
        true
    }

    fn open(&self, _: Tolerance) -> Step<Box<dyn Oracle + '_>> {
        let mut active = Vec::new();
        let farthest = move |directions: &[Row], budget: &mut Budget| {
            directions
                .iter()
                .map(|h| self.lowest(&matrix::negated(h), &mut active, budget)?.ok_or(ErrorKind::Internal))
                .collect()
        };
        let mut hull = Hull::new(self.dim, Access::Scan, Box::new(farthest));
        self.corners.iter().try_for_each(|corner| hull.add(corner))?;
        Ok(Box::new(hull))
    }

    fn points(&self, budget: &mut Budget) -> Step<Vec<Number>> {
        let vertices = double_description::vertices(self.dim, &self.rows, budget)?;
        Polytope(Table::of_homogeneous(self.dim, vertices)?).points(budget)
    }
}
