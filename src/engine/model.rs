//! An explicit norm of either kind.

use super::forms::{Gauge, LinearForms};
use crate::euclid::{Bound, QuadraticForm};
use crate::numbers::{Int, Rational, Row, Rows, Wide};
use crate::runtime::Budget;
use crate::status::{ErrorKind, Step};

/// Its values are norms, or their squares if it is quadratic.
#[derive(Clone)]
pub enum Model {
    Linear(LinearForms),
    Quadratic(QuadraticForm),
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

    /// Whether a few linear forms give its value everywhere. A sum of absolute values has too many.
    pub fn has_few_facets(&self) -> bool {
        matches!(self, Self::Linear(forms) if forms.gauge != Gauge::Sum)
    }

    pub fn dim(&self) -> usize {
        match self {
            Self::Linear(forms) => forms.dim,
            Self::Quadratic(form) => form.gram.len(),
        }
    }

    /// The points of a convex body whose width it is.
    pub fn points(&self) -> Step<&LinearForms> {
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
            Self::Linear(LinearForms { scale, .. }) | Self::Quadratic(QuadraticForm { scale, .. }) => {
                bound.on_grid(scale)
            }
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
}
