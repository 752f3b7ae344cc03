//! The normal form of a Euclidean lattice.

use crate::euclid::{Coefficients, Keys, QuadraticForm, least_basis, lll, niggli};
use crate::numbers::{Row, Rows, matrix};
use crate::runtime::Budget;
use crate::status::Step;

pub struct LatticeForm {
    pub rows: Rows,
    /// It is over the scale of the given form.
    pub gram: Rows,
    pub automorphisms: u64,
}

/// The state is the form times each row so far, negated, so that the least key has the greatest products.
impl Keys for QuadraticForm {
    type State = Rows;
    type Key = Row;

    fn key(&self, images: &Rows, h: &Coefficients, budget: &mut Budget) -> Step<Row> {
        budget.products((images.len() + 2) * self.gram.len(), self.bits, 8)?;
        let h = matrix::of_words(&h[..self.gram.len()]);
        Ok(matrix::image(images, &h))
    }

    fn after(&self, images: &Rows, h: &Coefficients) -> Rows {
        [&images[..], &[matrix::combine(&h.map(|x| -x), &self.gram)]].concat()
    }
}

/// A `tolerance` above 0 is for forms of rank at most 3.
pub fn normal_form(form: &QuadraticForm, tolerance: f64, budget: &mut Budget) -> Step<LatticeForm> {
    let (rank, reduced) = (form.gram.len(), lll::reduce(form.gram.clone(), 0, budget)?);
    let own = QuadraticForm::new(reduced.gram, form.scale.clone());
    let (mut rows, mut automorphisms) = least_basis(&own, &own, &Rows::new(), budget)?;
    if rank == 3 {
        rows = matrix::product(&niggli::reduce(&niggli::congruent(&rows, &own.gram), tolerance)?, &rows);
    }
    let gram = own.restricted(&rows, budget)?.gram;
    if tolerance > 0.0 {
        automorphisms = niggli::matches(&gram, &gram, tolerance).len() as u64;
    }
    rows = matrix::product(&rows, &reduced.rows);
    if gram == form.gram || tolerance > 0.0 && niggli::agree(&form.gram, &gram, tolerance) {
        return Ok(LatticeForm { rows: matrix::identity(rank), gram: form.gram.clone(), automorphisms });
    } else if rank % 2 == 1 && !matrix::is_right_handed(&rows) {
        rows = rows.iter().map(|row| matrix::negated(row)).collect();
    }
    Ok(LatticeForm { rows, gram, automorphisms })
}
