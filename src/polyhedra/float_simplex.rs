//! The simplex method in doubles. It only guesses: callers check its point or its basis, or use its multipliers in a
//! bound that holds whatever they are.
//!
//! The dual method starts at the best corner of a box, and asks for one violated constraint at a time. Its basis stays a
//! good start when the constants of the constraints change. That of the primal method does when the objective changes.

use crate::numbers::{Random, float};
use crate::runtime::Budget;
use crate::status::Step;

/// A rate below this share of the largest is rounding, and no pivot.
const PIVOT: f64 = 1e-9;

/// The objective is perturbed by this share, so that few pivots tie. A tie can make the method cycle.
const PERTURBATION: f64 = 1e-9;

/// An edge whose slope is below this share of the objective is level, as far as doubles can tell.
const LEVEL: f64 = 2e-14;

/// Each slack counts as this much larger, so that the steepest of the constraints that tie enters the basis (Harris).
const GIVE: f64 = 1e-14;

/// The share by which each term of a sum of 65 products may be off, if its factors were converted in a few roundings.
pub const ROUNDING: f64 = 48.0 * f64::EPSILON;

/// Constraints 1 + a·x ≥ 0, column by column. No entry is above 2.
pub struct Columns(pub Vec<Vec<f64>>);

impl Columns {
    /// Writes each a·`x`.
    #[inline(always)]
    fn products(&self, x: &[f64], out: &mut [f64]) {
        out.fill(0.0);
        // Two columns at a time spare half of the loads and stores.
        let mut terms = self.0.iter().zip(x).filter(|(_, x)| **x != 0.0);
        while let Some((first, x)) = terms.next() {
            let (second, y) = terms.next().unwrap_or((first, &0.0));
            out.iter_mut().zip(first).zip(second).for_each(|((sum, a), b)| *sum += a * x + b * y);
        }
    }

    #[inline(always)]
    fn normal(&self, i: usize, out: &mut [f64]) {
        out.iter_mut().zip(&self.0).for_each(|(to, column)| *to = column[i]);
    }
}

/// Constraints, and their slacks at a point.
type Slacks<'a> = (&'a Columns, &'a mut [f64]);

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

/// Either method seldom needs more than a few pivots for each variable.
fn most_pivots(dim: usize) -> usize {
    50 + 20 * dim
}

impl FloatSimplex {
    /// The least `objective · x` over the box |x_i| ≤ `reach[i]`. A side that leaves the basis is not enforced again.
    pub fn new(objective: &[f64], reach: &[f64]) -> Self {
        let (dim, mut random) = (objective.len(), Random::default());
        let size = float::largest(objective);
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
        let (mut normal, mut rates) = (vec![0.0; dim], vec![0.0; dim]);
        for _ in 0..most_pivots(dim) {
            budget.spend((cost + dim * dim + 20) as u64)?;
            let Some((tag, value)) = violated(&self.point, &mut normal) else { return Ok(true) };
            self.rates_along_edges(&normal, &mut rates);
            let least = PIVOT * float::largest(&rates);
            let ratio = |j: &usize| self.costs[*j] / rates[*j];
            let Some(j) = (0..dim).filter(|&j| rates[j] > least).min_by(|a, b| ratio(a).total_cmp(&ratio(b))) else {
                break;
            };
            let step = ratio(&j);
            self.exchange(j, &rates, &mut normal);
            float::add_multiple(&mut self.point, &-value, &normal);
            self.costs.iter_mut().zip(&rates).for_each(|(cost, rate)| *cost = (*cost - step * rate).max(0.0));
            (self.costs[j], self.basis[j]) = (step, Ok(tag));
        }
        Ok(false)
    }

    /// Brings a constraint with these `rates` along the edges into place `j` of the basis. `entering` gets its edge.
    #[inline(always)]
    fn exchange(&mut self, j: usize, rates: &[f64], entering: &mut [f64]) {
        let (dim, inverse) = (rates.len(), 1.0 / rates[j]);
        entering.iter_mut().zip(&self.edges[j * dim..]).for_each(|(to, x)| *to = x * inverse);
        self.edges
            .chunks_exact_mut(dim)
            .zip(rates)
            .for_each(|(edge, rate)| float::add_multiple(edge, &-rate, entering));
        self.edges[j * dim..][..dim].copy_from_slice(entering);
    }

    /// The start of the primal method: the origin, from which each variable may move either way.
    pub fn at_origin(dim: usize) -> Self {
        Self::new(&vec![0.0; dim], &vec![0.0; dim])
    }

    /// The rate of the objective along edge `j`. For a variable that is held at 0, that is the price of holding it.
    pub fn cost(&self, j: usize) -> f64 {
        float::dot_in_lanes(&self.edges[j * self.costs.len()..][..self.costs.len()], &self.objective)
    }

