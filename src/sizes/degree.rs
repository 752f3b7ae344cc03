//! The least degree of a Laurent polynomial under monomial changes of variables.

use super::simplex::Size;
use crate::bodies::Body;
use crate::error::Error;
use crate::numbers::table::Numbers;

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

/// The least degree of a polynomial in 1 to 3 variables with these exponent vectors, given row by row.
///
/// The term with exponents e gets the exponents matrix · e + shift. So variable j becomes the monomial
/// whose exponents are column j of the matrix, and the shift is the monomial factor. `limit` is as in
/// [`Body::simplex_size`].
pub fn least_degree(variables: usize, exponents: &[i64], degree: Degree, limit: Option<u64>) -> Result<Size, Error> {
    let newton = Body::from_points(variables, Numbers::Integers(exponents))?;
    if degree == Degree::Total {
        return newton.simplex_size(limit);
    }
    let smallest = newton.smallest_box()?;
    let largest = &smallest.widths[variables - 1];
    Ok(Size { map: smallest.map, lower: largest.clone(), upper: largest.clone() })
}
