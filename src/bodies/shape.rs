//! What every kind of body offers to the questions.

use crate::error::{ErrorKind, Step};
use crate::norm::budget::Budget;
use crate::numbers::matrix::Row;
use crate::numbers::number::Number;
use crate::search::model::Model;
use crate::search::oracle::Oracle;

/// Norms in doubles that differ by less than this share are tied, unless the caller states a tolerance.
const TIE: f64 = 1e-12;

/// The share within which norms are tied. Each of the two may be off by the tolerance at both of its ends.
pub fn tie(tolerance: Option<f64>) -> f64 {
    tolerance.map_or(TIE, |tolerance| (4.0 * tolerance).max(8.0 * f64::EPSILON))
}

/// Vectors that a small body may know without a search.
#[derive(Clone, Copy, PartialEq)]
pub enum Ready {
    Basis,
    Minima,
    /// One of each ± pair, in lexicographic order, with their one norm.
    Shortest,
}

pub struct Listed {
    pub norms: Vec<Number>,
    pub rows: Vec<Number>,
    /// For the basis of a cell, rows · cell.
    pub cell: Vec<Number>,
}

/// A target, as a search for the lattice vectors near it sees it.
pub enum Aim {
    /// Its coefficients: a positive denominator, then the numerators.
    Inside(Row),
    /// It may lie outside the lattice's span. This is the norm with one more coordinate, which counts the target.
    Outside(Model),
}

pub trait Shape: Send + Sync {
    fn dim(&self) -> usize;

    /// The number of entries in a target.
    fn space_dim(&self) -> usize {
        self.dim()
    }

    /// `target` is a positive denominator, then the numerators.
    fn aim(&self, target: Row) -> Step<Aim> {
        Ok(Aim::Inside(target))
    }

    fn is_euclidean_cell(&self) -> bool {
        false
    }

    /// Takes `coefficients` · cell from a vector, and rounds once.
    fn subtract(&self, _vector: &mut [f64], _coefficients: &[Number]) -> Step<()> {
        Err(ErrorKind::WrongBody)
    }

    /// Starts a question. `tolerance` is the relative error that the caller states for its doubles.
    fn open(&self, tolerance: Option<f64>) -> Step<Box<dyn Oracle + '_>>;

    /// Whether it is a convex body, whose oracle has heights.
    fn has_extent(&self) -> bool {
        false
    }

    fn ready(&self, _what: Ready, _tolerance: Option<f64>) -> Option<Listed> {
        None
    }

    /// The entries of points whose hull it is.
    fn points(&self, _budget: &mut Budget) -> Step<Vec<Number>> {
        Err(ErrorKind::WrongBody)
    }

    /// The same, if it was given by points in machine words.
    fn words(&self) -> Option<&[i64]> {
        None
    }

    /// The entries of `rows` · cell, if it is a cell.
    fn moved_cell(&self, _rows: &[Row]) -> Step<Vec<Number>> {
        Ok(Vec::new())
    }
}
