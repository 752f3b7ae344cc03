//! Cuts on the coefficients that a node has fixed. A linear program in doubles finds them.
//!
//! Any sum of rows with weights that are not negative holds on the polytope. What is left of it on the free coefficients is
//! charged to their ranges, so a cut holds however the program was rounded (Neumaier and Shcherbina).

use crate::numbers::{Int, Real, Wide, float, memory};
use crate::polyhedra::analysis::SolidPart;
use crate::polyhedra::float_simplex::FloatSimplex;
use crate::runtime::Budget;
use crate::status::Step;

/// The most cuts that one level keeps.
const KEPT: usize = 256;

/// A new cut may be tried in vain this often before it is dropped.
const GRACE: f64 = 150.0;

/// The rows over their slacks at the centre, with each coefficient in units of its reach.
#[derive(Clone)]
pub struct ScaledRows {
    /// Each row is its normal and then its constant.
    entries: Vec<f64>,
    reach: Vec<f64>,
}

impl ScaledRows {
    pub fn new(solid: &SolidPart, reach: &[f64]) -> Step<Self> {
        let mut entries = memory::reserved(solid.chart.rows.len() * (reach.len() + 1))?;
        for (row, slack) in solid.chart.rows.iter().zip(solid.slacks()) {
            let scaled = |x: &Int| (Wide::of(x) / slack).to_f64();
            entries.extend(row[1..].iter().zip(reach).map(|(x, reach)| scaled(x) * reach).chain([scaled(&row[0])]));
        }
        Ok(Self { entries, reach: reach.into() })
    }

    fn rows(&self) -> std::slice::ChunksExact<'_, f64> {
        self.entries.chunks_exact(self.reach.len() + 1)
    }

    /// The steps of one pivot with this many free coefficients.
    pub fn pivot_cost(&self, free: usize) -> usize {
        (self.rows().len() + 2 * free + 8) * (free + 4)
    }
}

/// It says `normal` · y + `constant` ≥ 0, for the coefficients from its level on.
#[derive(Clone)]
struct Cut {
    normal: Vec<f64>,
    constant: f64,
    /// The work that it has saved, less the work of trying it, in tries.
    worth: f64,
}

/// The cuts of one level, and its linear program.
#[derive(Clone, Default)]
pub struct Cuts {
    kept: Vec<Cut>,
    simplex: Option<FloatSimplex>,
    /// The pivots of a program, on average.
    pub pivots: f64,
}

impl Cuts {
    /// Narrows the range of `y[0]`, given the later coefficients. `gain` is what excluding one value saves, in steps.
    ///
    /// It gives the steps that it has saved so.
    pub fn narrow(&mut self, range: &mut [f64; 2], y: &[f64], gain: f64) -> f64 {
        let (given, mut binding) = (*range, [None; 2]);
        for (place, cut) in self.kept.iter_mut().enumerate() {
            let (rate, rest) = (cut.normal[0], cut.constant + float::dot(&cut.normal[1..], &y[1..]));
            let side = usize::from(rate < 0.0);
            cut.worth -= 1.0;
            if rate * range[side] + rest < 0.0 {
                let end = -rest / rate;
                range[side] = if side == 0 { end.min(given[1] + 1.0).ceil() } else { end.max(given[0] - 1.0).floor() };
                binding[side] = Some(place);
            }
        }
        let saved = [range[0] - given[0], given[1] - range[1]].map(|values| values * gain);
        for (place, saved) in binding.into_iter().zip(saved).filter_map(|(place, saved)| Some((place?, saved))) {
            self.kept[place].worth = (self.kept[place].worth + saved / y.len() as f64).min(100.0 * GRACE);
        }
        if !self.kept.is_empty() {
            self.kept.retain(|cut| cut.worth > 0.0);
        }
        saved[0] + saved[1]
    }

    /// Looks for a cut that the coefficients from `level` on break, and says whether it has found and kept one.
    pub fn separate(&mut self, rows: &ScaledRows, level: usize, y: &[f64], budget: &mut Budget) -> Step<bool> {
        let fixed: Vec<f64> = y.iter().zip(&rows.reach).skip(level).map(|(y, reach)| y / reach).chain([1.0]).collect();
        let constants: Vec<f64> = rows.rows().map(|row| float::dot(&row[level..], &fixed)).collect();
        // The last variable is added to every slack, and made least. It is positive if the node has no real point.
        let objective = || (0..=level).map(|j| f64::from(j == level)).collect::<Vec<_>>();
        let (mut simplex, mut pivots) =
            (self.simplex.take().unwrap_or_else(|| FloatSimplex::new(&objective(), &vec![1.0; level + 1])), 0.0);
        simplex.set_constants(|i| constants[i]);
        let is_solved = simplex.descend(rows.pivot_cost(level), budget, &mut |point, normal| {
            let values = rows.rows().zip(&constants).map(|(row, constant)| constant + float::dot(&row[..level], point));
            let (i, least) = values.enumerate().reduce(|least, own| if own.1 < least.1 { own } else { least })?;
            normal.copy_from_slice(&rows.rows().nth(i)?[..=level]);
            (normal[level], pivots) = (1.0, pivots + 1.0);
            (least < 0.0 && least + point[level] < -1e-8).then_some((i, least + point[level]))
        })?;
        self.pivots += (pivots + 1.0 - self.pivots) / 4.0;
        let (mut sum, mut size, looks_empty) = (vec![0.0; y.len() + 1], 0.0, simplex.point[level] > 1e-6);
        for (row, weight) in simplex.multipliers().filter_map(|(i, weight)| Some((rows.rows().nth(i)?, weight))) {
            float::add_multiple(&mut sum, &weight, row);
            size += weight * row.iter().map(|x| x.abs()).sum::<f64>();
        }
        // No scaled coefficient is above 1. The last term covers the rounding of the rows, of this sum, and of each use.
        let constant = sum[y.len()] + sum[..level].iter().map(|x| x.abs()).sum::<f64>() + 1e-13 * size;
        let normal: Vec<f64> = sum.iter().zip(&rows.reach).skip(level).map(|(x, reach)| x / reach + 0.0).collect();
        let is_broken = constant + float::dot(&normal, &y[level..]) < 0.0;
        // A basis that has drifted is not used again.
        self.simplex = (is_solved && (is_broken || !looks_empty)).then_some(simplex);
        if is_broken {
            if self.kept.len() == KEPT {
                let worst = (0..KEPT).min_by(|&a, &b| self.kept[a].worth.total_cmp(&self.kept[b].worth));
                self.kept.swap_remove(worst.unwrap_or(0));
            }
            self.kept.push(Cut { normal, constant, worth: GRACE });
        }
        Ok(is_broken)
    }
}
