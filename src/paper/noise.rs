//! Whether a reduction under a callback in doubles can be trusted, judged by the noise in a few more values.

use super::basis::PaperBasis;
use super::callback::{Callback, Returned};
use super::norm::Norm;
use super::value::Value;
use super::vector::Vector;
use crate::numbers::Word;
use crate::status::{ErrorKind, Step};

/// With more relative noise than this, no answer is given.
pub const COARSEST: f64 = 1e-3;

/// Exact values need a few hundred calls at most. A reduction that takes more is lost in noise.
pub const LOST: u64 = 3000;

/// Up to this ratio of its norms, a basis is too round for noise to hide a gain.
pub const ROUND: f64 = 40.0;

/// The share of a norm that an answer may be above the least one. It leaves room for errors in `noise`.
pub fn allowed(noise: f64) -> f64 {
    if noise == 0.0 { 0.0 } else { (100.0 * noise).max(2e-10) }
}

/// The least noise that a value shows by using all the bits of a double.
pub fn visible(value: f64) -> f64 {
    if value.fract() != 0.0 && value.to_bits().trailing_zeros() < 4 { f64::EPSILON / 2.0 } else { 0.0 }
}

/// The noise that shows where values fail to scale with `h`, or fail to be convex along `step`.
fn probe<N: Norm<Vector = Word>>(norm: &mut N, h: &Word, step: Option<&Word>) -> Step<f64> {
    let mut real = |h: Step<Word>| match h.and_then(|h| norm.norm(&h)) {
        Err(ErrorKind::Overflow) => Ok(f64::NAN),
        Err(ErrorKind::ZeroNorm) => Ok(0.0),
        value => Ok(value?.real()),
    };
    let value = real(Ok(*h))?;
    let mut noise = visible(value);
    // A callback that computes in 64-bit integers must not be led to overflow.
    for times in [3, 13].into_iter().filter(|_| !(2e17..1e19).contains(&value) && value < 1e300) {
        let multiple = real([0; 3].plus(times, h))?;
        noise =
            noise.max(((-value).mul_add(times as f64, multiple) / value / times as f64).abs()).max(visible(multiple));
    }
    let mut last = [f64::NAN, value];
    for (times, step) in (1..=6).zip(step.iter().cycle()) {
        let next = real(h.plus(times, step))?;
        noise = noise.max(((last[1] - last[0]) - (next - last[1])) / (2.0 * value)).max(visible(next));
        last = [last[1], next];
    }
    Ok(noise)
}

/// The noise, if it could have hidden a gain from the searches that found this basis.
///
/// They compare neighbours, so noise can hide a gain of its own size for each step along a line.
pub fn doubt<'a, T: Returned>(
    norm: &mut Callback<'a, T>,
    basis: &PaperBasis<Callback<'a, T>>,
    stated: f64,
) -> Step<Option<f64>> {
    let (first, last) = (&basis.rows[0], &basis.rows[basis.rank - 1]);
    let steps = last.real() / first.real();
    // Among whole numbers an odd one shows that the last place is kept.
    let is_odd = |value: f64| value < 2.0 * last.real() && last.real() < 2.0 * value && value % 2.0 == 1.0;
    let is_whole =
        || norm.recent_values().all(|x| x.real().fract() == 0.0) && norm.recent_values().any(|x| is_odd(x.real()));
    let cancels = first.at.iter().any(|x| x.abs() > 1000) && first.real().fract() != 0.0;
    if !T::IS_ROUNDED || stated == 0.0 && ((steps <= ROUND && !cancels) || is_whole()) {
        return Ok(None);
    }
    let mut noise = stated.max(probe(norm, &first.at, None)?);
    if steps > ROUND {
        noise = noise.max(probe(norm, &last.at, Some(&first.at))?);
    }
    if noise > COARSEST {
        return Err(ErrorKind::TooCoarse);
    }
    // The searches allow for the rounding of doubles by themselves.
    let is_covered = 10.0 * noise <= <f64 as Value<f64>>::NOISE;
    Ok((steps > ROUND && 4.0 * noise * steps > allowed(noise) && !is_covered).then_some(noise))
}
