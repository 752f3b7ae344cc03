//! Sums of products of symbols with rational coefficients, so that like terms are found and cancel.

use super::syntax::{Atom, Factor, Mistake, Term};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::collections::BTreeMap;

/// The most products of terms in one multiplication, and the most bits in a power of a number.
pub const MAX_SIZE: usize = 250_000;

pub const TOO_LARGE: &str = "this is too large to multiply out: expand the polynomial first";

/// Symbols with their non-zero exponents.
pub type Monomial = BTreeMap<String, i64>;

#[derive(Clone, Default)]
pub struct Sum(pub BTreeMap<Monomial, BigRational>);

impl Sum {
    fn term(powers: impl IntoIterator<Item = (String, i64)>, value: BigRational) -> Self {
        let (mut sum, mut monomial) = (Self::default(), Monomial::new());
        monomial.extend(powers);
        sum.add(monomial, value);
        sum
    }

    fn constant(value: BigRational) -> Self {
        Self::term([], value)
    }

    fn symbol(name: &str) -> Self {
        Self::term([(name.into(), 1)], One::one())
    }

    pub fn add(&mut self, monomial: Monomial, value: BigRational) {
        let total = self.0.remove(&monomial).map_or(value.clone(), |old| old + value);
        if !total.is_zero() {
            self.0.insert(monomial, total);
        }
    }

    /// About how many words it takes.
    pub fn size(&self) -> usize {
        let symbols = |monomial: &Monomial| monomial.keys().map(|name| 16 + name.len()).sum::<usize>() / 128;
        self.0
            .iter()
            .map(|(monomial, x)| 1 + symbols(monomial) + (x.numer().bits() + x.denom().bits()) as usize / 256)
            .sum()
    }

    fn times(&self, other: &Self) -> Result<Self, &'static str> {
        if self.size().saturating_mul(other.size()) > MAX_SIZE {
            return Err(TOO_LARGE);
        }
        let mut product = Self::default();
        for ((a, x), (b, y)) in self.0.iter().flat_map(|left| other.0.iter().map(move |right| (left, right))) {
            let mut monomial = a.clone();
            for (name, power) in b {
                let sum = monomial.entry(name.clone()).or_default();
                *sum = sum
                    .checked_add(*power)
                    .filter(|&sum| sum != i64::MIN)
                    .ok_or("an exponent does not fit in 64 bits")?;
            }
            monomial.retain(|_, power| *power != 0);
            product.add(monomial, x * y);
        }
        Ok(product)
    }

    fn power(&self, exponent: u64) -> Result<Self, &'static str> {
        let bits = (0..u64::BITS - exponent.leading_zeros()).rev();
        bits.into_iter().try_fold(Self::constant(One::one()), |power, bit| {
            let square = power.times(&power)?;
            if exponent >> bit & 1 == 1 { square.times(self) } else { Ok(square) }
        })
    }

    pub fn mentions(&self, variables: &[String]) -> bool {
        self.0.keys().any(|monomial| variables.iter().any(|name| monomial.contains_key(name)))
    }

    fn inverse(&self, variables: &[String]) -> Result<Self, &'static str> {
        match self.0.iter().collect::<Vec<_>>()[..] {
            [] => Err("this divides by zero"),
            [(monomial, value)] => {
                Ok(Self::term(monomial.iter().map(|(name, power)| (name.clone(), -power)), value.recip()))
            }
            _ if self.mentions(variables) => Err("a Laurent polynomial divides only by monomials"),
            // Its text becomes a symbol, so nested fractions could double it at each level.
            _ if self.size() > 1000 => Err(TOO_LARGE),
            _ => Self::symbol(&format!("({})", self.text())).inverse(variables),
        }
    }

    pub fn of_factor(factor: &Factor, variables: &[String]) -> Result<Self, Mistake> {
        let base = match &factor.atom {
            Atom::Number(value) => Self::constant(value.clone()),
            Atom::Call(_, argument) if Self::of(argument, variables)?.mentions(variables) => {
                return Err((factor.column, "a function of a variable is no polynomial".into()));
            }
            Atom::Name(name) | Atom::Call(name, _) => Self::symbol(name),
            Atom::Group(terms) => Self::of(terms, variables)?,
        };
        let base = if factor.divides != (factor.power < 0) { base.inverse(variables) } else { Ok(base) };
        base.and_then(|base| base.power(factor.power.unsigned_abs())).map_err(|why| (factor.column, why.into()))
    }

    pub fn of(terms: &[Term], variables: &[String]) -> Result<Self, Mistake> {
        let (mut sum, mut size) = (Self::default(), 0);
        for term in terms {
            let mut product = Self::constant(if term.negative { -BigRational::one() } else { One::one() });
            for factor in &term.factors {
                product = product
                    .times(&Self::of_factor(factor, variables)?)
                    .map_err(|why| (factor.column, why.to_string()))?;
            }
            size += product.size();
            if size > MAX_SIZE + 2 * terms.len() {
                return Err((term.factors[0].column, TOO_LARGE.into()));
            }
            product.0.into_iter().for_each(|(monomial, value)| sum.add(monomial, value));
        }
        Ok(sum)
    }

    pub fn text(&self) -> String {
        let term = |(monomial, value): (&Monomial, &BigRational)| {
            let symbols = product(monomial.iter().map(|(name, power)| (name, power.to_string())));
            (value.is_negative(), value.abs().to_string(), symbols)
        };
        joined(self.0.iter().rev().map(term))
    }
}

/// Names with their exponents, as in `x^2*y^-1`. The empty product is `1`.
pub fn product(powers: impl IntoIterator<Item = (impl AsRef<str>, String)>) -> String {
    let factors = powers.into_iter().filter(|(_, power)| power != "0");
    let factors: Vec<String> = factors
        .map(|(name, power)| if power == "1" { name.as_ref().into() } else { format!("{}^{power}", name.as_ref()) })
        .collect();
    if factors.is_empty() { "1".into() } else { factors.join("*") }
}

/// Terms, each a sign, a coefficient and a monomial, as one sum.
pub fn joined(terms: impl Iterator<Item = (bool, String, String)>) -> String {
    let mut text = String::new();
    for (negative, coefficient, monomial) in terms {
        text += [["", "-"], [" + ", " - "]][usize::from(!text.is_empty())][usize::from(negative)];
        text += &match (coefficient.as_str(), monomial.as_str()) {
            (only, "1") | ("1", only) => only.into(),
            _ => format!("{coefficient}*{monomial}"),
        };
    }
    text
}
