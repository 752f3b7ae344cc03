//! Lower bounds on a norm from the last coefficients alone. A linear program in doubles finds them.
//!
//! Any mean of witnesses is a witness, so a bound holds however the program was rounded.

use super::ellipsoid::{Ellipsoid, FloatForms};
use super::forms::{Gauge, ends_of};
use crate::numbers::float;
use crate::polyhedra::FloatSimplex;
use crate::runtime::Budget;
use crate::status::Step;

/// A witness at the vector where the forms have these values.
fn witness(forms: &FloatForms, dim: usize, values: &[f64]) -> Vec<f64> {
    let [low, high] = ends_of(values);
    (0..dim)
        .map(|i| match forms.gauge {
            Gauge::Top => forms.axis(i)[high],
            Gauge::Range => forms.axis(i)[high] - forms.axis(i)[low],
            Gauge::Sum => forms.axis(i).iter().zip(values).map(|(x, value)| x * value.signum()).sum(),
        })
        .collect()
}

/// A linear form in the coordinates from `free` on, which is nowhere above the norm, and is high at `y`.
///
/// The forms have the values `tail` at the other coordinates of `y`. The search ends once it passes `enough`.
pub fn form(
    ellipsoid: &Ellipsoid,
    forms: &FloatForms,
    free: usize,
    (y, tail): (&[f64], &[f64]),
    enough: f64,
    budget: &mut Budget,
) -> Step<Vec<f64>> {
    let dim = y.len();
    let reach: Vec<f64> = ellipsoid.reach[..free].iter().map(|reach| 2.0 * reach).chain([0.0]).collect();
    let mut simplex = FloatSimplex::new(&(0..=free).map(|i| f64::from(i == free)).collect::<Vec<_>>(), &reach);
    let (mut witnesses, mut values) = (Vec::new(), tail.to_vec());
    simplex.descend(forms.count * (free + 4), budget, &mut |point, normal| {
        values.copy_from_slice(tail);
        (0..free).for_each(|i| float::add_multiple(&mut values, &point[i], forms.axis(i)));
        let (height, value) = (point[free], forms.gauge(values.iter().copied()));
        if height > enough * 1.001 || value < enough || value <= height + 1e-9 {
            return None;
        }
        let found = witness(forms, dim, &values);
        normal.iter_mut().zip(found[..free].iter().map(|x| -x).chain([1.0])).for_each(|(to, x)| *to = x);
        witnesses.push(found);
        Some((witnesses.len() - 1, height - value))
    })?;
    let (mut sum, mut total) = (vec![0.0; dim], 0.0);
    for (tag, weight) in simplex.multipliers().filter(|(_, weight)| *weight > 1e-200) {
        float::add_multiple(&mut sum, &weight, &witnesses[tag]);
        total += weight;
    }
    // What is left on the free coordinates can add this share of the norm.
    total += (0..free).map(|i| sum[i].abs() * ellipsoid.reach[i]).sum::<f64>();
    Ok(sum[free..].iter().map(|x| if total.is_normal() { x / total } else { 0.0 }).collect())
}
