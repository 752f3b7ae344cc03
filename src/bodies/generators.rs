//! The lattice that exact rows generate. LLL on their Gram matrix sets their relations aside, as in Pohst's MLLL.

use crate::euclid::lll;
use crate::limits::MAX_BODY_DIM;
use crate::numbers::{Number, Rational, Rows, flattened, matrix, memory};
use crate::runtime::{Budget, Error, Table, ensure};
use crate::status::Step;

/// A basis of the lattice that some rows generate, and the relations among them.
///
/// A row of `matrix` or of `relations` has an entry for each generator. Together they make a matrix of determinant ±1.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Span {
    /// The basis, which is matrix · generators. The vectors of the body are the coefficients of these rows.
    pub cell: Vec<Number>,
    /// The combinations of the generators that make the basis.
    pub matrix: Vec<Number>,
    /// A basis of the integer combinations that make 0.
    pub relations: Vec<Number>,
}

/// The combinations that make a basis, and those that make 0.
///
/// The rows are taken in a few at a time, so no reduction is much larger than the space.
fn combinations(rows: &Rows, budget: &mut Budget) -> Step<[Rows; 2]> {
    let [mut basis, mut relations] = [Rows::new(), Rows::new()];
    for more in matrix::identity(rows.len()).chunks(MAX_BODY_DIM) {
        basis.extend_from_slice(more);
        memory::ensure(16 * basis.len() * memory::weight(basis.iter().chain(rows).flatten()))?;
        let reduced = lll::reduce(matrix::gram(&matrix::product(&basis, rows)), 0, budget)?;
        let found;
        [found, basis] = lll::split_kernel(matrix::product(&reduced.rows, &basis), reduced.nullity, budget)?;
        relations.extend(found.into_iter().map(matrix::sign_normalised));
    }
    Ok([basis, relations])
}

impl Span {
    pub(super) fn of(table: &Table) -> Result<Self, Error> {
        let (rows, scale) = table.scaled()?;
        let why = "generators must be exact, since rounding hides their relations: give integers, fractions or text";
        ensure!(!table.is_rounded() || scale.is_one(), Inexact, "{why}");
        memory::ensure(64 * rows.len().pow(2))?;
        let [basis, relations] = match matrix::first_dependent(&rows) {
            None => [matrix::identity(rows.len()), Rows::new()],
            Some(_) => combinations(&rows, &mut Budget::new(None, None))?,
        };
        ensure!(!basis.is_empty(), ZeroNorm, "all the generators are zero");
        let cell = matrix::product(&basis, &rows).into_iter().flatten();
        Ok(Self {
            cell: cell.map(|x| Number::fraction(Rational::new(x, scale.clone()))).collect(),
            matrix: flattened(&basis),
            relations: flattened(&relations),
        })
    }
}
