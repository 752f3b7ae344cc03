//! The dual simplex method in few variables, without fractions.
//!
//! It starts at the best corner of a box, and asks for one violated constraint at a time. So there may be
//! any number of them. Ties in the objective are broken by the variables in their order, so no corner comes twice.

use crate::numbers::{Int, float, matrix};
use crate::runtime::{Budget, product_cost};
use crate::status::Step;
use std::cmp::Ordering;
use std::ops::Neg;

/// Integers give the exact optimum. Doubles give a guess, which the caller must check.
pub trait Scalar: Clone + PartialOrd + From<i32> + Neg<Output = Self> {
    /// The most pivots. Rounding can make doubles cycle.
    const PATIENCE: usize;
    fn dot(a: &[Self], b: &[Self]) -> Self;
    fn eliminate(factors: [&Self; 4], divisor: &Self) -> Self;
    fn compare_products(factors: [&Self; 4]) -> Ordering;
    /// Whether `self / scale` is positive beyond rounding.
    fn is_pivot(&self, scale: &Self) -> bool;
    /// The steps of one elimination among such numbers.
    fn cost(numbers: &[Self]) -> u64;
}

impl Scalar for Int {
    const PATIENCE: usize = usize::MAX;

    fn dot(a: &[Self], b: &[Self]) -> Self {
        matrix::dot(a, b)
    }

    #[inline(always)]
    fn eliminate(factors: [&Self; 4], divisor: &Self) -> Self {
        Self::eliminate(factors, divisor)
    }

    fn compare_products(factors: [&Self; 4]) -> Ordering {
        Self::compare_products(factors)
    }

    fn is_pivot(&self, _: &Self) -> bool {
        self.is_positive()
    }

    fn cost(numbers: &[Self]) -> u64 {
        let bits = matrix::bits(numbers);
        4 * product_cost(bits, bits)
    }
}

impl Scalar for f64 {
    const PATIENCE: usize = 200;

    fn dot(a: &[Self], b: &[Self]) -> Self {
        float::dot(a, b)
    }

    #[inline(always)]
    fn eliminate([a, b, c, d]: [&Self; 4], divisor: &Self) -> Self {
        (a * b - c * d) * divisor.recip()
    }

    fn compare_products([a, b, c, d]: [&Self; 4]) -> Ordering {
        (a * b).partial_cmp(&(c * d)).unwrap_or(Ordering::Equal)
    }

    fn is_pivot(&self, scale: &Self) -> bool {
        *self > 1e-9 * scale
    }

    fn cost(_: &[Self]) -> u64 {
        1
    }
}

/// A constraint `row · (1, x) ≥ 0`, and a number by which the caller knows it.
pub type Constraint<T> = (Vec<T>, usize);

/// The point where as many constraints meet as there are variables.
#[derive(Clone)]
pub struct Corner<T> {
    /// The point, then the edge that leaves each constraint. Each is a denominator or 0, the variables, and the objective.
    rays: Vec<Vec<T>>,
    /// The caller's number for each constraint. A side of the box has none.
    tags: Vec<Option<usize>>,
    /// The variables that are to be high on a tie, since the objective falls along them.
    falls: u128,
}

impl<T: Scalar> Corner<T> {
    /// The positive denominator, then the numerators.
    pub fn point(&self) -> &[T] {
        &self.rays[0][..self.rays.len()]
    }

    /// The numerator of the objective.
    pub fn objective(&self) -> &T {
        &self.rays[0][self.rays.len()]
    }

    /// The caller's constraints that meet here, with the numerators of their multipliers.
    pub fn multipliers(&self) -> impl Iterator<Item = (usize, &T)> {
        self.tags.iter().zip(&self.rays[1..]).filter_map(|(tag, edge)| Some(((*tag)?, edge.last()?)))
    }

