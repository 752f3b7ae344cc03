//! The reduced bases that a Euclidean lattice keeps, so that its later questions do not pay for them again.

use super::model::Model;
use crate::euclid::{QuadraticForm, lll};
use crate::numbers::{Row, Rows, matrix, memory};
use crate::runtime::Budget;
use crate::status::Step;
use std::sync::OnceLock;

/// A basis, and the norm of its coefficients.
pub struct KeptBasis {
    pub rows: Rows,
    pub model: Model,
}

/// The basis after LLL, and after block reduction. Each is found by the first question that needs it.
#[derive(Default)]
pub struct KeptBases([OnceLock<KeptBasis>; 2]);

/// A lattice with its kept bases.
#[derive(Clone, Copy)]
pub struct Euclidean<'a> {
    pub form: &'a QuadraticForm,
    /// The vectors whose Gram matrix that is, if it has come from such.
    pub vectors: Option<&'a [Row]>,
    pub kept: &'a KeptBases,
}

impl<'a> Euclidean<'a> {
    fn keep(self, place: usize, rows: Rows, gram: Rows) -> &'a KeptBasis {
        let model = Model::Quadratic(QuadraticForm::new(gram, self.form.scale.clone()));
        self.kept.0[place].get_or_init(|| KeptBasis { rows, model })
    }

    pub fn after_lll(self, budget: &mut Budget) -> Step<&'a KeptBasis> {
        if let Some(kept) = self.kept.0[0].get() {
            return Ok(kept);
        }
        memory::ensure(4 * memory::weight(self.form.gram.iter().chain(self.vectors.unwrap_or(&[])).flatten()))?;
        let reduced = match self.vectors {
            Some(vectors) => lll::reduce_vectors(vectors.into(), budget)?,
            None => lll::reduce(self.form.gram.clone(), 0, budget)?,
        };
        Ok(self.keep(0, reduced.rows, reduced.gram))
    }

    /// The basis that an exact search starts from.
    pub fn for_search(self, budget: &mut Budget) -> Step<&'a KeptBasis> {
        let (first, block) = (self.after_lll(budget)?, lll::block_for(self.form.gram.len()));
        if let Some(kept) = self.kept.0[1].get().or((block == 2).then_some(first)) {
            return Ok(kept);
        }
        let reduced = lll::reduce_in_blocks(first.model.clone().into_gram(budget)?, 0, block, budget)?;
        Ok(self.keep(1, matrix::product(&reduced.rows, &first.rows), reduced.gram))
    }
}
