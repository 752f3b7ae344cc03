//! The analytic centre of a polytope, and a basis that is reduced for the Hessian of the barrier there.
//!
//! With m rows, that ellipsoid lies inside the polytope, and m times it holds the polytope (Sonnevend). Newton's method runs in
//! doubles, between exact changes of the coordinates that keep it well conditioned. Only speed depends on its success.

use super::analysis::SolidPart;
use crate::euclid::GramSchmidt;
use crate::numbers::{Int, Real, Row, Wide, float, matrix, memory};
use crate::runtime::Budget;
use crate::status::Step;

/// Newton's method ends once its decrement is below this.
const CENTRED: f64 = 0.01;

/// Each round reduces the basis, and takes up to this many steps.
const ROUNDS: usize = 40;
const NEWTON_STEPS: usize = 20;

/// The columns of the normals, each row over its slack, in doubles. Each column comes with the power of two that it is over.
pub fn columns(rows: &[Row], slacks: &[Wide]) -> (Vec<Vec<f64>>, Vec<i64>) {
    let column = |j: usize| {
        let entries: Vec<Wide> = rows.iter().zip(slacks).map(|(row, &slack)| Wide::of(&row[j]) / slack).collect();
        let power = entries.iter().map(|x| x.exponent()).max().unwrap_or(0);
        (entries.iter().map(|x| x.shifted(-power).to_f64()).collect(), power)
    };
    (1..rows.first().map_or(0, Vec::len)).map(column).unzip()
}

/// The step length that makes Σ log(1 + length · rate) nearly greatest, by bisection on its derivative.
fn line_search(rates: &[f64]) -> f64 {
    let (mut low, mut high) = (0.0, 1.0 / rates.iter().fold(1e-9, |most, rate| (-rate).max(most)));
    for _ in 0..40 {
        let middle = (low + high) / 2.0;
        let rises = rates.iter().map(|rate| rate / (1.0 + middle * rate)).sum::<f64>() > 0.0;
        (low, high) = if rises { (middle, high) } else { (low, middle) };
        if high < 1.02 * low {
            break;
        }
    }
    low
}

/// Newton's steps from the point inside. It gives their sum, and by what factor the slacks have changed against each other.
pub fn newton(mut columns: Vec<Vec<f64>>, budget: &mut Budget) -> Step<(Vec<f64>, f64)> {
    let (dim, count) = (columns.len(), columns[0].len());
    let (mut moved, mut grown) = (vec![0.0; dim], vec![1.0; count]);
    for _ in 0..NEWTON_STEPS {
        budget.read((count * (dim * dim / 4 + 40)) as u64)?;
        let Some(gso) = GramSchmidt::new(dim, &1e-13, |i, j| float::dot(&columns[i], &columns[j])) else { break };
        let mut step: Vec<f64> = columns.iter().map(|column| column.iter().sum()).collect();
        if gso.project(&mut step, 0) < CENTRED * CENTRED {
            break;
        }
        let (step, mut rates) = (gso.coefficients(step), vec![0.0; count]);
        step.iter().zip(&columns).for_each(|(times, column)| float::add_multiple(&mut rates, times, column));
        let length = line_search(&rates);
        float::add_multiple(&mut moved, &length, &step);
        rates.iter_mut().for_each(|rate| *rate = 1.0 / (1.0 + length * *rate));
        columns
            .iter_mut()
            .chain([&mut grown])
            .for_each(|column| column.iter_mut().zip(&rates).for_each(|(x, by)| *x *= by));
    }
    let (least, most) = grown.iter().fold((f64::MAX, 0.0), |(least, most), x| (x.min(least), x.max(most)));
    Ok((moved, most / least))
}

/// The point after a step in the units of the columns. It is rounded so finely that no slack changes by much.
pub fn stepped(point: &[Int], step: &[f64], powers: &[i64]) -> Row {
    let bits = powers.iter().fold(0, |top, &power| power.max(top)) + 40;
    let den = Int::ONE << bits as u64;
    let entry = |(x, (&step, power)): (&Int, (&f64, &i64))| {
        (x * &den).round_div(&point[0]) + Wide::from(step).shifted(bits - power).round()
    };
    [den.clone()].into_iter().chain(point[1..].iter().zip(step.iter().zip(powers)).map(entry)).collect()
}

impl SolidPart {
    /// Moves the point inside to the analytic centre, and reduces the steps there.
    pub fn centre(&mut self, budget: &mut Budget) -> Step<()> {
        for _ in 0..ROUNDS * usize::from(self.chart.dim() > 0) {
            memory::ensure(32 * self.chart.rows.len() * (self.chart.dim() + 4))?;
            let (columns, powers) = columns(&self.chart.rows, &self.slacks());
            let (moved, change) = newton(columns, budget)?;
            let point = stepped(&self.inside, &moved, &powers);
            let is_inside = self.chart.rows.iter().all(|row| matrix::dot(row, &point).is_positive());
            if is_inside {
                self.inside = point;
            }

            self.reduce(&self.slacks(), 2, budget)?;
            if is_inside && change < 2.0 {
                break;
            }
        }
        Ok(())
    }
}
