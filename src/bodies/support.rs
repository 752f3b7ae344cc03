//! A body that is known through its support function, in doubles.

use super::shape::{Kind, Shape};
use crate::engine::{Oracle, Reader, Rounding, Values};
use crate::limits::DEFAULT_CALL_LIMIT;
use crate::numbers::{Int, Rational, matrix};
use crate::paper::SAFETY;
use crate::runtime::{Budget, Tolerance};
use crate::status::{ErrorKind, Step};

/// Gives the greatest `h·x` over the body, or `None` to stop.
type Callable<'a> = Box<dyn Fn(&[i64]) -> Option<f64> + Send + Sync + 'a>;

pub struct Support<'a> {
    pub dim: usize,
    pub function: Callable<'a>,
}

/// A width below this share of its terms could be nothing but the rounding of single precision.
const CANCELLED: f64 = 1e-6;

struct Widths<'a> {
    function: &'a Callable<'a>,
    rounding: Rounding,
    calls: u64,
    is_probed: bool,
}

impl Widths<'_> {
    fn call(&mut self, h: &[i64], budget: &mut Budget) -> Step<f64> {
        budget.before_call()?;
        let height = (self.function)(h).ok_or(ErrorKind::Stopped)?;
        ErrorKind::InvalidNorm.unless(height.is_finite())?;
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
        ErrorKind::LimitReached.unless(self.calls <= DEFAULT_CALL_LIMIT)?;
        let high = self.call(h, budget)?;
        let (width, row) = (high + self.call(&h.iter().map(|x| -x).collect::<Vec<_>>(), budget)?, matrix::of_words(h));
        let terms = self.rounding.terms(&row);
        // A width that cancels to nothing says nothing of its error, so its heights are asked to scale.
        if width.abs() <= CANCELLED * terms && (width <= 0.0 || !self.is_probed) && matrix::bits(&row) < 50 {
            for times in [3, 13, -5] {
                let multiple = self.call(&h.iter().map(|x| times * x).collect::<Vec<_>>(), budget)?;
                let own = if times > 0 { high } else { width - high };
                let shown = (-own).mul_add(times.abs() as f64, multiple).abs() / (times.abs() as f64 * terms);
                self.rounding.shown =
                    self.rounding.shown.max(if shown > 4.0 * f64::EPSILON { SAFETY * shown } else { 0.0 });
            }
            self.is_probed = true;
        }
        match width {
            _ if width.is_finite() && self.rounding.is_flat(&row, width.abs().into()) => Ok(Rational::ZERO),
            0.0..f64::INFINITY => Ok(Rational::of_double(width)),
            _ if width.abs() <= CANCELLED * terms => Err(ErrorKind::TooCoarse),
            _ => Err(ErrorKind::InvalidNorm),
        }
    }

    fn blur(&self, h: &[Int]) -> Option<f64> {
        Some(self.rounding.blur(h))
    }

    fn height(&mut self, h: &[i64], budget: &mut Budget) -> Step<Rational> {
        self.call(h, budget).map(Rational::of_double)
    }
}

impl Shape for Support<'_> {
    fn kind(&self) -> Kind {
        Kind { dim: self.dim, has_extent: true, is_callback: true, ..Kind::default() }
    }

    fn open(&self, tolerance: Tolerance) -> Step<Box<dyn Oracle + '_>> {
        let rounding = Rounding::new(self.dim, tolerance);
        let widths = Widths { function: &self.function, rounding, calls: 0, is_probed: false };
        Ok(Box::new(Values::new(self.dim, Box::new(widths), tolerance)))
    }
}
