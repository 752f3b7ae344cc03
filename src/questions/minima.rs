//! The successive minima.

use super::ask::norms;
use super::successive::Successive;
use crate::bodies::Body;
use crate::bodies::shape::{Listed, Ready};
use crate::error::Error;
use crate::numbers::matrix::Rows;
use crate::numbers::number::{Number, flattened};

/// The successive minima.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Minima {
    /// λ_1 … λ_d.
    pub norms: Vec<Number>,
    /// Independent vectors that attain them, as rows. They need not be a basis.
    pub vectors: Vec<Number>,
}

impl Body<'_> {
    /// The successive minima with their vectors.
    pub fn minima(&self) -> Result<Minima, Error> {
        if let Some(Listed { norms, rows, .. }) = self.shape.ready(Ready::Minima, self.controls.tolerance) {
            return Ok(Minima { norms, vectors: rows });
        }
        self.ask(|oracle, budget| {
            let minima = Successive::of(oracle, budget, false)?.minima;
            let rows: Rows = minima.iter().map(|found| found.vector.clone()).collect();
            Ok(Minima { norms: norms(oracle, &minima)?, vectors: flattened(&rows) })
        })
    }
}