    /// A side of the box that the point lies beyond.
    fn outside(&self, sides: &[[T; 2]]) -> Option<Vec<T>> {
        let (point, one) = (self.point(), T::from(1));
        let order = |i: usize, end: usize| T::compare_products([&point[i + 1], &one, &sides[i][end], &point[0]]);
        let beyond = |i: usize| [order(i, 0).is_lt(), order(i, 1).is_gt()].iter().position(|&beyond| beyond);
        let (i, end) = (0..sides.len()).find_map(|i| Some((i, beyond(i)?)))?;
        let mut row = vec![T::from(0); point.len()];
        (row[0], row[i + 1]) = if end == 0 { (-sides[i][0].clone(), one) } else { (sides[i][1].clone(), -one) };
        Some(row)
    }

    /// The corner of the box at which `objective · x` is least.
    pub fn of_box(objective: &[T], sides: &[[T; 2]]) -> Self {
        let (dim, zero, mut falls) = (objective.len(), T::from(0), 0);
        let mut rays = vec![vec![zero.clone(); dim + 1]; dim + 1];
        rays[0][0] = 1.into();
        for (i, is_falling) in objective.iter().map(|x| *x < zero).enumerate() {
            rays[0][i + 1] = sides[i][usize::from(is_falling)].clone();
            rays[i + 1][i + 1] = if is_falling { -1 } else { 1 }.into();
            falls |= u128::from(is_falling) << i;
        }
        rays.iter_mut().for_each(|ray| ray.push(T::dot(objective, &ray[1..])));
        Self { rays, tags: vec![None; dim], falls }
    }

    /// Moves to the optimum, and says whether there is one. It may be run again with more constraints or a smaller box.
    ///
    /// `violated` gives a constraint that a point breaks, if there is one.
    pub fn descend(
        &mut self,
        sides: &[[T; 2]],
        budget: &mut Budget,
        mut violated: impl FnMut(&[T], &mut Budget) -> Step<Option<Constraint<T>>>,
    ) -> Step<bool> {
        let dim = sides.len();
        for pivots in 0..T::PATIENCE {
            // After a change of the box, only its sides can be broken.
            let side = if pivots == 0 { self.outside(sides) } else { None };
            let given =
                if side.is_none() { violated(self.point(), budget)?.map(|(row, tag)| (row, Some(tag))) } else { None };
            let Some((row, tag)) = given.or_else(|| Some((side.or_else(|| self.outside(sides))?, None))) else { break };
            let (rays, scale) = (&self.rays, self.rays[0][0].clone());
            let cost = (dim as u64 + 2) * T::cost(&rays[0][..1]).max(T::cost(&row));
            budget.spend(cost)?;
            let rates: Vec<T> = rays.iter().map(|ray| T::dot(&row, ray)).collect();
            // The edge along which the constraint is met at the least cost.
            let cheaper = |&a: &usize, &b: &usize| {
                let order = |k: usize| T::compare_products([&rays[a][k], &rates[b], &rays[b][k], &rates[a]]);
                let by_variable =
                    (0..dim).map(|i| if self.falls >> i & 1 == 1 { order(i + 1).reverse() } else { order(i + 1) });
                std::iter::once(order(dim + 1))
                    .chain(by_variable)
                    .find(|order| order.is_ne())
                    .unwrap_or(Ordering::Equal)
            };
            let Some(leaving) = (1..=dim).filter(|&j| rates[j].is_pivot(&scale)).min_by(cheaper) else {
                return Ok(false);
            };
            let edge = std::mem::take(&mut self.rays[leaving]);
            for (ray, rate) in self.rays.iter_mut().zip(&rates) {
                budget.spend(cost)?;
                ray.iter_mut().zip(&edge).for_each(|(x, e)| *x = T::eliminate([x, &rates[leaving], e, rate], &scale));
            }
            (self.rays[leaving], self.tags[leaving - 1]) = (edge, tag);
        }
        Ok(true)
    }
}

/// The least `objective · x` within the box that has these `sides`, or nothing if no point is feasible.
pub fn minimise<T: Scalar>(
    objective: &[T],
    sides: &[[T; 2]],
    budget: &mut Budget,
    violated: impl FnMut(&[T], &mut Budget) -> Step<Option<Constraint<T>>>,
) -> Step<Option<Corner<T>>> {
    let mut corner = Corner::of_box(objective, sides);
    Ok(corner.descend(sides, budget, violated)?.then_some(corner))
}
