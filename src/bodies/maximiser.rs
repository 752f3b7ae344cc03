//! A body that is known through a callback which gives a point where h·x is greatest.

use super::shape::Shape;
use crate::engine::{Access, Hull, Oracle};
use crate::limits::DEFAULT_CALL_LIMIT;
use crate::numbers::{Ratio, Rational, Row, homogeneous, matrix};
use crate::runtime::{Budget, Tolerance};
use crate::status::{ErrorKind, Step};

/// What a maximiser found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Maximum {
    /// It has written a point where h·x is greatest.
    Found,
    /// The body has no point.
    Empty,
    /// h·x has no greatest value.
    Unbounded,
    /// The question is to stop.
    Stop,
}

pub trait Coordinate: Copy {
    const UNWRITTEN: Self;
    const IS_ROUNDED: bool;
    fn read(self) -> Step<Rational>;
}

impl Coordinate for f64 {
    const UNWRITTEN: Self = f64::NAN;
    const IS_ROUNDED: bool = true;

    fn read(self) -> Step<Rational> {
        if self.is_finite() { Ok(Rational::of_double(self)) } else { Err(ErrorKind::InvalidNorm) }
    }
}

impl Coordinate for Ratio {
    const UNWRITTEN: Self = Ratio { num: i64::MIN, den: 0 };
    const IS_ROUNDED: bool = false;

    fn read(self) -> Step<Rational> {
        match self {
            Self::UNWRITTEN => Err(ErrorKind::InvalidNorm),
            Self { den: 0, .. } => Err(ErrorKind::ZeroDenominator),
            Self { num, den } => Ok(Rational::new(num.into(), den.into())),
        }
    }
}

type Callable<'a, T> = Box<dyn Fn(&[i64], &mut [T]) -> Maximum + Send + Sync + 'a>;

pub struct Maximiser<'a, T> {
    pub dim: usize,
    pub function: Callable<'a, T>,
}

impl<T: Coordinate> Maximiser<'_, T> {
    fn call(&self, h: &Row) -> Step<Row> {
        let (h, mut point) = (matrix::words(h).ok_or(ErrorKind::Overflow)?, vec![T::UNWRITTEN; self.dim]);
        match (self.function)(&h, &mut point) {
            Maximum::Found => Ok(homogeneous(point.into_iter().map(T::read).collect::<Step<Vec<_>>>()?.into_iter())),
            Maximum::Empty => Err(ErrorKind::Empty),
            Maximum::Unbounded => Err(ErrorKind::Unbounded),
            Maximum::Stop => Err(ErrorKind::Stopped),
        }
    }
}

impl<T: Coordinate> Shape for Maximiser<'_, T> {
    fn dim(&self) -> usize {
        self.dim
    }

    fn has_extent(&self) -> bool {
        true
    }

    fn open(&self, tolerance: Tolerance) -> Step<Box<dyn Oracle + '_>> {
        let mut calls = 0;
        let farthest = move |directions: &[Row], budget: &mut Budget| {
            calls += directions.len() as u64;
            (calls <= DEFAULT_CALL_LIMIT).then_some(()).ok_or(ErrorKind::LimitReached)?;
            directions.iter().map(|h| budget.before_call().and_then(|()| self.call(h))).collect()
        };
        let hull = Hull::new(self.dim, Access::Maximiser, Box::new(farthest));
        Ok(Box::new(if T::IS_ROUNDED { hull.rounded(tolerance) } else { hull }))
    }
}
