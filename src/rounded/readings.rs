//! The values of a callback: remembered, and each with a bound on its error. docs/algorithm/rounded.md states the model.

use super::errors::Errors;
use super::real::reader::RealReader;
use crate::numbers::{Allowance, Int, Number, Random, Rational, Real, Row, Rows, Wide, matrix, memory, sort_by};
use crate::paper::{Fault, Probes, Returned, SAFETY, Sample, Terms, noise};
use crate::runtime::{Budget, Tolerance};
use crate::status::{ErrorKind, Step};
use std::collections::{BTreeMap, BTreeSet};

/// The most error that rounding a long vector accounts for. It keeps an answer within the 1e-8 of the header.
const MOST_SHORTENING: f64 = 2.5e-11;

/// A callback as the engine reads it.
pub trait Reader<'a> {
    fn is_rounded(&self) -> bool;

    /// The norm of a non-zero vector. Only a convex body may give 0.
    fn read(&mut self, h: &[i64], budget: &mut Budget) -> Step<Rational>;

    /// Itself, if it is a norm of real vectors. That takes coefficients of any length, and none of its terms cancel.
    fn real(&mut self) -> Option<&mut RealReader<'a>> {
        None
    }

    /// For a convex body, how far the errors of its heights can move the width along `h`.
    fn blur(&self, _h: &[Int]) -> Option<f64> {
        None
    }

    /// For a convex body, the greatest heights along `h` and along its negative. It also tests how they are rounded.
    fn tested_heights(&mut self, _h: &[i64], _budget: &mut Budget) -> Step<[Rational; 2]> {
        Err(ErrorKind::WrongBody)
    }

    /// For a convex body, the greatest width that it has given as 0, since its error explains it.
    fn thickness(&self) -> f64 {
        0.0
    }

    /// For a convex body, how far a height along `h` may fall short of the true one.
    fn margin(&self, _h: &[Int]) -> f64 {
        0.0
    }

    /// The greatest `h·x` over a convex body.
    fn height(&mut self, _h: &[i64], _budget: &mut Budget) -> Step<Rational> {
        Err(ErrorKind::WrongBody)
    }
}

impl<'a> Reader<'a> for RealReader<'a> {
    fn is_rounded(&self) -> bool {
        true
    }

    fn read(&mut self, h: &[i64], budget: &mut Budget) -> Step<Rational> {
        self.value(&matrix::of_words(h), budget).map(|(value, _)| value)
    }

    fn real(&mut self) -> Option<&mut RealReader<'a>> {
        Some(self)
    }
}

/// A function that gives the values of a norm. It counts its own calls.
pub struct Norms<F>(pub F);

impl<T: Returned, F: FnMut(&[i64], &mut Budget) -> Step<T>> Reader<'_> for Norms<F> {
    fn is_rounded(&self) -> bool {
        T::IS_ROUNDED
    }

    fn read(&mut self, h: &[i64], budget: &mut Budget) -> Step<Rational> {
        Ok(T::from_value(self.0(h, budget)?.check()?).exact())
    }
}

/// A reduced basis in which a long vector is rounded before the call. In the standard basis, a shear would magnify the error.
pub struct Grid {
    pub rows: Rows,
    pub dual: Rows,
    /// The sum of the norms of the rows.
    pub size: Wide,
}

pub struct Readings<'a> {
    pub reader: Box<dyn Reader<'a> + 'a>,
    pub is_real: bool,
    known: BTreeMap<Row, Rational>,
    /// The vector of the latest call.
    pub last: Row,
    pub errors: Errors,
    /// The share of a norm that a search has had to give up, because the error left it no other way to end.
    pub given_up: f64,
    pub rounds_long: Option<Grid>,
    /// The least that a long vector's value could be, of those that its rounding has moved by more than an answer may be off.
    pub least_in_doubt: Option<Rational>,
    pub random: Random,
    /// The error that the caller has stated.
    pub tolerance: Tolerance,
    /// What the probes have found wrong with the callback.
    pub fault: Option<Fault>,
    /// The vectors that have passed the probe for evenness.
    mirrored: BTreeSet<Row>,
    allowance: Allowance,
}

impl<'a> Readings<'a> {
    pub fn new(mut reader: Box<dyn Reader<'a> + 'a>, tolerance: Tolerance) -> Self {
        Self {
            is_real: reader.real().is_some(),
            tolerance: if reader.is_rounded() { tolerance } else { Tolerance::default() },
            reader,
            known: BTreeMap::new(),
            last: Row::new(),
            errors: Errors::default(),
            given_up: 0.0,
            rounds_long: None,
            least_in_doubt: None,
            random: Random::default(),
            fault: None,
            mirrored: BTreeSet::new(),
            allowance: Allowance::default(),
        }
    }

