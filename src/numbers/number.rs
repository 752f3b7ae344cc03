//! The number in an answer.

use super::int::Int;
use super::ratio::Ratio;
use super::rational::Rational;
use super::real::power_of_two;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use std::fmt;

/// An integer or fraction of any length, the square root of one, or a double.
///
/// Square roots are Euclidean norms in exact lattices. Doubles come from support functions and from
/// cells given in doubles. It prints as `-3`, `7/3`, `sqrt(2)` or `1.5`, and a double always shows a
/// point or an exponent. Parsing reads integers, fractions and decimals, all exactly.
/// A double equals no exact number.
#[derive(Clone, PartialEq)]
pub struct Number(Stored);

/// Each exact value has one form.
#[derive(Clone, PartialEq)]
enum Stored {
    Word(i64),
    Fraction(Box<BigRational>),
    Root(Box<BigRational>),
    Double(f64),
}

fn stored(x: Rational) -> Box<BigRational> {
    Box::new(BigRational::new_raw(x.num.into_big(), x.den.into_big()))
}

fn loaded(x: &BigRational) -> Rational {
    Rational { num: x.numer().clone().into(), den: x.denom().clone().into() }
}

/// The nearest double. The denominator is often that of a double, and then needs no division.
///
/// The numerator is then odd. `BigInt` overlooks some of the low bits when it rounds, but never the last one.
fn rounded(x: &BigRational) -> Option<f64> {
    match x.denom().trailing_zeros() {
        Some(power @ 1..1000) if power + 1 == x.denom().bits() && x.numer().bits() < 1000 => {
            Some(x.numer().to_f64()? * power_of_two(-(power as i64)))
        }
        _ => x.to_f64(),
    }
}

impl Number {
    #[inline]
    pub(crate) fn integer(n: Int) -> Self {
        match n {
            Int::Word(n) => Self(Stored::Word(n)),
            Int::Big(n) => Self(Stored::Fraction(Box::new(n.into()))),
        }
    }

    pub(crate) fn fraction(x: Rational) -> Self {
        match x.lowest() {
            x if x.den.is_one() => Self::integer(x.num),
            x => Self(Stored::Fraction(stored(x))),
        }
    }

    /// The square root of a number that is not negative.
    pub(crate) fn root(square: Rational) -> Self {
        let square = square.lowest();
        if let Some(num) = square.num.exact_sqrt()
            && let Some(den) = square.den.exact_sqrt()
        {
            return Self::fraction(Rational { num, den });
        }
        Self(Stored::Root(stored(square)))
    }

    #[inline]
    pub(crate) fn double(x: f64) -> Self {
        Self(Stored::Double(x + 0.0))
    }

    /// The negative of anything but a root.
    pub(crate) fn negated(&self) -> Self {
        self.exact()
            .filter(|_| self.is_rational())
            .map_or_else(|| Self::double(-self.to_f64()), |x| Self::fraction(x.negated()))
    }

    /// The value of anything but a root or an infinity.
    pub(crate) fn exact(&self) -> Option<Rational> {
        match &self.0 {
            Stored::Word(n) => Some(Int::from(*n).into()),
            Stored::Fraction(x) => Some(loaded(x)),
            Stored::Root(_) => None,
            Stored::Double(x) => x.is_finite().then(|| Rational::of_double(*x)),
        }
    }

    /// An upper estimate of the bytes that it holds.
    pub(crate) fn weight(&self) -> usize {
        match &self.0 {
            Stored::Fraction(x) | Stored::Root(x) => 128 + (x.numer().bits() + x.denom().bits()) as usize / 4,
            Stored::Word(_) | Stored::Double(_) => 0,
        }
    }

    /// Whether it is an exact integer or fraction, and so neither a square root nor a double.
    pub fn is_rational(&self) -> bool {
        matches!(self.0, Stored::Word(_) | Stored::Fraction(_))
    }

    pub(crate) fn is_double(&self) -> bool {
        matches!(self.0, Stored::Double(_))
    }

    /// Its value, if it is an exact integer that fits.
    pub fn to_i64(&self) -> Option<i64> {
        if let Stored::Word(n) = self.0 { Some(n) } else { None }
    }

    /// Its value in lowest terms, if it is rational and both parts fit.
    pub fn to_ratio(&self) -> Option<Ratio> {
        match &self.0 {
            Stored::Fraction(x) => Some(Ratio { num: x.numer().to_i64()?, den: x.denom().to_i64()? }),
            _ => self.to_i64().map(Ratio::from),
        }
    }

    /// Its value rounded to a double, or an infinity if it is too large for one.
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Stored::Word(n) => *n as f64,
            Stored::Fraction(x) => rounded(x).unwrap_or(f64::NAN),
            Stored::Root(x) => {
                rounded(x).filter(|x| x.is_normal()).map_or_else(|| loaded(x).wide().sqrt().to_f64(), f64::sqrt)
            }
            Stored::Double(x) => *x,
        }
    }
}

impl From<i64> for Number {
    fn from(n: i64) -> Self {
        Self(Stored::Word(n))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Stored::Word(n) => n.fmt(out),
            Stored::Fraction(x) => x.fmt(out),
            Stored::Root(x) => match x.numer().to_i64().filter(|_| x.is_integer()) {
                // A word is written without the allocations that a big integer needs.
                Some(word) => write!(out, "sqrt({word})"),
                None => write!(out, "sqrt({x})"),
            },
            Stored::Double(x) => write!(out, "{x:?}"),
        }
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

/// The entries of an integer matrix, row by row.
pub fn flattened(rows: &[Vec<Int>]) -> Vec<Number> {
    let mut entries = Vec::with_capacity(rows.iter().map(Vec::len).sum());
    rows.iter().for_each(|row| entries.extend(row.iter().cloned().map(Number::integer)));
    entries
}

pub fn integers(row: Vec<Int>) -> Vec<Number> {
    row.into_iter().map(Number::integer).collect()
}

/// The rows of `width` entries of an integer matrix that was flattened.
pub fn unflattened(entries: &[Number], width: usize) -> Vec<Vec<Int>> {
    entries.chunks(width).map(|row| row.iter().filter_map(|x| Some(x.exact()?.num)).collect()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dyadic_fraction_is_rounded_as_any_other() {
        // These lie at and beside the middle of two doubles.
        for (shift, nudge, power) in (1..300).flat_map(|shift| [(shift, -1, 1), (shift, 1, 990), (shift, 2, 0)]) {
            let num = (Int::from((1i64 << 53) + 1 + 2 * (shift as i64 % 2)) << shift) + nudge;
            let x = stored(Rational { num, den: Int::ONE << power });
            assert_eq!(rounded(&x), x.to_f64());
        }
    }
}
