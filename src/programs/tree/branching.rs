//! Which column a node is split on: the one whose two sides have raised the bound most. Only speed depends on it.
//!
//! A column that has seldom been split is tried for a few pivots first (Achterberg, Koch and Martin's reliability branching).

use crate::lp::{Ended, Region, SparseRow, Warm};
use crate::numbers::sort_by;
use crate::runtime::Budget;
use crate::status::Step;

/// A column is tried until each side has this many gains. Benchmark for all three: `benches/models.py`.
const RELIABLE: f64 = 2.0;

/// Trying ends after this many columns in a row that are no better than the best, and a try after this many pivots.
const LOOKAHEAD: usize = 6;
const TRIAL_PIVOTS: usize = 16;

/// The two children of a node: x ≥ `below` + 1 on side 0, and x ≤ `below` on side 1.
#[derive(Clone, Copy)]
pub struct Split {
    pub column: usize,
    pub below: f64,
    /// How far the node's point is from each child. It is 0 if the point says nothing about the gains.
    pub distances: [f64; 2],
    pub first: usize,
}

impl Split {
    /// Between the two integers next to `x`, of which the nearer comes first.
    pub fn around(column: usize, x: f64) -> Self {
        let below = x.floor();
        Self { column, below, distances: [below + 1.0 - x, x - below], first: usize::from(x - below < 0.5) }
    }

    pub fn bound(&self, side: usize) -> f64 {
        self.below + f64::from(side == 0)
    }
}

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: f64,
}

impl Mean {
    fn add(&mut self, value: f64) {
        self.sum += value;
        self.count += 1.0;
    }

    fn or(self, other: f64) -> f64 {
        if self.count > 0.0 { self.sum / self.count } else { other }
    }
}

/// What has come of one side of the splits on a column.
#[derive(Clone, Copy, Default)]
struct History {
    /// The rise of the bound for each unit of distance.
    gain: Mean,
    /// The share of the integer columns that it has settled. That is 1 for a child that was empty.
    settled: Mean,
}

pub struct Branching {
    histories: Vec<[History; 2]>,
    overall: History,
    /// The program that tries a side.
    trial: Option<Warm>,
}

impl Branching {
    pub fn new(dim: usize) -> Self {
        Self { histories: vec![Default::default(); dim], overall: History::default(), trial: None }
    }

    pub fn learn_gain(&mut self, split: &Split, side: usize, gain: f64) {
        if split.distances[side] > 0.0 && gain.is_finite() {
            let rate = gain.max(0.0) / split.distances[side];
            self.histories[split.column][side].gain.add(rate);
            self.overall.gain.add(rate);
        }
    }

    pub fn learn_settled(&mut self, split: &Split, side: usize, share: f64) {
        self.histories[split.column][side].settled.add(share);
        self.overall.settled.add(share);
    }

    fn expected_gains(&self, split: &Split) -> [f64; 2] {
        let rate = |side: usize| self.histories[split.column][side].gain.or(self.overall.gain.or(0.0));
        [0, 1].map(|side| rate(side) * split.distances[side])
    }

    /// The product of the gains. Where those vanish, as with no objective, the columns that it settles decide.
    fn score(&self, split: &Split, gains: [f64; 2]) -> f64 {
        let unit = self.overall.gain.or(0.0).max(1e-30);
        let worth = |side: usize| {
            let settled = self.histories[split.column][side].settled.or(self.overall.settled.or(0.5));
            gains[side] / unit + 1e-3 * (settled + 0.1 * split.distances[side])
        };
        worth(0) * worth(1)
    }

    /// The gain of each side after a few pivots. A side that is empty or above the ceiling gains all the gap.
    fn try_out(&mut self, split: &Split, node: &mut AtOptimum, budget: &mut Budget) -> Step<[f64; 2]> {
        let mut gains = [0.0; 2];
        let value = node.program.value();
        for (side, gain) in gains.iter_mut().enumerate() {
            budget.spend(node.bounds.len().pow(2) as u64 / 4)?;
            let trial = self.trial.insert(node.program.clone());
            let old = std::mem::replace(&mut node.bounds[split.column][side], split.bound(side));
            let ended =
                trial.solve(Region { rows: node.rows, bounds: node.bounds }, node.ceiling, TRIAL_PIVOTS, budget);
            node.bounds[split.column][side] = old;
            *gain = (trial.value() - value).max(0.0);
            let ended = ended?;
            if ended != Ended::Infeasible {
                self.learn_gain(split, side, *gain);
            }
            if matches!(ended, Ended::Infeasible | Ended::AboveCeiling) {
                *gain = f64::INFINITY;
            }
        }
        Ok(gains)
    }

    /// The best of some splits. With `may_try`, the node has an objective and the search has time for trials.
    pub fn choose(
        &mut self,
        splits: impl Iterator<Item = Split>,
        mut node: AtOptimum,
        may_try: bool,
        budget: &mut Budget,
    ) -> Step<Option<Split>> {
        let mut ranked: Vec<(f64, Split)> =
            splits.map(|split| (self.score(&split, self.expected_gains(&split)), split)).collect();
        sort_by(&mut ranked, &|a, b| b.0.total_cmp(&a.0).then(a.1.column.cmp(&b.1.column)))?;
        let mut best: Option<(Split, [f64; 2])> = None;
        let mut vain = 0;
        for (_, split) in &ranked {
            let is_reliable = self.histories[split.column].iter().all(|own| own.gain.count >= RELIABLE);
            let is_tried = may_try && !is_reliable && ranked.len() > 1;
            let gains = if is_tried { self.try_out(split, &mut node, budget)? } else { self.expected_gains(split) };
            vain += 1;
            if best.is_none_or(|(other, others)| self.score(split, gains) > self.score(&other, others)) {
                (best, vain) = (Some((*split, gains)), 0);
            }
            // A split with an empty side only narrows the node, which is as good as can be.
            if gains.contains(&f64::INFINITY) || vain == LOOKAHEAD {
                break;
            }
        }
        Ok(best.map(|(split, _)| split))
    }
}

/// A node whose linear program is at its optimum.
pub struct AtOptimum<'a> {
    pub program: &'a Warm,
    pub rows: &'a [SparseRow],
    pub bounds: &'a mut [[f64; 2]],
    pub ceiling: f64,
}
