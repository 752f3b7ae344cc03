//! The least vector of a long coset under a callback, by cutting planes that hold on the part still in question.

use super::readings::{Readings, power_below};
use crate::engine::integer_program;
use crate::engine::region::Region;
use crate::euclid::{Bound, Found};
use crate::numbers::{Int, Rational, Real, Row, Rows, Wide, homogeneous, matrix};
use crate::paper::noise;
use crate::runtime::Budget;
use crate::status::{ErrorKind, Step};
use std::collections::BTreeSet;

/// A region that is this wide in each direction has lattice points near its centre.
const FAT: f64 = 4.0;

const TRIES: i32 = 6;

struct Probe<'a> {
    region: &'a Region,
    /// The coefficients (1, z) of the vector that the cut is for.
    at: &'a [Int],
    /// The widths of the region, or 1 where they are less.
    widths: &'a [Wide],
}

impl Probe<'_> {
    /// An affine form that is below the norm on the region. It comes from differences over `step` times the
    /// `lengths`, taken up to `aside` times the lengths away. Points between lattice points are asked as multiples.
    fn cut(
        &self,
        lengths: &[Wide],
        (aside, step): (f64, f64),
        readings: &mut Readings,
        budget: &mut Budget,
    ) -> Step<Row> {
        let (rows, shortest) =
            (&self.region.coset.rows, lengths.iter().copied().reduce(Real::at_most).unwrap_or(1.0.into()));
        let times = power_below(Wide::from(1.5 / step) / shortest);
        let (mut x, mut strides, mut furthest) = (matrix::scaled(self.at, &times), Row::new(), Wide::from(0.0));
        for (i, (&length, &width)) in lengths.iter().zip(self.widths).enumerate() {
            let length = length * Wide::of(&times);
            strides.push(power_below(length.times(1.4 * step)));
            x[i + 1] += &length.times(aside * readings.random.signed()).round();
            // The vector is within half a step of the region.
            let reach = (width + 0.5.into()) * Wide::of(&times) + length.times(aside) + 0.5.into();
            furthest = furthest.at_least(reach / Wide::of(&strides[i]));
        }
        let steps: Rows = rows[1..].iter().zip(&strides).map(|(row, stride)| matrix::scaled(row, stride)).collect();
        let mut slopes = readings.slopes(&matrix::combine(&x, rows), &steps, budget)?;
        // Exact values get a proved loss. Rounded ones may err by a share of what the answer is allowed.
        let (count, allowed) = (steps.len() as f64, slopes.value.wide().times(1.5 * noise::allowed(readings.noise)));
        let loss = if readings.noise == 0.0 {
            (slopes.gap + slopes.error.times(4.0 * count + 4.0)) * furthest
        } else {
            let (mut bend, mut sag) = (slopes.gap - slopes.error.times(count + 1.0), Wide::from(0.0));
            if bend > 0.0.into() {
                let (rises, roughness) = readings.central(&matrix::combine(&x, rows), &steps, &slopes, budget)?;
                if roughness.times(8.0) < slopes.gap {
                    (slopes.rises, bend, sag) = (rises, roughness, slopes.gap);
                }
            }
            let blur = slopes.error.times(0.4 * count.sqrt());
            bend.at_least(0.0.into()) * furthest + sag + (blur * furthest - allowed).at_least(0.0.into())
        };
        let gradient: Vec<Rational> =
            slopes.rises.iter().zip(&strides).map(|(rise, stride)| rise.over(stride)).collect();
        let start = slopes.value.minus(&Rational::below(loss.times(1.01)));
        let constant = gradient
            .iter()
            .zip(&x[1..])
            .fold(start, |sum, (slope, x)| sum.minus(&slope.times(&x.clone().into())).lowest());
        Ok(homogeneous([constant.over(&times)].into_iter().chain(gradient)))
    }

    /// Cuts that lift the model at the vector from `floor` most of the way to its `value`, as far as some tries can.
    fn cuts(&self, floor: &Rational, value: &Rational, readings: &mut Readings, budget: &mut Budget) -> Step<Rows> {
        let (count, mut found) = (self.widths.len() as f64, Rows::new());
        let wrong = (value.minus(floor).wide() / value.wide()).to_f64();
        for attempt in 0..TRIES {
            let (is_exact, allowed) = (readings.noise == 0.0, noise::allowed(readings.noise));
            // Exact values are mostly linear near a point, so the shortest steps serve best.
            let lengths =
                if is_exact && attempt < 3 { vec![1.0.into(); self.widths.len()] } else { self.widths.to_vec() };
            let finest = if is_exact {
                0.5f64.powi(readings.headroom(value).min(40) as i32 - 1)
            } else {
                0.4 * count.sqrt() * readings.noise / allowed.max(wrong / 16.0)
            };
            // The first try stands a sixteenth of the region aside. Further out it avoids kinks, and nearer it is tighter.
            let aside = if is_exact {
                0.25f64.powi(1 + attempt % 3)
            } else {
                0.25f64.powi([2, 1, 3, 4, 5, 6][attempt as usize])
            };
            let step = (aside / (16.0 * count)).max(finest);
            let cut = match self.cut(
                &lengths,
                (aside.max((4.0 * count * step).min(0.5)).max(step), step),
                readings,
                budget,
            ) {
                Err(ErrorKind::Overflow) => continue,
                cut => cut?,
            };
            let height = Rational { num: matrix::dot(&cut[1..], self.at), den: cut[0].clone() };
            found.extend((height > *floor || attempt == 0).then_some(cut));
            if value.minus(&height).wide()
                <= value.minus(floor).wide().times(0.25).at_least(value.wide().times(allowed / 2.0))
            {
                break;
            }
        }
        Ok(found)
    }
}

