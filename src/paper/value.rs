//! The values of norms. Comparing them is all that a proof needs.

use crate::numbers::{Int, Ratio, Real, Wide};
use std::cmp::Ordering;

pub trait Value<R>: Clone + PartialOrd {
    /// The relative difference below which two values may differ by rounding alone.
    const NOISE: f64 = 0.0;

    fn real(&self) -> R;

    /// `self - other`, subtracted before it is rounded.
    fn minus(&self, other: &Self) -> R;

    /// Whether `times · self` is known to reach the weighted sum. Weights are at most 20.
    ///
    /// The paper's method needs an exact answer, which the values of callbacks give.
    fn covers(&self, _times: u8, _sum: [(u8, &Self); 2]) -> bool {
        false
    }
}

impl Value<f64> for i64 {
    fn real(&self) -> f64 {
        *self as f64
    }

    fn minus(&self, other: &Self) -> f64 {
        (self - other) as f64
    }

    fn covers(&self, times: u8, [(a, x), (b, y)]: [(u8, &Self); 2]) -> bool {
        let term = |weight: u8, value: &i64| i128::from(weight) * i128::from(*value);
        term(times, self) >= term(a, x) + term(b, y)
    }
}

impl Value<f64> for f64 {
    const NOISE: f64 = 1e-13;

    fn real(&self) -> f64 {
        *self
    }

    fn minus(&self, other: &Self) -> f64 {
        self - other
    }

    fn covers(&self, times: u8, [(a, x), (b, y)]: [(u8, &Self); 2]) -> bool {
        // Dividing by 64 is exact, and keeps the largest doubles finite.
        let term = |weight: u8, value: &f64| f64::from(weight) / 64.0 * value;
        term(times, self) >= term(a, x) + term(b, y)
    }
}

/// A norm, held as its square so that it stays an integer.
#[derive(Clone, PartialEq, PartialOrd)]
pub struct Squared(pub i64);

impl Value<f64> for Squared {
    fn real(&self) -> f64 {
        self.0.real().sqrt()
    }

    fn minus(&self, other: &Self) -> f64 {
        self.0.minus(&other.0) / (self.real() + other.real())
    }
}

/// A norm of any length, or its square. One type for both spares a copy of the searches.
#[derive(Clone, PartialEq, PartialOrd)]
pub struct Long {
    pub value: Int,
    pub is_squared: bool,
}

impl Value<Wide> for Long {
    fn real(&self) -> Wide {
        if self.is_squared { Wide::of(&self.value).sqrt() } else { Wide::of(&self.value) }
    }

    fn minus(&self, other: &Self) -> Wide {
        let difference = Wide::of(&(&self.value - &other.value));
        if self.is_squared { difference / (self.real() + other.real()) } else { difference }
    }
}

/// A positive [`Ratio`], ordered by value. Both fields may be negative.
#[derive(Clone, Copy)]
pub struct Fraction(pub Ratio);

impl Fraction {
    fn parts(self) -> (u128, u128) {
        (self.0.num.unsigned_abs().into(), self.0.den.unsigned_abs().into())
    }

    /// The two numerators over the common denominator. Each is at most 2^126.
    fn crossed(self, other: Self) -> (u128, u128) {
        (self.parts().0 * other.parts().1, other.parts().0 * self.parts().1)
    }
}

impl PartialEq for Fraction {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Fraction {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        if self.0.den == other.0.den {
            return Some(self.0.num.unsigned_abs().cmp(&other.0.num.unsigned_abs()));
        }
        let (ours, theirs) = self.crossed(*other);
        Some(ours.cmp(&theirs))
    }
}

impl Value<f64> for Fraction {
    fn real(&self) -> f64 {
        if self.0.den == 1 { self.0.num as f64 } else { self.0.num as f64 / self.0.den as f64 }
    }

    fn minus(&self, other: &Self) -> f64 {
        if (self.0.den, other.0.den) == (1, 1) {
            return (self.0.num - other.0.num) as f64;
        }
        let (ours, theirs) = self.crossed(*other);
        (ours as i128 - theirs as i128) as f64 / (self.0.den as f64 * other.0.den as f64).abs()
    }

    fn covers(&self, times: u8, [(a, x), (b, y)]: [(u8, &Self); 2]) -> bool {
        let [z, x, y] = [self, x, y].map(|value| value.parts());
        let terms = [[times.into(), z.0, x.1, y.1], [a.into(), x.0, y.1, z.1], [b.into(), y.0, x.1, z.1]];
        let words = terms.map(|factors| factors.into_iter().try_fold(1, u128::checked_mul));
        if let [Some(z), Some(x), Some(y)] = words {
            return z >= x && z - x >= y;
        }
        let [z, x, y] =
            terms.map(|factors| factors.into_iter().fold(Int::ONE, |product, x| product * Int::from(x as i128)));
        z >= x + y
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weighted_sums_of_the_largest_fractions_compare_exactly() {
        let near_one = |gap| Fraction(Ratio { num: i64::MAX - gap, den: i64::MAX });
        assert!(near_one(2).covers(2, [(1, &near_one(1)), (1, &near_one(3))]));
        assert!(!near_one(2).covers(2, [(1, &near_one(1)), (1, &near_one(2))]));
        assert!(Fraction(Ratio { num: i64::MIN, den: -2 }) == Fraction(Ratio { num: 1 << 62, den: 1 }));
    }
}
