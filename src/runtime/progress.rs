//! What is known of an answer before it is proved.

use crate::numbers::Number;

/// Proved bounds on an answer, and the best vectors so far.
///
/// The bounds are on the last value of the answer: the width, the longest norm of a basis, the last
/// minimum, the longest side of a box, the simplex size, the distance of a target, a count, or the best value of an objective.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The value is at least this.
    pub lower: Number,
    /// The value is at most this, once that is known. For a least value, `matrix` attains it.
    pub upper: Option<Number>,
    /// The best rows so far: one vector for the width or for a target, the best point for an objective, the matrix of the map
    /// for a fit, and otherwise a basis of determinant +1. It is empty for a count, and until an objective has its first point.
    pub matrix: Vec<Number>,
}

impl Progress {
    pub(crate) fn none() -> Self {
        Self { lower: 0.into(), upper: None, matrix: Vec::new() }
    }
}
