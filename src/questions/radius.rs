//! The bound of a list. It may be a square root, as the norms of an exact Euclidean lattice are.

use super::ask::one_number;
use crate::engine::Style;
use crate::euclid::Bound;
use crate::numbers::{Int, Rational};
use crate::runtime::{Error, Numbers};
use crate::status::ErrorKind;

/// A root lies between two fractions that differ by at most 2^-this of it.
const BITS: u64 = 128;

pub enum Radius {
    Fraction(Rational),
    /// By its square.
    Root(Rational),
}

impl Radius {
    pub fn read(given: Numbers, what: &str) -> Result<Self, Error> {
        let text = match given {
            Numbers::Text([text]) => text.trim_ascii().to_owned(),
            Numbers::Parsed([number]) if number.exact().is_none() => number.to_string(),
            _ => String::new(),
        };
        let Some(square) = text.strip_prefix("sqrt(").and_then(|rest| rest.strip_suffix(')')) else {
            return one_number(given, what).map(Self::Fraction);
        };
        let square = Some(one_number(Numbers::Text(&[square]), what)?).filter(|square| !square.num.is_negative());
        square
            .map(Self::Root)
            .ok_or_else(|| Error::new(ErrorKind::InvalidArgument, format!("{what} is the root of a negative number")))
    }

    pub fn is_negative(&self) -> bool {
        matches!(self, Self::Fraction(x) if x.num.is_negative())
    }

    /// The value that stands for it. Where that is no fraction, it is one just below it, or just above.
    pub fn value(&self, style: Style, is_above: bool) -> Rational {
        match self {
            Self::Fraction(x) => style.value_of(x.max(&Rational::ZERO)),
            Self::Root(square) if style.is_squared => square.clone(),
            Self::Root(Rational { num, den }) => {
                Rational::new(((num * den) << (2 * BITS)).sqrt() + i64::from(is_above), den.clone() << BITS)
            }
        }
    }

    /// A bound for values that are `factor` times too large. It may admit a little more than [`Radius::admits`].
    pub fn bound(&self, style: Style, factor: &Int) -> Bound {
        style.ties(&self.value(style, true).times(&factor.clone().into()))
    }

    pub fn is_exact_in(&self, style: Style) -> bool {
        matches!(self, Self::Fraction(_)) || style.is_squared || style.is_rounded
    }

    /// Whether a value that its bound admits is really within it.
    pub fn admits(&self, style: Style, value: &Rational, factor: &Int) -> bool {
        match self {
            Self::Root(square) if !self.is_exact_in(style) => value.times(value).over(&factor.pow(2)) <= *square,
            _ => true,
        }
    }
}