struct Search<'a, 'b, 'c> {
    bound: Bound,
    best: Option<Found>,
    seen: BTreeSet<Row>,
    /// The noise that the cuts so far allow for.
    noise: f64,
    readings: &'a mut Readings<'b>,
    budget: &'a mut Budget<'c>,
}

impl Search<'_, '_, '_> {
    /// Whether far more noise has shown than the cuts allow for.
    fn is_spoiled(&self) -> bool {
        noise::allowed(self.readings.noise) > 4.0 * noise::allowed(self.noise)
    }

    /// Asks about the vector with the coefficients `at`, cuts if the model was wrong there, and says if it was right.
    fn visit(&mut self, region: &mut Region, at: &[Int], widths: &[Wide]) -> Step<bool> {
        let (vector, allowed) = (matrix::combine(at, &region.coset.rows), noise::allowed(self.readings.noise));
        let (floor, value) = (region.forms.value(at), self.readings.value(&vector, self.budget)?);
        if self.bound.admits(&value) {
            self.bound = Bound::below(value.grown(-allowed));
            self.best = Some(Found { vector: vector.clone(), value: value.clone() });
        }
        let is_right = value <= floor.grown(allowed / 2.0);
        if !is_right {
            if self.seen.is_empty() && self.readings.noise > 0.0 {
                self.readings.sense_along(&vector, &region.coset.rows[1], self.budget)?;
            }
            let cuts = Probe { region, at, widths }.cuts(&floor, &value, self.readings, self.budget)?;
            cuts.iter().try_for_each(|cut| region.forms.push(cut))?;
        }
        self.seen.insert(vector);
        Ok(is_right)
    }

    /// The coefficients of the model's least vector among those not yet seen.
    fn guess(&mut self, region: &Region) -> Step<Option<Row>> {
        let mut own = region.clone();
        own.coset.rows = matrix::identity(region.dim() + 1);
        let is_seen = |at: &[Int]| self.seen.contains(&matrix::combine(at, &region.coset.rows));
        Ok(integer_program::least(own, &self.bound, &is_seen, self.budget)?.map(|found| found.vector))
    }

    fn search(&mut self, mut region: Region) -> Step<()> {
        let (mut was_right, mut thin_rounds) = (false, 0);
        while !self.is_spoiled() && region.near_least(&self.bound, self.budget)?.is_some() {
            let shaped = region.reshape(&self.bound.value, true, self.budget)?;
            let widths: Vec<Wide> =
                shaped.spans.iter().map(|[low, high]| high.minus(low).wide().at_least(1.0.into())).collect();
            let (k, is_fat) = (widths.len(), |width: &Wide| *width > FAT.into());
            region = shaped.region;
            thin_rounds += usize::from(!is_fat(&widths[k - 1]));
            // On a curved norm, the bend across a thin direction would blunt every cut along the fat ones.
            if thin_rounds > k + 2 && !is_fat(&widths[k - 1]) && widths.iter().any(is_fat) {
                let [low, high] = &shaped.spans[k - 1];
                let slices = (0..=2 * FAT as i64 + 2).map(|n| Int::from(if n % 2 == 0 { n / 2 } else { -n / 2 - 1 }));
                let mut inside = slices.filter(|at| (low..=high).contains(&&at.clone().into()));
                return inside.try_for_each(|at| self.search(region.slice(&at)));
            }
            // Cuts through the centre shrink a fat region fast. Only the model's own least point can end the search.
            let is_central = !was_right && is_fat(&widths[k - 1]) && !self.seen.contains(&region.coset.rows[0]);
            let Some(at) = (if is_central { Some(matrix::unit(k + 1, 0)) } else { self.guess(&region)? }) else {
                break;
            };
            was_right = self.visit(&mut region, &at, &widths)?;
            if was_right && !is_central {
                break;
            }
        }
        Ok(())
    }
}

/// A least vector of the region, if the bound admits it. Under noise it is least up to what is allowed.
pub fn least(region: &Region, bound: &Bound, readings: &mut Readings, budget: &mut Budget) -> Step<Option<Found>> {
    let mut search = Search { bound: bound.clone(), best: None, seen: BTreeSet::new(), noise: 0.0, readings, budget };
    loop {
        search.noise = search.readings.noise;
        search.search(region.clone())?;
        if !search.is_spoiled() {
            return Ok(search.best);
        }
    }
}
