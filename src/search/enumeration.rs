//! The lattice points of an ellipsoid, after Fincke and Pohst, less those that the norm itself rules out.
//!
//! It misses none within the radius. Callers check each one exactly.

use super::ellipsoid::{Ellipsoid, Vector};
use super::linear_program::Scalar;
use super::projection;
use crate::error::Step;
use crate::limits::MAX_DIM;
use crate::norm::budget::Budget;
use crate::numbers::real::Wide;
use num_integer::Integer;

/// Which vectors are wanted, by their coefficients past the fixed rows.
#[derive(Clone, Copy, PartialEq)]
pub enum Rule {
    /// They are not all 0, so the vector is independent of those rows.
    Independent,
    /// They have no common factor, so the vector extends those rows towards a basis.
    Primitive,
}

pub enum Next {
    Continue,
    Shrink(Wide),
    Halt,
}

#[derive(Clone, Copy)]
pub struct Scope {
    pub rule: Rule,
    pub fixed: usize,
    /// This many leading coefficients are left at 0, and stand for any real values. It is at most `fixed`.
    pub free: usize,
    pub radius: Wide,
}

pub type Visit<'a> = &'a mut dyn FnMut(&[i64], &mut Budget) -> Step<Next>;

/// How many forms from earlier linear programs are kept for each level.
const KEPT: usize = 24;

/// The volume of the unit ball in each dimension, over that of the one before. It only guesses the size of a subtree.
const GROWTH: Vector = [2.0, 1.57, 1.33, 1.18, 1.07, 0.98, 0.91, 0.86, 0.81, 0.77, 0.74, 0.71, 0.68, 0.66, 0.64, 0.62];

struct Enumeration<'a, 'b> {
    ellipsoid: &'a Ellipsoid,
    scope: Scope,
    /// y_i is `units[i]` · x_i, so that the first radius is 1.
    units: Vector,
    /// Around a target, y is moved by this, and a vector and its negative differ.
    shifts: Option<Vector>,
    /// How many values of x_i a unit of room leaves.
    densities: Vector,
    x: [i64; MAX_DIM],
    y: Vector,
    /// The radius now, with the slack. It is negative after a halt.
    radius: f64,
    /// For each level, the values of the forms at the coefficients from there on.
    values: Vec<f64>,
    kept: Vec<Vec<Vector>>,
    visit: Visit<'a>,
    budget: &'a mut Budget<'b>,
}

impl Enumeration<'_, '_> {
    /// Whether the norm may be within the radius for some values of the first `free` coefficients.
    fn is_promising(&mut self, free: usize, room: f64) -> Step<bool> {
        let Some(rough) = &self.ellipsoid.rough else { return Ok(true) };
        let (values, later) = self.values[free * rough.count..].split_at_mut(rough.count);
        let sums = rough.axis(free).iter().zip(&*later).map(|(x, sum)| sum + self.y[free] * x);
        if free == 0 {
            return Ok(rough.gauge(sums) <= self.radius);
        }
        values.iter_mut().zip(sums).for_each(|(value, sum)| *value = sum);
        let side = room.sqrt();
        let nodes = (0..free).fold(0.0, |nodes, i| GROWTH[free - 1 - i] * side * self.densities[i] * (1.0 + nodes));
        let dim = self.ellipsoid.dim;
        let rules_out = |form: &Vector| f64::dot(&form[free..dim], &self.y[free..dim]).abs() > self.radius;
        if nodes > 8.0
            && let Some(place) = self.kept[free].iter().position(rules_out)
        {
            self.kept[free].swap(place, place / 2);
            return Ok(false);
        }
        // A linear program costs as much as this many nodes. A whole coset costs more.
        if nodes < (40 + 8 * free * free) as f64 && free > self.scope.free {
            return Ok(true);
        }
        let form = projection::form(self.ellipsoid, rough, free, (&self.y, values), self.radius, self.budget)?;
        if rules_out(&form) {
            let kept = &mut self.kept[free];
            kept.truncate(KEPT - 1);
            kept.insert(kept.len() / 2, form);
        }
        Ok(!rules_out(&form))
    }

