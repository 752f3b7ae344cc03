//! The lattice size with respect to the standard simplex.

use super::basis::wrong_body;
use super::map::Map;
use super::moved::Moved;
use super::superbase;
use crate::bodies::polytope::{FEW_POINTS, Polytope};
use crate::bodies::sample::Sample;
use crate::bodies::support::Support;
use crate::bodies::{Body, Shape, check_dim};
use crate::error::{Error, ErrorKind, Step};
use crate::limits::{DEFAULT_SEARCH_LIMIT, MAX_RANK};
use crate::numbers::matrix::{self, Rows};
use crate::numbers::number::Number;
use num_bigint::BigInt;
use num_traits::Zero;
use std::ops::Add;

/// A least size, or bounds on it if a search spent its limit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Size {
    /// The best map found. It attains `upper`.
    pub map: Map,
    /// No map attains less.
    pub lower: Number,
    /// What `map` attains.
    pub upper: Number,
}

impl Size {
    /// The least size, if it is proved.
    pub fn proved(&self) -> Option<&Number> {
        (self.lower == self.upper).then_some(&self.upper)
    }
}

fn sum(rows: &[Vec<BigInt>]) -> Vec<BigInt> {
    matrix::combine(&[1; MAX_RANK], rows)
}

/// The size of the least simplex around the image under `rows`. `height(h)` is the greatest h·x.
fn size<T: Add<Output = T>, E>(rows: &[Vec<BigInt>], height: &impl Fn(&[BigInt]) -> Result<T, E>) -> Result<T, E> {
    rows.iter().try_fold(height(&sum(rows))?, |size, h| Ok(size + height(&matrix::negated(h))?))
}

/// The best of `choices` and the identity, which wins ties, with its size and with determinant +1.
fn best<T: Add<Output = T> + PartialOrd, E>(
    dim: usize,
    choices: impl IntoIterator<Item = Rows>,
    height: impl Fn(&[BigInt]) -> Result<T, E>,
) -> Result<(Rows, T), E> {
    let mut rows = matrix::identity(dim);
    let mut least = size(&rows, &height)?;
    for choice in choices {
        let size = size(&choice, &height)?;
        if size < least {
            (rows, least) = (choice, size);
        }
    }
    if !matrix::is_right_handed(&rows) {
        // The simplex is symmetric in its coordinates.
        rows.swap(0, dim - 1);
    }
    Ok((rows, least))
}

/// In the plane, and for a flat body in space, one choice of signs for the last two rows is best.
fn sign_choices(basis: &[Vec<BigInt>]) -> impl Iterator<Item = Rows> {
    let flip = |signs: usize| {
        let flipped = |i: usize| signs >> (basis.len() - 1 - i) & 1 == 1;
        basis.iter().enumerate().map(|(i, h)| if flipped(i) { matrix::negated(h) } else { h.clone() }).collect()
    };
    (0..if basis.len() > 1 { 4 } else { 0 }).map(flip)
}

/// The best rows for a sample, their size, and a lower bound on the least size.
fn solve(sample: &Sample, work: &mut u64) -> Step<(Rows, BigInt, BigInt)> {
    let basis = sample.frame()?.rows;
    let height = |h: &[BigInt]| Step::Ok(sample.range(h).1);
    if sample.dim < 3 || sample.width(&basis[0]).is_zero() {
        let (rows, size) = best(sample.dim, sign_choices(&basis), height)?;
        return Ok((rows, size.clone(), size));
    }
    let moved = Moved::new(sample, &basis)?;
    let mut search = superbase::Search::new(&moved, moved.ranges(), work);
    let proof = search.prove();
    let inner = search.normals[..3].iter().map(|normal| matrix::combine(&normal.map(|x| -x), &basis)).collect();
    let (rows, size) = best(3, [inner], height)?;
    match proof {
        Ok(()) => Ok((rows, size.clone(), size)),
        Err(ErrorKind::LimitReached) => Ok((rows, size, sample.width(&basis[2]))),
        Err(halt) => Err(halt),
    }
}

fn of_polytope(polytope: &Polytope, mut work: u64) -> Step<Size> {
    let directions = |_: &Sample, (rows, ..): &(Rows, BigInt, BigInt)| [rows.clone(), vec![sum(rows)]].concat();
    let ((rows, upper, lower), sample) = polytope.refine(FEW_POINTS, |sample| solve(sample, &mut work), directions)?;
    let shift = rows.iter().map(|h| sample.number(-sample.range(h).0)).collect();
    Ok(Size { map: Map::new(rows, shift), lower: sample.number(lower), upper: sample.number(upper) })
}

fn of_support(support: &Support) -> Result<Size, Error> {
    check_dim(support.dim, 2, "the simplex size of a support function")?;
    let (rows, size) = best(support.dim, sign_choices(&support.frame()?.rows), |h| support.height(h))?;
    let shift = support.shift(&rows)?;
    Ok(Size { map: Map::new(rows, shift), lower: Number::double(size), upper: Number::double(size) })
}

impl Body<'_> {
    /// The least l such that a unimodular image of the body lies in {x ≥ 0, Σx ≤ l}.
    ///
    /// It takes points and inequalities in 1 to 3 dimensions, and support functions in 1 and 2. In space
    /// it is a search of at most `limit` steps, by default [`DEFAULT_SEARCH_LIMIT`]; see [`Size::proved`].
    pub fn simplex_size(&self, limit: Option<u64>) -> Result<Size, Error> {
        check_dim(self.dim(), MAX_RANK, "the simplex size")?;
        match &self.0 {
            Shape::Polytope(polytope) => Ok(of_polytope(polytope, limit.unwrap_or(DEFAULT_SEARCH_LIMIT))?),
            Shape::Support(support) => of_support(support),
            _ => Err(wrong_body("the simplex size", "points, inequalities or a support function")),
        }
    }
}
