//! Gomory's mixed integer cuts at the root. Doubles choose the weights of a sum of rows, and the cut from that sum is exact.

use super::relaxation::INTEGRAL;
use super::rough::{Rough, scaled};
use crate::lp::{SparseRow, Warm};
use crate::numbers::{Int, Real, Wide, matrix, power_of_two, sort_by};
use crate::programs::form::Form;
use crate::programs::problem::{Constraint, Problem};
use crate::runtime::Budget;
use crate::status::Step;

/// A weight is rounded to this many bits behind the point, and a cut to coefficients of this many bits.
const WEIGHT_BITS: i64 = 40;
const CUT_BITS: u64 = 24;

/// Weights count as simple fractions if their common denominator is below this.
const MOST_DENOMINATOR: f64 = 1e8;

/// A sum gives no cut if its fractional part is this near to 0 or 1, as one over this number. A big M makes small ones.
const LEAST_FRACTION: i64 = 1_000_000;

/// The most columns that a round takes its sums from, and the most cuts that it keeps. Benchmark: `benches/models.py`.
const COLUMNS_PER_ROUND: usize = 48;
const CUTS_PER_ROUND: usize = 32;

/// A cut must be this far from the point, and the cosine between two of one round below this.
const LEAST_DEPTH: f64 = 1e-4;
const MOST_COSINE: f64 = 0.9;

/// The root at its optimum.
pub struct Root<'a> {
    pub problem: &'a Problem,
    pub cuts: &'a [Constraint],
    pub rough: &'a Rough,
    pub bounds: &'a [[f64; 2]],
    pub program: &'a Warm,
}

fn remainder(x: &Int, unit: &Int) -> Int {
    x - x.floor_div(unit) * unit
}

/// A small number whose products with some doubles are all but whole, if there is one.
fn common_denominator(mut entries: impl Iterator<Item = f64>) -> Option<i64> {
    entries.try_fold(1, |den: i64, x| {
        // These are the denominators of the convergents of its continued fraction.
        let scaled = x * den as f64;
        let (mut before, mut own, mut rest) = (0.0, 1.0, scaled);
        while (own * scaled - (own * scaled).round()).abs() > 1e-11 * (own * scaled).abs() {
            rest = 1.0 / (rest - rest.floor());
            (before, own) = (own, rest.floor() * own + before);
            (own * (den as f64) < MOST_DENOMINATOR).then_some(())?;
        }
        Some(den * own as i64)
    })
}

