//! What a quick route gives.

use crate::numbers::Number;

/// The parts of an answer, named as in the C interface. Each question fills those that it has.
#[derive(Clone, Default)]
pub struct Answer {
    pub values: Vec<Number>,
    pub matrix: Vec<Number>,
    pub shift: Vec<Number>,
    pub minima: Vec<Number>,
    /// The rows of matrix · cell, or the vertices of a normal form.
    pub image: Vec<Number>,
}

/// The first `width` entries of each row.
#[inline]
pub fn numbers<R: AsRef<[i64]>>(rows: &[R], width: usize) -> Vec<Number> {
    let mut entries = Vec::with_capacity(rows.len() * width);
    rows.iter().for_each(|row| entries.extend(row.as_ref()[..width].iter().map(|&x| Number::from(x))));
    entries
}
