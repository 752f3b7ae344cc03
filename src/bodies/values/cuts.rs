//! The least vector of a long coset under a callback, by cutting planes that hold on the part still in question.

use super::readings::{Readings, power_below};
use crate::error::{ErrorKind, Step};
use crate::norm::budget::Budget;
use crate::numbers::int::Int;
use crate::numbers::matrix::{self, Row, Rows};
use crate::numbers::rational::{Rational, homogeneous};
use crate::numbers::real::{Real, Wide};
use crate::reduction::noise;
use crate::search::integer_program;
use crate::search::model::{Bound, Found};
use crate::search::region::Region;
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
    fn cut(&self, lengths: &[Wide], (aside, step): (f64, f64), readings: &mut Readings, budget: &mut Budget) -> Step<Row> {
        let (rows, shortest) = (&self.region.coset.rows, lengths.iter().copied().reduce(Real::at_most).unwrap_or(1.0.into()));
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
        let slopes = readings.slopes(&matrix::combine(&x, rows), &steps, budget)?;
        // Exact values get a proved loss. Rounded ones may err by a share of what the answer is allowed.
        let (count, allowed) = (steps.len() as f64, slopes.value.wide().times(1.5 * noise::allowed(readings.noise)));
        let loss = if readings.noise == 0.0 {
            (slopes.gap + slopes.error.times(4.0 * count + 4.0)) * furthest
        } else {
            let (bend, blur) = (slopes.gap - slopes.error.times(count + 1.0), slopes.error.times(0.4 * count.sqrt()));
            bend.at_least(0.0.into()) * furthest + (blur * furthest - allowed).at_least(0.0.into())
        };
        let gradient: Vec<Rational> = slopes.rises.iter().zip(&strides).map(|(rise, stride)| rise.over(stride)).collect();
        let start = slopes.value.minus(&Rational::below(loss.times(1.01)));
        let constant = gradient.iter().zip(&x[1..]).fold(start, |sum, (slope, x)| sum.minus(&slope.times(&x.clone().into())).lowest());
        Ok(homogeneous([constant.over(&times)].into_iter().chain(gradient)))
    }

    /// Cuts that lift the model at the vector from `floor` most of the way to its `value`, as far as some tries can.
    fn cuts(&self, floor: &Rational, value: &Rational, readings: &mut Readings, budget: &mut Budget) -> Step<Rows> {
        let (count, mut found) = (self.widths.len() as f64, Rows::new());
        for attempt in 0..TRIES {
            let (is_exact, allowed) = (readings.noise == 0.0, noise::allowed(readings.noise));
            // Exact values are mostly linear near a point, so the shortest steps serve best.
            let lengths = if is_exact && attempt < 3 { vec![1.0.into(); self.widths.len()] } else { self.widths.to_vec() };
            let finest = if is_exact { 0.5f64.powi(readings.headroom(value).min(40) as i32 - 1) } else { 0.4 * count.sqrt() * readings.noise / allowed };
            let aside = 0.25f64.powi(1 + attempt % if is_exact { 3 } else { TRIES });
            let step = (aside / (16.0 * count)).max(finest);
            let cut = match self.cut(&lengths, (aside.max((4.0 * count * step).min(0.5)).max(step), step), readings, budget) {
                Err(ErrorKind::Overflow) => continue,
                cut => cut?,
            };
            let height = Rational { num: matrix::dot(&cut[1..], self.at), den: cut[0].clone() };
            found.extend((height > *floor || attempt == 0).then_some(cut));
            if value.minus(&height).wide() <= value.minus(floor).wide().times(0.25).at_least(value.wide().times(allowed / 2.0)) {
                break;
            }
        }
        Ok(found)
    }
}

/// A least vector of the region, if the bound admits it. Under noise it is least up to what is allowed.
pub fn least(mut region: Region, bound: &Bound, readings: &mut Readings, budget: &mut Budget) -> Step<Option<Found>> {
    let (mut bound, mut best, mut seen, mut was_right) = (bound.clone(), None, BTreeSet::<Row>::new(), false);
    while region.relax(&bound, budget)?.is_some() {
        let shaped = region.reshape(&bound.value, true, budget)?;
        let widths: Vec<Wide> = shaped.spans.iter().map(|[low, high]| high.minus(low).wide().at_least(1.0.into())).collect();
        region = shaped.region;
        // Cuts through the centre shrink a fat region fast. Only the model's own least point can end the search.
        let centre = &region.coset.rows[0];
        let is_central = !was_right && widths.iter().all(|&width| width > FAT.into()) && !seen.contains(centre);
        let guess = match is_central {
            true => Some((matrix::unit(widths.len() + 1, 0), centre.clone())),
            false => {
                let mut own = region.clone();
                own.coset.rows = matrix::identity(widths.len() + 1);
                let is_seen = |at: &[Int]| seen.contains(&matrix::combine(at, &region.coset.rows));
                let found = integer_program::least(own, &bound, &is_seen, budget)?;
                found.map(|found| (found.vector.clone(), matrix::combine(&found.vector, &region.coset.rows)))
            }
        };
        let Some((at, vector)) = guess else { break };
        let (floor, value, allowed) = (region.forms.value(&at), readings.value(&vector, budget)?, noise::allowed(readings.noise));
        if bound.admits(&value) {
            bound = Bound::below(value.grown(-allowed));
            best = Some(Found { vector: vector.clone(), value: value.clone() });
        }
        seen.insert(vector);
        was_right = value <= floor.grown(allowed / 2.0);
        if was_right && !is_central {
            break;
        } else if !was_right {
            let cuts = Probe { region: &region, at: &at, widths: &widths }.cuts(&floor, &value, readings, budget)?;
            cuts.iter().try_for_each(|cut| region.forms.push(cut))?;
        }
    }
    Ok(best)
}