    /// The edge along which the objective falls most steeply, with the sign of that direction.
    #[inline(always)]
    fn steepest_edge(&self, held: usize) -> Option<(usize, f64)> {
        let size = float::largest(&self.objective);
        let (mut steepest, mut most) = (None, (LEVEL * size).powi(2));
        for (j, edge) in self.edges.chunks_exact(self.costs.len()).enumerate().skip(held) {
            let cost = float::dot_in_lanes(edge, &self.objective);
            if cost < 0.0 || self.basis[j].is_err() {
                let slope = cost * cost / float::dot_in_lanes(edge, edge);
                (steepest, most) = if slope > most { (Some((j, -cost.signum())), slope) } else { (steepest, most) };
            }
        }
        steepest
    }

    /// Walks along edges towards the least `objective · x`.
    ///
    /// The slacks are those of the constraints at the point, and it computes them afresh at the end. The first `held`
    /// variables stay at 0, and must have been held since the start.
    pub fn walk(&mut self, objective: &[f64], held: usize, rows: Slacks, budget: &mut Budget) -> Step<()> {
        #[multiversion::multiversion(targets("x86_64+avx2"))]
        fn in_lanes(simplex: &mut FloatSimplex, held: usize, rows: Slacks, budget: &mut Budget) -> Step<()> {
            simplex.primal_steps(held, rows, budget)
        }
        self.objective.copy_from_slice(objective);
        in_lanes(self, held, rows, budget)
    }

    #[inline(always)]
    fn primal_steps(&mut self, held: usize, (constraints, slacks): Slacks, budget: &mut Budget) -> Step<()> {
        let dim = self.costs.len();
        let (mut normal, mut rates, mut along) = (vec![0.0; dim], vec![0.0; dim], vec![0.0; slacks.len()]);
        for _ in 0..most_pivots(dim) {
            budget.spend((slacks.len() * dim / 4 + dim * dim + 200) as u64)?;
            let Some((j, sign)) = self.steepest_edge(held) else { break };
            constraints.products(&self.edges[j * dim..][..dim], &mut along);
            let least = PIVOT * float::largest(&along);
            // The first constraint to be met is the one that loses the greatest share of its slack.
            let (mut met, mut fastest) = (None, 0.0);
            for (i, (rate, slack)) in along.iter().zip(&*slacks).enumerate() {
                let (loss, room) = (-sign * rate, slack.max(0.0) + GIVE);
                if loss > fastest * room && loss > least {
                    (met, fastest) = (Some(i), loss / room);
                }
            }
            let Some(i) = met else { break };
            let step = -slacks[i].max(0.0) / along[i];
            float::add_multiple(&mut self.point, &step, &self.edges[j * dim..][..dim]);
            float::add_multiple(slacks, &step, &along);
            constraints.normal(i, &mut normal);
            self.rates_along_edges(&normal, &mut rates);
            self.exchange(j, &rates, &mut normal);
            self.basis[j] = Ok(i);
        }
        // Rounding has let the point drift off the constraints of the basis, and one step takes it back.
        constraints.products(&self.point, slacks);
        for (tag, edge) in self.basis.iter().zip(self.edges.chunks_exact(dim)) {
            float::add_multiple(&mut self.point, &-tag.map_or(0.0, |i| 1.0 + slacks[i]), edge);
        }
        constraints.products(&self.point, slacks);
        slacks.iter_mut().for_each(|slack| *slack += 1.0);
        Ok(())
    }

    /// Whether the normals of the basis are independent and combine to the objective with positive weights, even if each
    /// of their entries, which are at most 2, and of the objective is off by a few roundings.
    ///
    /// The cost of edge j is weight j, plus the sum of all weights times the errors in their rates along that edge.
    pub fn is_surely_optimal(&self, constraints: &Columns) -> bool {
        let dim = self.costs.len();
        let (mut normal, mut rates) = (vec![0.0; dim], vec![0.0; dim]);
        let roundings: Vec<f64> =
            self.edges.chunks_exact(dim).map(|edge| ROUNDING * edge.iter().map(|x| x.abs()).sum::<f64>()).collect();
        let mut errors: Vec<f64> = roundings.iter().map(|rounding| 2.0 * dim as f64 * rounding).collect();
        for (place, tag) in self.basis.iter().enumerate() {
            let Ok(i) = *tag else { return false };
            constraints.normal(i, &mut normal);
            self.rates_along_edges(&normal, &mut rates);
            rates[place] -= 1.0;
            errors.iter_mut().zip(&rates).for_each(|(error, rate)| *error += rate.abs());
        }
        let size = float::largest(&self.objective);
        let costs: Vec<f64> = (0..dim).map(|j| self.cost(j)).collect();
        // With errors below 1/4, no weight is above twice the greatest cost.
        let most =
            2.0 * costs.iter().zip(&roundings).fold(0.0, |most, (cost, rounding)| (cost + rounding * size).max(most));
        (0..dim).all(|j| errors[j] < 0.25 && costs[j] > roundings[j] * size + errors[j] * most)
    }

    #[inline(always)]
    fn rates_along_edges(&self, normal: &[f64], rates: &mut [f64]) {
        let edges = self.edges.chunks_exact(normal.len());
        rates.iter_mut().zip(edges).for_each(|(rate, edge)| *rate = float::dot_in_lanes(edge, normal));
    }
}