    /// The vector for a call. Without i64::MIN, the callback can negate it.
    pub fn words(&mut self, h: &[Int]) -> Step<Vec<i64>> {
        self.last = h.to_vec();
        matrix::words(h).filter(|words| !words.contains(&i64::MIN)).ok_or(ErrorKind::Overflow)
    }

    /// The length of a vector's entries, as far as it limits what the callback can be asked about.
    pub fn word_bits(&self, h: &[Int]) -> u64 {
        if self.is_real { 0 } else { matrix::bits(h) }
    }

    /// A value that is not worth remembering. A zero is `ZeroNorm`.
    pub(super) fn fresh(&mut self, h: &[Int], budget: &mut Budget) -> Step<Rational> {
        if let Some(Grid { rows, dual, .. }) = self.rounds_long.as_ref().filter(|_| matrix::bits(h) > 53) {
            let unit = Int::ONE << (matrix::bits(h) - 52);
            let leading =
                matrix::combine(&dual.iter().map(|row| matrix::dot(row, h).round_div(&unit)).collect::<Row>(), rows);
            ErrorKind::Overflow.unless(matrix::bits(&leading) <= 53)?;
            return Ok(self.fresh(&leading, budget)?.times(&unit.into()).lowest());
        }
        if let Some(real) = self.reader.real() {
            self.last = h.to_vec();
            let (value, given) = real.value(h, budget)?;
            self.raise(f64::EPSILON.max(self.tolerance.absolute / given));
            return Ok(value);
        }
        let words = self.words(h)?;
        let value = self.reader.read(&words, budget)?;
        if self.reader.is_rounded() && !value.den.is_one() {
            self.raise(f64::EPSILON);
        }
        if value.is_zero() { Err(ErrorKind::ZeroNorm) } else { Ok(value) }
    }

    pub fn recall(&self, h: &[Int]) -> Option<Rational> {
        self.known.get(&matrix::sign_normalised(h.to_vec())).cloned()
    }

    pub fn value(&mut self, h: &[Int], budget: &mut Budget) -> Step<Rational> {
        if let Some(value) = self.recall(h) {
            return Ok(value);
        }
        // The other sign is left to the probe for evenness.
        let asked = matrix::sign_normalised(h.to_vec());
        let value = self.fresh(&asked, budget)?;
        self.allowance.spend(memory::weight(h) + 512)?;
        self.known.insert(asked, value.clone());
        self.raise(if self.is_past_whole(&value) { f64::EPSILON } else { 0.0 });
        if !self.is_sharp(h, &value) {
            let least = value.grown(-self.shortening(h, &value).min(1.0));
            self.least_in_doubt = self.least_in_doubt.take().into_iter().chain([least]).min();
        }
        Ok(value)
    }

    /// Runs some probes of a norm.
    ///
    /// `work` gets the probes, and a function that looks among the vectors asked so far. That takes a value, writes the
    /// shortest vector whose norm is at least as large, and gives its norm.
    fn probing<T>(
        &mut self,
        budget: &mut Budget,
        work: impl FnOnce(&mut Probes, &dyn Fn(f64, &mut [i64]) -> Option<f64>) -> Step<T>,
    ) -> Step<T> {
        let Self { reader, known, last, tolerance, fault, .. } = self;
        let earlier = |least: f64, out: &mut [i64]| {
            let values = known.iter().map(|(h, value)| (h, value.wide().to_f64()));
            let (h, value) = values.filter(|(_, value)| *value >= least).min_by(|a, b| a.1.total_cmp(&b.1))?;
            out.copy_from_slice(&matrix::words(h)?);
            Some(value)
        };
        let stated = reader.is_rounded().then_some(*tolerance);
        let mut norm = |h: &[i64]| {
            *last = matrix::of_words(h);
            reader.read(h, budget).map(|value| Number::fraction(value).to_f64())
        };
        work(&mut Probes { norm: &mut norm, stated, fault }, &earlier)
    }

