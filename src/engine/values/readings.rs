//! The values of a callback: remembered, and watched for noise.

use crate::numbers::{Allowance, Int, Random, Rational, Real, Row, Wide, matrix, memory};
use crate::paper::{COARSEST, noise};
use crate::runtime::Budget;
use crate::status::{ErrorKind, Step};
use std::collections::BTreeMap;

pub trait Reader {
    fn is_rounded(&self) -> bool;

    /// The norm of a non-zero vector. Only a convex body may give 0.
    fn read(&mut self, h: &[i64], budget: &mut Budget) -> Step<Rational>;

    /// For a convex body, how far the rounding of its coordinates can move the width along `h`.
    fn blur(&self, _h: &[Int]) -> Option<f64> {
        None
    }

    fn height(&mut self, _h: &[i64], _budget: &mut Budget) -> Step<Rational> {
        Err(ErrorKind::WrongBody)
    }
}

/// The differences of a norm from a vector x along some steps.
pub struct Slopes {
    pub value: Rational,
    pub rises: Vec<Rational>,
    /// A witness at x is below the rises by at most this much in all, noise aside. It is 0 where the norm is linear.
    pub gap: Wide,
    /// The error of one value.
    pub error: Wide,
}

pub struct Readings<'a> {
    pub reader: Box<dyn Reader + 'a>,
    known: BTreeMap<Row, Rational>,
    /// The vector of the latest call.
    pub last: Row,
    /// The greatest relative error that was stated or has shown. It is 0 while the values look exact.
    pub noise: f64,
    /// Whether a long vector is rounded before the call.
    pub rounds_long: bool,
    pub random: Random,
    allowance: Allowance,
}

impl<'a> Readings<'a> {
    pub fn new(reader: Box<dyn Reader + 'a>, noise: f64) -> Self {
        Self {
            reader,
            known: BTreeMap::new(),
            last: Row::new(),
            noise,
            rounds_long: false,
            random: Random::default(),
            allowance: Allowance::default(),
        }
    }

    pub fn words(&mut self, h: &[Int]) -> Step<Vec<i64>> {
        self.last = h.to_vec();
        matrix::words(h).filter(|words| !words.contains(&i64::MIN)).ok_or(ErrorKind::Overflow)
    }

    /// A value that is not worth remembering. A zero is `ZeroNorm`.
    fn fresh(&mut self, h: &[Int], budget: &mut Budget) -> Step<Rational> {
        if self.rounds_long && matrix::bits(h) > 54 {
            let (leading, unit) = matrix::leading(h);
            return Ok(self.fresh(&leading, budget)?.times(&unit.into()).lowest());
        }
        let words = self.words(h)?;
        Some(self.reader.read(&words, budget)?).filter(|value| !value.is_zero()).ok_or(ErrorKind::ZeroNorm)
    }

    pub fn recall(&self, h: &[Int]) -> Option<Rational> {
        self.known.get(&matrix::sign_normalised(h.to_vec())).cloned()
    }

    pub fn value(&mut self, h: &[Int], budget: &mut Budget) -> Step<Rational> {
        if let Some(value) = self.recall(h) {
            return Ok(value);
        }
        let value = self.fresh(h, budget)?;
        self.allowance.spend(memory::weight(h) + 512)?;
        self.known.insert(matrix::sign_normalised(h.to_vec()), value.clone());
        Ok(value)
    }

    fn raise(&mut self, noise: f64) -> Step<()> {
        self.noise = self.noise.max(noise);
        if self.noise > COARSEST { Err(ErrorKind::TooCoarse) } else { Ok(()) }
    }

    /// Looks for noise where values fail to scale with `h`.
    pub fn sense(&mut self, h: &[Int], budget: &mut Budget) -> Step<()> {
        let value = self.value(h, budget)?;
        for times in [3, 13].map(Int::from) {
            if self.reader.is_rounded()
                && self.headroom(&value) >= 4
                && matrix::bits(h) < 58
                && value.wide().exponent() < 1000
            {
                let multiple = self.fresh(&matrix::scaled(h, &times), budget)?;
                let share = (multiple.over(&times).minus(&value).wide() / value.wide()).abs().to_f64();
                self.raise(share.max(noise::visible(multiple.wide().to_f64())))?;
            }
        }
        Ok(())
    }

