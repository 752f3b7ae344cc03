//! A body that is known through its support function, in doubles.

use super::shape::Shape;
use crate::engine::{Oracle, Reader, Rounding, Values};
use crate::limits::DEFAULT_CALL_LIMIT;
use crate::numbers::{Int, Rational, matrix};
use crate::runtime::Budget;
use crate::status::{ErrorKind, Step};

/// Gives the greatest `h·x` over the body, or `None` to stop.
type Callable<'a> = Box<dyn Fn(&[i64]) -> Option<f64> + Send + Sync + 'a>;

pub struct Support<'a> {
    pub dim: usize,
    pub function: Callable<'a>,
}

/// The share of a height that a width may be, either way, and still be the rounding of a flat body.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

struct Widths<'a> {
    function: &'a Callable<'a>,
    rounding: Rounding,
    calls: u64,
}

impl Widths<'_> {
    fn call(&mut self, h: &[i64], budget: &mut Budget) -> Step<f64> {
        budget.before_call()?;
        let height = (self.function)(h).ok_or(ErrorKind::Stopped)?;
        height.is_finite().then_some(()).ok_or(ErrorKind::InvalidNorm)?;
        // The heights along the axes are the sizes of the coordinates.
        if h.iter().map(|x| u128::from(x.unsigned_abs())).sum::<u128>() == 1 {
            self.rounding.observe_entry(h.iter().position(|&x| x != 0).unwrap_or(0), height);
        }
        self.rounding.observe_height(height);
        Ok(height)
    }
}

impl Reader for Widths<'_> {
    fn is_rounded(&self) -> bool {
        true
    }

    fn read(&mut self, h: &[i64], budget: &mut Budget) -> Step<Rational> {
        self.calls += 1;
        (self.calls <= DEFAULT_CALL_LIMIT).then_some(()).ok_or(ErrorKind::LimitReached)?;
        let high = self.call(h, budget)?;
        let width = high + self.call(&h.iter().map(|x| -x).collect::<Vec<_>>(), budget)?;
        if width.is_finite() && self.rounding.is_flat(&matrix::of_words(h), width.abs().into()) {
            return Ok(Rational::ZERO);
        }
        if width < -ROUNDING * high.abs() || !width.is_finite() {
            return Err(ErrorKind::InvalidNorm);
        }
        Ok(Rational::of_double(width.max(0.0)))
    }

    fn blur(&self, h: &[Int]) -> Option<f64> {
        Some(self.rounding.blur(h))
    }

    fn height(&mut self, h: &[i64], budget: &mut Budget) -> Step<Rational> {
        self.call(h, budget).map(Rational::of_double)
    }
}

impl Shape for Support<'_> {
    fn dim(&self) -> usize {
        self.dim
    }

    fn has_extent(&self) -> bool {
        true
    }

    fn open(&self, tolerance: Option<f64>) -> Step<Box<dyn Oracle + '_>> {
        let widths = Widths { function: &self.function, rounding: Rounding::new(self.dim, tolerance), calls: 0 };
        Ok(Box::new(Values::new(self.dim, Box::new(widths), tolerance)))
    }
}
