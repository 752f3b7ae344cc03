//! The least degree of a Laurent polynomial under monomial changes of variables.

use super::ask::shift;
use super::fit::entry::Size;
use super::smallest_box::SmallestBox;
use crate::bodies::Body;
use crate::limits::PAPER_MAX_RANK;
use crate::numbers::{Map, Number, Rational, number};
use crate::runtime::{Error, Numbers};
use crate::status::ErrorKind;

/// Which degree to make least.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Degree {
    /// The largest degree in any one variable: the cube size of the Newton polytope.
    #[default]
    Partial,
    /// The total degree: its simplex size.
    Total,
}

/// The least degree of a polynomial with these exponent vectors, given row by row.
///
/// It takes 1 to 64 variables. For the total degree, the exponents may span up to 8 dimensions, and the new polynomial has
/// only that many variables.
///
/// The term with exponents e gets the exponents matrix · e + shift. So variable j becomes the monomial
/// whose exponents are column j of the matrix, and the shift is the monomial factor. A search that reaches
/// its `limit` of steps gives bounds; see [`Size::proved`].
pub fn least_degree(variables: usize, exponents: &[i64], degree: Degree, limit: Option<u64>) -> Result<Size, Error> {
    let newton = Body::from_points(variables, Numbers::Integers(exponents))?;
    if degree == Degree::Total {
        return newton.simplex_size(limit);
    }
    let largest = |SmallestBox { map, mut widths, .. }| {
        widths.pop().map(|size| Size { map, lower: size.clone(), upper: size, dilate: Vec::new() })
    };
    let newton =
        if let Some(steps) = limit.filter(|_| variables > PAPER_MAX_RANK) { newton.with_limit(steps) } else { newton };
    let error = match newton.smallest_box() {
        Ok(smallest) => return largest(smallest).ok_or(ErrorKind::Internal.into()),
        Err(error) => error,
    };
    let Some(progress) = error.progress() else { return Err(error) };
    let rows = number::unflattened(&progress.matrix, variables);
    newton.with_limit(u64::MAX).ask(|oracle, budget| {
        let upper =
            rows.iter().try_fold(Rational::ZERO, |upper, h| oracle.measure(h, budget).map(|width| width.max(upper)))?;
        // Degrees are whole numbers, so the lower bound is rounded up.
        let lower = progress.lower.exact().unwrap_or(Rational::ZERO).ceil();
        let shift = shift(oracle, &rows, budget)?;
        Ok(Size {
            map: Map::new(rows, shift),
            lower: Number::integer(lower),
            upper: Number::fraction(upper),
            dilate: Vec::new(),
        })
    })
}
