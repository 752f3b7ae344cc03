//! The rows of a quick basis: the body is [made round](crate::norms::roundness) while that promises a clear gain.

use crate::engine::solver::{FEW_DIMENSIONS, Solver};
use crate::euclid::lll;
use crate::norms::{Probe, Probed, make_round};
use crate::numbers::{Rational, Real, Row, Rows, Wide, matrix};
use crate::status::Step;

// Benchmark for all of these: the calls and the quality in `benches/calls.py`, `quick`.
// A gain is the logarithm to the base 2 of an old square over a new one.

/// The most rounds. Each costs two calls of a maximiser for each new row.
const ROUNDS: usize = 4;

/// A model of few points underestimates rows that it has not measured. So where calls are to be spared, a new basis is
/// measured only if it promises one of these gains: in its least row, or in the mean of its rows.
const CLEAR_GAIN_OF_LEAST: f64 = 2.0;
const CLEAR_GAIN_OF_MEAN: f64 = 1.0;

/// Otherwise this gain in either will do.
const SLIGHT_GAIN: f64 = 0.1;

/// A start with more rows than this to mend gets whole rounds.
const MENDED_ROWS: usize = 4;

/// A model of 2d points may promise a gain of up to this even for a good basis. A greater promise is a sign of a poor start.
const MODEL_BIAS: f64 = 6.0;

/// The best that is known, if the work is cut short.
pub struct Known {
    pub rows: Rows,
    pub lower: Rational,
}

/// The logarithms of the squares on the diagonal of a Gram matrix.
fn log_squares(gram: &[Row]) -> Vec<f64> {
    gram.iter().enumerate().map(|(i, row)| Wide::of(&row[i]).rough_log2()).collect()
}

fn gram_of(solver: &mut Solver, rows: &[Row]) -> Step<Rows> {
    solver.oracle.model(solver.budget)?.restricted(rows, solver.budget)?.into_gram(solver.budget)
}

fn log_norm(solver: &mut Solver, h: &Row) -> Step<f64> {
    Ok(solver.oracle.measure(h, solver.budget)?.wide().rough_log2())
}

/// A combination of the rows that could replace one of them.
struct Offer<'a> {
    coefficients: &'a Row,
    /// The widest row that it is made of, and the gain over that which the model promises.
    replaces: usize,
    promise: f64,
}

/// Replaces the few rows of a start that are much too wide, for two calls each. It says whether no round is needed.
fn mend(solver: &mut Solver, rows: &mut Rows) -> Step<bool> {
    for _ in 0..MENDED_ROWS {
        let gram = gram_of(solver, rows)?;
        let old = log_squares(&gram);
        let reduced = lll::reduce(gram, 0, solver.budget)?;
        let offers = reduced.rows.iter().zip(log_squares(&reduced.gram)).filter_map(|(coefficients, new)| {
            let used = (0..rows.len()).filter(|&i| !coefficients[i].is_zero());
            let replaces = used.max_by(|&i, &j| old[i].total_cmp(&old[j]))?;
            Some(Offer { coefficients, replaces, promise: old[replaces] - new })
        });
        let best = offers.max_by(|a, b| a.promise.total_cmp(&b.promise));
        let Some(offer) = best.filter(|offer| offer.promise > CLEAR_GAIN_OF_LEAST) else { return Ok(true) };
        let new = lll::modulo(&solver.kernel, matrix::combine(offer.coefficients, rows), solver.budget)?;
        let new_norm = log_norm(solver, &new)?;
        if 2.0 * (log_norm(solver, &rows[offer.replaces])? - new_norm) < CLEAR_GAIN_OF_LEAST {
            return Ok(offer.promise < MODEL_BIAS);
        } else if !offer.coefficients[offer.replaces].abs().is_one() {
            // The rows would be no basis.
            return Ok(false);
        }
        rows[offer.replaces] = new;
    }
    Ok(false)
}

