//! The number in an answer.

use super::gcd::gcd;
use super::ratio::Ratio;
use super::real::Wide;
use super::text;
use crate::error::{Error, ErrorKind};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};
use std::fmt;
use std::str::FromStr;

/// An integer or fraction of any length, the square root of one, or a double.
///
/// Square roots are Euclidean norms in exact lattices. Doubles come from support functions and from
/// cells given in doubles. It prints as `-3`, `7/3`, `sqrt(2)` or `1.5`, and a double always shows a
/// point or an exponent. Parsing reads integers, fractions and decimals, all exactly.
/// A double equals no exact number.
#[derive(Clone, PartialEq)]
pub struct Number(Form);

/// Each exact value has one form.
#[derive(Clone, PartialEq)]
enum Form {
    Word(i64),
    Fraction(Box<BigRational>),
    Root(Box<BigRational>),
    Double(f64),
}

/// `num / den` in lowest terms. `den` is not zero.
pub fn lowest(num: BigInt, den: BigInt) -> (BigInt, BigInt) {
    if den.is_one() {
        return (num, den);
    }
    let factor = gcd(&num, &den) * den.signum();
    (num / &factor, den / factor)
}

impl Number {
    pub(crate) fn integer(n: BigInt) -> Self {
        Self(i64::try_from(&n).map_or_else(|_| Form::Fraction(Box::new(n.into())), Form::Word))
    }

    pub(crate) fn fraction(num: BigInt, den: BigInt) -> Self {
        match lowest(num, den) {
            (num, den) if den.is_one() => Self::integer(num),
            (num, den) => Self(Form::Fraction(Box::new(BigRational::new_raw(num, den)))),
        }
    }

    /// The square root of `num / den`, which is not negative.
    pub(crate) fn root(num: BigInt, den: BigInt) -> Self {
        let (num, den) = lowest(num, den);
        let (above, below) = (num.sqrt(), den.sqrt());
        if &above * &above == num && &below * &below == den {
            return Self::fraction(above, below);
        }
        Self(Form::Root(Box::new(BigRational::new_raw(num, den))))
    }

    pub(crate) fn double(x: f64) -> Self {
        Self(Form::Double(x + 0.0))
    }

    /// The numerator and positive denominator of anything but a root or an infinity.
    pub(crate) fn parts(&self) -> Option<(BigInt, BigInt)> {
        match &self.0 {
            Form::Word(n) => Some(((*n).into(), BigInt::one())),
            Form::Fraction(x) => Some((x.numer().clone(), x.denom().clone())),
            Form::Root(_) => None,
            Form::Double(x) => BigRational::from_float(*x).map(BigRational::into_raw),
        }
    }

    /// Compares two numbers that are not negative.
    pub(crate) fn at_most(&self, other: &Self) -> bool {
        let square = |x: &Self| match &x.0 {
            Form::Root(square) => Some((square.numer().clone(), square.denom().clone())),
            _ => x.parts().map(|(num, den)| (&num * &num, &den * &den)),
        };
        match (square(self), square(other)) {
            (Some((a, b)), Some((c, d))) => a * d <= c * b,
            (_, other) => other.is_none(),
        }
    }

    /// An upper estimate of the bytes that it holds.
    pub(crate) fn weight(&self) -> usize {
        match &self.0 {
            Form::Fraction(x) | Form::Root(x) => super::memory::weight([x.numer(), x.denom()]),
            Form::Word(_) | Form::Double(_) => 0,
        }
    }

    pub(crate) fn wide(&self) -> Wide {
        let quotient = |x: &BigRational| Wide::of(x.numer()) / Wide::of(x.denom());
        match &self.0 {
            Form::Fraction(x) => quotient(x),
            Form::Root(x) => quotient(x).sqrt(),
            Form::Word(_) | Form::Double(_) => self.to_f64().into(),
        }
    }

    /// Whether it is an exact integer or fraction, and so neither a square root nor a double.
    pub fn is_rational(&self) -> bool {
        matches!(self.0, Form::Word(_) | Form::Fraction(_))
    }

    /// Its value, if it is an exact integer that fits.
    pub fn to_i64(&self) -> Option<i64> {
        if let Form::Word(n) = self.0 { Some(n) } else { None }
    }

    /// Its value in lowest terms, if it is rational and both parts fit.
    pub fn to_ratio(&self) -> Option<Ratio> {
        match &self.0 {
            Form::Fraction(x) => Some(Ratio { num: x.numer().to_i64()?, den: x.denom().to_i64()? }),
            _ => self.to_i64().map(Ratio::from),
        }
    }

    /// Its value rounded to a double, or an infinity if it is too large for one.
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Form::Word(n) => *n as f64,
            Form::Fraction(x) => x.to_f64().unwrap_or(f64::NAN),
            Form::Root(x) => x.to_f64().filter(|x| x.is_normal()).map_or_else(|| self.wide().to_f64(), f64::sqrt),
            Form::Double(x) => *x,
        }
    }
}

impl From<i64> for Number {
    fn from(n: i64) -> Self {
        Self(Form::Word(n))
    }
}

/// Shows at most the start of a text in a message.
pub fn quoted(text: &str) -> String {
    let start: String = text.chars().take(24).collect();
    format!("{start:?}{}", if start.len() < text.len() { "…" } else { "" })
}

/// What is wrong with a number, as the end of a sentence.
pub fn complaint(kind: ErrorKind) -> String {
    match kind {
        ErrorKind::TooLarge => format!("has more than {} digits", crate::limits::MAX_DIGITS),
        ErrorKind::ZeroDenominator => "has a zero denominator".into(),
        ErrorKind::NotFinite => "is not finite".into(),
        _ => "is not an integer, a fraction or a decimal".into(),
    }
}

impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text::parse(text) {
            Ok((num, den)) => Ok(Self::fraction(num, den)),
            Err(kind) => Err(Error::new(kind, format!("{} {}", quoted(text), complaint(kind)))),
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Form::Word(n) => n.fmt(out),
            Form::Fraction(x) => x.fmt(out),
            Form::Root(x) => write!(out, "sqrt({x})"),
            Form::Double(x) => write!(out, "{x:?}"),
        }
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

/// The entries of an integer matrix, row by row.
pub fn flattened(rows: &[Vec<BigInt>]) -> Vec<Number> {
    let mut entries = Vec::with_capacity(rows.iter().map(Vec::len).sum());
    rows.iter().for_each(|row| entries.extend(row.iter().cloned().map(Number::integer)));
    entries
}
