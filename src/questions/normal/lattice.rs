//! The normal form of a Euclidean lattice.

use crate::euclid::{Keys, LeastBasis, QuadraticForm, least_basis, lll, niggli};
use crate::numbers::{Row, Rows, matrix, unimodular};
use crate::runtime::Budget;
use crate::status::Step;
use std::collections::BTreeSet;

pub struct LatticeForm {
    pub rows: Rows,
    /// It is over the scale of the given form.
    pub gram: Rows,
    pub automorphisms: u64,
    /// Matrices g with g · gram · gᵀ = gram for the given form, which generate those, if they were wanted.
    pub generators: Vec<Rows>,
}

/// The state is the form times each row so far, negated, so that the least key has the greatest products.
impl Keys for QuadraticForm {
    type State = Rows;
    type Key = Row;

    fn key(&self, images: &Rows, h: &[i64], budget: &mut Budget) -> Step<Row> {
        budget.products((images.len() + 2) * self.gram.len(), self.bits, 8)?;
        Ok(matrix::image(images, &matrix::of_words(h)))
    }

    fn after(&self, images: &Rows, h: &[i64]) -> Step<Rows> {
        Ok([&images[..], &[matrix::negated(&matrix::combine(h, &self.gram))]].concat())
    }
}

/// Generators of a group that is listed in full: for each first row that moves, one matrix for each image of it.
fn transversals(group: Vec<Rows>) -> Vec<Rows> {
    let mut seen = BTreeSet::new();
    let is_new = |rows: &Rows| {
        let moved = rows.iter().enumerate().find(|(k, row)| **row != matrix::unit(rows.len(), *k));
        moved.is_some_and(|(k, row)| seen.insert((k, row.clone())))
    };
    group.into_iter().filter(is_new).collect()
}

/// A `tolerance` above 0 is for forms of rank at most 3.
pub fn normal_form(
    form: &QuadraticForm,
    tolerance: f64,
    wants_generators: bool,
    budget: &mut Budget,
) -> Step<LatticeForm> {
    let (rank, reduced) = (form.gram.len(), lll::reduce(form.gram.clone(), 0, budget)?);
    let own = QuadraticForm::new(reduced.gram, form.scale.clone());
    let LeastBasis { rows: mut least, count: mut automorphisms, mut images } =
        least_basis(&own, &own, &Rows::new(), budget)?;
    let mut rows = least.clone();
    if rank == 3 {
        rows = matrix::product(&niggli::reduce(&niggli::congruent(&rows, &own.gram), tolerance)?, &rows);
    }
    let gram = own.restricted(&rows, budget)?.gram;
    if tolerance > 0.0 {
        let group = niggli::matches(&gram, &gram, tolerance);
        automorphisms = group.len() as u64;
        let wanted = if wants_generators { transversals(group) } else { Vec::new() };
        images = wanted.iter().map(|map| matrix::product(map, &rows)).collect();
        least.clone_from(&rows);
    }
    let mut generators = Vec::new();
    if wants_generators {
        let back = unimodular::inverse(&matrix::product(&least, &reduced.rows), budget)?;
        generators.extend(images.iter().map(|image| matrix::product(&back, &matrix::product(image, &reduced.rows))));
    }
    rows = matrix::product(&rows, &reduced.rows);
    if gram == form.gram || tolerance > 0.0 && niggli::agree(&form.gram, &gram, tolerance) {
        return Ok(LatticeForm { rows: matrix::identity(rank), gram: form.gram.clone(), automorphisms, generators });
    } else if rank % 2 == 1 && !matrix::is_right_handed(&rows) {
        rows = rows.iter().map(|row| matrix::negated(row)).collect();
    }
    Ok(LatticeForm { rows, gram, automorphisms, generators })
}
