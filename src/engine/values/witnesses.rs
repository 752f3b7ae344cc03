//! Witnesses from values alone, and a first model that is made of them.

use super::readings::{Readings, power_below};
use crate::engine::ellipsoid::Ellipsoid;
use crate::engine::forms::{Gauge, LinearForms};
use crate::engine::model::Model;
use crate::euclid::lll;
use crate::numbers::{Int, Rational, Real, Row, Rows, Wide, homogeneous, matrix};
use crate::runtime::Budget;
use crate::status::{ErrorKind, Step};

/// A witness that could be wrong by more than this share of the norm is of no use.
const WORST: f64 = 0.25;

/// A basis modulo the kernel, with its norms. Differences are taken along it.
pub struct Axes {
    pub rows: Rows,
    norms: Vec<Rational>,
    dual: Rows,
    /// The multiples of the rows that are about as long as the longest.
    strides: Row,
    longest: Rational,
    /// Under a model, no vector has more strides of any row than this many times its norm.
    rate: Option<Wide>,
}

/// A linear form that exceeds the norm by at most `error` times the most strides of any row.
struct Witness {
    form: Row,
    error: Wide,
}

impl Witness {
    /// A true witness, if it is worth having.
    fn shrunk(&self, rate: Option<Wide>) -> Option<Row> {
        if self.error == 0.0.into() {
            return Some(self.form.clone());
        }
        let share = Some((self.error * rate?).to_f64()).filter(|&share| share <= WORST)?;
        let mut form = matrix::scaled(&self.form, &((4095.0 / (1.0 + share)) as i64).into());
        form[0] = &self.form[0] * 4096;
        Some(form)
    }
}

impl Axes {
    pub fn new(rows: Rows, kernel: &[Row], readings: &mut Readings, budget: &mut Budget) -> Step<Self> {
        let norms = rows.iter().map(|h| readings.value(h, budget)).collect::<Step<Vec<_>>>()?;
        let longest = norms.iter().max().cloned().unwrap_or(Rational::ZERO);
        let strides = norms.iter().map(|norm| power_below((longest.wide() / norm.wide()).times(1.4))).collect();
        let mut dual = matrix::dual(&[&rows[..], kernel].concat());
        dual.truncate(rows.len());
        Ok(Self { rows, norms, dual, strides, longest, rate: None })
    }

    /// The forms that give each coefficient the norm of its row, over `divisor`.
    pub fn coefficient_forms(&self, divisor: &Int) -> impl Iterator<Item = Row> {
        self.norms
            .iter()
            .zip(&self.dual)
            .map(move |(norm, row)| [vec![&norm.den * divisor], matrix::scaled(row, &norm.num)].concat())
    }

    /// Sets the rate from a model, if that is solid and not too skewed in these axes.
    pub fn fit(&mut self, model: &Model, budget: &mut Budget) -> Step<()> {
        let ellipsoid = Ellipsoid::new(&model.restricted(&self.rows, budget)?, budget)?;
        let rates = |ellipsoid: Ellipsoid| {
            self.strides
                .iter()
                .enumerate()
                .map(|(i, stride)| ellipsoid.rate(i) / Wide::of(stride))
                .reduce(Real::at_least)
        };
        self.rate = ellipsoid.and_then(rates);
        Ok(())
    }

    /// The logarithm of how many strides from the origin differences are taken. Far from the origin a step is less
    /// likely to cross a kink of the norm. Near it, the values have less rounding error.
    fn distance(&self, readings: &Readings) -> u64 {
        let by_noise = if readings.noise > 0.0 { (-Wide::from(readings.noise).exponent() / 2) as u64 } else { 64 };
        // Another vector may have a longer denominator than the longest row has.
        let den = if readings.reader.is_rounded() {
            0
        } else {
            matrix::bits(self.norms.iter().map(|norm| &norm.den)) - self.longest.den.bits()
        };
        let by_size = readings.headroom(&self.longest).saturating_sub(den);
        by_noise.min(by_size).min(1000u64.saturating_sub(self.longest.wide().exponent().max(0) as u64)).clamp(6, 16)
    }

    /// Looks for noise at each row, and along the shortest one far from any kink.
    fn sense(&self, readings: &mut Readings, budget: &mut Budget) -> Step<()> {
        self.rows.iter().try_for_each(|h| readings.sense(h, budget))?;
        let far = f64::from(1 << self.distance(readings)) / self.rows.len() as f64;
        let times: Row =
            self.strides.iter().map(|stride| Wide::of(stride).times(far * readings.random.signed()).round()).collect();
        match readings.sense_along(&matrix::combine(&times, &self.rows), &self.rows[0], budget) {
            Err(ErrorKind::Overflow) => Ok(()),
            sensed => sensed,
        }
    }

    /// Differences at a generic vector near a large multiple of `h`.
    fn differences(&self, h: &[Int], mut distance: u64, readings: &mut Readings, budget: &mut Budget) -> Step<Witness> {
        let steps: Rows =
            self.rows.iter().zip(&self.strides).map(|(row, stride)| matrix::scaled(row, stride)).collect();
        let (ratio, rank) = (self.longest.wide() / readings.value(h, budget)?.wide(), self.rows.len() as f64);
        let slopes = loop {
            let far = f64::from(1 << distance);
            let mut x = matrix::scaled(h, &ratio.times(far).round().max(Int::ONE));
            for (row, stride) in self.rows.iter().zip(&self.strides) {
                let aside = readings.random.signed() * (far / (12.0 * rank.sqrt())).max(far.sqrt());
                matrix::add_multiple(&mut x, &Wide::of(stride).times(aside).round(), row);
            }
            if matrix::bits(&x) < 60 || distance <= 6 {
                break readings.slopes(&x, &steps, budget)?;
            }
            distance -= 1;
        };
        let rises = homogeneous(slopes.rises.iter().zip(&self.strides).map(|(rise, stride)| rise.over(stride)));
        let form = [&rises[..1], &matrix::combine(&rises[1..], &self.dual)].concat();
        Ok(Witness { form, error: slopes.gap + slopes.error.times(2.0 * rank + 2.0) })
    }

