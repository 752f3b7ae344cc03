//! An explicit norm of either kind, and the words in which searches speak of it.

use super::forms::{Gauge, LinearForms};
use super::integer_program;
use super::region::{Coset, Region};
use super::sublevel::Norm;
use crate::euclid::{Bound, Found, QuadraticForm, Report};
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

    pub fn norm(&self) -> Norm<'_> {
        match self {
            Self::Linear(forms) => Norm::Linear(forms),
            Self::Quadratic(form) => Norm::Quadratic(form),
        }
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

    /// A least vector of the coset, if the bound admits it.
    pub fn least_in(&self, coset: &Coset, bound: &Bound, budget: &mut Budget) -> Step<Option<Found>> {
        match self {
            Self::Linear(forms) => {
                integer_program::least(Region::new(forms, coset, budget)?, bound, &|_| false, budget)
            }
            Self::Quadratic(form) => form.least_in(&coset.rows, bound, None, budget),
        }
    }

    /// The same, and of those that tie the lexicographically first. A Euclidean search may be long, and reports.
    pub fn first_in(&self, coset: &Coset, bound: &Bound, report: Report, budget: &mut Budget) -> Step<Option<Found>> {
        match self {
            Self::Linear(forms) => integer_program::first(Region::new(forms, coset, budget)?, bound, budget),
            Self::Quadratic(form) => form.least_in(&coset.rows, bound, Some(report), budget),
        }
    }
}
