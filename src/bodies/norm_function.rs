//! A norm that is known through a callback for its values.

use super::shape::{Kind, Shape};
use crate::engine::{Norms, Oracle, Values};
use crate::limits::DEFAULT_CALL_LIMIT;
use crate::paper::Returned;
use crate::runtime::{Budget, Tolerance};
use crate::status::{ErrorKind, Step};

/// Gives the norm of a non-zero vector, or `None` to stop.
type Callable<'a, T> = Box<dyn Fn(&[i64]) -> Option<T> + Send + Sync + 'a>;

pub struct NormFunction<'a, T> {
    pub dim: usize,
    pub function: Callable<'a, T>,
}

impl<T: Returned> Shape for NormFunction<'_, T> {
    fn kind(&self) -> Kind {
        Kind { dim: self.dim, is_callback: true, ..Kind::default() }
    }

    fn open(&self, tolerance: Tolerance) -> Step<Box<dyn Oracle + '_>> {
        let mut calls = 0;
        let read = move |h: &[i64], budget: &mut Budget| {
            calls += 1;
            ErrorKind::LimitReached.unless(calls <= DEFAULT_CALL_LIMIT).and_then(|()| budget.before_call())?;
            (self.function)(h).ok_or(ErrorKind::Stopped)
        };
        Ok(Box::new(Values::new(self.dim, Box::new(Norms(read)), tolerance)))
    }
}