impl Root<'_> {
    fn row(&self, index: usize) -> &Constraint {
        self.problem.rows.get(index).unwrap_or_else(|| &self.cuts[index - self.problem.rows.len()])
    }

    /// A column's bound on one side, moved outwards to an integer.
    fn end(&self, column: usize, side: usize) -> Option<Int> {
        let end = self.bounds[column][side];
        end.is_finite().then(|| (if side == 0 { end.floor() } else { end.ceil() } as i64).into())
    }

    /// The cut from the sum of some rows with the weights w / `unit`.
    ///
    /// Each column is measured from its nearer bound, and each row has its slack. That gives Σ g·z = b with all z ≥ 0.
    fn cut_of_sum(&self, weights: &[(usize, Int)], unit: &Int) -> Option<Form> {
        let dim = self.problem.dim();
        let sum = Form::sum(dim, weights.iter().map(|(row, weight)| (weight, &self.row(*row).form)));
        let mut side_of_sum = -&sum.constant;
        let mut distances = Vec::new();
        for (column, g) in &sum.terms {
            let ([lower, upper], x) = (self.bounds[*column], self.program.point()[*column]);
            let side = usize::from(upper - x < x - lower);
            let end = self.end(*column, side)?;
            side_of_sum -= &(g * &end);
            let g = if side == 0 { g.clone() } else { -g };
            if lower < upper || !self.rough.is_integer[*column] {
                distances.push((g, Form::of_bound(*column, side, &end.into())));
            }
        }
        let above = remainder(&side_of_sum, unit);
        let below = unit - &above;
        if (&above).min(&below) * LEAST_FRACTION < *unit {
            return None;
        }
        let coefficient = |g: &Int, z: &Form| match remainder(g, unit) {
            part if self.problem.is_integral(z) => (&part * &below).min((unit - &part) * &above),
            _ if g.is_positive() => g * &below,
            _ => -g * &above,
        };
        let slacks = weights.iter().map(|(row, weight)| (-weight, self.row(*row))).filter(|(_, row)| !row.is_equation);
        let parts: Vec<(Int, &Form)> = (distances.iter().map(|(g, z)| (coefficient(g, z), z)))
            .chain(slacks.map(|(g, row)| (coefficient(&g, &row.form), &row.form)))
            .collect();
        let mut cut = Form::sum(dim, parts.iter().map(|(times, z)| (times, *z)));
        cut.constant -= &(above * below);
        cut.divide(&cut.content().gcd(&cut.constant).max(Int::ONE));
        self.shortened(cut)
    }

    /// A cut with short coefficients that follows from a given one and the bounds.
    fn shortened(&self, Form { mut constant, terms }: Form) -> Option<Form> {
        let unit = Int::ONE << matrix::bits(terms.iter().map(|(_, a)| a)).saturating_sub(CUT_BITS);
        let mut short = Form::default();
        for (column, a) in terms {
            // Raising a coefficient adds a multiple of x − lower, and lowering it a multiple of upper − x.
            let rounded = match self.bounds[column].map(f64::is_finite) {
                [true, false] => -(-&a).floor_div(&unit),
                [false, true] => a.floor_div(&unit),
                _ => a.round_div(&unit),
            };
            let change = &rounded * &unit - a;
            if !change.is_zero() {
                constant -= &(self.end(column, usize::from(change.is_negative()))? * change);
            }
            short.terms.extend((!rounded.is_zero()).then_some((column, rounded)));
        }
        let is_integral = self.problem.is_integral(&short);
        short.constant = if is_integral { constant.floor_div(&unit) } else { -(-constant).floor_div(&unit) };
        Some(short).filter(|short| !short.terms.is_empty() && short.bits() < 100)
    }

    /// The cuts from a column's row of the tableau, and from each tight row of the program that has the column.
    fn cuts_of_column(&self, column: usize, cuts: &mut Vec<Form>, budget: &mut Budget) -> Step<()> {
        let weights: Vec<(usize, f64)> =
            self.program.weights_of_column(column).filter(|(_, weight)| weight.abs() > 1e-11).collect();
        let terms: usize = weights.iter().map(|(row, _)| self.rough.rows[*row].terms.len()).sum();
        budget.spend((150 * terms + 600 * self.problem.dim()) as u64)?;
        // Weights that are simple fractions give the exact cut, whose vertices are not a hair away from the integers.
        let of_exact_row = |&(row, weight): &(usize, f64)| weight * power_of_two(-self.rough.powers[row]);
        let bits = WEIGHT_BITS + weights.iter().map(|(row, _)| self.rough.powers[*row]).max().unwrap_or(0);
        let unit =
            common_denominator(weights.iter().map(of_exact_row)).map_or_else(|| Int::ONE << bits as u64, Int::from);
        let whole = |own: &(usize, f64)| (own.0, (Wide::from(of_exact_row(own)) * Wide::of(&unit)).round());
        cuts.extend(self.cut_of_sum(&weights.iter().map(whole).collect::<Vec<_>>(), &unit));
        for (index, row) in self.problem.rows.iter().enumerate().filter(|(index, _)| self.program.is_tight(*index)) {
            if let Some(a) = row.form.coefficient(column).filter(|a| a.bits() > 1) {
                budget.spend((300 * row.form.terms.len() + 20 * self.problem.dim()) as u64)?;
                cuts.extend([1, 2].into_iter().filter_map(|times| self.cut_of_sum(&[(index, times.into())], &a.abs())));
            }
        }
        Ok(())
    }

    /// Some deep cuts that differ from each other.
    pub fn cuts(&self, budget: &mut Budget) -> Step<Vec<Form>> {
        let point = self.program.point();
        let fraction = |column: usize| (point[column] - point[column].round()).abs();
        let mut columns = self.program.inner().to_vec();
        columns.retain(|&column| self.rough.is_integer[column] && fraction(column) > 2.0 * INTEGRAL);
        sort_by(&mut columns, &|&a, &b| fraction(b).total_cmp(&fraction(a)).then(a.cmp(&b)))?;
        let mut all = Vec::new();
        columns.iter().take(COLUMNS_PER_ROUND).try_for_each(|&column| self.cuts_of_column(column, &mut all, budget))?;

        let with_depth = |cut: Form| {
            let (row, _) = scaled(&cut, false);
            (-row.at(point) / row.length, row, cut)
        };
        let mut ranked: Vec<_> = all.into_iter().map(with_depth).filter(|(depth, ..)| *depth > LEAST_DEPTH).collect();
        sort_by(&mut ranked, &|a, b| b.0.total_cmp(&a.0))?;
        let mut normals: Vec<Vec<f64>> = Vec::new();
        let mut is_new = |row: &SparseRow| {
            let is_new = normals.iter().all(|normal| (row.at(normal) - row.constant) / row.length < MOST_COSINE);
            if is_new {
                let mut normal = vec![0.0; point.len()];
                row.terms.iter().for_each(|&(column, a)| normal[column] = a / row.length);
                normals.push(normal);
            }
            is_new
        };
        Ok(ranked.into_iter().filter(|(_, row, _)| is_new(row)).take(CUTS_PER_ROUND).map(|(.., cut)| cut).collect())
    }
}
