//! A body that is known through its support function, in doubles.

use crate::error::{Error, ErrorKind, Step, tuple};
use crate::numbers::matrix::{self, Rows};
use crate::numbers::number::Number;
use crate::reduction::frame::Frame;
use crate::reduction::oracle::{self, Options};
use num_bigint::BigInt;

/// Gives the greatest `h·x` over the body, or `None` to stop.
pub type Function<'a> = Box<dyn Fn(&[i64]) -> Option<f64> + Send + Sync + 'a>;

pub struct Support<'a> {
    pub dim: usize,
    pub function: Function<'a>,
}

/// The share of a height that a width may be, either way, and still be the rounding of a flat body.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

impl Support<'_> {
    fn call(&self, h: &[BigInt]) -> Step<f64> {
        let h = matrix::words(h).ok_or(ErrorKind::Overflow)?;
        Some((self.function)(&h).ok_or(ErrorKind::Stopped)?).filter(|x| x.is_finite()).ok_or(ErrorKind::InvalidNorm)
    }

    fn measure(&self, h: &[BigInt]) -> Step<f64> {
        let (high, opposite) = (self.call(h)?, self.call(&matrix::negated(h))?);
        match high + opposite {
            width if width < -ROUNDING * high.abs() || !width.is_finite() => Err(ErrorKind::InvalidNorm),
            width => Ok(width.max(0.0)),
        }
    }

    /// The greatest `h·x`.
    pub fn height(&self, h: &[BigInt]) -> Result<f64, Error> {
        self.call(h).map_err(|kind| failed(kind, h))
    }

    pub fn width(&self, h: &[BigInt]) -> Result<f64, Error> {
        self.measure(h).map_err(|kind| failed(kind, h))
    }

    /// The shift that makes the least value of each coordinate 0 after the map with these rows.
    pub fn shift(&self, rows: &[Vec<BigInt>]) -> Result<Vec<Number>, Error> {
        rows.iter().map(|h| self.height(&matrix::negated(h)).map(Number::double)).collect()
    }

    /// The Minkowski basis. Each direction of width 0 is set aside, and the rest is reduced again.
    pub fn frame(&self) -> Result<Frame, Error> {
        let (mut rows, mut rest, mut third_minimum) = (Rows::new(), matrix::identity(self.dim), None);
        while !rest.is_empty() {
            match oracle::run(rest.len(), &mut |c| self.measure(&matrix::combine(c, &rest)), &Options::default()) {
                Ok(reduced) => {
                    rows.extend(reduced.basis().map(|c| matrix::combine(c, &rest)));
                    let third = reduced.minima_vectors().nth(2).map(|c| matrix::combine(c, &rest));
                    third_minimum = third.filter(|_| reduced.minima() != reduced.norms());
                    break;
                }
                Err(halt) => match halt.vector() {
                    Some(c) if halt.kind() == ErrorKind::ZeroNorm => {
                        rest = matrix::product(&matrix::complete(&matrix::big(c)), &rest);
                        rows.push(rest.remove(0));
                    }
                    Some(c) => return Err(failed(halt.kind(), &matrix::combine(c, &rest))),
                    None => return Err(halt.into()),
                },
            }
        }
        matrix::orient(&mut rows);
        Ok(Frame { rows, third_minimum })
    }
}

fn failed(kind: ErrorKind, h: &[BigInt]) -> Error {
    Error::new(kind, format!("{kind}, along ±{}", tuple(h)))
}