    /// Tests at some rows that a norm is even and scales, and gives the noise that this shows. A width is even by itself.
    ///
    /// It also tests as many of their shortest known rivals, whose negatives could otherwise beat a row unseen.
    pub fn mirror(&mut self, rows: &[Row], budget: &mut Budget) -> Step<f64> {
        let rows: Rows = rows.iter().cloned().map(matrix::sign_normalised).collect();
        let mut rivals: Vec<_> = self.known.iter().filter(|(h, _)| !rows.contains(h)).collect();
        sort_by(&mut rivals, &|a, b| a.1.cmp(b.1))?;
        let rivals: Rows = rivals.into_iter().take(rows.len()).map(|(h, _)| h.clone()).collect();
        let mut seen = 0f64;
        for h in rows.into_iter().chain(rivals) {
            if self.reader.blur(&h).is_none()
                && (!self.is_real || matrix::bits(&h) < 60)
                && self.mirrored.insert(h.clone())
            {
                let value = self.value(&h, budget)?;
                let at = self.words(&h)?;
                let size = if self.reader.is_rounded() { value.wide() } else { Wide::of(&value.num) }.to_f64();
                let sample = Sample { at: &at, value: Number::fraction(value).to_f64() };
                seen = seen.max(self.probing(budget, |probes, _| probes.mirror(sample, size))?);
            }
        }
        Ok(seen)
    }

    /// For each row, a bound on the terms of its norm, and the share of that norm by which they show to be rounded.
    ///
    /// A convex body knows its own terms, and a real norm has none. They get zeros.
    pub fn rounding_of_terms(&mut self, rows: &[Row], budget: &mut Budget) -> Step<Vec<(Wide, f64)>> {
        if !self.reader.is_rounded() || self.is_real || self.reader.blur(&rows[0]).is_some() {
            return Ok(vec![(0.0.into(), 0.0); rows.len()]);
        }
        let mut real = |h: &Row| self.value(h, budget).map(|value| value.wide().to_f64());
        let axes = matrix::identity(rows[0].len()).iter().map(&mut real).collect::<Step<Vec<_>>>()?;
        let values = rows.iter().map(real).collect::<Step<Vec<_>>>()?;
        let words = rows.iter().map(|h| self.words(h)).collect::<Step<Vec<_>>>()?;
        let terms = Terms { axes: &axes, is_whole: self.known.values().all(|value| value.den.is_one()) };
        let samples = || words.iter().zip(&values).map(|(at, &value)| Sample { at, value });
        let deepest = samples().max_by(|a, b| terms.cancellation(*a).total_cmp(&terms.cancellation(*b)));
        let share = match deepest.filter(|&row| terms.are_deep(row)) {
            Some(row) => self.probing(budget, |probes, earlier| probes.rounding_of_terms(row, &terms, earlier))?,
            None => 0.0,
        };
        let own = |row: Sample| (terms.at(row.at).min(f64::MAX).into(), share * terms.cancellation(row).min(f64::MAX));
        Ok(samples().map(own).collect())
    }

    /// Tests a norm at the rows of a basis, and gives the noise that shows there, as a share of their values.
    pub fn audit(&mut self, rows: &[Row], budget: &mut Budget) -> Step<f64> {
        let seen = self.mirror(rows, budget)?;
        Ok(self.rounding_of_terms(rows, budget)?.into_iter().fold(seen, |seen, (_, share)| seen.max(share)))
    }

    /// Whether even an exact callback must have rounded this value.
    pub(super) fn is_past_whole(&self, value: &Rational) -> bool {
        self.reader.is_rounded() && value.num.bits() > 53
    }

    /// Raises the share by which each value may be off.
    pub fn raise(&mut self, share: f64) {
        self.errors.share = self.errors.share.max(share);
    }

    /// The share of a norm below which a gain does not count.
    pub fn slack(&self) -> f64 {
        noise::allowed(self.errors.share.min(f64::EPSILON)).max(self.given_up)
    }

    /// The greatest share of a value with this error that a search may give up, and so how close its cuts must come.
    ///
    /// The bound on the error of a sum of rows is generous, so it alone does not set that.
    pub fn most_given_up(&self, error: f64) -> f64 {
        noise::allowed(error.min(self.errors.worst().max(MOST_SHORTENING)))
    }

    /// The share by which rounding a long vector to 53 bits may have moved its value.
    pub fn shortening(&self, h: &[Int], value: &Rational) -> f64 {
        let grid = self.rounds_long.as_ref().filter(|_| matrix::bits(h) > 53);
        grid.map_or(0.0, |grid| (grid.size.shifted(matrix::bits(h) as i64 - 53) / value.wide()).to_f64())
    }