struct Rounds<'s, 'a, 'b> {
    solver: &'s mut Solver<'a, 'b>,
    known: &'s mut Known,
    /// The rows that are being measured, and the sum of the logarithms of their norms so far.
    rows: Rows,
    size: f64,
    /// The same sum for the known rows.
    least_size: f64,
    most_rounds: usize,
    has_start: bool,
}

impl Probed for Rounds<'_, '_, '_> {
    fn reduce(&mut self, round: usize) -> Step<usize> {
        if round == 0 {
            return Ok(self.rows.len());
        } else if self.size >= self.least_size {
            return Ok(0);
        }
        let solver = &mut *self.solver;
        self.known.rows = [&solver.kernel[..], &self.rows].concat();
        self.least_size = std::mem::take(&mut self.size);
        if round == self.most_rounds {
            return Ok(0);
        }
        let gram = gram_of(solver, &self.rows)?;
        let old = log_squares(&gram);
        let reduced = lll::reduce_in_blocks(gram, 0, lll::block_for_quality(self.rows.len()), solver.budget)?;
        let reduced = if self.rows.len() > FEW_DIMENSIONS { lll::evened(reduced, solver.budget)? } else { reduced };
        let new = log_squares(&reduced.gram);
        let least = |squares: &[f64]| squares.iter().copied().fold(f64::MAX, f64::min);
        let mean = |squares: &[f64]| squares.iter().sum::<f64>() / squares.len() as f64;
        // Without a start, the first rows come from so few points that a second round always pays.
        let must_be_clear = solver.spares_calls() && (round > 1 || self.has_start);
        let [of_least, of_mean] =
            if must_be_clear { [CLEAR_GAIN_OF_LEAST, CLEAR_GAIN_OF_MEAN] } else { [SLIGHT_GAIN; 2] };
        if least(&old) - least(&new) < of_least && mean(&old) - mean(&new) < of_mean {
            return Ok(0);
        }
        self.rows = lll::all_modulo(&solver.kernel, matrix::product(&reduced.rows, &self.rows), solver.budget)?;
        Ok(self.rows.len())
    }

    fn probe(&mut self, row: usize) -> Step<Probe> {
        self.size += log_norm(self.solver, &self.rows[row])?;
        // Whether another round pays is judged from all rows together.
        Ok(Probe::Wider)
    }
}

/// Goes on from the solver's basis, or from the caller's `start`, and keeps what is `known` up to date.
pub fn improve(solver: &mut Solver, start: Option<&Rows>, known: &mut Known) -> Step<()> {
    known.rows = [&solver.kernel[..], solver.basis()].concat();
    known.lower = if solver.kernel.is_empty() { solver.lower().clone() } else { Rational::ZERO };
    let mut rows = solver.basis().to_vec();
    let mut most_rounds = ROUNDS;
    // The caller's rows are already measured, so they stay unless others are clearly better. They must hold the kernel.
    if let Some(start) = start {
        let is_flat = |h: &&Row| solver.oracle.recall(h).is_some_and(|value| value.is_zero());
        let others: Rows = start.iter().filter(|h| !is_flat(h)).cloned().collect();
        if others.len() == rows.len() && !rows.is_empty() {
            rows = others;
            if solver.spares_calls() && mend(solver, &mut rows)? {
                most_rounds = 1;
            }
        }
    }
    let mut rounds =
        Rounds { solver, known, rows, size: 0.0, least_size: f64::MAX, most_rounds, has_start: start.is_some() };
    make_round(&mut rounds)?;
    // In many dimensions a reduction can lose good axes for ever. Where the norm is known in full, they cost little to measure.
    let (size, rank) = (rounds.least_size, solver.rank());
    if start.is_none() && rank > FEW_DIMENSIONS && rank == solver.oracle.dim() && !solver.oracle.profile().learns {
        let axes = matrix::identity(rank);
        if axes.iter().map(|h| log_norm(solver, h)).sum::<Step<f64>>()? < size {
            known.rows = axes;
        }
    }
    Ok(())
}