    /// The best of a few tries, since one may straddle a kink.
    fn witness(&self, h: &[Int], readings: &mut Readings, budget: &mut Budget) -> Step<Witness> {
        let distance = self.distance(readings);
        let mut best = self.differences(h, distance, readings, budget)?;
        for _ in 0..3 {
            if best.error
                > self
                    .longest
                    .wide()
                    .times(0.03 + 4.0 * self.rows.len() as f64 * readings.noise * f64::from(1 << distance))
            {
                let other = self.differences(h, distance, readings, budget)?;
                best = if other.error < best.error { other } else { best };
            }
        }
        Ok(best)
    }

    /// Adds a witness near `h` to the model, if one can be had.
    pub fn learn(&mut self, h: &[Int], model: &mut Model, readings: &mut Readings, budget: &mut Budget) -> Step<()> {
        match self.witness(h, readings, budget) {
            Err(ErrorKind::Overflow) => Ok(()),
            witness => witness?.shrunk(self.rate).map_or(Ok(()), |form| model.push(&form)),
        }
    }

    /// Whether differences can be taken without leaving the machine words.
    pub fn is_within_words(&self) -> bool {
        self.rows.iter().zip(&self.strides).all(|(row, stride)| matrix::bits(row) + stride.bits() < 50)
    }

    fn volume(&self) -> Wide {
        self.norms.iter().fold(1.0.into(), |product, norm| product * norm.wide())
    }
}

fn model_of(dim: usize, forms: impl IntoIterator<Item = Row>) -> Step<Model> {
    let mut model = Model::Linear(LinearForms::empty(Gauge::Top, dim));
    forms.into_iter().try_for_each(|form| model.push(&form)).map(|()| model)
}

/// Gathers witnesses until they explain the norms of a basis that is reduced under them, and gives that basis.
///
/// A faint copy of the axes keeps the form definite, and so bounds how far one round can turn them.
fn explore(axes: &Axes, found: &mut Vec<Witness>, readings: &mut Readings, budget: &mut Budget) -> Step<Rows> {
    let dim = axes.rows[0].len();
    let faint: Rows = axes.coefficient_forms(&(Int::ONE << (axes.distance(readings) - 3))).collect();
    let (blur, mut trial) =
        (model_of(dim, faint.clone())?, model_of(dim, faint.into_iter().chain(found.iter().map(|w| w.form.clone())))?);
    let (mut rows, mut tries) = (axes.rows.clone(), 4 * axes.rows.len());
    'rounds: loop {
        rows =
            matrix::product(&lll::reduce(trial.restricted(&rows, budget)?.into_gram(budget)?, 0, budget)?.rows, &rows);
        for h in rows.iter().filter(|_| tries > 0).cloned().collect::<Rows>() {
            let value = readings.value(&h, budget)?;
            if value > trial.value(&h, budget)?.grown(1.0) && value > blur.value(&h, budget)?.grown(3.0) {
                let witness = axes.witness(&h, readings, budget)?;
                trial.push(&witness.form)?;
                found.push(witness);
                tries -= 1;
                continue 'rounds;
            }
        }
        return Ok(rows);
    }
}

/// A solid model that is proved to lie below the norm, and axes that are reduced under it.
///
/// It keeps its `best` rows up to date, in case it is cut short.
pub fn first_model(
    mut axes: Axes,
    best: &mut Rows,
    kernel: &[Row],
    readings: &mut Readings,
    budget: &mut Budget,
) -> Step<(Model, Axes)> {
    let (dim, mut found, mut stalls) = (axes.rows[0].len(), Vec::new(), 0);
    while stalls < 8 {
        axes.sense(readings, budget)?;
        let noise = readings.noise;
        let rows = explore(&axes, &mut found, readings, budget)?;
        let rows = rows.into_iter().map(|h| lll::modulo(kernel, h, budget)).collect::<Step<_>>()?;
        let mut next = Axes::new(rows, kernel, readings, budget)?;
        best.clone_from(&next.rows);
        let is_settled = axes.volume() < next.volume().times(64.0);
        // With M the model of the witnesses as they are, the norm is at least M · (1 − the greatest share).
        let mut rate = None;
        if is_settled && !found.is_empty() {
            found.retain(|witness| witness.error < axes.longest.wide().times(0.25));
            if !found.is_empty() {
                axes.fit(&model_of(dim, found.iter().map(|witness| witness.form.clone()))?, budget)?;
            }
            rate = axes.rate.map(|rate| rate.times(1.0 / (1.0 - WORST)));
        }
        let sure: Option<Rows> = found.iter().map(|witness| witness.shrunk(rate)).collect();
        if let Some(forms) = sure.filter(|forms| !forms.is_empty() && (is_settled || readings.noise == 0.0)) {
            let model = model_of(dim, forms)?;
            next.fit(&model, budget)?;
            if next.rate.is_some() {
                next.sense(readings, budget)?;
                // Witnesses that allowed for far less noise than has shown by now are not sure.
                if readings.noise <= (4.0 * noise).max(if noise > 0.0 { 1e-11 } else { 0.0 }) {
                    return Ok((model, next));
                }
                found.clear();
            }
        }
        found.retain(|witness| witness.error == 0.0.into() && readings.noise == 0.0);
        (axes, stalls) = (next, stalls + u32::from(is_settled));
    }
    Err(ErrorKind::TooCoarse)
}
