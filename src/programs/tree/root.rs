//! Work at the root, whose results hold in the whole tree: bounds for endless columns, cuts, and a first point.

use super::cuts::Root;
use super::domain::Decision;
use super::relaxation::{Guess, NodeProgram};
use super::rough::{outer, scaled};
use crate::lp::{Ended, Region, SparseRow, Warm};
use crate::numbers::{Int, Rational};
use crate::programs::exact::{Relaxed, Restriction};
use crate::programs::form::Form;
use crate::programs::problem::{Constraint, Problem};
use crate::programs::standing::Standing;
use crate::runtime::Budget;
use crate::status::Step;

/// The most rounds of cuts. They end sooner after two that have each gained less than this share of all gains so far.
/// Benchmark: `benches/models.py`.
const CUT_ROUNDS: usize = 8;
const LEAST_GAIN: f64 = 0.01;

impl NodeProgram {
    /// Gives each endless column the bounds that exact programs prove for the wanted points, and says whether any are left.
    ///
    /// A proof in doubles needs them, since it charges its error to the bounds.
    pub fn enclose(&mut self, problem: &Problem, standing: &Standing, budget: &mut Budget) -> Step<bool> {
        let cap = standing.bound().map(|bound| problem.objective.loss_at_most(bound.value));
        let restriction = Restriction::new(problem, &self.domain.columns(&problem.columns), cap, budget)?;
        let is_endless = |own: &Self, column: usize, side: usize| own.domain.bounds[column][side].is_infinite();
        // A free column needs a program of its own for its first bound.
        for (column, side) in (0..problem.dim()).flat_map(|column| [(column, 0), (column, 1)]) {
            if is_endless(self, column, 0) && is_endless(self, column, 1) {
                let sign = Int::from([1, -1][side]);
                let axis = Form { constant: Int::ZERO, terms: vec![(column, sign.clone())] };
                match restriction.lowest(&axis, budget)? {
                    Relaxed::Empty { .. } => return Ok(false),
                    Relaxed::Optimal { point, .. } => {
                        self.take_bound(column, side, axis.value(&point).times(&sign.into()))
                    }
                    Relaxed::Unbounded(_) => {}
                }
            }
        }
        // The others share one, for the sum of their distances from the bounds that they have.
        let lacks = |(column, ends): (usize, &[f64; 2])| {
            Some((column, (0..2).find(|&side| ends[side].is_infinite() && ends[1 - side].is_finite())?))
        };
        let mut open: Vec<(usize, usize)> = self.domain.bounds.iter().enumerate().filter_map(lacks).collect();
        while !open.is_empty() {
            let known = |&(column, side): &(usize, usize)| {
                let end = self.domain.bounds[column][1 - side];
                Form::of_bound(column, 1 - side, &Rational::of_double(if side == 0 { end.ceil() } else { end.floor() }))
            };
            let distances: Vec<Form> = open.iter().map(known).collect();
            let sum = Form::sum(problem.dim(), distances.iter().map(|distance| (&Int::ONE, distance)));
            match restriction.lowest(&sum.negated(), budget)? {
                Relaxed::Empty { .. } => return Ok(false),
                Relaxed::Unbounded(ray) => open.retain(|(column, _)| ray[*column].is_zero()),
                Relaxed::Optimal { point, .. } => {
                    for ((column, side), distance) in open.drain(..).zip(distances) {
                        let end = sum.value(&point).minus(&distance.constant.into());
                        self.take_bound(column, side, if side == 0 { end.negated() } else { end });
                    }
                }
            }
        }
        Ok(self.domain.bounds.iter().all(|[lower, upper]| lower <= upper))
    }

    fn take_bound(&mut self, column: usize, side: usize, bound: Rational) {
        let whole = || Rational::from(if side == 0 { bound.ceil() } else { bound.floor() });
        let value = outer(&if self.rough.is_integer[column] { whole() } else { bound.clone() }, side);
        self.narrow(Decision { column, side, value });
    }

    /// Adds rounds of cuts while they raise the bound, and keeps those that are tight at the end.
    pub fn cut(&mut self, problem: &Problem, cuts: &mut Vec<Constraint>, budget: &mut Budget) -> Step<Guess> {
        let start = self.program.value();
        let mut weak_rounds = 0;
        for _ in 0..CUT_ROUNDS {
            let before = self.program.value();
            let root = Root { problem, cuts, rough: &self.rough, bounds: &self.domain.bounds, program: &self.program };
            for form in root.cuts(budget)? {
                let (row, power) = scaled(&form, false);
                self.rough.rows.push(row);
                self.rough.powers.push(power);
                cuts.push(Constraint { form, is_equation: false });
            }
            match self.guess(budget)? {
                Guess::Empty => return Ok(Guess::Empty),
                Guess::Unsure => break,
                Guess::Open(_) => {}
            }
            let value = self.program.value();
            weak_rounds += usize::from(value - before <= LEAST_GAIN * (value - start));
            if weak_rounds == 2 {
                break;
            }
        }
        // Cuts that have not moved the bound only slow the nodes.
        let has_gained = self.program.value() - start > 1e-6 * (start.abs() + 1e-3);
        for index in (0..cuts.len()).rev() {
            let row = problem.rows.len() + index;
            if !has_gained || !self.program.is_tight(row) {
                cuts.remove(index);
                self.rough.rows.remove(row);
                self.rough.powers.remove(row);
            }
        }
        self.program.reset();
        self.guess(budget)
    }

    /// The best centre of a unit cube inside the rows, which rounds to a point of them (Bromberger and Weidenbach).
    pub fn centre_of_cube(&self, budget: &mut Budget) -> Step<Option<Vec<f64>>> {
        let is_whole = |column: usize| self.rough.is_integer[column];
        let varies = |column: usize| self.domain.bounds[column][0] < self.domain.bounds[column][1];
        let mut rows = Vec::new();
        for row in &self.rough.rows {
            let terms = row.terms.iter().filter(|(column, _)| is_whole(*column) && varies(*column));
            let room = terms.map(|(_, a)| a.abs()).sum::<f64>() / 2.0;
            if row.is_equation && room > 0.0 {
                return Ok(None);
            }
            rows.push(SparseRow { constant: row.constant - room, terms: row.terms.clone(), ..*row });
        }
        Ok(self.solved_copy(&rows, &self.domain.bounds, budget)?.map(|program| program.point().to_vec()))
    }

    /// A copy of the program at its optimum for other constants and bounds, if that is under the ceiling.
    pub fn solved_copy(&self, rows: &[SparseRow], bounds: &[[f64; 2]], budget: &mut Budget) -> Step<Option<Warm>> {
        budget.spend(bounds.len().pow(2) as u64 / 4)?;
        let mut program = self.program.clone();
        let ended = program.solve(Region { rows, bounds }, self.ceiling, 50 + 4 * bounds.len(), budget)?;
        Ok(Some(program).filter(|own| ended == Ended::Optimal && own.value() <= self.ceiling))
    }
}