    /// Runs coefficient `k` outwards from the middle of its range. While all later ones are 0, it is not negative.
    fn descend(&mut self, k: usize, used: f64, factor: i64) -> Step<()> {
        let (Ellipsoid { dim, diagonal, slant, .. }, Scope { rule, fixed, free, .. }) = (self.ellipsoid, self.scope);
        let centre = -f64::dot(&slant[k][k + 1..*dim], &self.y[k + 1..*dim]);
        let shift = self.shifts.as_ref().map_or(0.0, |shifts| shifts[k]);
        let middle = ((centre - shift) / self.units[k]).clamp(-1e18, 1e18);
        self.x[k] = if factor == 0 { i64::from(k == fixed) } else { (middle + 0.5f64.copysign(middle)) as i64 };
        let mut step = if middle < self.x[k] as f64 { -1 } else { 1 };
        let cost = 8 + self.ellipsoid.rough.as_ref().map_or(0, |rough| rough.count as u64);
        loop {
            self.budget.spend(cost)?;
            self.y[k] = self.units[k] * self.x[k] as f64 + shift;
            let used = used + diagonal[k] * (self.y[k] - centre).powi(2);
            let room = self.radius * self.radius.abs() - used;
            if room < 0.0 || room.is_nan() {
                return Ok(());
            }
            let factor = if k < fixed || factor == 1 { factor } else { factor.gcd(&self.x[k]) };
            if (k != fixed || rule == Rule::Independent || factor == 1) && self.is_promising(k, room)? {
                if k > free {
                    self.descend(k - 1, used, factor)?;
                } else {
                    match (self.visit)(&self.x[..*dim], self.budget)? {
                        Next::Continue => {}
                        Next::Shrink(radius) => {
                            self.radius = (radius / self.scope.radius).to_f64() * self.ellipsoid.slack
                        }
                        Next::Halt => self.radius = -1.0,
                    }
                }
            }
            if self.shifts.is_none() && self.x[k + 1..*dim].iter().all(|&x| x == 0) {
                self.x[k] += 1;
            } else {
                (self.x[k], step) = (self.x[k] + step, -step - i64::signum(step));
            }
        }
    }
}

/// Visits one of each ± pair of coefficient vectors in the scope, among a few that are longer.
pub fn enumerate(ellipsoid: &Ellipsoid, scope: Scope, budget: &mut Budget, visit: Visit) -> Step<()> {
    run(ellipsoid, scope, None, budget, visit)
}

/// Visits each x for which x + `offsets` is within the radius, among a few others. No offset is above 1/2.
///
/// The first `free` coefficients are left at 0, and stand for any real values.
pub fn enumerate_around(
    ellipsoid: &Ellipsoid,
    (offsets, free, radius): (&[Wide], usize, Wide),
    budget: &mut Budget,
    visit: Visit,
) -> Step<()> {
    if free == ellipsoid.dim {
        return visit(&[0; MAX_DIM][..free], budget).map(drop);
    }
    let shift =
        |i: usize| offsets.get(i).map_or(0.0, |&x| (x * ellipsoid.sizes[i] / radius).to_f64().clamp(-4e99, 4e99));
    let scope = Scope { rule: Rule::Independent, fixed: free, free, radius };
    run(ellipsoid, scope, Some(std::array::from_fn(shift)), budget, visit)
}

fn run(ellipsoid: &Ellipsoid, scope: Scope, shifts: Option<Vector>, budget: &mut Budget, visit: Visit) -> Step<()> {
    if scope.radius <= 0.0.into() {
        return Ok(());
    }
    let dim = ellipsoid.dim;
    // Below this range a list has no end in any lifetime, and above it the coefficient is 0.
    let units = ellipsoid.sizes.map(|size| (size / scope.radius).to_f64().clamp(1e-100, 1e100));
    let densities = std::array::from_fn(|i| 1.0 / (units[i] * ellipsoid.diagonal[i].sqrt()));
    let values = vec![0.0; ellipsoid.rough.as_ref().map_or(0, |rough| (dim + 1) * rough.count)];
    let (x, y, radius, kept) = ([0; MAX_DIM], [0.0; MAX_DIM], ellipsoid.slack, vec![Vec::new(); dim]);
    Enumeration { ellipsoid, scope, units, shifts, densities, x, y, radius, values, kept, visit, budget }.descend(
        dim - 1,
        0.0,
        shifts.is_some().into(),
    )
}
