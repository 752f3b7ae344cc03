//! Lower bounds on a norm from the last coefficients alone. A linear program in doubles finds them.
//!
//! Any mean of witnesses is a witness, so a bound holds however the program was rounded.

use super::ellipsoid::{Ellipsoid, Rough, Vector};
use super::forms::{Gauge, ends_of};
use super::linear_program::{Scalar, minimise};
use crate::error::Step;
use crate::limits::MAX_DIM;
use crate::norm::budget::Budget;
use std::array::from_fn;

/// A witness at the vector where the forms have these values.
fn witness(rough: &Rough, dim: usize, values: &[f64]) -> Vector {
    let [low, high] = ends_of(values);
    from_fn(|i| match rough.gauge {
        _ if i >= dim => 0.0,
        Gauge::Top => rough.axis(i)[high],
        Gauge::Range => rough.axis(i)[high] - rough.axis(i)[low],
        Gauge::Sum => rough.axis(i).iter().zip(values).map(|(x, value)| x * value.signum()).sum(),
    })
}

/// A linear form without the first `free` coordinates that is nowhere above the norm, and is high at `y`.
///
/// The forms have the values `tail` at the other coordinates of `y`. The search ends once it passes `enough`.
pub fn form(
    ellipsoid: &Ellipsoid,
    rough: &Rough,
    free: usize,
    (y, tail): (&Vector, &[f64]),
    enough: f64,
    budget: &mut Budget,
) -> Step<Vector> {
    let dim = ellipsoid.dim;
    let mut sides: Vec<[f64; 2]> = ellipsoid.reach[..free].iter().map(|reach| [-2.0 * reach, 2.0 * reach]).collect();
    sides.push([0.0, 1e9]);
    let objective: Vec<f64> = (0..=free).map(|i| f64::from(u8::from(i == free))).collect();
    let (mut witnesses, mut values) = (Vec::new(), tail.to_vec());
    let corner = minimise(&objective, &sides, budget, |point, budget| {
        budget.spend((rough.count * (free + 4)) as u64)?;
        values.copy_from_slice(tail);
        for i in 0..free {
            let times = point[i + 1] / point[0];
            values.iter_mut().zip(rough.axis(i)).for_each(|(value, x)| *value += times * x);
        }
        let (height, value) = (point[free + 1] / point[0], rough.gauge(values.iter().copied()));
        if height > enough * 1.001 || value < enough || value <= height + 1e-9 {
            return Ok(None);
        }
        let found = witness(rough, dim, &values);
        let constant = f64::dot(&found[free..dim], &y[free..dim]);
        witnesses.push(found);
        Ok(Some((
            [-constant].into_iter().chain(found[..free].iter().map(|x| -x)).chain([1.0]).collect(),
            witnesses.len() - 1,
        )))
    })?;
    let (mut sum, mut total) = ([0.0; MAX_DIM], 0.0);
    for (tag, &weight) in corner.iter().flat_map(|corner| corner.multipliers()).filter(|(_, weight)| **weight > 1e-200)
    {
        sum.iter_mut().zip(witnesses[tag]).for_each(|(sum, x)| *sum += weight * x);
        total += weight;
    }
    // What is left on the free coordinates can add this share of the norm.
    total += (0..free).map(|i| sum[i].abs() * ellipsoid.reach[i]).sum::<f64>();
    Ok(from_fn(|i| if i >= free && total.is_normal() { sum[i] / total } else { 0.0 }))
}
