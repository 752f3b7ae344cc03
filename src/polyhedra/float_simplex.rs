//! The dual simplex method in doubles. It only guesses: callers check its basis exactly, or use its multipliers in a
//! bound that holds whatever they are.
//!
//! It starts at the best corner of a box, and asks for one violated constraint at a time. Its basis stays a good start
//! when the constants of the constraints change.

use crate::numbers::{Random, float};
use crate::runtime::Budget;
use crate::status::Step;

/// A rate below this share of the largest is rounding, and no pivot.
const PIVOT: f64 = 1e-9;

/// The objective is perturbed by this share, so that few pivots tie. A tie can make the method cycle.
const PERTURBATION: f64 = 1e-9;

/// Writes the normal a of a constraint b + a·x ≥ 0 that a point breaks. It gives its number and its value there.
pub type Violated<'a> = &'a mut dyn FnMut(&[f64], &mut [f64]) -> Option<(usize, f64)>;

#[derive(Clone)]
pub struct FloatSimplex {
    objective: Vec<f64>,
    pub point: Vec<f64>,
    /// Row j is the edge along which constraint j of the basis rises at the rate 1, and the others stay.
    edges: Vec<f64>,
    /// The perturbed objective along each edge. None is negative.
    costs: Vec<f64>,
    /// The caller's number for each constraint of the basis, or else the constant of a side of the box.
    basis: Vec<Result<usize, f64>>,
}

impl FloatSimplex {
    /// The least `objective · x` over the box |x_i| ≤ `reach[i]`. A side that leaves the basis is not enforced again.
    pub fn new(objective: &[f64], reach: &[f64]) -> Self {
        let (dim, mut random) = (objective.len(), Random::default());
        let size = objective.iter().fold(0.0, |size, x| x.abs().max(size));
        let (signs, mut edges): (Vec<f64>, _) =
            (objective.iter().map(|x| 1f64.copysign(*x)).collect(), vec![0.0; dim * dim]);
        edges.iter_mut().step_by(dim + 1).zip(&signs).for_each(|(entry, sign)| *entry = *sign);
        Self {
            objective: objective.into(),
            point: signs.iter().zip(reach).map(|(sign, reach)| -sign * reach).collect(),
            edges,
            costs: objective.iter().map(|x| x.abs() + size * PERTURBATION * (2.0 + random.signed())).collect(),
            basis: reach.iter().copied().map(Err).collect(),
        }
    }

    /// Moves the point to where the constraints of the basis meet under these constants.
    pub fn set_constants(&mut self, constant: impl Fn(usize) -> f64) {
        self.point.fill(0.0);
        for (tag, edge) in self.basis.iter().zip(self.edges.chunks_exact(self.costs.len())) {
            float::add_multiple(&mut self.point, &-tag.map_or_else(|side| side, &constant), edge);
        }
    }

    /// The caller's constraints in the basis, with their multipliers.
    pub fn multipliers(&self) -> impl Iterator<Item = (usize, f64)> {
        let edges = self.basis.iter().zip(self.edges.chunks_exact(self.costs.len()));
        edges.filter_map(|(tag, edge)| Some((tag.ok()?, float::dot(edge, &self.objective).max(0.0))))
    }

    /// Pivots until no constraint is violated, and says whether it got there. `cost` is the steps of one call of `violated`.
    pub fn descend(&mut self, cost: usize, budget: &mut Budget, violated: Violated) -> Step<bool> {
        let dim = self.costs.len();
        let (mut normal, mut rates, mut leaving) = (vec![0.0; dim], vec![0.0; dim], vec![0.0; dim]);
        // It seldom needs more than a few pivots for each variable.
        for _ in 0..50 + 20 * dim {
            budget.spend((cost + dim * dim + 20) as u64)?;
            let Some((tag, value)) = violated(&self.point, &mut normal) else { return Ok(true) };
            rates
                .iter_mut()
                .zip(self.edges.chunks_exact(dim))
                .for_each(|(rate, edge)| *rate = float::dot_in_lanes(edge, &normal));
            let least = PIVOT * rates.iter().fold(0.0, |most, rate| rate.abs().max(most));
            let ratio = |j: &usize| self.costs[*j] / rates[*j];
            let Some(j) = (0..dim).filter(|&j| rates[j] > least).min_by(|a, b| ratio(a).total_cmp(&ratio(b))) else {
                break;
            };
            let (step, inverse) = (ratio(&j), 1.0 / rates[j]);
            leaving.iter_mut().zip(&self.edges[j * dim..]).for_each(|(to, x)| *to = x * inverse);
            float::add_multiple(&mut self.point, &-value, &leaving);
            for ((edge, cost), rate) in self.edges.chunks_exact_mut(dim).zip(&mut self.costs).zip(&rates) {
                float::add_multiple(edge, &-rate, &leaving);
                *cost = (*cost - step * rate).max(0.0);
            }
            self.edges[j * dim..][..dim].copy_from_slice(&leaving);
            (self.costs[j], self.basis[j]) = (step, Ok(tag));
        }
        Ok(false)
    }
}