    /// Looks for noise where values fail to be convex along a line. It shows errors that scale with the vector.
    pub fn sense_along(&mut self, x: &[Int], step: &[Int], budget: &mut Budget) -> Step<()> {
        let mut values: Vec<Rational> = Vec::new();
        for times in (0..8).filter(|_| self.reader.is_rounded()).collect::<Vec<i64>>() {
            values.push(self.fresh(&matrix::plus(x, &times.into(), step), budget)?);
        }
        for three in values.windows(3).filter(|three| three[1].num.bits() <= 53 || !three[1].den.is_one()) {
            let dip = three[1].minus(&three[0]).minus(&three[2].minus(&three[1]));
            self.raise((dip.wide() / three[1].wide()).to_f64() / 2.0)?;
        }
        Ok(())
    }

    /// By how many bits a value can grow before an exact callback may round it or overflow.
    pub fn headroom(&self, value: &Rational) -> u64 {
        match self.reader.is_rounded() {
            true if self.noise > 0.0 || value.num.bits() > 53 => 64,
            true => 52u64.saturating_sub(value.num.bits()).max(4),
            false => 61u64.saturating_sub(value.num.bits()),
        }
    }

    /// `x` is the centre of the simplex of `x + steps[i]` and `x − Σ steps[i]`, so convexity bounds its witness.
    pub fn slopes(&mut self, x: &[Int], steps: &[Row], budget: &mut Budget) -> Step<Slopes> {
        let (value, mut back, mut rises) = (self.fresh(x, budget)?, x.to_vec(), Vec::new());
        for step in steps {
            rises.push(self.fresh(&matrix::plus(x, &Int::ONE, step), budget)?.minus(&value).lowest());
            matrix::add_multiple(&mut back, &(-1).into(), step);
        }
        let gap =
            rises.iter().fold(self.fresh(&back, budget)?.minus(&value), |sum, rise| sum.plus(rise).lowest()).wide();
        let is_past_whole = self.reader.is_rounded() && value.num.bits() > 53;
        let share = -(gap / value.wide()).to_f64() / (steps.len() + 1) as f64;
        if share > 0.0 && !self.reader.is_rounded() {
            return Err(ErrorKind::InvalidNorm);
        }
        // An exact callback in doubles must round this value, but not those that the answer rests on.
        if !is_past_whole || share > f64::EPSILON {
            self.raise(share)?;
        }
        let error = value.wide().times(self.noise.max(if is_past_whole { f64::EPSILON } else { 0.0 }));
        Ok(Slopes { value, rises, gap: gap.at_least(0.0.into()), error })
    }

    /// Central differences, and how far beyond noise the norm is from a quadratic around `x`.
    ///
    /// For a quadratic they double with the step, and its bend grows fourfold. No kink does both.
    pub fn central(
        &mut self,
        x: &[Int],
        steps: &[Row],
        ahead: &Slopes,
        budget: &mut Budget,
    ) -> Step<(Vec<Rational>, Wide)> {
        let (mut rises, mut roughness) = (Vec::new(), Wide::from(0.0));
        for (step, rise) in steps.iter().zip(&ahead.rises) {
            let mut at = |times: i64| {
                self.fresh(&matrix::plus(x, &times.into(), step), budget)
                    .map(|value| value.minus(&ahead.value).lowest())
            };
            let (behind, far_ahead, far_behind) = (at(-1)?, at(2)?, at(-2)?);
            let (odd, even) = (rise.minus(&behind), rise.plus(&behind));
            let stray = (far_ahead.minus(&far_behind).minus(&odd).minus(&odd)).wide().abs();
            let uneven = (far_ahead.plus(&far_behind).wide() - even.wide().times(4.0)).abs().times(0.5);
            roughness = roughness + (stray + uneven - ahead.error.times(8.0)).at_least(0.0.into());
            rises.push(odd.over(&2.into()));
        }
        Ok((rises, roughness))
    }
}

/// The greatest power of two that is at most `x`, or 1.
pub fn power_below(x: Wide) -> Int {
    Int::ONE << x.exponent().max(0) as u64
}
