//! The dual simplex method in few variables, without fractions.
//!
//! It starts at the best corner of a box, and asks for one violated constraint at a time. So there may be
//! any number of them. Ties in the objective are broken by the variables in their order, so no corner comes twice.

use crate::numbers::{Int, matrix};
use crate::runtime::{Budget, product_cost};
use crate::status::{ErrorKind, Step};
use std::cmp::Ordering;

/// The steps of one elimination among such numbers.
fn cost(numbers: &[Int]) -> u64 {
    let bits = matrix::bits(numbers);
    4 * product_cost(bits, bits)
}

/// A constraint `row · (1, x) ≥ 0`, and a number by which the caller knows it.
pub type Constraint = (Vec<Int>, usize);

/// The point where as many constraints meet as there are variables.
#[derive(Clone)]
pub struct Corner {
    /// The point, then the edge that leaves each constraint. Each is a denominator or 0, the variables, and the objective.
    rays: Vec<Vec<Int>>,
    /// The caller's number for each constraint. A side of the box has none.
    tags: Vec<Option<usize>>,
    /// The variables that are to be high on a tie, since the objective falls along them.
    falls: u128,
}

impl Corner {
    /// The positive denominator, then the numerators.
    pub fn point(&self) -> &[Int] {
        &self.rays[0][..self.rays.len()]
    }

    /// The numerator of the objective.
    pub fn objective(&self) -> &Int {
        &self.rays[0][self.rays.len()]
    }

    /// The caller's constraints that meet here, with the numerators of their multipliers.
    pub fn multipliers(&self) -> impl Iterator<Item = (usize, &Int)> {
        self.tags.iter().zip(&self.rays[1..]).filter_map(|(tag, edge)| Some(((*tag)?, edge.last()?)))
    }

    /// A side of the box that the point lies beyond.
    fn outside(&self, sides: &[[Int; 2]]) -> Option<Vec<Int>> {
        let (point, one) = (self.point(), Int::from(1));
        let order = |i: usize, end: usize| Int::compare_products([&point[i + 1], &one, &sides[i][end], &point[0]]);
        let beyond = |i: usize| [order(i, 0).is_lt(), order(i, 1).is_gt()].iter().position(|&beyond| beyond);
        let (i, end) = (0..sides.len()).find_map(|i| Some((i, beyond(i)?)))?;
        let mut row = vec![Int::from(0); point.len()];
        (row[0], row[i + 1]) = if end == 0 { (-sides[i][0].clone(), one) } else { (sides[i][1].clone(), -one) };
        Some(row)
    }

    /// The corner of the box at which `objective · x` is least.
    pub fn of_box(objective: &[Int], sides: &[[Int; 2]]) -> Self {
        let (dim, zero, mut falls) = (objective.len(), Int::from(0), 0);
        let mut rays = vec![vec![zero.clone(); dim + 1]; dim + 1];
        rays[0][0] = 1.into();
        for (i, is_falling) in objective.iter().map(|x| x.is_negative()).enumerate() {
            rays[0][i + 1] = sides[i][usize::from(is_falling)].clone();
            rays[i + 1][i + 1] = if is_falling { -1 } else { 1 }.into();
            falls |= u128::from(is_falling) << i;
        }
        rays.iter_mut().for_each(|ray| ray.push(matrix::dot(objective, &ray[1..])));
        Self { rays, tags: vec![None; dim], falls }
    }

    /// Moves to the optimum, and says whether there is one. It may be run again with more constraints or a smaller box.
    ///
    /// `violated` gives a constraint that a point breaks, if there is one.
    pub fn descend(
        &mut self,
        sides: &[[Int; 2]],
        budget: &mut Budget,
        mut violated: impl FnMut(&[Int], &mut Budget) -> Step<Option<Constraint>>,
    ) -> Step<bool> {
        let dim = sides.len();
        for pivots in 0u64.. {
            // After a change of the box, only its sides can be broken.
            let side = if pivots == 0 { self.outside(sides) } else { None };
            let given =
                if side.is_none() { violated(self.point(), budget)?.map(|(row, tag)| (row, Some(tag))) } else { None };
            let Some((row, tag)) = given.or_else(|| Some((side.or_else(|| self.outside(sides))?, None))) else { break };
            let (rays, scale) = (&self.rays, self.rays[0][0].clone());
            let cost = (dim as u64 + 2) * cost(&rays[0][..1]).max(cost(&row));
            budget.spend(cost)?;
            let rates: Vec<Int> = rays.iter().map(|ray| matrix::dot(&row, ray)).collect();
            debug_assert!(rates[0].is_negative(), "the corner breaks the constraint");
            // The edge along which the constraint is met at the least cost.
            let cheaper = |&a: &usize, &b: &usize| {
                let order = |k: usize| Int::compare_products([&rays[a][k], &rates[b], &rays[b][k], &rates[a]]);
                let by_variable =
                    (0..dim).map(|i| if self.falls >> i & 1 == 1 { order(i + 1).reverse() } else { order(i + 1) });
                std::iter::once(order(dim + 1))
                    .chain(by_variable)
                    .find(|order| order.is_ne())
                    .unwrap_or(Ordering::Equal)
            };
            let Some(leaving) = (1..=dim).filter(|&j| rates[j].is_positive()).min_by(cheaper) else {
                return Ok(false);
            };
            let edge = std::mem::take(&mut self.rays[leaving]);
            for (ray, rate) in self.rays.iter_mut().zip(&rates) {
                budget.spend(cost)?;
                ray.iter_mut().zip(&edge).for_each(|(x, e)| *x = Int::eliminate([x, &rates[leaving], e, rate], &scale));
            }
            (self.rays[leaving], self.tags[leaving - 1]) = (edge, tag);
        }
        debug_assert!(self.multipliers().all(|(_, weight)| !weight.is_negative()), "the corner is dual feasible");
        Ok(true)
    }
}

/// The least `objective · x` within the box that has these `sides`. Some point of it must be feasible.
pub fn minimise(
    objective: &[Int],
    sides: &[[Int; 2]],
    budget: &mut Budget,
    violated: impl FnMut(&[Int], &mut Budget) -> Step<Option<Constraint>>,
) -> Step<Corner> {
    let mut corner = Corner::of_box(objective, sides);
    ErrorKind::Internal.unless(corner.descend(sides, budget, violated)?).map(|()| corner)
}
