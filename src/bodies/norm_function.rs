//! A norm that is known through a callback for its values.

use super::shape::Shape;
use crate::engine::{Oracle, Reader, Values};
use crate::limits::DEFAULT_CALL_LIMIT;
use crate::numbers::Rational;
use crate::paper::Returned;
use crate::runtime::{Budget, Tolerance};
use crate::status::{ErrorKind, Step};

/// Gives the norm of a non-zero vector, or `None` to stop.
type Callable<'a, T> = Box<dyn Fn(&[i64]) -> Option<T> + Send + Sync + 'a>;

pub struct NormFunction<'a, T> {
    pub dim: usize,
    pub function: Callable<'a, T>,
}

struct Calls<'a, T> {
    function: &'a Callable<'a, T>,
    count: u64,
}

impl<T: Returned> Reader for Calls<'_, T> {
    fn is_rounded(&self) -> bool {
        T::IS_ROUNDED
    }

    fn read(&mut self, h: &[i64], budget: &mut Budget) -> Step<Rational> {
        self.count += 1;
        (self.count <= DEFAULT_CALL_LIMIT).then_some(()).ok_or(ErrorKind::LimitReached)?;
        budget.before_call()?;
        Ok(T::from_value((self.function)(h).ok_or(ErrorKind::Stopped)?.check()?).exact())
    }
}

impl<T: Returned> Shape for NormFunction<'_, T> {
    fn dim(&self) -> usize {
        self.dim
    }

    fn is_callback(&self) -> bool {
        true
    }

    fn open(&self, tolerance: Tolerance) -> Step<Box<dyn Oracle + '_>> {
        let calls = Calls { function: &self.function, count: 0 };
        Ok(Box::new(Values::new(self.dim, Box::new(calls), tolerance)))
    }
}