    /// The error that an answer at `h` is held to. Rounding a long vector is the library's own doing, so it counts for little.
    pub fn allowed_error(&self, h: &[Int], value: &Rational) -> f64 {
        self.errors.at(h, value) + self.shortening(h, value).min(MOST_SHORTENING)
    }

    /// Whether rounding a long vector has moved its value by far less than an answer may be off.
    pub fn is_sharp(&self, h: &[Int], value: &Rational) -> bool {
        self.shortening(h, value) <= noise::allowed(self.allowed_error(h, value)) / 8.0
    }

    /// The share that is left of `shown` beyond what even an exact callback must round off a value.
    fn beyond_rounding(&self, shown: f64, h: &[Int], value: &Rational) -> f64 {
        if shown <= self.shortening(h, value) + f64::from(self.is_past_whole(value)) * f64::EPSILON {
            0.0
        } else {
            shown
        }
    }

    /// Takes in values near `h` that no norm has unless they are off by the share `shown`.
    pub fn contradict(&mut self, shown: f64, h: &[Int], value: &Rational) -> Step<()> {
        let shown = self.beyond_rounding(shown, h, value);
        (shown == 0.0 || self.reader.is_rounded())
            .then(|| self.errors.explain(shown, h, value))
            .ok_or(ErrorKind::InvalidNorm)
    }

    /// The errors that show where values fail to scale with `h`: at a few times it, and at 2^`bits` times it.
    ///
    /// Small whole numbers are exact in any precision, so noise must be looked for at the scale where it matters.
    pub fn sense(&mut self, h: &[Int], bits: u64, budget: &mut Budget) -> Step<[f64; 2]> {
        let value = self.value(h, budget)?;
        let mut errors = [0f64; 2];
        let room = if self.rounds_long.is_some() { 53 } else { 60u64 }.saturating_sub(self.word_bits(h));
        let bits = bits.min(room).min(self.headroom(&value));
        for (place, bits) in
            [(0, bits.min(5)), (1, bits), (1, bits), (1, bits)].into_iter().filter(|&(_, bits)| bits > 1)
        {
            let times = Wide::from(0.75 + 0.24 * self.random.signed()).shifted(bits as i64 - 1).round() * 2 - 1;
            let x = matrix::scaled(h, &times);
            let exact = value.times(&times.into());
            let multiple = match self.fresh(&x, budget) {
                // A norm that is 0 at a multiple, and not at the row, has lost all its digits.
                Err(ErrorKind::ZeroNorm) if self.reader.blur(h).is_none() => Rational::ZERO,
                multiple => multiple?,
            };
            let shown = (multiple.minus(&exact).wide() / exact.wide()).abs().to_f64() / 2.0;
            errors[place] = errors[place].max(SAFETY * self.beyond_rounding(shown, &x, &exact.lowest()));
        }
        Ok(errors)
    }

    /// Looks for noise where values fail to be convex along a line. It shows errors that scale with the vector.
    pub fn sense_along(&mut self, x: &[Int], step: &[Int], budget: &mut Budget) -> Step<()> {
        let at = |times: i64| self.fresh(&matrix::plus(x, &times.into(), step), budget);
        let values = (0..12).map(at).collect::<Step<Vec<_>>>()?;
        let dips = values
            .windows(3)
            .map(|v| (v[1].minus(&v[0]).minus(&v[2].minus(&v[1])).wide() / v[1].wide()).to_f64() / 4.0);
        self.contradict(dips.fold(0.0, f64::max), longest(&[x.to_vec(), matrix::plus(x, &11.into(), step)]), &values[0])
    }

    /// By how many bits a value can grow before an exact callback may round it or overflow.
    pub fn headroom(&self, value: &Rational) -> u64 {
        match self.reader.is_rounded() {
            _ if self.is_real => 64,
            true if self.errors.share > 0.0 => 1000u64.saturating_sub(value.wide().exponent().max(0) as u64).min(64),
            true => 52u64.saturating_sub(value.num.bits()).max(4),
            false => 61u64.saturating_sub(value.num.bits()),
        }
    }
}

/// The greatest power of two that is at most `x`, or 1.
pub fn power_below(x: Wide) -> Int {
    Int::ONE << x.exponent().max(0) as u64
}

/// Of the vectors whose values disagree, the one that was rounded most before its call.
pub(super) fn longest(vectors: &[Row]) -> &[Int] {
    vectors.iter().max_by_key(|h| matrix::bits(*h)).map_or(&[], |h| h)
}
