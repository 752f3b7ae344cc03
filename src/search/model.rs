//! An explicit norm of either kind, and the words in which searches speak of it.

use super::forms::{Forms, Gauge};
use super::integer_program;
use super::quadratic::Quadratic;
use super::region::Region;
use crate::error::{ErrorKind, Step};
use crate::norm::budget::Budget;
use crate::numbers::int::Int;
use crate::numbers::matrix::{self, Row, Rows};
use crate::numbers::rational::Rational;
use crate::numbers::real::Wide;

/// A lattice vector with its value.
#[derive(Clone)]
pub struct Found {
    pub vector: Row,
    pub value: Rational,
}

/// The values that a search still wants.
#[derive(Clone)]
pub struct Bound {
    pub value: Rational,
    pub is_strict: bool,
}

impl Bound {
    pub fn below(value: Rational) -> Self {
        Self { value, is_strict: true }
    }

    pub fn up_to(value: Rational) -> Self {
        Self { value, is_strict: false }
    }

    pub fn admits(&self, value: &Rational) -> bool {
        if self.is_strict { *value < self.value } else { *value <= self.value }
    }

    /// The same bound for values that are multiples of 1 / `scale`. It prunes ties that a strict one would not.
    pub fn on_grid(&self, scale: &Int) -> Self {
        let num = (&self.value.num * scale - i64::from(self.is_strict)).floor_div(&self.value.den);
        Self::up_to(Rational { num, den: scale.clone() })
    }
}

/// The vectors `rows[0] + Σ z_i · rows[i + 1]`. Each that is within the bound has |z_i| ≤ `radii[i]`.
#[derive(Clone)]
pub struct Coset {
    pub rows: Rows,
    pub radii: Row,
}

impl Coset {
    /// The part on which the last coefficient is `last`.
    pub fn slice(&self, last: &Int) -> Self {
        let k = self.radii.len();
        let mut kept = self.rows[..k].to_vec();
        matrix::add_multiple(&mut kept[0], last, &self.rows[k]);
        Self { rows: kept, radii: self.radii[..k - 1].to_vec() }
    }
}

/// Its values are norms, or their squares if it is quadratic.
#[derive(Clone)]
pub enum Model {
    Linear(Forms),
    Quadratic(Quadratic),
}

impl Model {
    /// Adds a form that is given as a positive denominator and then its numerators.
    pub fn push(&mut self, form: &[Int]) -> Step<()> {
        match self {
            Self::Linear(forms) if forms.gauge == Gauge::Top => forms.push_pair(form),
            Self::Linear(forms) => forms.push(form),
            Self::Quadratic(_) => Err(ErrorKind::Internal),
        }
    }

    pub fn dim(&self) -> usize {
        match self {
            Self::Linear(forms) => forms.dim,
            Self::Quadratic(form) => form.gram.len(),
        }
    }

    /// The points of a convex body whose width it is.
    pub fn points(&self) -> Step<&Forms> {
        match self {
            Self::Linear(forms) if forms.gauge == Gauge::Range => Ok(forms),
            _ => Err(ErrorKind::WrongBody),
        }
    }

    /// How many linear forms it has.
    pub fn count(&self) -> usize {
        if let Self::Linear(forms) = self { forms.count() } else { 0 }
    }

    pub fn value(&self, x: &[Int], budget: &mut Budget) -> Step<Rational> {
        match self {
            Self::Linear(forms) => forms.charge(x, budget).map(|()| forms.value(x)),
            Self::Quadratic(form) => form.value(x, budget),
        }
    }

    /// The norm that a value stands for, roughly.
    pub fn radius(&self, value: &Rational) -> Wide {
        if let Self::Linear(_) = self { value.wide() } else { value.wide().sqrt() }
    }

    /// The least bound that admits the same values of this norm.
    pub fn tightened(&self, bound: &Bound) -> Bound {
        match self {
            Self::Linear(forms) if !forms.is_uniform() => bound.clone(),
            Self::Linear(Forms { scale, .. }) | Self::Quadratic(Quadratic { scale, .. }) => bound.on_grid(scale),
        }
    }

    /// The same norm of the coefficients of `rows`.
    pub fn restricted(&self, rows: &[Row], budget: &mut Budget) -> Step<Self> {
        match self {
            Self::Linear(forms) => forms.restricted(rows, budget).map(Self::Linear),
            Self::Quadratic(form) => form.restricted(rows, budget).map(Self::Quadratic),
        }
    }

    /// A quadratic form with the same kernel and roughly the same shape.
    pub fn into_gram(self, budget: &mut Budget) -> Step<Rows> {
        match self {
            Self::Linear(forms) => Ok(forms.gram(budget)?.0),
            Self::Quadratic(form) => Ok(form.gram),
        }
    }

    /// A least vector of the coset, if the bound admits it.
    pub fn least_in(&self, coset: &Coset, bound: &Bound, budget: &mut Budget) -> Step<Option<Found>> {
        match self {
            Self::Linear(forms) => {
                integer_program::least(Region::new(forms, coset, budget)?, bound, &|_| false, budget)
            }
            Self::Quadratic(form) => form.least_in(&coset.rows, bound, false, budget),
        }
    }

    /// The same, and of those that tie the lexicographically first.
    pub fn first_in(&self, coset: &Coset, bound: &Bound, budget: &mut Budget) -> Step<Option<Found>> {
        match self {
            Self::Linear(forms) => integer_program::first(Region::new(forms, coset, budget)?, bound, budget),
            Self::Quadratic(form) => form.least_in(&coset.rows, bound, true, budget),
        }
    }
}
