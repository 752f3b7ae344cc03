//! The words in which every exact search speaks: a vector that was found, and the values that are still wanted.

use crate::numbers::{Int, Rational, Row};
use crate::runtime::Budget;
use crate::status::Step;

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

/// Takes each vector that a search finds.
pub type VisitFound<'a> = &'a mut dyn FnMut(Found, &mut Budget) -> Step<()>;

/// Sees each better vector of a search, so that a poll or an error can show it.
pub type Report<'a> = &'a dyn Fn(&Found, &mut Budget);
